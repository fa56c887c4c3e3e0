"""`odorcase read`: what an import would read from a file, storing nothing."""

import argparse
from importlib import import_module
from pathlib import Path
from typing import Any

from apps.sheets.problems import Problem
from odorcalc.text import text
from odorcase.cli.output import in_user_language
from odorcase.cli.tables import NOTE, PROBLEM, print_json, print_reading, print_table, read_file, report

# kind: (its module, its function, the fields that the table shows). Only the chosen reader is loaded.
TABLE_READERS = {
    "measurements": ("apps.uploads.reader", "read_lab_sheet", "facility sampled_at kind point item value unit"),
    "weather": ("apps.dispersion.reader", "read_weather", "at speed_m_s from_deg calm temperature_c"),
    "sensor": ("apps.dispersion.sensor_reader", "read_readings", "at value"),
    "complaints": ("apps.complaints.reader", "read_complaints", "noticed_at lat lon address description"),
    "facilities": ("apps.facilities.reader", "read_facilities", "name address lat lon"),
    "judges": ("apps.licensing.reader", "read_judges", "number name born_on issued_on expires_on status"),
    "marks": ("apps.licensing.reader", "read_marks", "seat name is_absent marks"),
    "payments": ("apps.licensing.reader", "read_payments", "paid_on yen payer memo"),
    "addresses": ("apps.areas.reader.addresses", "read_addresses", ""),
}
MOST_SHOWN = 50


def add_arguments(parser: argparse.ArgumentParser) -> None:
    kinds = [*TABLE_READERS, "areas"]
    parser.add_argument("kind", metavar="KIND", choices=kinds, help=", ".join(kinds))
    parser.add_argument("file", metavar="FILE", type=Path)
    parser.add_argument("--json", action="store_true", help='print {"rows": […], "problems": […]}')
    parser.add_argument(
        "--crs", help="for a map that states no coordinate system: an EPSG code, or a plane zone 1 to 19"
    )


def run(arguments: argparse.Namespace) -> int:
    if arguments.kind == "areas":
        return _read_areas(arguments)
    module, function, shown = TABLE_READERS[arguments.kind]
    reading = read_file(arguments.file, getattr(import_module(module), function))
    if arguments.json:
        print_reading(reading, (row.as_json() for row in reading.rows))
        return 0
    rows = [row.as_json() for row in reading.rows[:MOST_SHOWN]]
    for row in rows:
        if row.get("less_than"):
            row["value"] = f"<{row['value']}"
    _show(rows, shown.split() or list(rows[0]), len(reading.rows))
    report(reading.notes, NOTE)
    report(reading.problems, PROBLEM)
    return 0


def _read_areas(arguments: argparse.Namespace) -> int:
    found = import_module("apps.areas.reader").read_map_path(arguments.file, crs=arguments.crs)
    if arguments.json:
        problems = (
            each.as_json() | {"place": in_user_language(each.place), "message": in_user_language(each.message)}
            for each in found.problems
        )
        print_json((shape.as_json() for shape in found.shapes), problems)
        return 0
    rows = [shape.as_json() for shape in found.shapes[:MOST_SHOWN]]
    for row in rows:
        row["properties"] = ", ".join(str(value) for value in row["properties"].values() if value not in (None, ""))
    _show(rows, ["layer", "area_ha", "properties"], len(found.shapes))
    report([Problem(each.message, in_user_language(each.place)) for each in found.problems], PROBLEM)
    return 0


def _show(rows: list[dict[str, Any]], names: list[str], count: int) -> None:
    print_table(names, ([row[name] for name in names] for row in rows))
    summary = text(f"{count:,} 行を読み取りました。", f"Rows read: {count:,}.")
    rest = text(
        f"先頭の {len(rows)} 行を表示しています。全行は --json で出力できます。",
        f" These are the first {len(rows)}; --json prints all.",
    )
    print("\n" + in_user_language(summary) + (in_user_language(rest) if count > len(rows) else ""))
