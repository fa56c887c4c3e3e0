"""How large a file may be. Each limit is checked before the memory that it guards is taken."""

from odorcalc.refusal import Refusal
from odorcalc.text import text

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 300 * MEGABYTE
MAX_ROWS = 500_000
MAX_CELLS = 10_000_000
MAX_COLUMNS = 1000
MAX_TABLES = 2000
WORKBOOK_MEMORY_BYTES = 2048 * MEGABYTE
WORKBOOK_SECONDS = 60


def too_large(limit_ja: str, limit_en: str) -> Refusal:
    return Refusal(
        "",
        text(
            f"ファイルが大きすぎます（上限は{limit_ja}）。不要な行・列・シートを削除するか、ファイルを分けてください。",
            f"The file is too large: the limit is {limit_en}. Delete unused rows, columns and sheets, or split it.",
        ),
    )


def check_file_size(size: int, limit: int = MAX_FILE_BYTES) -> None:
    if size > limit:
        raise too_large(f"{limit // MEGABYTE} MB", f"{limit // MEGABYTE} MB")


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        megabytes = MAX_UNPACKED_BYTES // MEGABYTE
        raise too_large(f"展開後 {megabytes} MB", f"{megabytes} MB when unpacked")


def too_wide() -> Refusal:
    return too_large(f"{MAX_COLUMNS:,} 列", f"{MAX_COLUMNS:,} columns")


def check_width(rows: list[list[str]]) -> None:
    """Drops the empty cells beyond the limit."""
    for row in rows:
        if len(row) > MAX_COLUMNS:
            if any(row[MAX_COLUMNS:]):
                raise too_wide()
            del row[MAX_COLUMNS:]


def check_tables(count: int) -> None:
    if count > MAX_TABLES:
        raise too_large(f"表・シート {MAX_TABLES:,} 個", f"{MAX_TABLES:,} tables or sheets")


def check_table_size(rows: int, cells: int) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        raise too_large(f"{MAX_ROWS:,} 行、{MAX_CELLS:,} セル", f"{MAX_ROWS:,} rows and {MAX_CELLS:,} cells")
