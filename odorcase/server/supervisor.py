"""Child processes that are restarted when they die, and that never outlive their parent.

Children are forked, so that Django is loaded once for all of them. Each leads a process group, which takes its own
children with it.
"""

import logging
import multiprocessing
import os
import signal
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Self

logger = logging.getLogger(__name__)
forking = multiprocessing.get_context("fork")

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
STOP_PATIENCE_S = 6
SHORTEST_LIFE_S = 2


@dataclass
class Child:
    name: str
    main: Callable[[], None]
    process: BaseProcess
    started_at: float


def _kill_group(leader: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)


def _show_name(name: str) -> None:
    """In `ps` and `top`, on Linux."""
    with suppress(OSError):
        Path("/proc/self/comm").write_text(name)


def _on_stop_signals(handler: signal.Handlers | Callable[..., None]) -> None:
    for number in STOP_SIGNALS:
        # One that was ignored on purpose, as under nohup, stays ignored.
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, handler)


def _interrupt(*_: object) -> None:
    _on_stop_signals(signal.SIG_IGN)
    raise KeyboardInterrupt


def _guard(reports: Connection, parents_end: Connection) -> None:
    """Kill every group that is left when the parent's end of the pipe closes, as it does even on SIGKILL."""
    parents_end.close()
    os.setpgid(0, 0)
    _on_stop_signals(signal.SIG_IGN)
    leaders: set[int] = set()
    with suppress(EOFError):
        while True:
            leader, is_alive = reports.recv()
            (leaders.add if is_alive else leaders.discard)(leader)
    for leader in leaders:
        _kill_group(leader)


class Supervisor:
    def __enter__(self) -> Self:
        self.children: list[Child] = []
        self.afterwards = ExitStack()
        reports, self.to_guardian = forking.Pipe(duplex=False)
        self.guardian = forking.Process(target=_guard, args=(reports, self.to_guardian), name="guardian")
        self.guardian.start()
        reports.close()
        _on_stop_signals(_interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        """Stop the children, last started first, so that the broker outlasts those who use it."""
        _on_stop_signals(signal.SIG_IGN)
        give_up_at = time.monotonic() + STOP_PATIENCE_S
        for child in reversed(self.children):
            child.process.terminate()
            child.process.join(max(give_up_at - time.monotonic(), 0.5))
            self._bury(child.process)
        self.to_guardian.close()
        self.guardian.join()
        self.afterwards.close()

    def start(self, name: str, main: Callable[[], None]) -> Child:
        child = Child(name, main, self._fork(name, main), time.monotonic())
        self.children.append(child)
        return child

    def run_to_end(self, name: str, main: Callable[[], None]) -> bool:
        """Run one step in a process of its own, and say whether it succeeded."""
        return self.wait_for(self.start(name, main))

    def wait_for(self, child: Child) -> bool:
        child.process.join()
        self.children.remove(child)
        self._bury(child.process)
        return child.process.exitcode == 0

    def watch(self, timeout_s: float) -> list[str]:
        """Wait until a child dies or the time is up. Restart those that died, and return their names."""
        # A child's own children inherit its sentinel and can hold it open, so the exit code is what counts.
        wait([child.process.sentinel for child in self.children], timeout_s)
        dead = [child for child in self.children if child.process.exitcode is not None]
        for child in dead:
            logger.warning("The %s ended with status %s; starting it again", child.name, child.process.exitcode)
            self._bury(child.process)
            time.sleep(max(child.started_at + SHORTEST_LIFE_S - time.monotonic(), 0))
            child.process, child.started_at = self._fork(child.name, child.main), time.monotonic()
        return [child.name for child in dead]

    def _fork(self, name: str, main: Callable[[], None]) -> BaseProcess:
        def child() -> None:
            os.setpgid(0, 0)
            _on_stop_signals(signal.SIG_DFL)
            self._report(os.getpid(), is_alive=True)
            self.to_guardian.close()
            _show_name(name)
            main()

        process = forking.Process(target=child, name=name)
        process.start()
        return process

    def _bury(self, process: BaseProcess) -> None:
        assert process.pid is not None
        process.kill()
        _kill_group(process.pid)
        process.join()
        self._report(process.pid, is_alive=False)

    def _report(self, leader: int, *, is_alive: bool) -> None:
        with suppress(BrokenPipeError):
            self.to_guardian.send((leader, is_alive))
