"""A real `odorcase serve`, with a data folder, a port, a database and a broker of its own."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener
from uuid import uuid4

import psycopg
import pytest
import redis

ROOT = Path(__file__).resolve().parents[1]
PATIENCE_S = 180
# Replaying every migration takes minutes on a busy machine.
LONGEST_COMMAND_S = 900
needs_services = pytest.mark.skipif(
    not (os.environ.get("DATABASE_URL", "").startswith("postgres") and os.environ.get("REDIS_URL")),
    reason="needs PostgreSQL and Redis, which .ci/run starts",
)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, seconds=PATIENCE_S):
    give_up_at = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < give_up_at, f"still false after {seconds} s: {condition}"
        time.sleep(0.1)
    return result


@contextmanager
def own_database(url):
    name = f"odorcase_{uuid4().hex}"
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(url)._replace(path=f"/{name}").geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def own_redis_database(url):
    """Takes an empty one of Redis's numbered databases, so that no other server's worker gets our jobs."""
    for number in range(1, 16):
        own_url = urlsplit(url)._replace(path=f"/{number}").geturl()
        with redis.from_url(own_url) as client:
            if not client.dbsize() and client.set("taken-by-a-test", 1, nx=True):
                try:
                    yield own_url
                finally:
                    client.flushdb()
                return
    raise AssertionError("REDIS_URL has no empty database left")


class Server:
    """`with Server(folder) as server` makes its database and broker, and stops all at the end. `start()` starts it."""

    def __init__(self, folder, *, demo=False, command=(sys.executable, "-m", "odorcase"), cwd=ROOT):
        self.data_dir, self.log_path = folder / "data", folder / "server.log"
        self.demo, self.command, self.cwd = demo, command, cwd
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.process = None
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(("ODORCASE_", "DJANGO_"))}
        self.env = inherited | {"ODORCASE_DATA_DIR": str(self.data_dir), "ODORCASE_LANGUAGE": "en"}

    def __enter__(self):
        self.cleanup = ExitStack()
        for name, own in {"DATABASE_URL": own_database, "REDIS_URL": own_redis_database}.items():
            if self.env.get(name, "").startswith(("postgres", "redis")):
                self.env[name] = self.cleanup.enter_context(own(self.env[name]))
        self.cleanup.callback(self.stop)
        return self

    def __exit__(self, *_):
        self.cleanup.close()

    def start(self):
        words = [*self.command, "serve", "--port", str(self.port), *(["--demo"] if self.demo else [])]
        with self.log_path.open("w") as log:
            self.process = subprocess.Popen(
                words, cwd=self.cwd, env=self.env, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )
        wait_until(lambda: self.process.poll() is not None or "is ready at" in self.log)
        assert self.process.poll() is None, self.log
        wait_until(self.is_healthy)
        return self

    def stop(self, how=signal.SIGTERM):
        if self.process:
            self.process.send_signal(how)
            self.process.wait(30)

    def is_healthy(self):
        try:
            return bool(self.get("/healthz"))
        except OSError:
            return False

    def get(self, path):
        with build_opener(ProxyHandler({})).open(self.url + path, timeout=30) as response:
            return response.read()

    def run(self, *words, **env):
        """Runs an `odorcase` command on this server's data."""
        command = [*self.command, *map(str, words)]
        return subprocess.run(
            command, cwd=self.cwd, env=self.env | env, capture_output=True, text=True, timeout=LONGEST_COMMAND_S
        )

    def shell(self, code):
        """Runs Python in `manage.py shell` on this server's data, and returns what it printed."""
        env = {"ODORCASE_BASE_URL": self.url} | self.env | {"ODORCASE_DEMO": str(int(self.demo))}
        words = [sys.executable, "manage.py", "shell", "--no-imports", "-c", code]
        done = subprocess.run(words, cwd=ROOT, env=env, capture_output=True, text=True, timeout=LONGEST_COMMAND_S)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    @property
    def log(self):
        return self.log_path.read_text()

    @property
    def first_run_link(self):
        found = re.search(r"which works once: (\S+)", self.log)
        return found and found[1]
