import argparse
import os
from pathlib import Path

from odorcalc.text import text
from odorcase import paths
from odorcase.backup import archive
from odorcase.cli.backup import tell
from odorcase.loading import load
from odorcase.server.claims import claim_folder, exclude_parts


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a file that `odorcase backup` made")
    parser.add_argument("--overwrite", action="store_true", help="replace the data that is there")


def run(arguments: argparse.Namespace) -> int:
    with archive.opened(arguments.file) as backup:
        demo = backup.manifest.demo
        folder = paths.data_dir(demo=demo)
        os.environ["ODORCASE_DEMO"] = str(int(demo))
        with claim_folder(folder, demo=demo), exclude_parts(folder):
            load("odorcase.backup.restoring").restore(backup, overwrite=arguments.overwrite)
    return tell(text("復元しました", "Restored"), backup.manifest)
