"""Looking for damage in a running installation. It only reads."""

from collections.abc import Iterator

from django.db import DatabaseError, connection
from django.db.models import Count, Max

from apps.core.models import Attachment
from apps.core.storage.contents import stored_hash, stray_names
from apps.letters.models import Letter
from odorcalc.text import Text, text
from odorcase.backup import installation
from odorcase.server import database


def damage() -> Iterator[Text]:
    try:
        installation.require_data()
        database.require_migrated()
        yield from _database_damage()
        yield from _gaps_in_letter_numbers()
        yield from _file_damage()
    except DatabaseError as error:
        yield text(f"データベースを読めません（{error}）。", f"The database cannot be read ({error}).")


def summary() -> Text:
    count, strays = Attachment.objects.exclude(file="").count(), stray_names()
    japanese, english = f"ファイル {count} 件を確認しました。破損はありません。", f"Files checked: {count}. No damage."
    for name in strays:
        japanese += f"\n参考: どの記録にも属さないファイルがあります: {name}"
        english += f"\nNote: no record names the file {name}"
    return text(japanese, english)


def _database_damage() -> Iterator[Text]:
    """PostgreSQL checks its own pages as it reads them, if it was made with checksums."""
    if connection.vendor != "sqlite":
        return
    with connection.cursor() as cursor:
        cursor.execute("PRAGMA integrity_check")
        faults = [said for (said,) in cursor.fetchall() if said != "ok"]
        cursor.execute("PRAGMA foreign_key_check")
        faults += [f"{table} {row} → {parent}" for table, row, parent, _ in cursor.fetchmany(100)]
    for fault in faults:
        yield text(f"データベースが破損しています: {fault}", f"The database is damaged: {fault}")


def _gaps_in_letter_numbers() -> Iterator[Text]:
    years = Letter.objects.exclude(serial=None).order_by()
    counted = years.values_list("organisation", "organisation__name", "fiscal_year").annotate(
        Count("pk"), Max("serial")
    )
    for _, name, year, count, last in counted:
        if count != last:
            yield text(
                f"文書番号に欠番があります: {name} {year}年度（第{last}号までのうち {last - count} 件）",
                f"Letter numbers are missing: {name}, fiscal year {year}, {last - count} of the first {last}",
            )


def _file_damage() -> Iterator[Text]:
    """Names a file by its place and its row, never by the name that its sender gave it."""
    for pk, name, sha256 in list(Attachment.objects.exclude(file="").values_list("pk", "file", "sha256")):
        found = stored_hash(name)
        if found and found != sha256:
            yield text(f"ファイルが変更されています: {name}（ID {pk}）", f"Changed: {name} (file {pk})")
        # It may have been erased since the list was read.
        elif not found and Attachment.objects.filter(pk=pk, file=name).exists():
            yield text(f"ファイルがありません: {name}（ID {pk}）", f"Missing: {name} (file {pk})")
