import os
import socket
from typing import Any

from django.core.handlers.wsgi import WSGIHandler
from gunicorn.app.base import BaseApplication

MOST_PROCESSES = 4


class WebServer(BaseApplication):
    def __init__(self, listener: socket.socket) -> None:
        self.options: dict[str, Any] = {
            "bind": f"fd://{os.dup(listener.fileno())}",
            "worker_class": "gthread",
            "workers": min(os.cpu_count() or 1, MOST_PROCESSES),
            "threads": 4,
            "preload_app": True,
            "timeout": 120,
            "graceful_timeout": 2,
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


def run(listener: socket.socket) -> None:
    WebServer(listener).run()
