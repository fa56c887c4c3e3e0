import os
import socket
from typing import Any

from django.core.handlers.wsgi import WSGIHandler
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

MOST_PROCESSES = 4


class SharedLog(Logger):
    """gunicorn's own format would show a failed request's path."""

    def setup(self, cfg: object) -> None:
        super().setup(cfg)
        self.error_log.handlers.clear()
        self.error_log.propagate = True


class WebServer(BaseApplication):
    def __init__(self, listener: socket.socket, graceful_s: int) -> None:
        self.options: dict[str, Any] = {
            "bind": f"fd://{os.dup(listener.fileno())}",
            "worker_class": "gthread",
            "workers": min(os.cpu_count() or 1, MOST_PROCESSES),
            "threads": 4,
            "preload_app": True,
            "timeout": 120,
            "graceful_timeout": graceful_s,
            "logger_class": SharedLog,
            "loglevel": "warning",
            "control_socket_disable": True,
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> WSGIHandler:
        return WSGIHandler()


def run(listener: socket.socket, graceful_s: int = 2) -> None:
    WebServer(listener, graceful_s).run()
