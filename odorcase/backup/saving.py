"""A backup is the database at one moment, with the files that it named at that moment."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any

from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from apps.core.models import Attachment, Organisation
from apps.core.storage.folder import flush
from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcase.backup import archive, installation, tables
from odorcase.backup.archive import Manifest, Table, Writer

MOST_TRIES = 5
# A session's key signs its holder in, and one that was ended must not come back.
LEFT_EMPTY = {"django_session"}


class ErasedMeanwhile(Exception):
    """The snapshot names a file that has since been erased. Only a newer snapshot can be whole."""


def save(path: Path, *, overwrite: bool) -> Manifest:
    with installation.refusing_failures(path, "バックアップは作成されていません。", "No backup was made."):
        installation.require_data()
        _require_free(path, overwrite)
        for _attempt in range(MOST_TRIES):
            try:
                with _draft_of(path, overwrite) as draft, archive.writing(draft) as writer:
                    return _write(writer)
            except ErasedMeanwhile:
                continue
    raise Refusal(
        str(path),
        text(
            "ファイルの消去が続いているため、バックアップを作成できません。消去が終わってから実行してください。",
            "Files kept being erased during the backup. Run it again when the erasing has finished.",
        ),
    )


def _require_free(path: Path, overwrite: bool) -> None:
    if path.is_dir():
        raise Refusal(str(path), text("フォルダではなくファイル名を指定してください。", "Name a file, not a folder."))
    if path.exists() and not (overwrite and path.is_file()):
        raise Refusal(
            str(path),
            text(
                "このファイルは既にあります。別の名前にするか、置き換える場合は --overwrite を付けてください。",
                "This file exists. Choose another name, or add --overwrite to replace it.",
            ),
        )


@contextmanager
def _draft_of(path: Path, overwrite: bool) -> Iterator[IO[bytes]]:
    """Only a finished backup gets the name, and only its owner may read it."""
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.", suffix=".part")
    try:
        with os.fdopen(descriptor, "wb") as draft:
            yield draft
        flush(Path(name))
        _require_free(path, overwrite)
        Path(name).replace(path)
        flush(path.parent)
    finally:
        Path(name).unlink(missing_ok=True)


@contextmanager
def _snapshot() -> Iterator[None]:
    """Every read inside sees the same moment, and no writer waits."""
    backend: Any = connection
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
        return
    connection.ensure_connection()
    usual, backend.transaction_mode = backend.transaction_mode, "DEFERRED"
    try:
        with transaction.atomic():
            yield
    finally:
        backend.transaction_mode = usual


def _write(writer: Writer) -> Manifest:
    with _snapshot():
        manifest = Manifest(
            release=version("odorcase"),
            made_at=timezone.localtime(),
            demo=Organisation.objects.filter(is_demo=True).exists(),
            migrations=sorted(MigrationRecorder(connection).applied_migrations()),
            tables={name: _write_table(writer, name, model) for name, model in tables.models_as_migrated().items()},
        )
        files = dict(Attachment.objects.exclude(file="").values_list("file", "sha256").iterator())
    manifest.damaged_files = [name for name, sha256 in files.items() if _write_file(writer, name) != sha256]
    writer.finish(manifest)
    return manifest


def _write_table(writer: Writer, name: str, model: Any) -> Table:
    table = Table(columns=list(tables.fields_of(model)), rows=0, last_id=tables.last_id(model))

    def counted() -> Iterator[bytes]:
        for line in () if name in LEFT_EMPTY else tables.lines_of(model):
            table.rows += 1
            yield line

    writer.add(archive.table_member(name), counted())
    return table


def _write_file(writer: Writer, name: str) -> str | None:
    try:
        stored = default_storage.open(name)
    except FileNotFoundError:
        if Attachment.objects.filter(file=name).exists():
            return None
        raise ErasedMeanwhile from None
    with stored:
        return writer.add(archive.FILES + name, stored.chunks())
