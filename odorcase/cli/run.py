import argparse
import os
from urllib.parse import urlsplit

from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcase import paths
from odorcase.loading import load
from odorcase.server import pulse
from odorcase.server.claims import share_folder

RUNNING_PARTS = ("web", "worker", "dispersion-worker", "scheduler")
# `odorcase serve` makes these for itself. Parts that run alone have to be given the same ones.
SHARED_SETTINGS = ("ODORCASE_SECRET_KEY", "REDIS_URL", "ODORCASE_BASE_URL")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("part", choices=("migrate", *RUNNING_PARTS))
    parser.add_argument("--check", action="store_true", help="start nothing: exit 0 if the part is alive here, else 1")


def run(arguments: argparse.Namespace) -> int:
    part, (host, port) = arguments.part, listening_address()
    if arguments.check:
        return 0 if (pulse.web_answers(host, port) if part == "web" else pulse.is_beating(part)) else 1
    for name in SHARED_SETTINGS:
        if not os.environ.get(name):
            message = text("すべてのプロセスに同じ値を指定してください。", "Set it, to the same value for every part.")
            raise Refusal(name, message)
    if os.environ.get("ODORCASE_DEMO") == "1":
        message = text("デモは odorcase serve --demo で起動します。", "Only `odorcase serve --demo` runs the demo.")
        raise Refusal("ODORCASE_DEMO", message)
    with share_folder(paths.data_dir(demo=False)):
        load("odorcase.server.alone").run(part, host, port)
    return 0


def listening_address() -> tuple[str, int]:
    try:
        address = urlsplit(f"//{os.environ.get('ODORCASE_LISTEN') or '127.0.0.1:8000'}")
        if address.hostname and address.port:
            return address.hostname, address.port
    except ValueError:
        pass
    raise Refusal("ODORCASE_LISTEN", text("127.0.0.1:8000 の形で指定してください。", "Write it as 127.0.0.1:8000."))
