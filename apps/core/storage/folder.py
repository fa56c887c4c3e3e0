import errno
import os
from pathlib import Path
from typing import IO, Any

from django.core.files.storage import FileSystemStorage

NO_SPACE = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}
POSTGRESQL_DISK_FULL = "53100"
# SQLite tells a full disk from a quota, which it reports as a failed write.
SQLITE_NO_SPACE = {"SQLITE_FULL", "SQLITE_IOERR_WRITE", "SQLITE_IOERR_SHMSIZE", "SQLITE_IOERR_SHMOPEN"}


class FolderStorage(FileSystemStorage):
    """A file is whole and on the disk before the row that names it is committed."""

    def _save(self, name: str, content: IO[Any]) -> str:
        path = Path(self.path(name))
        new_folders = [folder for folder in path.parents if not folder.exists()]
        try:
            name = super()._save(name, content)  # type: ignore[misc]
            for each in {Path(self.path(name)), path.parent, *(folder.parent for folder in new_folders)}:
                flush(each)
        except OSError:
            self.delete(name)
            raise
        return name


def flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def is_lack_of_space(error: BaseException | None) -> bool:
    """Of a file's or the database's write. Django's errors have the driver's own as their cause."""
    return error is not None and (
        getattr(error, "errno", None) in NO_SPACE
        or getattr(error, "sqlstate", None) == POSTGRESQL_DISK_FULL
        or getattr(error, "sqlite_errorname", None) in SQLITE_NO_SPACE
        or is_lack_of_space(error.__cause__)
    )
