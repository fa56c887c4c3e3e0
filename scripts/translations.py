"""Compile the translation catalogs that changed. polib does it, so that gettext's tools are not needed."""

from pathlib import Path

import polib

ROOT = Path(__file__).resolve().parents[1]


def compile_catalogs() -> None:
    for source in ROOT.glob("locale/**/*.po"):
        compiled = source.with_suffix(".mo")
        if not compiled.exists() or compiled.stat().st_mtime_ns <= source.stat().st_mtime_ns:
            polib.pofile(str(source)).save_as_mofile(str(compiled))


if __name__ == "__main__":
    compile_catalogs()
