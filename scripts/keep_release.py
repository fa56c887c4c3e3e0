"""Keep this release's OpenAPI schema and a backup of its demo, which every later release is tested against.

Usage: .venv/bin/python -m scripts.keep_release

Run it last before a release. It replaces tests/releases/VERSION/, so never run it for a version that is out.
"""

import json
import os
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# Real PDFs would make the backup ten times larger, and prove no more.
SEED_THE_DEMO = """
from unittest.mock import patch
from django.core.management import call_command
from odorcase import demo

call_command("migrate", verbosity=0)
with patch("weasyprint.HTML.write_pdf", return_value=b"%PDF-1.7\\n"), patch("apps.core.jobs.send"):
    demo.seed(has_worker=False)
"""


def python(folder: Path, *words: object, **env: str) -> str:
    """On SQLite and with no setting of this machine's: the schema's largest integers depend on the database."""
    ours = ("ODORCASE_", "DJANGO_", "DATABASE_URL", "REDIS_URL")
    plain = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    env = plain | {"ODORCASE_DATA_DIR": str(folder), **env}
    return subprocess.check_output([sys.executable, *map(str, words)], cwd=ROOT, env=env, text=True)


def current_schema(folder: Path) -> dict:
    return json.loads(python(folder, "manage.py", "spectacular", "--format", "openapi-json", "--lang", "en"))


def keep(kept: Path, folder: Path) -> None:
    kept.mkdir(exist_ok=True)
    python(folder, "manage.py", "makemigrations", "--check", "--dry-run")
    schema = json.dumps(current_schema(folder), ensure_ascii=False, separators=(",", ":"))
    (kept / "openapi.json").write_text(f"{schema}\n")
    python(folder, "manage.py", "shell", "-c", SEED_THE_DEMO, ODORCASE_DEMO="1")
    print(python(folder, "-m", "odorcase", "backup", "--overwrite", kept / "backup.zip", ODORCASE_DEMO="1"), end="")


if __name__ == "__main__":
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    with tempfile.TemporaryDirectory() as scratch:
        keep(ROOT / "tests" / "releases" / version, Path(scratch))
