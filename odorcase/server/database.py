"""Bringing the database up to date before anything else uses it."""

import os
from contextlib import closing
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations import RunPython, RunSQL
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from apps.core.models import Organisation
from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcase.server.claims import FOLDER_SETTING, mark_folder, mixing_refusal


def prepare(*, demo: bool) -> None:
    _require_connection()
    tables = connection.introspection.table_names()
    if Organisation._meta.db_table in tables and Organisation.objects.filter(is_demo=not demo).exists():
        raise mixing_refusal(_setting(), str(connection.settings_dict["NAME"]), demo=demo)
    mark_folder(settings.DATA_DIR, demo=demo)
    if demo and not tables and _migrations_only_shape_tables():
        _create_tables()
    else:
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


def disconnect() -> None:
    """A forked process must not share its parent's connections."""
    connection.close()
    if connection.vendor == "postgresql":
        connection.close_pool()  # type: ignore[attr-defined]


def _setting() -> str:
    return "DATABASE_URL" if os.environ.get("DATABASE_URL") else FOLDER_SETTING


def _require_connection() -> None:
    """Without the pool, which would wait half a minute and then hide the cause."""
    backend: Any = connection
    try:
        with closing(backend.Database.connect(**backend.get_connection_params())) as direct:
            direct.execute("SELECT 1" if connection.vendor == "postgresql" else "PRAGMA schema_version")
    except backend.Database.Error as error:
        cause = str(error).splitlines()[0]
        message = text(f"データベースを開けません（{cause}）。", f"Cannot open the database ({cause}).")
        raise Refusal(_setting(), message) from error


def _migrations_only_shape_tables() -> bool:
    migrations = MigrationLoader(None).disk_migrations.values()
    own = (migration for migration in migrations if migration.app_label in settings.OWN_APPS)
    return not any(isinstance(operation, RunPython | RunSQL) for each in own for operation in each.operations)


def _create_tables() -> None:
    """Straight from the models, which spares a new demo the seconds that replaying every migration takes."""
    models: list[Any] = [MigrationRecorder.Migration, *apps.get_models()]
    with connection.schema_editor() as editor:
        for model in models:
            if model._meta.can_migrate(connection):
                editor.create_model(model)
        recorder = MigrationRecorder(connection)
        for app, name in MigrationLoader(None).disk_migrations:
            recorder.record_applied(app, name)
