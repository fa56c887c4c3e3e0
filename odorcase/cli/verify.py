import argparse
from pathlib import Path

from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcase.backup import archive
from odorcase.cli.backup import tell
from odorcase.cli.output import DAMAGED, in_user_language
from odorcase.loading import load_for_data


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="check this backup instead")


def run(arguments: argparse.Namespace) -> int:
    if arguments.file:
        return verify_backup(arguments.file)
    try:
        return verify_installation()
    except OSError as error:
        raise Refusal("", text(f"ファイルを読めません（{error}）。", f"Cannot read the files ({error}).")) from error


def verify_installation() -> int:
    checking, status = load_for_data("odorcase.backup.checking"), 0
    for fault in checking.damage():
        print(in_user_language(fault), flush=True)
        status = DAMAGED
    if not status:
        print(in_user_language(checking.summary()))
    return status


def verify_backup(path: Path) -> int:
    try:
        with archive.opened(path) as backup:
            return tell(text("バックアップは作成時のままです", "The backup is as it was made"), backup.manifest)
    except archive.Damaged as damage:
        print(f"{path}: {in_user_language(damage.message)}")
        return DAMAGED
