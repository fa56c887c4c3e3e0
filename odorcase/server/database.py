"""Bringing the database up to date before anything else uses it."""

import os
from contextlib import closing
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from apps.core.models import Organisation
from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcase.server.claims import FOLDER_SETTING, mark_folder, mixing_refusal


def claim(*, demo: bool) -> None:
    require_own(demo=demo)
    mark_folder(settings.DATA_DIR, demo=demo)


def migrate() -> None:
    call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


def require_own(*, demo: bool) -> None:
    """The database answers, and the demo and real data would not meet in it."""
    require_connection()
    tables = connection.introspection.table_names()
    if Organisation._meta.db_table in tables and Organisation.objects.filter(is_demo=not demo).exists():
        raise mixing_refusal(setting_name(), str(connection.settings_dict["NAME"]), demo=demo)


def require_migrated() -> None:
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise Refusal(
            setting_name(),
            text(
                "データベースが未更新です。先に odorcase run migrate か odorcase serve を実行してください。",
                "The database is not ready for this release. Run `odorcase run migrate` or `odorcase serve` first.",
            ),
        )


def disconnect() -> None:
    """A forked process must not share its parent's connections."""
    connection.close()
    if connection.vendor == "postgresql":
        connection.close_pool()  # type: ignore[attr-defined]


def setting_name() -> str:
    return "DATABASE_URL" if os.environ.get("DATABASE_URL") else FOLDER_SETTING


def require_connection() -> None:
    """Without the pool, which would wait half a minute and then hide the cause."""
    backend: Any = connection
    try:
        with closing(backend.Database.connect(**backend.get_connection_params())) as direct:
            direct.execute("SELECT 1" if connection.vendor == "postgresql" else "PRAGMA schema_version")
    except backend.Database.Error as error:
        cause = str(error).splitlines()[0]
        message = text(f"データベースを開けません（{cause}）。", f"Cannot open the database ({cause}).")
        raise Refusal(setting_name(), message) from error
