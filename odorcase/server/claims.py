"""What one server must have to itself: its data folder and its port."""

import errno
import fcntl
import socket
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import IO

from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcase import paths

FOLDER_SETTING = "ODORCASE_DATA_DIR"
# The processes of a server that was killed hold its lock for a moment longer.
LOCK_PATIENCE_S = 3


@contextmanager
def claim_folder(folder: Path, *, demo: bool) -> Iterator[None]:
    with _locked(folder, "server.lock", fcntl.LOCK_EX):
        _check_marker(folder, demo=demo)
        yield


def share_folder(folder: Path) -> AbstractContextManager[None]:
    """Parts that run alone share a folder with one another, and not with a restore."""
    return _locked(folder, "parts.lock", fcntl.LOCK_SH)


def exclude_parts(folder: Path) -> AbstractContextManager[None]:
    return _locked(folder, "parts.lock", fcntl.LOCK_EX)


@contextmanager
def _locked(folder: Path, name: str, mode: int) -> Iterator[None]:
    try:
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        lock = (folder / name).open("a+")
    except OSError as error:
        raise Refusal(
            FOLDER_SETTING,
            text(
                f"{folder} に書き込めません（{error.strerror}）。書き込めるフォルダを指定してください。",
                f"Cannot write to {folder} ({error.strerror}). Name a folder that you may write to.",
            ),
        ) from error
    with lock:
        _take(lock, folder, mode)
        yield


def _take(lock: IO[str], folder: Path, mode: int) -> None:
    give_up_at = time.monotonic() + LOCK_PATIENCE_S
    while time.monotonic() < give_up_at:
        try:
            return fcntl.flock(lock, mode | fcntl.LOCK_NB)
        except BlockingIOError:
            time.sleep(0.1)
    raise Refusal(
        FOLDER_SETTING,
        text(
            f"{folder} は別の odorcase が使用中です。先に停止するか、別のフォルダを指定してください。",
            f"Another odorcase is already running on {folder}. Stop it first, or name another folder.",
        ),
    )


def _kind(demo: bool) -> str:
    return "demo" if demo else "real"


def _check_marker(folder: Path, *, demo: bool) -> None:
    if paths.holds(folder) == _kind(not demo):
        raise mixing_refusal(FOLDER_SETTING, str(folder), demo=demo)


def mark_folder(folder: Path, *, demo: bool) -> None:
    (folder / paths.MARKER).write_text(f"{_kind(demo)}\n")


def mixing_refusal(setting: str, place: str, *, demo: bool) -> Refusal:
    if demo:
        return Refusal(
            setting,
            text(
                f"{place} は実データ用です。デモには別の保存先を指定するか、{setting} を外してください。",
                f"{place} is for real data. Give the demo a place of its own, or unset {setting}.",
            ),
        )
    return Refusal(
        setting,
        text(
            f"{place} はデモ用です。--demo を付けるか、実データには別の保存先を指定してください。",
            f"{place} holds the demo. Add --demo, or give real data a place of its own.",
        ),
    )


def claim_port(port: int, host: str = "127.0.0.1", setting: str = "--port") -> socket.socket:
    """Bound before any slow work, so that a busy port is refused at once. The web server listens on it later."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((host, port))
    except OSError as error:
        listener.close()
        raise port_refusal(port, error, setting) from error
    return listener


def port_refusal(port: int, error: OSError, setting: str = "--port") -> Refusal:
    busy = error.errno == errno.EADDRINUSE
    cause = text("使用中です", "is in use") if busy else text("使用できません", f"cannot be used ({error.strerror})")
    return Refusal(
        setting,
        text(
            f"ポート {port} は{cause['ja']}。{setting} で別の番号を指定してください。",
            f"Port {port} {cause['en']}. Choose another with {setting}.",
        ),
    )
