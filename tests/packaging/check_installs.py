"""Both ways of installing run the demo away from the checkout. .ci/run runs these; they are too slow for every run.

Each installs odorcase alone into an empty environment, and lends it the pinned dependencies of the running one.
"""

import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.servers import ROOT, Server

HAVE_A_LETTER_MADE = """
import time, django
django.setup()
import odorcase
from django.utils import timezone
from apps.core.models import User
from apps.letters import content, services
from odorcase.demo.letters import approve_all_steps

by = User.objects.get(email__startswith="officer@")
letter = services.submit(services.draft("guidance", content.compose("通知"), by=by), by=by)
services.issue(approve_all_steps(letter), by=by, on=timezone.localdate())
while not letter.job.is_finished:
    time.sleep(0.2)
    letter.refresh_from_db()
print(odorcase.__file__, letter.pdf.content_type)
"""


def run(*words, **options):
    done = subprocess.run([*map(str, words)], capture_output=True, text=True, timeout=300, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel(folder):
    run(sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder, cwd=ROOT)
    return next(folder.glob("*.whl"))


def git_url(folder):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_runs_the_demo(source, tmp_path):
    home = tmp_path / "environment"
    venv.create(home)
    python = home / "bin" / "python"
    packages = Path(run(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))").strip())
    # A folder named here is searched, but its own .pth files, which lead to the checkout, are not read.
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    alone = ["--no-deps", "--no-build-isolation", "--ignore-installed"]
    run(python, "-m", "pip", "install", *alone, source(tmp_path), cwd=tmp_path)

    with Server(tmp_path, demo=True, command=[home / "bin" / "odorcase"], cwd=tmp_path) as server:
        server.start()
        assert "ログイン" in server.get("/").decode()
        assert b".letter" in server.get("/static/css/letters-sheet.css")
        env = server.env | {"DJANGO_SETTINGS_MODULE": "odorcase.settings", "ODORCASE_DEMO": "1"}
        found = run(python, "-c", HAVE_A_LETTER_MADE, cwd=tmp_path, env=env)
        assert found.split() == [str(packages / "odorcase" / "__init__.py"), "application/pdf"]
