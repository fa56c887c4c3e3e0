"""The tables are made as the backup's own release had them, filled, and then migrated as in any upgrade.

Until they are all filled, what was there stays: SQLite gets a new file, and PostgreSQL one transaction.
"""

import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from apps.core.models import Organisation
from apps.core.storage.contents import stored_hash
from apps.core.storage.folder import flush
from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcase.backup import archive, installation, tables
from odorcase.backup.archive import Damaged, Reader
from odorcase.management.commands.migrate import migrations_only_shape_tables
from odorcase.server import database
from odorcase.server.claims import mark_folder

SEARCH_INDEX = re.compile(r"\w+_bigrams(_\w+)?")


def restore(backup: Reader, *, overwrite: bool) -> None:
    _require_known_migrations(backup)
    path = installation.sqlite_file()
    with installation.refusing_failures(backup.path, "データベースは元のままです。", "The database is as it was."):
        if path is None:
            _require_database_to_ourselves(demo=backup.manifest.demo)
        if not overwrite and _holds_data():
            raise _occupied(str(connection.settings_dict["NAME"]))
        with _new_sqlite_file(path) if path else _emptied_postgresql():
            with connection.constraint_checks_disabled(), transaction.atomic():
                _make_and_fill_tables(backup)
            _put_files(backup, overwrite)
    mark_folder(settings.DATA_DIR, demo=backup.manifest.demo)
    left = ("記録は復元済みです。残りは次回の起動時に行います。", "The records are back. The next start does the rest.")
    with installation.refusing_failures(backup.path, *left):
        # This also builds the search index.
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
        if path is None:
            with connection.cursor() as cursor:
                cursor.execute("ANALYZE")
    database.disconnect()


def _require_known_migrations(backup: Reader) -> None:
    on_disk = MigrationLoader(None).disk_migrations
    known = {*on_disk, *(tuple(key) for migration in on_disk.values() for key in migration.replaces)}
    if not known.issuperset(backup.manifest.migrations):
        raise archive.later_release(backup.path)


def _require_database_to_ourselves(*, demo: bool) -> None:
    connection.settings_dict["OPTIONS"].pop("pool", None)
    database.require_own(demo=demo)
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()"
            " AND application_name = current_setting('application_name') AND pid != pg_backend_pid()"
        )
        if cursor.fetchone()[0]:
            message = text(
                "このデータベースは odorcase が使用中です。すべて停止してから復元してください。",
                "odorcase is running on this database. Stop every part, then restore.",
            )
            raise Refusal("DATABASE_URL", message)


def _holds_data() -> bool:
    """An installation that nobody has set up holds none. A file that cannot be read may hold anything."""
    path = installation.sqlite_file()
    if path and not path.exists():
        return False
    models: list[Any] = [MigrationRecorder.Migration, *apps.get_models(include_auto_created=True)]
    try:
        others = set(connection.introspection.table_names()) - {model._meta.db_table for model in models}
        is_set_up = installation.has_tables() and Organisation.objects.exists()
    except DatabaseError:
        return True
    return is_set_up or not all(map(SEARCH_INDEX.fullmatch, others))


def _occupied(place: str) -> Refusal:
    return Refusal(
        "",
        text(
            f"{place} には既にデータがあります。空の場所に復元するか、置き換える場合は --overwrite を付けてください。",
            f"{place} already holds data. Restore to an empty place, or add --overwrite to replace it.",
        ),
    )


@contextmanager
def _new_sqlite_file(path: Path) -> Iterator[None]:
    """It works even where the old file is too damaged to open."""
    folder = path.with_name(f"{path.name}-restoring")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(mode=0o700, parents=True)
    connection.close()
    connection.settings_dict["NAME"] = draft = folder / path.name
    try:
        yield
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        connection.close()
        # The old file's log would be replayed into the new one.
        for suffix in ("-wal", "-shm"):
            path.with_name(path.name + suffix).unlink(missing_ok=True)
        draft.replace(path)
        flush(path.parent)
    finally:
        connection.close()
        connection.settings_dict["NAME"] = path
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def _emptied_postgresql() -> Iterator[None]:
    with transaction.atomic():
        if names := connection.introspection.table_names():
            with connection.cursor() as cursor:
                cursor.execute(f"DROP TABLE {', '.join(map(connection.ops.quote_name, names))} CASCADE")
        yield


def _make_and_fill_tables(backup: Reader) -> None:
    recorder = MigrationRecorder(connection)
    recorder.ensure_schema()
    records = (recorder.Migration(app=app, name=name) for app, name in backup.manifest.migrations)
    recorder.migration_qs.bulk_create(records)
    models = tables.models_as_migrated()
    if not migrations_only_shape_tables():
        _replay_migrations(recorder, models)
        _fill(backup, models)
        return
    # The editor adds the indexes as it closes, which is quicker after the rows.
    with connection.schema_editor() as editor:
        for model in models.values():
            if not model._meta.auto_created:
                editor.create_model(model)
        _fill(backup, models)


def _replay_migrations(recorder: MigrationRecorder, models: dict[str, Any]) -> None:
    """For what a hand-written step makes. The rows that it adds are in the backup already."""
    leaves = tables.applied_leaves(MigrationLoader(connection))
    recorder.flush()
    MigrationExecutor(connection).migrate(leaves)
    with connection.cursor() as cursor:
        for table in models:
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(table)}")


def _fill(backup: Reader, models: dict[str, Any]) -> None:
    saved = backup.manifest.tables
    for name in sorted(saved.keys() | models.keys()):
        fault = text(f"テーブル {name} が記録された形と異なります", f"the table {name} is not as its release had it")
        if name not in saved or name not in models or set(saved[name].columns) != set(tables.fields_of(models[name])):
            raise Damaged(backup.path, fault)
        try:
            if saved[name].rows:
                tables.insert(models[name], saved[name].columns, backup.lines(name))
        except (ValueError, LookupError, TypeError, OverflowError, RecursionError, ValidationError) as error:
            raise Damaged(backup.path, fault) from error
        if saved[name].last_id:
            tables.set_last_id(models[name], saved[name].last_id)


def _put_files(backup: Reader, overwrite: bool) -> None:
    """Files that the backup does not name stay: they may be the only copy of later evidence."""
    for name, sha256 in backup.files().items():
        found = stored_hash(name)
        if found == sha256:
            continue
        if found and not overwrite:
            raise _occupied(name)
        if found:
            default_storage.delete(name)
        with backup.zip.open(archive.FILES + name) as packed:
            default_storage.save(name, File(packed))
