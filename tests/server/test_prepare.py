import pytest

from scripts import prepare


@pytest.fixture
def commands(monkeypatch):
    """What would have been run, on a machine that lacks HarfBuzz's subsetter and Chromium."""
    ran = []
    monkeypatch.setattr(prepare.ctypes.util, "find_library", lambda name: name != "harfbuzz-subset")
    monkeypatch.setattr(prepare.shutil, "which", lambda command: None)
    monkeypatch.setattr(prepare, "run", lambda *words: ran.append(" ".join(words)))
    monkeypatch.setattr(prepare.os, "environ", {})
    return ran


def test_only_the_tests_need_chromium(commands):
    assert prepare.missing_packages("apt-get", "start") == ["libharfbuzz-subset0"]
    assert prepare.missing_packages("apt-get", "test") == ["chromium", "libharfbuzz-subset0"]


def test_root_installs_what_is_missing(commands, monkeypatch):
    monkeypatch.setattr(prepare.os, "geteuid", lambda: 0)
    prepare.install_system_packages("apt-get", ["chromium"])
    assert commands == ["apt-get update", "apt-get install -y --no-install-recommends chromium"]


def test_another_user_is_given_the_exact_command(commands, monkeypatch):
    monkeypatch.setattr(prepare.os, "geteuid", lambda: 1000)
    with pytest.raises(SystemExit, match=r"sudo apt-get update && sudo apt-get install -y .* chromium"):
        prepare.install_system_packages("apt-get", ["chromium"])
    assert commands == []


@pytest.mark.parametrize(("user", "installs"), [(0, 1), (1000, 0)])
def test_the_systems_broker_is_tried_once_and_never_stops_the_start(commands, monkeypatch, tmp_path, user, installs):
    monkeypatch.setattr(prepare.os, "geteuid", lambda: user)
    monkeypatch.setattr(prepare, "VENV", tmp_path)
    prepare.offer_system_broker("apt-get")
    prepare.offer_system_broker("apt-get")
    assert commands.count("apt-get install -y --no-install-recommends redis-tools") == installs
