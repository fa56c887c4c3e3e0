"""`odorcase check`: a laboratory's sheet against one standard, with no database."""

import argparse
from collections import Counter
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from apps.sheets.dates import JST
from apps.sheets.problems import Problem
from apps.uploads.reader import LabResult, read_lab_sheet
from apps.uploads.reader.results import json_number
from odorcalc import Judgement, Refusal, Standards, judge
from odorcalc.readings import KIND_NAMES
from odorcalc.rounding import significant
from odorcalc.standards import check_boundary_index
from odorcalc.substances import ITEM_NAMES
from odorcalc.text import text
from odorcalc.trace import MARK_NAMES
from odorcalc.verdicts.comparison import VERDICT_NAMES, quantity
from odorcase.cli.output import in_user_language
from odorcase.cli.tables import NOTE, PROBLEM, print_reading, print_table, read_file, report

HEADINGS = (
    text("セル", "cell"),
    text("区分", "kind"),
    text("採取地点", "point"),
    text("項目", "item"),
    text("測定値", "value"),
    text("基準値", "limit"),
    text("判定", "verdict"),
)
UNDATED = text("採取日がないため、今日の法令で判定しました。", "With no day of sampling, today's rules were used.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sheet", metavar="SHEET", type=Path, help="CSV, Excel or OpenDocument")
    standard = parser.add_mutually_exclusive_group(required=True)
    standard.add_argument("--index", metavar="L", type=int, help="the boundary odor index standard, from 10 to 21")
    standard.add_argument("--intensity", metavar="2.5|3.0|3.5", help="the 22 substances' standards at this intensity")
    parser.add_argument("--json", action="store_true", help='print {"rows": […], "problems": […]}')


def run(arguments: argparse.Namespace) -> int:
    standards = _standards(arguments)
    reading = read_file(arguments.sheet, partial(read_lab_sheet, dated=False))
    if any(result.sample.sampled_at is None for result in reading.rows):
        reading.notes.append(Problem(UNDATED))
    judged = [(result, _judge(result, standards)) for result in reading.rows]
    if arguments.json:
        print_reading(reading, (_as_json(result, judgement) for result, judgement in judged))
        return 0
    print_table([in_user_language(heading) for heading in HEADINGS], (_as_line(*each) for each in judged))
    counts = Counter(judgement.verdict for _, judgement in judged)
    print(
        "\n"
        + ", ".join(f"{in_user_language(name)} {counts[key]}" for key, name in VERDICT_NAMES.items() if counts[key])
    )
    warnings = [result.problem("", warning) for result, judgement in judged for warning in judgement.trace["warnings"]]
    report([*reading.notes, *warnings], NOTE)
    report(reading.problems, PROBLEM)
    return 0


def _standards(arguments: argparse.Namespace) -> Standards:
    by_index = arguments.index is not None
    try:
        if by_index:
            check_boundary_index(arguments.index)
        return Standards.for_index(arguments.index) if by_index else Standards.for_intensity(arguments.intensity)
    except Refusal as refusal:
        raise Refusal("--index" if by_index else "--intensity", refusal.message) from None


def _judge(result: LabResult, standards: Standards) -> Judgement:
    return judge(result.reading, standards, (result.sample.sampled_at or datetime.now(JST)).astimezone(JST).date())


def _as_json(result: LabResult, judgement: Judgement) -> dict[str, Any]:
    """`value` and `limit` share a unit; what the sheet said is kept as `reported_value`."""
    read = result.as_json()
    return read | {
        "value": json_number(judgement.value),
        "unit": judgement.unit,
        "reported_value": read["value"],
        "reported_unit": read["unit"],
        "limit": json_number(judgement.limit),
        "verdict": judgement.verdict,
        "article": in_user_language(judgement.article),
        "mark": judgement.mark,
        "warnings": [in_user_language(warning) for warning in judgement.trace["warnings"]],
    }


def _as_line(result: LabResult, judgement: Judgement) -> list[str]:
    verdict = in_user_language(VERDICT_NAMES[judgement.verdict])
    return [
        result.problem("", NOTE).place,
        in_user_language(KIND_NAMES[result.reading.kind]),
        result.sample.point,
        in_user_language(ITEM_NAMES[result.reading.item]),
        ("<" if result.reading.less_than else "") + quantity(significant(judgement.value, 6), judgement.unit),
        "" if judgement.limit is None else quantity(significant(judgement.limit, 6), judgement.unit),
        verdict if judgement.mark == "statutory" else f"{verdict} ({in_user_language(MARK_NAMES[judgement.mark])})",
    ]
