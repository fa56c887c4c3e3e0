import argparse

from odorcase import paths
from odorcase.server import serve

HIGHEST_PORT = 65535


def port_number(word: str) -> int:
    if not word.isdecimal() or not 0 < int(word) <= HIGHEST_PORT:
        raise argparse.ArgumentTypeError(f"give a number from 1 to {HIGHEST_PORT}")
    return int(word)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="run a fictional city, apart from any real data")
    parser.add_argument("--port", type=port_number, default=8000, metavar="N", help="the port on 127.0.0.1 (8000)")


def run(arguments: argparse.Namespace) -> int:
    serve(paths.data_dir(demo=arguments.demo), port=arguments.port, demo=arguments.demo)
    return 0
