from collections.abc import Callable

from django.db import Error as DatabaseError
from django.db import connection
from django.http import HttpRequest, JsonResponse
from kombu.exceptions import OperationalError
from redis import RedisError

from apps.core.access import on_every_site
from odorcase.celery import app


def database_answers() -> bool:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
        return cursor.fetchone() is not None


def broker_answers() -> bool:
    with app.connection_for_write() as broker:
        broker.ensure_connection(max_retries=0)
    return True


def worker_answers() -> bool:
    return bool(app.control.ping(timeout=2, limit=1))


def answers(probe: Callable[[], bool]) -> bool:
    try:
        return probe()
    except (DatabaseError, OperationalError, RedisError, OSError):
        return False


@on_every_site
def healthz(request: HttpRequest) -> JsonResponse:
    parts = {"database": answers(database_answers), "broker": answers(broker_answers)}
    parts["worker"] = parts["broker"] and answers(worker_answers)
    return JsonResponse(parts, status=200 if all(parts.values()) else 503)
