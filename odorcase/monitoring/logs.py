"""Log lines that hold no name and no private link, whoever wrote them.

A request appears as its route, never as its path. An error appears as its kind and its stack, without its words, as
databases and parsers quote the values that they refuse. For the same reason a library's message loses its arguments.
"""

import json
import logging
import re
import traceback
from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from datetime import datetime
from typing import Any

from celery import current_task

request_id: ContextVar[str] = ContextVar("request_id", default="")

# Ours, and those whose arguments are only addresses of services, task names and process ids.
TRUSTED_LOGGERS = ("apps.", "odorcase.", "celery.beat", "celery.worker.consumer", "celery.apps.")
SECRET_OR_ADDRESS = re.compile(r"[^\s@'\"(<:/]+@[\w.-]+|(?<=[/=])[\w:-]{24,}")
HIDDEN = "[hidden]"


def kind_of(error: BaseException) -> str:
    """Its class, and the code that the system or the database gave it."""
    codes = (getattr(error, name, None) for name in ("sqlstate", "sqlite_errorname", "errno"))
    code = next(filter(None, codes), None)
    return type(error).__name__ + (f" {code}" if code else "")


def _harmless(argument: object) -> object:
    if isinstance(argument, BaseException):
        return kind_of(argument)
    return argument if isinstance(argument, int | float) else HIDDEN


def message_of(record: logging.LogRecord) -> str:
    if record.name.startswith("django.security"):
        return "The request was refused."
    if record.name == "django.request":
        return "The request failed."
    if isinstance(record.msg, BaseException):
        return kind_of(record.msg)
    if record.name.startswith(TRUSTED_LOGGERS) or not record.args:
        message = record.getMessage()
    elif isinstance(record.args, Mapping):
        message = str(record.msg) % {name: _harmless(value) for name, value in record.args.items()}
    else:
        message = str(record.msg) % tuple(map(_harmless, record.args))
    return SECRET_OR_ADDRESS.sub(HIDDEN, message)


def causes_of(error: BaseException | None) -> Iterator[BaseException]:
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)


def stack_of(error: BaseException) -> list[str]:
    frames = traceback.walk_tb(error.__traceback__)
    return [f"{frame.f_code.co_filename}:{line} in {frame.f_code.co_name}" for frame, line in frames]


def entry_of(record: logging.LogRecord) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "time": datetime.fromtimestamp(record.created).astimezone().isoformat(timespec="milliseconds"),
        "level": record.levelname,
        "logger": record.name,
        "message": message_of(record),
    }
    # Django logs some answers after the middleware has finished.
    if of_request := request_id.get() or getattr(getattr(record, "request", None), "id", ""):
        entry["request_id"] = of_request
    if current_task:
        entry["task"] = current_task.name
        match current_task.request.args:
            case [int(job_id)]:
                entry["job"] = job_id
    entry |= getattr(record, "facts", {})
    if record.exc_info and record.exc_info[1]:
        entry["errors"] = [{"kind": kind_of(each), "stack": stack_of(each)} for each in causes_of(record.exc_info[1])]
    return entry


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return json.dumps(entry_of(record), ensure_ascii=False, default=str)


class TextFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = entry_of(record)
        errors = entry.pop("errors", [])
        head = "{} {} {}: {}".format(*(entry.pop(name) for name in ("time", "level", "logger", "message")))
        lines = [" ".join([head, *(f"{name}={value}" for name, value in entry.items())])]
        for error in reversed(errors):
            lines += ["Traceback:", *(f"  {frame}" for frame in error["stack"]), error["kind"]]
        return "\n".join(lines)


def configuration(style: str) -> dict[str, Any]:
    """`json` adds a line for each request and job. `debug` is Python's own format, which hides nothing."""
    formatters: dict[str, Any] = {
        "json": {"()": JsonFormatter},
        "text": {"()": TextFormatter},
        "debug": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"},
    }
    own = {"level": "INFO" if style == "json" else "WARNING"}
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"chosen": formatters[style]},
        "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "chosen"}},
        "root": {"handlers": ["console"], "level": "WARNING"},
        "loggers": {"django": {"handlers": [], "level": "ERROR"}, "apps": own, "odorcase": own},
    }
