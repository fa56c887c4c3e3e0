"""Whether a part on this machine is alive, told without loading Django: a container asks twice a minute."""

import json
import tempfile
import time
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path

LONGEST_SILENCE_S = 90
LOOPBACK_OF = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def _file(part: str) -> Path:
    return Path(tempfile.gettempdir()) / f"odorcase-{part}.pulse"


def beat(part: str) -> None:
    with suppress(OSError):
        _file(part).touch()


def is_beating(part: str) -> bool:
    try:
        return time.time() - _file(part).stat().st_mtime < LONGEST_SILENCE_S
    except FileNotFoundError:
        return False


def web_answers(host: str, port: int) -> bool:
    """With a database it can do its own work. The workers answer for themselves."""
    try:
        with closing(HTTPConnection(LOOPBACK_OF.get(host, host), port, timeout=10)) as web:
            web.request("GET", "/healthz", headers={"Host": "localhost"})
            return json.load(web.getresponse()).get("database") is True
    except (OSError, HTTPException, ValueError):
        return False
