"""The Excel files that we hand out: blank forms for a laboratory, with the reader's own headings."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

import xlsxwriter

from apps.uploads.reader.fields import CAPPED, FIELDS, OUTLET_FIELDS
from odorcalc import ODOR_INDEX, Standards
from odorcalc.readings import KIND_NAMES
from odorcalc.standards import Kind
from odorcalc.substances import ITEM_NAMES
from odorcalc.text import Text, say, text

Line = dict[str, Text | str | float]

_LABELS = {field.key: field.label for field in FIELDS}
_UNITS = {field.key: unit for field, unit in OUTLET_FIELDS} | {
    "effluent_flow": "m3/s",
    "duration": "s",
    "temperature_k": "℃",
    "flow_m3n_s": "m3N/h",
}
_SAMPLE = ("facility", "sampled_at", "kind", "point", "tested_on")
_RESULT = (*_SAMPLE, "item", "value", "unit")
_WIDTHS = {"facility": 24, "sampled_at": 18, "point": 18, "item": 24, "kind": 14, "tested_on": 12}
_FORMATS = {
    "sampled_at": "yyyy/m/d h:mm",
    "tested_on": "yyyy/m/d",
    "point": "@",
    "screened_on": "yyyy/m/d",
    "panelist": "@",
}
_ROWS_WITH_CHOICES = 1000


@dataclass(frozen=True)
class Template:
    title: Text
    summary: Text
    columns: tuple[str, ...]
    choices: dict[str, Sequence[Text | str]]
    example: list[Line]
    advice: tuple[Text, ...]


def _sample(kind: Kind, point: Text, clock: str, day: str = "2026/6/10") -> Line:
    facility = text("見本工場（架空）", "Example Works (fictional)")
    return {
        "facility": facility,
        "sampled_at": f"{day} {clock}",
        "kind": KIND_NAMES[kind],
        "point": point,
        "tested_on": day,
    }


def _result(sample: Line, item: str, value: str | float, unit: str = "") -> Line:
    return sample | {"item": ITEM_NAMES[item], "value": value, "unit": unit}


_NORTH, _SOUTH, _EAST = text("北側", "north side"), text("南側", "south side"), text("東側", "east side")
_FENCE = _sample("boundary", _NORTH, "10:30")
_DRAIN = _sample("effluent", text("放流口", "drain"), "11:15") | {"effluent_flow": 0.004}
_STACK = _sample("outlet", text("乾燥炉の煙突", "dryer stack"), "13:00")
_STACK_FIGURES: Line = {"height_m": 8, "diameter_m": 0.5, "velocity_m_s": 9, "temperature_k": 60, "flow_m3n_s": 5200}
_STACK_FIGURES |= {"dry_flow_m3n_h": 4900, "building_height_m": 6}


def _panelist(letter: str) -> Line:
    return {"panelist": letter, "age": 24 + 5 * "ABCDEF".index(letter), "screened_on": "2025/4/15"}


def _example_answers() -> Iterator[Line]:
    rounds = {10: "○○○ ○○○ ○○× ○×○ ○○○ ×○○", 100: "○×× ×○× ××× ○×○ ××○ ○××"}
    for dilution, marks in rounds.items():
        for panelist, trials in zip("ABCDEF", marks.split(), strict=True):
            answers: Line = {f"answer_{n}": mark for n, mark in enumerate(trials, 1)}
            yield _FENCE | {"dilution": dilution, "duration": 20} | _panelist(panelist) | answers
    for panelist, series in zip("ABCDEF", ("○×", "○○×", "○○×", "○○○×", "○○×", "○○○×"), strict=True):
        for dilution, mark in zip((100, 300, 1000, 3000), series, strict=False):
            yield {**_STACK, **_panelist(panelist), "dilution": dilution, "duration": 90, "answer_1": mark}


_ONE_RESULT_A_ROW = (
    text("1 行に 1 つの測定値を入力します。", "Give one result a row."),
    text("定量下限未満は「<0.002」のように入力します。", "Write a result under the limit of determination as <0.002."),
    text("臭気指数の単位は空欄にします。", "An odor index has no unit: leave that cell empty."),
)
_ANSWER_MARKS = ("○", "×", "△")

TEMPLATES = {
    "boundary": Template(
        text("敷地境界・排出水", "Boundary and effluent"),
        text("臭気指数または特定悪臭物質の濃度", "Odor index, or concentrations of specified substances"),
        (*_RESULT, "effluent_flow", "duration", "panel_size"),
        {
            "kind": (KIND_NAMES["boundary"], KIND_NAMES["effluent"]),
            "item": [*ITEM_NAMES.values()],
            "unit": ("ppm", "ppb", "mg/L", "µg/L"),
        },
        [
            _result(_FENCE, ODOR_INDEX, 15) | {"duration": 20, "panel_size": 6},
            _result(_FENCE, "ammonia", 0.8, "ppm"),
            _result(_FENCE, "hydrogen-sulfide", "<0.002", "ppm"),
            _result(_DRAIN, "hydrogen-sulfide", 0.01, "mg/L"),
        ],
        (*_ONE_RESULT_A_ROW, text("排出水の行には排出水量を入力します。", "Give the flow on rows of effluent.")),
    ),
    "outlet": Template(
        text("気体排出口", "Outlets"),
        text("測定値と、採取時の排出ガスの状態", "Results, with the state of the gas when it was sampled"),
        (*_RESULT, *(field.key for field, _ in OUTLET_FIELDS), CAPPED.key),
        {
            "kind": (KIND_NAMES["outlet"],),
            "item": [*ITEM_NAMES.values()],
            "unit": ("ppm", "ppb", "m3N/h", "m3N/min"),
            CAPPED.key: (text("あり", "yes"), text("なし", "no")),
        },
        [_result(_STACK | _STACK_FIGURES, ODOR_INDEX, 27), _result(_STACK | _STACK_FIGURES, "toluene", 450, "ppm")],
        (
            *_ONE_RESULT_A_ROW,
            text(
                "採取地点には、台帳の気体排出口の名称を入力します。空欄の諸元には台帳の値を使います。",
                "As the point, give the outlet's name in the register. Figures left empty are taken from there.",
            ),
        ),
    ),
    "panel": Template(
        text("パネルの回答", "Panel answers"),
        text("三点比較式臭袋法・フラスコ法の正誤", "Right and wrong answers of the triangle bag or flask method"),
        (
            *_SAMPLE,
            "dilution",
            "panelist",
            "answer_1",
            "answer_2",
            "answer_3",
            ODOR_INDEX,
            "duration",
            "age",
            "screened_on",
        ),
        {
            "kind": [*KIND_NAMES.values()],
            "answer_1": _ANSWER_MARKS,
            "answer_2": _ANSWER_MARKS,
            "answer_3": _ANSWER_MARKS,
        },
        [*_example_answers()],
        (
            text(
                "パネル 1 人・希釈倍数 1 段階ごとに 1 行を入力します。",
                "Give one row for each panelist at each dilution.",
            ),
            text(
                "正解は ○、不正解は × です。△（不明）は 2016 年の改正前の試験に限ります。",
                "○ is right and × is wrong. △ (unsure) is only for tests before the 2016 amendment.",
            ),
            text(
                "敷地境界は 3 回分、気体排出口と排出水は 1 回目だけを入力します。",
                "Give three answers at the boundary, and only the first for an outlet or effluent.",
            ),
            text(
                "臭気指数の列は任意です。入力すると、回答から求めた値と照合します。",
                "The odor index is optional. If given, it is compared with the one that the answers give.",
            ),
        ),
    ),
}


def blank_form(template: Template, language: str) -> bytes:
    """An empty sheet to fill in, and a filled one that the reader passes over."""
    out = io.BytesIO()
    with _workbook(out) as book:
        form = _add_table(book, text("測定結果", "Results"), template.columns, [], language)
        example = _add_table(book, text("記入例", "Example"), template.columns, template.example, language)
        example.write_column(len(template.example) + 2, 0, [f"※ {say(line, language)}" for line in template.advice])
        lists = book.add_worksheet("Lists")
        lists.hide()
        for index, (name, choices) in enumerate(template.choices.items()):
            lists.write_column(0, index, [_words(choice, language) for choice in choices])
            letter, column = chr(ord("A") + index), template.columns.index(name)
            source = f"=Lists!${letter}$1:${letter}${len(choices)}"
            form.data_validation(
                1, column, _ROWS_WITH_CHOICES, column, {"validate": "list", "source": source, "show_error": False}
            )
    return out.getvalue()


def made_up_results(facility: str, standards: Standards | None, day: date, language: str) -> bytes:
    """For the demo: a sheet that suits the facility's standards, with results on both sides of them."""
    north, south, east = (
        _sample("boundary", point, clock, f"{day.year}/{day.month}/{day.day}") | {"facility": facility}
        for point, clock in ((_NORTH, "10:30"), (_SOUTH, "10:50"), (_EAST, "11:10"))
    )
    columns: tuple[str, ...] = _RESULT
    if standards and standards.regime == "substances":
        first, *others = standards.items[:4]
        lines = [_result(north, first, float(standards.boundary_ppm[first] * Decimal("1.8")), "ppm")]
        lines += [_result(north, item, float(standards.boundary_ppm[item] / 2), "ppm") for item in others]
        lines.append(_result(south, first, f"<{standards.boundary_ppm[first] / 10:f}", "ppm"))
    else:
        limit = (standards and standards.boundary_index) or 12
        columns += ("duration", "panel_size")
        lines = [
            _result(*each) | {"duration": 20, "panel_size": 6}
            for each in ((north, ODOR_INDEX, limit + 5), (south, ODOR_INDEX, "<10"), (east, ODOR_INDEX, limit))
        ]
    out = io.BytesIO()
    with _workbook(out) as book:
        sheet = _add_table(book, text("測定結果", "Results"), columns, lines, language)
        sheet.write(
            len(lines) + 2,
            0,
            say(text("※ デモ用の架空の測定結果です。", "※ Fictional results, for the demo."), language),
        )
    return out.getvalue()


def _workbook(out: io.BytesIO) -> Any:
    return xlsxwriter.Workbook(out, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False})


def _words(value: Text | str | float, language: str) -> str | float:
    return say(value, language) if isinstance(value, dict) else value


def _add_table(book: Any, name: Text, columns: Sequence[str], lines: Sequence[Line], language: str) -> Any:
    sheet = book.add_worksheet(say(name, language))
    heading = book.add_format({"bold": True, "bg_color": "#E8F1FE", "border": 1, "text_wrap": True, "valign": "top"})
    for index, column in enumerate(columns):
        cells = book.add_format({"num_format": _FORMATS.get(column, "General"), "align": "left"})
        sheet.set_column(index, index, _WIDTHS.get(column, 15), cells)
        unit = f" ({_UNITS[column]})" if column in _UNITS else ""
        sheet.write_string(0, index, say(_LABELS[column], language) + unit, heading)
        for row, line in enumerate(lines, 1):
            sheet.write(row, index, _words(line.get(column, ""), language), cells)
    sheet.freeze_panes(1, 0)
    sheet.set_landscape()
    sheet.set_paper(9)  # A4
    sheet.fit_to_pages(1, 0)
    return sheet
