"""`odorcase serve`: the web server, a worker, the scheduler and a broker, started and stopped as one."""

import gc
import os
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import dj_database_url
import django
from django.core.exceptions import ImproperlyConfigured

from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcase.server.claims import claim_folder, claim_port
from odorcase.server.supervisor import Supervisor


def serve(folder: Path, *, port: int, demo: bool) -> None:
    with suppress(KeyboardInterrupt), claim_folder(folder, demo=demo), Supervisor() as supervisor:
        listener = claim_port(port)
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "odorcase.settings")
        os.environ.setdefault("ODORCASE_BASE_URL", f"http://127.0.0.1:{port}")
        os.environ.update(ODORCASE_DATA_DIR=str(folder), ODORCASE_DEMO="1" if demo else "0")
        # Collecting garbage would take a third of the time spent loading. It resumes before the first fork.
        gc.disable()
        _load_django()
        # This module needs the models, which exist only from here on.
        import_module("odorcase.server.startup").run(supervisor, listener, demo=demo)


def _load_django() -> None:
    try:
        django.setup()
    except (dj_database_url.ParseError, dj_database_url.UnknownSchemeError) as error:
        form = "postgres://user:password@host/name"
        raise Refusal("DATABASE_URL", text(f"{form} の形で指定してください。", f"Write it as {form}.")) from error
    except ImproperlyConfigured as error:
        raise Refusal("", text(f"設定に誤りがあります: {error}", str(error))) from error
