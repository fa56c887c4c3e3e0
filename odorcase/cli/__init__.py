"""The `odorcase` command. Each subcommand is a module here, with `add_arguments` and `run`."""

import argparse
import sys
from importlib import import_module
from importlib.metadata import version

from odorcalc.refusal import Refusal
from odorcase.cli.output import REFUSED, in_user_language

COMMANDS = {
    "serve": "run the web application with its worker, scheduler and broker",
    "run": "run one part by itself, as a container or a service does",
    "check": "judge a laboratory's sheet against a standard",
    "calc": "run one of the law's calculations: JSON in, JSON out",
    "read": "show what an import would read from a file, storing nothing",
    "unlock": "let someone sign in again, also with a new password or second factor",
    "backup": "copy the database and the files to one file, while the service runs",
    "restore": "bring a backup back, into SQLite or PostgreSQL",
    "verify": "look for changed or missing files and other damage",
}


def main(argv: list[str] | None = None) -> int:
    words = sys.argv[1:] if argv is None else argv
    parser = argparse.ArgumentParser(prog="odorcase", description="Run the Offensive Odor Control Law.")
    parser.add_argument("--version", action="version", version=f"odorcase {version('odorcase')}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary, description=summary)
        # Only the chosen command is loaded, so that `calc` does not wait for Django.
        if words[:1] == [name]:
            command = import_module(f"odorcase.cli.{name}")
            command.add_arguments(subparser)
            subparser.set_defaults(run=command.run)
    arguments = parser.parse_args(words)
    try:
        return arguments.run(arguments)
    except Refusal as refusal:
        place = f"{refusal.field}: " if refusal.field else ""
        print(f"odorcase: {place}{in_user_language(refusal.message)}", file=sys.stderr)
        return REFUSED
