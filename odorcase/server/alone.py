"""One part in the foreground, for a container or a service manager."""

from django.conf import settings
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.urls import get_resolver

from apps.core.services.setup import first_run_link
from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcase.cli.output import in_user_language
from odorcase.server import background, database, web
from odorcase.server.claims import claim_port

BACKGROUND = {
    "worker": background.work,
    "dispersion-worker": background.work_on_dispersion,
    "scheduler": background.schedule,
}


def run(part: str, host: str, port: int) -> None:
    settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
    if part == "migrate":
        _migrate()
        return
    database.require_own(demo=False)
    _require_migrated()
    database.disconnect()
    if part == "web":
        listener = claim_port(port, host, setting="ODORCASE_LISTEN")
        _ = get_resolver().url_patterns
        web.run(listener, graceful_s=20)
    else:
        BACKGROUND[part]()


def _migrate() -> None:
    database.prepare(demo=False)
    said = text("データベースは最新です。", "The database is up to date.")
    if link := first_run_link():
        said = text(
            f"初期設定（このリンクは一度だけ使えます）: {link}", f"Set up with this link, which works once: {link}"
        )
    database.disconnect()
    print(in_user_language(said))


def _require_migrated() -> None:
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise Refusal(
            "DATABASE_URL",
            text(
                "データベースがこの版に合っていません。先に odorcase run migrate を実行してください。",
                "The database is not ready for this release. Run `odorcase run migrate` first.",
            ),
        )
