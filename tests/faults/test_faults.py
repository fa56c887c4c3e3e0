import sys

import pytest

from tests.faults.harm import PARTS
from tests.faults.trial import run_trial


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="finds processes in /proc")
def test_each_kind_of_kill_and_of_full_disk_loses_and_doubles_nothing(tmp_path):
    faults, figures = run_trial(tmp_path, kills=len(PARTS) + 1, seed=1)
    assert faults == []
    assert min(figures["acknowledged"].values()) >= 2
