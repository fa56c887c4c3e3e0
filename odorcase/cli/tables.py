"""What `check` and `read` share: opening the file, and printing rows and problems."""

import io
import json
import sys
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from apps.sheets.limits import MAX_FILE_BYTES
from apps.sheets.problems import Problem
from apps.sheets.reading import NothingRead, Reading
from apps.sheets.words import clean, shorten
from odorcalc.refusal import Refusal
from odorcalc.text import Text, text
from odorcase.cli.output import in_user_language, user_language

T = TypeVar("T")

MOST_LISTED = 50
NOTE = text("注記", "note")
PROBLEM = text("問題", "problem")


def read_file(path: Path, reader: Callable[[bytes], Reading[T]]) -> Reading[T]:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise Refusal(
            str(path),
            text(
                f"ファイルを開けません（{error.strerror}）。場所と名前を確かめてください。",
                f"The file cannot be opened ({error.strerror}). Check its name and folder.",
            ),
        ) from None
    try:
        return reader(data)
    except NothingRead as refusal:
        report(refusal.problems[1:], PROBLEM)
        raise


def print_json(rows: Iterable[dict[str, Any]], problems: Iterable[dict[str, Any]]) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    print(json.dumps({"rows": list(rows), "problems": list(problems)}, ensure_ascii=False))


def print_reading(reading: Reading[Any], rows: Iterable[dict[str, Any]]) -> None:
    print_json(rows, (problem.as_json(user_language()) for problem in reading.problems))
    report(reading.notes, NOTE)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    lines = [list(headings), *([shorten(clean("" if cell is None else str(cell)), 48) for cell in row] for row in rows)]
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        print("  ".join(cell + " " * (width - _width(cell)) for cell, width in zip(line, widths, strict=True)).rstrip())


def report(problems: Sequence[Problem], title: Text) -> None:
    """On standard error, so that standard output stays a table or JSON."""
    sys.stdout.flush()
    for problem in problems[:MOST_LISTED]:
        parts = (in_user_language(title), clean(problem.place), in_user_language(problem.message))
        print(": ".join(filter(None, parts)), file=sys.stderr)
    if (more := len(problems) - MOST_LISTED) > 0:
        print(in_user_language(text(f"ほか {more} 件", f"and {more} more")), file=sys.stderr)


def _width(words: str) -> int:
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in words)
