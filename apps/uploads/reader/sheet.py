"""Walks a sheet's tables, each in its own layout."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from apps.sheets.answers import NO_ANSWERS, Answers
from apps.sheets.headers import Column, split_heading
from apps.sheets.numbers import Amount, parse_amount
from apps.sheets.problems import Problem
from apps.sheets.reading import Reading, find_tables
from apps.sheets.tables import Row, Table
from apps.sheets.units import same_kind
from apps.sheets.words import is_nothing, key
from apps.uploads.reader.choices import NOT_JUDGED, item_choices
from apps.uploads.reader.fields import FIELDS
from apps.uploads.reader.panels import holds_answers, lacking_for_answers, parse_count, read_answers
from apps.uploads.reader.results import LabResult, LabSample
from apps.uploads.reader.samples import continues_sample, read_sample, states_kind
from apps.uploads.reader.values import own_words, parse_item, read_value, unit_in_column, unit_in_heading, unknown_item
from odorcalc.substances import ITEM_NAMES, ODOR_INDEX
from odorcalc.text import text

_LOWER_LIMIT = re.compile("(?:定量|検出)(?:下限|限界).*|limitofdetermination|detectionlimit|lo[dq]")
_LIMIT = re.compile(f"(?:規制基準|基準値|規制値).*|limits?|standards?|{_LOWER_LIMIT.pattern}")
_CARRIED_DOWN = ("facility", "sampled_at", "sampled_time", "kind", "point", "tested_on", "effluent_flow")


def read_lab_sheet(data: bytes, *, dated: bool = True, answers: Answers = NO_ANSWERS) -> Reading[LabResult]:
    """Every result in the file, in its order. With `dated` false, the sheet need not have a column of dates."""
    found = find_tables(data, FIELDS, lambda table: _lacking(table, dated), answers)
    reading: Reading[LabResult] = found.without_rows()
    for table in found.rows:
        if holds_answers(table):
            read_answers(list(_sampled_rows(table, reading)), reading)
        else:
            _place_reported_values(table)
            _read_results(table, reading)
        reading.notes += [*table.notes, *_unread_columns(table)]
    reading.refuse_if_empty()
    return reading


def _lacking(table: Table, dated: bool) -> list[str]:
    absent = ["sampled_at"] if dated and not table.has("sampled_at") else []
    if holds_answers(table):
        absent += lacking_for_answers(table)
    elif not _items_across(table):
        absent += [name for name in ("item", "value") if not table.has(name)]
    return absent if states_kind(table) else [*absent, "kind"]


def _place_reported_values(table: Table) -> None:
    """報告値 heads an odor index beside a panel's answers. Beside a column of items, it is that item's value."""
    columns, column = table.header.columns, table.column(ODOR_INDEX)
    if column and table.has("item") and key(column.heading).startswith("報告値"):
        reported = columns.pop(ODOR_INDEX)
        if table.has("value"):
            table.header.others.extend(reported)
        else:
            columns["value"] = reported


def _items_across(table: Table) -> list[str]:
    items = [name for name in table.header.columns if name in ITEM_NAMES]
    return sorted(items, key=lambda item: table.header.columns[item][0].index)


def _first_words(row: Row) -> str:
    return key(next(filter(None, row.cells), ""))


def _sampled_rows(table: Table, reading: Reading[LabResult]) -> Iterator[tuple[Row, LabSample | None]]:
    above: Row | None = None
    for row in table.rows():
        if _LIMIT.fullmatch(_first_words(row)) and not _has_date(row):
            skipped = text(
                "基準値・定量下限の行は、測定値として読み取りません。", "A row of limits is not read as results."
            )
            reading.notes.append(Problem(skipped, row.sheet, row.number))
            continue
        if above and continues_sample(row):
            _carry_down(above, row)
            same = text(
                "試料の欄が空欄のため、上の行と同じ試料としました。", "Read as the same sample as the row above."
            )
            reading.notes.append(Problem(same, row.sheet, row.number))
        above = row
        yield row, None if row.problems else read_sample(row)


def _has_date(row: Row) -> bool:
    return any(letter.isdigit() for letter in row.text("sampled_at")) and row.table.column("sampled_at") is not None


def _carry_down(above: Row, row: Row) -> None:
    row.cells += [""] * (len(above.cells) - len(row.cells))
    for column in filter(None, map(row.table.column, _CARRIED_DOWN)):
        if not row.under(column) and above.under(column):
            row.cells[column.index] = above.under(column)


def _read_results(table: Table, reading: Reading[LabResult]) -> None:
    down = table.has("item") and table.has("value")
    reading.problems += [] if down else _place_unknown_items(table)
    across = _items_across(table)
    lower_limits = _row_of_lower_limits(table, across) if across else {}
    for row, sample in _sampled_rows(table, reading):
        wanted = [(item, item) for item in across if not is_nothing(row.text(item))]
        if down and (row.text("item") or not wanted):
            named = row.coded("item", item_choices(row.text("item")), parse_item, required=True)
            if named != NOT_JUDGED:
                wanted.insert(0, ("value", named or ""))
            elif not wanted:
                reading.notes.append(_not_judged(row))
                continue
        elif not wanted and not row.problems:
            row.fail(
                across[0],
                text(
                    "この行には測定値がありません。入力するか、行を削除してください。",
                    "This row has no result. Give one, or remove the row.",
                ),
            )
        size = row.read("panel_size", parse_count)
        results = []
        for name, item in wanted:
            if sample is None or not item or row.has_fault("panel_size"):
                _check_alone(row, name, item)
            elif value := read_value(row, name, item, sample, partial(_lower_limit_of, row, lower_limits.get(item))):
                panel_size, words = size if item == ODOR_INDEX else None, own_words(row, name, item)
                results.append(LabResult(sample, value, row.cell(name), panel_size=panel_size, own_words=words))
        reading.problems += row.problems
        reading.rows += results


def _not_judged(row: Row) -> Problem:
    typed = row.text("item")
    message = text(
        f"「{typed}」は規制の対象外と指定されているため、読み飛ばしました。",
        f"Skipped, as “{typed}” was said not to be regulated.",
    )
    return Problem(message, row.sheet, row.number, row.cell("item").address)


def _check_alone(row: Row, name: str, item: str) -> None:
    """For a row that gives no result, so that all its faults and words are named at once."""
    row.read_number(name, parse_amount, required=True)
    if item != ODOR_INDEX:
        unit_in_heading(row, name)
        if not row.has_fault("unit"):
            unit_in_column(row)


def _lower_limit(row: Row, name: str = "lower_limit") -> Amount | None:
    amount = row.read_number(name, parse_amount)
    return replace(amount, unit=amount.unit or unit_in_heading(row, name)) if amount else None


def _lower_limit_of(row: Row, for_column: Amount | None) -> Amount | None:
    return _lower_limit(row) or for_column


def _row_of_lower_limits(table: Table, items: list[str]) -> dict[str, Amount | None]:
    rows = [row for row in replace(table, notes=[]).rows() if _LOWER_LIMIT.fullmatch(_first_words(row))]
    # Where both are given, the limit of determination comes before that of detection.
    rows.sort(key=lambda row: not _first_words(row).startswith(("定量", "limitofdet", "loq")))
    return {item: _lower_limit(rows[0], item) for item in items} if rows else {}


def _place_unknown_items(table: Table) -> list[Problem]:
    """A column of concentrations under a name that is not known must not be passed over."""
    header, problems = table.header, []
    for column in [each for each in header.others if _holds_concentrations(table, each)]:
        typed = split_heading(column.heading)[0]
        item = table.vocabulary.glossary.look_up(item_choices(typed), typed, (table.grid.name, header.start + 1))
        if item is None:
            problems.append(replace(table.about(column, unknown_item(typed).message), question="values"))
        elif item in header.columns:
            label, other = ITEM_NAMES[item], header.columns[item][0].letters
            message = text(
                f"{other} 列も「{label['ja']}」です。値の対応付けを確かめるか、一方の列を削除してください。",
                f"Column {other} is “{label['en']}” too. Check what this word means, or delete one column.",
            )
            problems.append(table.about(column, message))
        elif item != NOT_JUDGED:
            header.others.remove(column)
            header.columns[item] = [column]
    return problems


def _holds_concentrations(table: Table, column: Column) -> bool:
    return bool(
        column.unit
        and (same_kind(column.unit, "ppm") or same_kind(column.unit, "mg/L"))
        and not _LIMIT.search(key(column.heading))
        and any(table.texts(column))
    )


def _unread_columns(table: Table) -> Iterator[Problem]:
    for column in table.header.others:
        if any(table.texts(column)):
            heading = column.heading or column.letters
            yield table.about(
                column,
                text(f"列「{heading}」は判定に使いません。", f"The column “{heading}” is not used for the verdicts."),
            )
