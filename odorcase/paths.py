"""Where the program's own files and an installation's data are."""

import hashlib
import os
import secrets
import tempfile
from pathlib import Path

PACKAGE_DIR = Path(__file__).resolve().parent
IN_CHECKOUT = not (PACKAGE_DIR / "templates").is_dir()
# A wheel carries templates, static and locale inside the package.
RESOURCE_DIR = PACKAGE_DIR.parent if IN_CHECKOUT else PACKAGE_DIR
MARKER = "contents"


def data_dir(*, demo: bool) -> Path:
    if chosen := os.environ.get("ODORCASE_DATA_DIR"):
        return Path(chosen).expanduser().resolve()
    user_data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    home = RESOURCE_DIR if IN_CHECKOUT else user_data / "odorcase"
    return home / ("demo-data" if demo else "data")


def holds(folder: Path) -> str:
    """`demo` or `real`, once a server has used the folder."""
    try:
        return (folder / MARKER).read_text().strip()
    except OSError:
        return ""


def broker_socket(folder: Path) -> Path:
    """A socket's path holds about 100 bytes, which a deep data folder would exceed."""
    name = hashlib.sha256(os.fsencode(folder)).hexdigest()[:16]
    return Path(tempfile.gettempdir()) / f"odorcase-{name}" / "broker.sock"


def stored_secret(folder: Path) -> str:
    """The folder's secret key, made on first use."""
    path = folder / "secret-key"
    if not path.exists():
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            # A link never replaces a file, so processes that start together agree on one key.
            try:
                os.link(draft.name, path)
            except FileExistsError:
                return path.read_text()
    return path.read_text()
