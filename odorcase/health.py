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
    return _pings("worker")


def dispersion_worker_answers() -> bool:
    return _pings("dispersion-worker")


def _pings(part: str) -> bool:
    return bool(app.control.ping(timeout=2, limit=1, pattern=f"{part}-*", matcher="glob"))


def answers(probe: Callable[[], bool]) -> bool:
    try:
        return probe()
    except (DatabaseError, OperationalError, RedisError, OSError):
        return False


def parts() -> dict[str, bool]:
    found = {"database": answers(database_answers), "broker": answers(broker_answers)}
    return found | {"worker": found["broker"] and answers(worker_answers)}


@on_every_site
def healthz(request: HttpRequest) -> JsonResponse:
    found = parts()
    return JsonResponse(found, status=200 if all(found.values()) else 503)
