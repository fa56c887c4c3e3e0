"""The processes that descend from one of ours, found in /proc."""

from contextlib import suppress
from pathlib import Path


def living_parents():
    parents = {}
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            state, parent = path.read_text().rpartition(")")[2].split()[:2]
            if state != "Z":
                parents[int(path.parent.name)] = int(parent)
    return parents


def children_of(pid):
    return {child for child, parent in living_parents().items() if parent == pid}


def descendants_of(pid):
    """Each comes after its parent."""
    parents, found = living_parents(), [pid]
    for each in found:
        found += [child for child, parent in parents.items() if parent == each]
    return found[1:]


def part_of(server, name):
    """The server's child that runs the part, or None between two of its lives. The broker bears its program's name."""
    for pid in children_of(server.process.pid):
        with suppress(OSError):
            if Path(f"/proc/{pid}/comm").read_text().startswith(("valkey", "redis") if name == "broker" else name[:15]):
                return pid
    return None
