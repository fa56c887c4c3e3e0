"""`odorcase unlock EMAIL`: the way back in when no administrator can sign in."""

import argparse

from odorcase.cli.output import in_user_language
from odorcase.loading import load


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("email", metavar="EMAIL", help="the address that the person signs in with")
    parser.add_argument("--password", action="store_true", help="also end the password, and print a link to choose one")
    parser.add_argument("--second-factor", action="store_true", help="also remove the second factor")


def run(arguments: argparse.Namespace) -> int:
    unlock = load("odorcase.unlocking").unlock
    for line in unlock(arguments.email, password=arguments.password, second_factor=arguments.second_factor):
        print(in_user_language(line))
    return 0
