"""The faults. Only the server that this run started, and processes that descend from it, are ever touched."""

import os
import resource
import signal
import time
from contextlib import contextmanager, suppress

from tests.faults.server import FLAG
from tests.processes import children_of, descendants_of, part_of
from tests.servers import wait_until

PARTS = ("web server", "web server's child", "worker", "worker's child", "broker", "scheduler")


def kill(server, target, random):
    if target == "everything":
        server.stop(signal.SIGKILL)
        server.start()
    else:
        wait_until(lambda: _kill_part(server, target, random))


def _kill_part(server, target, random):
    pid = part_of(server, target.removesuffix("'s child"))
    if pid and target.endswith("child"):
        pid = random.choice(sorted(children_of(pid)) or [None])
    if not pid:
        return False
    # The handle stays with its process, so a number that has passed to a stranger is never signalled.
    with suppress(ProcessLookupError), os.fdopen(os.pidfd_open(pid), "rb", buffering=0) as handle:
        if pid in descendants_of(server.process.pid):
            signal.pidfd_send_signal(handle.fileno(), signal.SIGKILL)
            return True
    return False


@contextmanager
def no_space_for_files(server, random):
    flag = server.data_dir / FLAG
    flag.touch()
    try:
        yield
    finally:
        flag.unlink()


@contextmanager
def no_space_at_all(server, random):
    """The kernel first cuts writes short at an offset, and then refuses them all. SQLite's fail too."""
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    try:
        _limit(server, (random.choice([100, 40_000, 400_000]), usual[1]))
        time.sleep(random.uniform(0.5, 2))
        _limit(server, (0, usual[1]))
        yield
    finally:
        # Twice, as a child that is born meanwhile inherits the limit.
        _limit(server, usual)
        _limit(server, usual)


def _limit(server, limits):
    for pid in descendants_of(server.process.pid):
        with suppress(ProcessLookupError):
            resource.prlimit(pid, resource.RLIMIT_FSIZE, limits)
