"""Running the parts: all as one with `odorcase serve`, or each by itself with `odorcase run`."""

import gc
import os
from contextlib import suppress
from pathlib import Path

from odorcase.loading import load
from odorcase.server.claims import claim_folder, claim_port
from odorcase.server.supervisor import Supervisor


def serve(folder: Path, *, port: int, demo: bool) -> None:
    with suppress(KeyboardInterrupt), claim_folder(folder, demo=demo), Supervisor() as supervisor:
        listener = claim_port(port)
        os.environ.setdefault("ODORCASE_BASE_URL", f"http://127.0.0.1:{port}")
        os.environ.update(ODORCASE_DATA_DIR=str(folder), ODORCASE_DEMO="1" if demo else "0")
        # Collecting garbage would take a third of the time spent loading. It resumes before the first fork.
        gc.disable()
        load("odorcase.server.startup").run(supervisor, listener, demo=demo)
