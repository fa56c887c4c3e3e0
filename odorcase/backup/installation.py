"""What the three commands need of the installation that they work on."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.db import Error as DatabaseError
from django.db import connection

from apps.core.models import Organisation
from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcase.server import database


def sqlite_file() -> Path | None:
    is_file = connection.vendor == "sqlite" and not connection.is_in_memory_db()  # type: ignore[attr-defined]
    return Path(connection.settings_dict["NAME"]) if is_file else None


def has_tables() -> bool:
    path = sqlite_file()
    return (path is None or path.exists()) and Organisation._meta.db_table in connection.introspection.table_names()


def require_data() -> None:
    """A mistyped folder must not pass for an installation with nothing wrong."""
    if connection.vendor == "postgresql":
        database.require_connection()
    if not has_tables():
        place = connection.settings_dict["NAME"]
        raise Refusal(
            database.setting_name(),
            text(
                f"{place} に odorcase のデータがありません。サーバーと同じ設定で実行してください。",
                f"{place} holds no odorcase data. Run this with the same settings as the server.",
            ),
        )


@contextmanager
def refusing_failures(path: Path, japanese: str, english: str) -> Iterator[None]:
    """A full disk or an absent server is told in a line, followed by what was left as it was."""
    try:
        yield
    except (OSError, DatabaseError) as error:
        cause = getattr(error, "strerror", None) or " ".join(str(error).split())
        if where := getattr(error, "filename", None):
            cause = f"{cause}: {where}"
        message = text(f"中止しました（{cause}）。{japanese}", f"Stopped ({cause}). {english}")
        raise Refusal(str(path), message) from error
