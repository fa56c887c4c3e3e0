"""One process at a time for each job. The system frees a lock when its holder dies, so none has to expire."""

import fcntl
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path

from django.db import Error as DatabaseError
from django.db import connection


def job_lock(job_id: int) -> AbstractContextManager[bool]:
    """Gives False at once where another process has the job."""
    if connection.vendor == "postgresql":
        return _advisory_lock(job_id)
    if connection.is_in_memory_db():  # type: ignore[attr-defined]
        return nullcontext(True)
    return _byte_lock(Path(f"{connection.settings_dict['NAME']}-jobs"), job_id)


@contextmanager
def _advisory_lock(job_id: int) -> Iterator[bool]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s)", [job_id])
        (is_ours,) = cursor.fetchone()
    try:
        yield is_ours
    finally:
        if is_ours:
            # A connection that is broken has lost its locks already.
            with suppress(DatabaseError), connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [job_id])


@contextmanager
def _byte_lock(path: Path, job_id: int) -> Iterator[bool]:
    """The file stays empty: a lock may lie beyond a file's end."""
    with path.open("a") as locks:
        try:
            fcntl.lockf(locks, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, job_id)
            is_ours = True
        except (BlockingIOError, PermissionError):
            is_ours = False
        yield is_ours
