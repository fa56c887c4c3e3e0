import re
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.servers import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


@pytest.mark.parametrize(("purpose", "extra"), [("start", []), ("test", PROJECT["optional-dependencies"]["dev"])])
def test_every_dependency_is_pinned_with_a_hash_and_no_address(purpose, extra):
    written = (ROOT / "requirements" / f"{purpose}.txt").read_text()
    pins = dict(re.findall(r"^([\w.-]+)==(\S+).*\\\n +--hash=sha256:", written, re.MULTILINE))
    for needed in map(Requirement, [*PROJECT["dependencies"], *extra]):
        pinned = pins.get(canonicalize_name(needed.name))
        assert pinned and pinned in needed.specifier, f"{needed}: run scripts/pin"  # noqa: PT018
    assert "://" not in written
