"""`odorcase`, whose stored files meet a full disk while a flag file exists. The database keeps working."""

import errno
import os
import sys
from pathlib import Path

from odorcase.cli import main

FLAG = "files-are-full"


def fsync(descriptor, real=os.fsync):
    if (Path(os.environ["ODORCASE_DATA_DIR"]) / FLAG).exists():
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    real(descriptor)


if __name__ == "__main__":
    os.fsync = fsync
    sys.exit(main())
