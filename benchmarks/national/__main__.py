"""Pages at 5,000 and at 500,000 complaints, against each other and against Django's admin. See docs/performance.md."""

import argparse
import os
import sys
from importlib import import_module
from pathlib import Path

import django


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.national", description=__doc__)
    parser.add_argument("folder", type=Path, help="where the data is kept between runs")
    parser.add_argument("--postgres", metavar="URL", help="a server on this machine, in which two databases are made")
    parser.add_argument("--rounds", type=int, default=9, help="0 leaves the timing out")
    parser.add_argument("--only", default="", help="times only the pages with this in their name")
    parser.add_argument("--crowd", action="store_true", help="also runs fifty users at once")
    given = parser.parse_args()
    folder = given.folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    os.environ.pop("DATABASE_URL", None)
    os.environ.update(DJANGO_SETTINGS_MODULE="benchmarks.national.settings", ODORCASE_DATA_DIR=str(folder / "own"))
    django.setup()
    databases, timing, crowd = (
        import_module(f"benchmarks.national.{name}") for name in ("databases", "timing", "crowd")
    )

    both = [databases.Database(folder, given.postgres, size) for size in databases.SIZES]
    for database in both:
        database.fill()
    misses = timing.report(*timing.measure(both, given.rounds, given.only)) if given.rounds else []
    if given.crowd:
        misses += crowd.crowd(both[-1], folder)
    sys.exit("\n".join(misses) or 0)


main()
