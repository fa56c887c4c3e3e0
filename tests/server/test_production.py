import secrets
import subprocess
import sys

import pytest

from odorcase import environment
from odorcase.cli import main
from odorcase.environment import BadSetting
from tests.servers import ROOT, Server, free_port

FIT = {"secret_key": secrets.token_hex(32), "demo": False, "debug": False, "https": True}
HTTPS = {"ODORCASE_BASE_URL": "https://localhost"}


@pytest.mark.parametrize(
    ("fault", "named"),
    [
        ({"secret_key": "only-for-tests"}, "ODORCASE_SECRET_KEY"),
        ({"secret_key": "ab" * 40}, "ODORCASE_SECRET_KEY"),
        ({"secret_key": f"django-insecure-{FIT['secret_key']}"}, "ODORCASE_SECRET_KEY"),
        ({"demo": True}, "--demo"),
        ({"debug": True}, "ODORCASE_DEBUG"),
        ({"https": False}, "ODORCASE_BASE_URL"),
    ],
)
def test_production_refuses(fault, named):
    environment.require_fit_for_production(**FIT)
    with pytest.raises(BadSetting, match=f"^{named}: "):
        environment.require_fit_for_production(**FIT | fault)


@pytest.mark.parametrize(
    ("read", "value"),
    [
        (lambda name: environment.address(name, ""), "odor.example"),
        (lambda name: environment.address(name, ""), "https://[odor"),
        (lambda name: environment.whole_number(name, 1), "five"),
        (lambda name: environment.choice(name, "on", "off"), "yes"),
        (environment.token, "short"),
    ],
)
def test_a_mistyped_setting_is_named(monkeypatch, read, value):
    monkeypatch.setenv("ODORCASE_SOMETHING", value)
    with pytest.raises(BadSetting, match=r"^ODORCASE_SOMETHING: "):
        read("ODORCASE_SOMETHING")


def test_a_part_that_runs_alone_is_given_its_secret(monkeypatch, capsys):
    monkeypatch.delenv("ODORCASE_SECRET_KEY", raising=False)
    assert main(["run", "worker"]) == 2
    assert "ODORCASE_SECRET_KEY" in capsys.readouterr().err


@pytest.mark.slow
def test_djangos_deployment_check_is_clean_at_an_https_address(tmp_path):
    words = [sys.executable, "manage.py", "check", "--deploy", "--fail-level=INFO"]
    done = subprocess.run(words, cwd=ROOT, env=Server(tmp_path).env | HTTPS, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert "no issues (0 silenced)" in done.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "env", "named"),
    [(["--demo"], {}, "--demo"), ([], {"ODORCASE_SECRET_KEY": "changeme"}, "ODORCASE_SECRET_KEY")],
)
def test_the_server_does_not_start_unfit_at_an_https_address(tmp_path, options, env, named):
    done = Server(tmp_path).run("serve", "--port", free_port(), *options, **HTTPS, **env)
    assert done.returncode == 2
    assert done.stderr.startswith(f"odorcase: {named}: ")
