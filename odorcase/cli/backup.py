import argparse
import sys
from pathlib import Path

from odorcalc.text import Text, text
from odorcase.backup.archive import Manifest
from odorcase.cli.output import DAMAGED, in_user_language
from odorcase.loading import load_for_data


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the backup to make, a ZIP file")
    parser.add_argument("--overwrite", action="store_true", help="replace FILE if it exists")


def run(arguments: argparse.Namespace) -> int:
    manifest = load_for_data("odorcase.backup.saving").save(arguments.file, overwrite=arguments.overwrite)
    return tell(text(f"{arguments.file} に保存しました", f"Saved to {arguments.file}"), manifest)


def tell(done: Text, manifest: Manifest) -> int:
    rows, when = sum(table.rows for table in manifest.tables.values()), f"{manifest.made_at:%Y-%m-%d %H:%M}"
    said = text(f"{done['ja']}（{when} 時点、{rows} 行）。", f"{done['en']}: {rows} rows, as of {when}.")
    print(in_user_language(said))
    for name in manifest.damaged_files:
        fault = text(
            f"バックアップの作成時に、既に欠落または変更されていたファイルがあります: {name}",
            f"Already missing or changed when the backup was made: {name}",
        )
        print(f"odorcase: {in_user_language(fault)}", file=sys.stderr)
    return DAMAGED if manifest.damaged_files else 0
