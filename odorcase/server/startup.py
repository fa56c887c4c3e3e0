"""The order in which the parts start."""

import gc
import os
import shutil
import socket
import sys
import tempfile
import time
from functools import partial
from importlib import import_module

from django.conf import settings
from django.urls import get_resolver

from apps.core.services.setup import first_run_link
from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcase import health
from odorcase.celery import app
from odorcase.cli.output import in_user_language
from odorcase.server import background, broker, database, web
from odorcase.server.claims import port_refusal
from odorcase.server.supervisor import Supervisor

BROKER_PATIENCE_S = 10


def run(supervisor: Supervisor, listener: socket.socket, *, demo: bool) -> None:
    _keep_temporary_files_with_the_data(supervisor)
    _start_broker(supervisor)
    _say("データベースを準備しています…", "Preparing the database…")
    database.claim(demo=demo)
    database.disconnect()
    migrating = supervisor.start("migration", database.migrate)
    _load_for_the_children()
    if not supervisor.wait_for(migrating):
        sys.exit(1)
    link = None if demo else first_run_link()
    _prepare_to_fork()
    supervisor.start("worker", background.work)
    supervisor.start("dispersion worker", background.work_on_dispersion)
    if demo:
        _say("デモのデータを準備しています…", "Preparing the demo…")
        if not supervisor.run_to_end("demo", _seed_demo):
            sys.exit(1)
    supervisor.start("scheduler", background.schedule)
    try:
        listener.listen()
    except OSError as error:
        raise port_refusal(listener.getsockname()[1], error) from error
    supervisor.start("web server", partial(web.run, listener))
    supervisor.run_to_end("greeter", partial(_announce, link))
    while True:
        supervisor.watch(timeout_s=1)


def _keep_temporary_files_with_the_data(supervisor: Supervisor) -> None:
    """A killed process leaves its own behind: large uploads, and a copy of the fonts."""
    folder = settings.DATA_DIR / "odorcase-tmp"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(mode=0o700, exist_ok=True)
    supervisor.afterwards.callback(shutil.rmtree, folder, ignore_errors=True)
    tempfile.tempdir = str(folder)


def _start_broker(supervisor: Supervisor) -> None:
    if not os.environ.get("REDIS_URL"):
        path = settings.EMBEDDED_BROKER_SOCKET
        broker.prepare_socket_folder(path)
        supervisor.afterwards.callback(shutil.rmtree, path.parent, ignore_errors=True)
        supervisor.start("broker", partial(broker.run, path, settings.DATA_DIR))
    give_up_at = time.monotonic() + BROKER_PATIENCE_S
    while not health.answers(health.broker_answers):
        if time.monotonic() > give_up_at:
            raise _no_broker()
        time.sleep(0.05)


def _no_broker() -> Refusal:
    if os.environ.get("REDIS_URL"):
        return Refusal(
            "REDIS_URL",
            text(
                "Redis に接続できません。起動しているか、アドレスが正しいかを確認してください。",
                "Redis does not answer. Check that it is running, and that the address is right.",
            ),
        )
    log = settings.DATA_DIR / broker.LOG
    return Refusal(
        "",
        text(
            f"内蔵ブローカーが起動しません。原因は {log} にあります。",
            f"The embedded broker did not start. The cause is in {log}.",
        ),
    )


def _load_for_the_children() -> None:
    _ = get_resolver().url_patterns
    app.loader.import_default_modules()


def _prepare_to_fork() -> None:
    """Let go of what a child must not share."""
    database.disconnect()
    gc.collect()
    gc.freeze()
    gc.enable()


def _seed_demo() -> None:
    # Loaded here alone: it can move the clock, which no process with real data should be able to do.
    import_module("odorcase.demo").ensure()


def _announce(link: str | None) -> None:
    if not any(health.answers(health.worker_answers) for _ in range(5)):
        _say("ワーカーがまだ応答しません。", "The worker does not answer yet.")
    _say(f"データの保存先: {settings.DATA_DIR}", f"The data is in {settings.DATA_DIR}")
    if link:
        _say(f"初期設定（このリンクは一度だけ使えます）: {link}", f"Set up with this link, which works once: {link}")
    address = f"{settings.BASE_URL}/"
    _say(f"odorcase を起動しました: {address} （Ctrl-C で停止）", f"odorcase is ready at {address} (Ctrl-C stops it)")


def _say(japanese: str, english: str) -> None:
    print(in_user_language(text(japanese, english)), flush=True)
