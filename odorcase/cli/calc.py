"""`odorcase calc NAME [FILE]`: JSON in, JSON out."""

import argparse
import json
import sys
from pathlib import Path

from odorcalc.calculations import CALCULATIONS, answer, find_calculation, read_json
from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcase.cli.output import in_user_language, user_language

LARGEST_INPUT_BYTES = 32 * 2**20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="the calculation; without it, the names are listed")
    parser.add_argument("file", nargs="?", default="-", metavar="FILE", help="a JSON object or array (default: stdin)")
    parser.add_argument("--schema", action="store_true", help="print the JSON Schema of the calculation's input")


def run(arguments: argparse.Namespace) -> int:
    if arguments.name is None:
        for name, calculation in CALCULATIONS.items():
            print(f"{name:<22}{in_user_language(calculation.title)}" if sys.stdout.isatty() else name)
        return 0
    calculation = find_calculation(arguments.name)
    if arguments.schema:
        _print(calculation.input.model_json_schema())
    else:
        _print(answer(calculation, read_json(_read(arguments.file), LARGEST_INPUT_BYTES), user_language()))
    return 0


def _read(file: str) -> bytes:
    if file == "-":
        return sys.stdin.buffer.read(LARGEST_INPUT_BYTES + 1)
    try:
        with Path(file).open("rb") as stream:
            return stream.read(LARGEST_INPUT_BYTES + 1)
    except OSError as error:
        reason = text(f"ファイルを開けません（{error.strerror}）。", f"The file cannot be read: {error.strerror}.")
        raise Refusal(file, reason) from None


def _print(result: object) -> None:
    written = json.dumps(result, ensure_ascii=False, allow_nan=False, indent=2 if sys.stdout.isatty() else None)
    # JSON is UTF-8 whatever the terminal's locale.
    sys.stdout.buffer.write(f"{written}\n".encode(errors="replace"))
