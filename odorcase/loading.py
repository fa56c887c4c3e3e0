"""Django, for a command that needs the database."""

import os
from importlib import import_module
from types import ModuleType

import dj_database_url
import django
from django.core.exceptions import ImproperlyConfigured

from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcase import paths
from odorcase.environment import BadSetting


def load(module: str) -> ModuleType:
    """Imports a module that needs the models, which exist only once Django is set up."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "odorcase.settings")
    try:
        django.setup()
    except (dj_database_url.ParseError, dj_database_url.UnknownSchemeError) as error:
        form = "postgres://user:password@host/name"
        raise Refusal("DATABASE_URL", text(f"{form} の形で指定してください。", f"Write it as {form}.")) from error
    except BadSetting as error:
        raise Refusal(error.name, error.message) from error
    except ImproperlyConfigured as error:
        raise Refusal("", text(f"設定に誤りがあります: {error}", str(error))) from error
    except OSError as error:
        message = text(
            f"{error.filename} を使用できません（{error.strerror}）。",
            f"Cannot use {error.filename} ({error.strerror}).",
        )
        raise Refusal("ODORCASE_DATA_DIR", message) from error
    return import_module(module)


def load_for_data(module: str) -> ModuleType:
    """As `load`, for the demo's data if that is what the data folder holds."""
    if os.environ.get("ODORCASE_DATA_DIR") and paths.holds(paths.data_dir(demo=False)) == "demo":
        os.environ["ODORCASE_DEMO"] = "1"
    return load(module)
