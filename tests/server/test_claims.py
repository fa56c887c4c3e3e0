import pytest

from odorcalc.refusal import Refusal
from odorcase.cli import main
from odorcase.server.claims import claim_folder, mark_folder


@pytest.mark.parametrize(("holds_demo", "cure"), [(True, "Add --demo"), (False, "Give the demo a place of its own")])
def test_the_demo_and_real_data_never_share_a_folder(tmp_path, holds_demo, cure):
    with claim_folder(tmp_path, demo=holds_demo):
        mark_folder(tmp_path, demo=holds_demo)
    with pytest.raises(Refusal, match=cure), claim_folder(tmp_path, demo=not holds_demo):
        pass


def test_a_data_folder_that_cannot_be_made_is_refused(tmp_path):
    (tmp_path / "a file").touch()
    with pytest.raises(Refusal, match="Cannot write to"), claim_folder(tmp_path / "a file", demo=False):
        pass


@pytest.mark.parametrize("port", ["0", "65536", "http"])
def test_a_port_must_be_a_port(port, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["serve", "--port", port])
    assert "from 1 to 65535" in capsys.readouterr().err
