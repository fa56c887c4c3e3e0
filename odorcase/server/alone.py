"""One part in the foreground, for a container or a service manager."""

from django.urls import get_resolver

from apps.core.services.setup import first_run_link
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
    if part == "migrate":
        _migrate()
        return
    database.require_own(demo=False)
    database.require_migrated()
    database.disconnect()
    if part == "web":
        listener = claim_port(port, host, setting="ODORCASE_LISTEN")
        _ = get_resolver().url_patterns
        web.run(listener, graceful_s=20)
    else:
        BACKGROUND[part]()


def _migrate() -> None:
    database.claim(demo=False)
    database.migrate()
    said = text("データベースは最新です。", "The database is up to date.")
    if link := first_run_link():
        said = text(
            f"初期設定（このリンクは一度だけ使えます）: {link}", f"Set up with this link, which works once: {link}"
        )
    database.disconnect()
    print(in_user_language(said))
