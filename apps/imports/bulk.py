"""Writing and removing many rows at once, with their history."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from operator import attrgetter
from typing import Any

from django.db import connection, models
from django.db.models import QuerySet
from django.db.models.expressions import RawSQL
from django.utils import timezone

from apps.core.models import User

# SQLite takes 32,766.
MOST_PARAMETERS = 15_000
PLAIN_FIELDS = (
    models.CharField,
    models.TextField,
    models.IntegerField,
    models.FloatField,
    models.BooleanField,
    models.ForeignKey,
)


def insert(rows: Sequence[models.Model]) -> None:
    """As `bulk_create`, which spends most of its time on preparing values that need no preparing."""
    if not rows:
        return
    meta, quote = rows[0]._meta, connection.ops.quote_name
    fields = [each for each in meta.concrete_fields if not each.primary_key]
    values_of = attrgetter(*(each.attname for each in fields))
    adapters = [(n, _adapter(each)) for n, each in enumerate(fields) if not isinstance(each, PLAIN_FIELDS)]
    start = f"INSERT INTO {quote(meta.db_table)} ({', '.join(quote(str(each.column)) for each in fields)}) VALUES "
    placeholders, size = f"({', '.join(['%s'] * len(fields))})", MOST_PARAMETERS // len(fields)
    with connection.cursor() as cursor:
        for first in range(0, len(rows), size):
            some = rows[first : first + size]
            values = [value for row in some for value in values_of(row)]
            for n, adapt in adapters:
                values[n :: len(fields)] = adapt(values[n :: len(fields)])
            # One statement for many rows, as the search index is written out after each statement.
            cursor.execute(f"{start}{', '.join([placeholders] * len(some))} RETURNING id", values)
            for row, (pk,) in zip(some, sorted(cursor.fetchall()), strict=True):
                row.pk, row._state.adding = pk, False


def _adapter(field: "models.Field[Any, Any]") -> Callable[[list[Any]], list[Any]]:
    prepare = partial(field.get_db_prep_save, connection=connection)

    def adapt(column: list[Any]) -> list[Any]:
        if isinstance(field, models.JSONField):
            return list(map(prepare, column))
        prepared = {value: prepare(value) for value in set(column)}
        return [prepared[value] for value in column]

    return adapt


def insert_with_history(rows: Sequence[Any], *, by: User, mark: str) -> None:
    insert(rows)
    if not rows:
        return
    model, quote = type(rows[0]), connection.ops.quote_name
    columns = ", ".join(quote(each.column) for each in model._meta.concrete_fields)
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    with connection.cursor() as cursor:
        for first in range(0, len(rows), MOST_PARAMETERS):
            ids = [row.pk for row in rows[first : first + MOST_PARAMETERS]]
            cursor.execute(
                f"INSERT INTO {quote(model.history.model._meta.db_table)} "
                f"({columns}, history_date, history_change_reason, history_user_id, history_type) "
                f"SELECT {columns}, %s, %s, %s, '+' FROM {quote(model._meta.db_table)} "
                f"WHERE id IN ({', '.join(['%s'] * len(ids))})",
                [now, mark, by.pk, *ids],
            )


def numbers(values: Collection[int]) -> RawSQL:
    """For an `__in` of thousands, which would otherwise be prepared one by one."""
    return RawSQL(", ".join(["%s"] * len(values)) or "NULL", list(values))


def remove(rows: QuerySet[Any]) -> None:
    """With their history. `delete` would load each row, and write a last version of it."""
    ids = list(rows.order_by().values_list("pk", flat=True))
    tables = [rows.model, *([rows.model.history.model] if hasattr(rows.model, "history") else [])]
    with connection.cursor() as cursor:
        for first in range(0, len(ids), MOST_PARAMETERS):
            some = ids[first : first + MOST_PARAMETERS]
            for model in tables:
                table = connection.ops.quote_name(model._meta.db_table)
                cursor.execute(f"DELETE FROM {table} WHERE id IN ({', '.join(['%s'] * len(some))})", some)
