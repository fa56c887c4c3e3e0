"""Rows as lines of JSON, which read the same whichever database they came from."""

import json
from base64 import b64encode
from collections.abc import Callable, Iterable, Iterator
from datetime import date, time, timedelta
from typing import Any

from django.apps import apps
from django.apps.registry import Apps
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import AutoField, Field, JSONField, Max, TextField
from django.db.models.functions import Cast
from django.utils.duration import duration_iso_string

ROWS_AT_ONCE = 1000
# JSON has no such types, so their values are written as strings.
WRITTEN_AS_STRINGS = {"Binary", "Date", "DateTime", "Decimal", "Duration", "Time", "UUID"}


def applied_leaves(loader: MigrationLoader) -> list[tuple[str, str]]:
    applied = [key for key in loader.applied_migrations if key in loader.graph.nodes]
    parents = {parent.key for key in applied for parent in loader.graph.node_map[key].parents}
    return [key for key in applied if key not in parents]


def models_as_migrated() -> dict[str, Any]:
    """By table, the models as the database's own record of migrations has them. They may be an earlier release's."""
    loader = MigrationLoader(connection)
    registry: Apps = apps
    if not loader.graph.nodes.keys() <= loader.applied_migrations.keys():
        registry = loader.project_state(applied_leaves(loader)).apps
    models = registry.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if model._meta.can_migrate(connection)}


def fields_of(model: Any) -> dict[str, Field[Any, Any]]:
    return {field.column: field for field in model._meta.local_concrete_fields if not field.generated}


def _as_string(value: object) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    return b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def lines_of(model: Any) -> Iterator[bytes]:
    """A JSON column is kept as its text, in which JSON's null differs from the database's."""
    fields = fields_of(model).values()
    wanted = [Cast(field.name, TextField()) if isinstance(field, JSONField) else field.attname for field in fields]
    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=_as_string).encode
    for row in model._base_manager.order_by("pk").values_list(*wanted).iterator(ROWS_AT_ONCE):
        yield f"{encode(row)}\n".encode()


def _reader_of(field: Any) -> Callable[[Any], Any] | None:
    while field.is_relation:
        field = field.target_field
    if field.get_internal_type().removesuffix("Field") in WRITTEN_AS_STRINGS:
        return lambda written: field.get_db_prep_save(field.to_python(written), connection)
    if isinstance(field, JSONField) and connection.vendor == "sqlite":
        # SQLite compares JSON as text, so it has to be spelled as Django spells it.
        return lambda written: json.dumps(json.loads(written))
    return None


def insert(model: Any, columns: list[str], lines: Iterable[bytes]) -> None:
    fields = fields_of(model)
    readers = [(index, read) for index, column in enumerate(columns) if (read := _reader_of(fields[column]))]

    def rows() -> Iterator[list[Any]]:
        for line in lines:
            row = json.loads(line.decode())
            for index, read in readers:
                if row[index] is not None:
                    row[index] = read(row[index])
            yield row

    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "sqlite":
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", rows())  # type: ignore[arg-type]
            return
        with cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows():
                copy.write_row(row)


def last_id(model: Any) -> int:
    if not isinstance(model._meta.pk, AutoField):
        return 0
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        else:
            cursor.execute("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))", _serial_of(model))
        given = cursor.fetchone()[0]
    return max(given or 0, model._base_manager.aggregate(last=Max("pk"))["last"] or 0)


def set_last_id(model: Any, value: int) -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [model._meta.db_table, value])
        else:
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [*_serial_of(model), value])


def _serial_of(model: Any) -> list[str]:
    return [connection.ops.quote_name(model._meta.db_table), model._meta.pk.column]
