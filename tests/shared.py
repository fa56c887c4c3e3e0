"""Real maps, weather and worked cases, which belong to others and so are no part of the project."""

import os
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("TEST_REFERENCE_DATA") or Path(__file__).resolve().parents[2] / "shared")


def shared_file(name):
    path = SHARED / name
    if not path.exists():
        pytest.skip(f"TEST_REFERENCE_DATA names no folder that holds {name}")
    return path
