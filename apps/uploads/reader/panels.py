"""A panel's raw answers: one row for each panelist at each dilution, which together give a sample's odor index."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from apps.sheets.numbers import parse_whole_number
from apps.sheets.problems import unreadable
from apps.sheets.reading import Reading
from apps.sheets.tables import Row, Table
from apps.sheets.words import is_nothing, key, narrow
from apps.uploads.reader.choices import ANSWER, KIND
from apps.uploads.reader.results import LabResult, LabSample, PanelAnswers
from apps.uploads.reader.values import answered_among, read_value
from odorcalc import ODOR_INDEX, Refusal, calculate
from odorcalc import Reading as Measured
from odorcalc.text import Text, text

AMBIENT, THRESHOLD = "ambient-odor-index", "threshold-odor-index"
_TRIALS = ("answer_1", "answer_2", "answer_3")
_ANSWERS = {
    mark: answer
    for answer, marks in {
        "correct": "○ 〇 ◯ o 正 正解 1 correct right",
        "wrong": "× ✕ ✗ x 誤 不正解 0 wrong incorrect",
        "unsure": "△ ? 不明 0.33 unsure",
    }.items()
    for mark in marks.split()
}
_CONTRADICTS = text(
    "同じ試料の上の行と値が違います。どちらかを直してください。",
    "This differs from an earlier row of the same sample. Correct one.",
)
_INCOMPLETE = text(
    "この試料の回答に読み取れない行があるため、臭気指数を求められません。その行を直してください。",
    "A row of this sample's answers cannot be read, so there is no odor index. Mend that row.",
)


@dataclass(frozen=True)
class _Line:
    row: Row
    sample: LabSample
    dilution: int
    panelist: str
    answers: list[str]
    about: dict[str, Any]


def holds_answers(table: Table) -> bool:
    return table.has("answer_1") or (table.has("dilution") and table.has("panelist"))


def lacking_for_answers(table: Table) -> list[str]:
    return [name for name in ("tested_on", "dilution", "panelist", "answer_1") if not table.has(name)]


def parse_answer(typed: str) -> str:
    if answer := _ANSWERS.get(narrow(typed).lower()):
        return answer
    raise unreadable(
        typed,
        "は回答として読めません。正解は ○、不正解は ×、不明は △ で入力してください。",
        "is not an answer. Type ○ or correct, × or wrong, △ or unsure.",
    )


def parse_count(typed: str) -> int:
    """An age, or a number of people."""
    count = parse_whole_number(typed.rstrip("歳才人名"))
    if not 1 <= count <= 100:
        raise unreadable(typed, "は 1〜100 の範囲外です。値を確かめてください。", "is outside 1 to 100. Check it.")
    return count


def read_answers(rows: Sequence[tuple[Row, LabSample | None]], reading: Reading[LabResult]) -> None:
    tests: dict[object, list[_Line]] = defaultdict(list)
    spoiled: set[object] = set()
    previous: object = None
    unplaced = False
    for row, sample in rows:
        line = _line(row, sample)
        reading.problems += row.problems
        if sample is None:
            # The row belongs to the sample above it or the one below, and either would be wrong without it.
            spoiled.add(previous)
            unplaced = True
            continue
        previous = (key(sample.facility), sample.sampled_at, sample.kind, key(sample.point))
        if line is None or unplaced:
            spoiled.add(previous)
        tests[previous] += [line] if line else []
        unplaced = False
    for identity, lines in tests.items():
        for line in lines:
            line.row.problems = []
        if lines and identity in spoiled:
            lines[0].row.fail("answer_1", _INCOMPLETE)
        elif lines and (result := _result(lines)):
            reading.rows.append(result)
        reading.problems += [problem for line in lines for problem in line.row.problems]


def _line(row: Row, sample: LabSample | None) -> _Line | None:
    dilution = row.read(
        "dilution", lambda typed: parse_whole_number(typed.removesuffix("倍"), row.decimal_mark), required=True
    )
    panelist = row.read("panelist", narrow, required=True)
    # At the boundary each panelist has three trials at a dilution; from an outlet or a drain, one.
    trials = _TRIALS if sample and sample.kind == "boundary" else _TRIALS[:1]
    answers = [row.coded(name, ANSWER, parse_answer, required=True) for name in trials]
    for name in _TRIALS[len(trials) :] if sample else ():
        if not is_nothing(row.text(name)):
            row.fail(
                name,
                text(
                    "気体排出口と排出水の試料は、希釈倍数ごとに 1 回答です。空欄にするか、区分を確かめてください。",
                    "An outlet or effluent sample has one answer at each dilution. Empty this cell, or check the kind.",
                ),
            )
    screened = row.moment("screened_on")
    about = {"age": row.read("age", parse_count), "screened_on": screened and screened.at.date().isoformat()}
    if sample is None or dilution is None or panelist is None or row.problems:
        return None
    return _Line(row, sample, dilution, panelist, [answer for answer in answers if answer], about)


def _result(lines: list[_Line]) -> LabResult | None:
    first = lines[0]
    sample = _agreed_sample(lines)
    grid = _grid(lines)
    panelists = list(dict.fromkeys(line.panelist for line in lines))
    reported, members = _reported(lines, sample), _members(lines)
    if sample.tested_on is None:
        first.row.missing("tested_on")
    method, given = (AMBIENT, _rounds) if sample.kind == "boundary" else (THRESHOLD, _series)
    try:
        answers = {
            "tested_on": str(sample.tested_on),
            **given(grid, sorted({line.dilution for line in lines}), panelists),
        }
        if sample.kind == "effluent":
            answers["sample"] = "water"
        if any(line.row.problems for line in lines):
            return None
        found = calculate(method, answers)
        measured = Measured.parse(
            {
                "kind": sample.kind,
                "item": ODOR_INDEX,
                "value": found["index"],
                "less_than": found.get("below", False),
                "effluent_flow_m3_s": sample.effluent_flow_m3_s,
                "outlet": sample.outlet if "height_m" in sample.outlet else None,
            }
        )
    except Refusal as refusal:
        first.row.fail("tested_on" if refusal.field == "tested_on" else "answer_1", refusal.message)
        return None
    typed = [(KIND, first.row.text("kind")), *((ANSWER, line.row.text(name)) for line in lines for name in _TRIALS)]
    panel = PanelAnswers(method, answers, members, reported)
    return LabResult(sample, measured, first.row.cell("answer_1"), panel, own_words=answered_among(first.row, typed))


def _agreed_sample(lines: list[_Line]) -> LabSample:
    """What one row says of the sample need not be repeated on the others, but must not be contradicted."""
    sample = lines[0].sample
    for line in lines[1:]:
        mine = {"tested_on": sample.tested_on, "effluent_flow": sample.effluent_flow_m3_s, **sample.outlet}
        theirs = {
            "tested_on": line.sample.tested_on,
            "effluent_flow": line.sample.effluent_flow_m3_s,
            **line.sample.outlet,
        }
        for name, value in theirs.items():
            if value is not None and mine.get(name) not in (None, value):
                line.row.fail(name, _CONTRADICTS)
        sample = replace(
            sample,
            tested_on=sample.tested_on or line.sample.tested_on,
            effluent_flow_m3_s=sample.effluent_flow_m3_s or line.sample.effluent_flow_m3_s,
            outlet=line.sample.outlet | sample.outlet,
        )
    return sample


def _reported(lines: list[_Line], sample: LabSample) -> Measured | None:
    reported = None
    for row in (line.row for line in lines if not is_nothing(line.row.text(ODOR_INDEX))):
        stated = read_value(row, ODOR_INDEX, ODOR_INDEX, sample, lambda: None)
        if reported and stated and stated != reported:
            row.fail(ODOR_INDEX, _CONTRADICTS)
        reported = reported or stated
    return reported


def _members(lines: list[_Line]) -> list[dict[str, Any]]:
    members: dict[str, dict[str, Any]] = {}
    for line in lines:
        member = members.setdefault(line.panelist, {"name": line.panelist[:100]})
        for name, fact in line.about.items():
            if fact is not None and member.setdefault(name, fact) != fact:
                line.row.fail(name, _CONTRADICTS)
    return list(members.values())


def _grid(lines: list[_Line]) -> dict[tuple[int, str], list[str]]:
    grid: dict[tuple[int, str], list[str]] = {}
    for line in lines:
        if (line.dilution, line.panelist) in grid:
            line.row.fail(
                "panelist",
                text(
                    "同じ試料・希釈倍数に、このパネルの行が 2 つあります。一方を削除してください。",
                    "This panelist has two rows at this dilution of the sample. Remove one.",
                ),
            )
        grid[line.dilution, line.panelist] = line.answers
    return grid


def _rounds(grid: dict[tuple[int, str], list[str]], dilutions: list[int], panelists: list[str]) -> dict[str, Any]:
    for dilution in dilutions:
        if absent := next((panelist for panelist in panelists if (dilution, panelist) not in grid), None):
            raise Refusal("", _no_answer(absent, dilution))
    return {"rounds": [{"dilution": each, "answers": [grid[each, who] for who in panelists]} for each in dilutions]}


def _series(grid: dict[tuple[int, str], list[str]], dilutions: list[int], panelists: list[str]) -> dict[str, Any]:
    answers: list[list[str]] = []
    for panelist in panelists:
        series: list[str] = []
        for dilution in dilutions:
            if (dilution, panelist) in grid:
                series += grid[dilution, panelist]
            elif set(series) <= {"correct"}:
                raise Refusal("", _no_answer(panelist, dilution))
            else:
                break
        answers.append(series)
    return {"dilutions": dilutions, "answers": answers}


def _no_answer(panelist: str, dilution: int) -> Text:
    return text(
        f"この試料には、パネル「{panelist}」の {dilution} 倍の回答がありません。その行を追加してください。",
        f"This sample has no answer from panelist “{panelist}” at a dilution of {dilution}. Add that row.",
    )
