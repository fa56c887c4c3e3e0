"""An index of every pair of neighbouring characters in a model's `INDEXED_KEYS`.

Many Japanese words have two characters, which a trigram index cannot find. The database itself keeps this index in
step with the keys, so that no `update`, `bulk_create` or restore can leave it behind: SQLite with triggers on an FTS5
table, PostgreSQL with GIN on an expression. It only narrows a search: `search` checks each candidate's own keys.
"""

from itertools import pairwise
from typing import Any

from django.apps import apps
from django.db import connection, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models.expressions import RawSQL

# A bigram is one 63-bit number: the owner and two code points. So a search never reads another office's entries.
BITS = 21
MOST_BIGRAMS_OF_A_WORD = 30

POSTGRESQL_FUNCTION = f"""
    CREATE OR REPLACE FUNCTION search_bigrams(owner bigint, keys text) RETURNS bigint[]
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 1000 AS $$
    DECLARE
        bigrams bigint[] := '{{}}';
        letter text;
        previous bigint;
    BEGIN
        FOREACH letter IN ARRAY string_to_array(keys, NULL) LOOP
            IF previous IS NOT NULL THEN
                bigrams := bigrams || (((owner & {2**BITS - 1}) << {2 * BITS}) + (previous << {BITS}) + ascii(letter));
            END IF;
            previous := ascii(letter);
        END LOOP;
        RETURN bigrams;
    END $$"""


def bigrams(organisation_id: int, key: str) -> list[int]:
    owner = organisation_id % 2**BITS << 2 * BITS
    return list(dict.fromkeys(owner + (ord(first) << BITS) + ord(second) for first, second in pairwise(key)))


class SqliteIndex:
    def __init__(self, model: Any) -> None:
        self.table, self.keys = model._meta.db_table, model.INDEXED_KEYS
        self.name = f"{self.table}_bigrams"

    def text(self, row: str) -> str:
        return " || char(10) || ".join(f"{row}.{key}" for key in self.keys)

    def tokens(self, row: str) -> str:
        return f"""(
            WITH RECURSIVE tails(rest) AS (
                SELECT {self.text(row)} UNION ALL SELECT substr(rest, 2) FROM tails WHERE length(rest) > 2
            )
            SELECT group_concat(
                (({row}.organisation_id & {2**BITS - 1}) << {2 * BITS})
                + (unicode(rest) << {BITS}) + unicode(substr(rest, 2, 1)), ' '
            ) FROM tails)"""

    def triggers(self) -> dict[str, str]:
        name, columns = self.name, ["organisation_id", *self.keys]
        add = f"INSERT INTO {name}(rowid, tokens) VALUES (new.id, {self.tokens('new')});"
        drop = f"INSERT INTO {name}({name}, rowid, tokens) VALUES ('delete', old.id, {self.tokens('old')});"
        changed = " OR ".join(f"old.{column} != new.{column}" for column in columns)
        bodies = {
            "insert": f"AFTER INSERT ON {self.table} BEGIN {add} END",
            "update": f"AFTER UPDATE OF {', '.join(columns)} ON {self.table} WHEN {changed} BEGIN {drop} {add} END",
            "delete": f"AFTER DELETE ON {self.table} BEGIN {drop} END",
        }
        return {f"{name}_{event}": f"CREATE TRIGGER {name}_{event} {body}" for event, body in bodies.items()}

    def install(self, cursor: Any) -> None:
        """A migration that remakes the table drops its triggers. The index is then built afresh."""
        cursor.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger' AND tbl_name = %s", [self.table])
        if self.triggers().items() <= dict(cursor.fetchall()).items():
            return
        options = "content='', detail=none, columnsize=0, tokenize=ascii"
        cursor.execute(f"DROP TABLE IF EXISTS {self.name}")
        cursor.execute(f"CREATE VIRTUAL TABLE {self.name} USING fts5(tokens, {options})")
        cursor.execute(
            f"INSERT INTO {self.name}(rowid, tokens) SELECT id, {self.tokens('kept')} FROM {self.table} kept"
        )
        for name, statement in self.triggers().items():
            cursor.execute(f"DROP TRIGGER IF EXISTS {name}")
            cursor.execute(statement)

    def holders(self, wanted: list[int]) -> RawSQL:
        return RawSQL(f"SELECT rowid FROM {self.name} WHERE {self.name} MATCH %s", [" ".join(map(str, wanted))])


class PostgresqlIndex:
    def __init__(self, model: Any) -> None:
        self.table = model._meta.db_table
        self.expression = f"search_bigrams(organisation_id, {' || chr(10) || '.join(model.INDEXED_KEYS)})"

    def install(self, cursor: Any) -> None:
        cursor.execute("SELECT to_regclass(%s)", [f"{self.table}_bigrams"])
        if cursor.fetchone()[0] is None:
            cursor.execute(POSTGRESQL_FUNCTION)
            cursor.execute(f"CREATE INDEX {self.table}_bigrams ON {self.table} USING gin ({self.expression})")

    def holders(self, wanted: list[int]) -> RawSQL:
        # OFFSET keeps the planner from working the expression out row by row.
        return RawSQL(f"SELECT id FROM {self.table} WHERE {self.expression} @> %s::bigint[] OFFSET 0", [wanted])


def index_of(model: Any, database: BaseDatabaseWrapper = connection) -> SqliteIndex | PostgresqlIndex:
    return SqliteIndex(model) if database.vendor == "sqlite" else PostgresqlIndex(model)


def is_indexed(model: Any) -> bool:
    return bool(getattr(model, "INDEXED_KEYS", ()))


def candidates(model: Any, organisation_id: int, key: str) -> RawSQL:
    """The ids of the organisation's rows that may hold the key, which has two characters or more."""
    return index_of(model).holders(bigrams(organisation_id, key)[:MOST_BIGRAMS_OF_A_WORD])


def install(database: BaseDatabaseWrapper) -> None:
    """Makes whatever is missing. `migrate` ends with this."""
    with transaction.atomic(database.alias), database.cursor() as cursor:
        for model in filter(is_indexed, apps.get_models()):
            index_of(model, database).install(cursor)


def purge(*models: Any) -> None:
    """After an erasure. FTS5 only marks an entry as deleted, and keeps it on the disk until it merges."""
    with connection.cursor() as cursor:
        for index in map(index_of, models):
            if isinstance(index, SqliteIndex):
                cursor.execute(f"INSERT INTO {index.name}({index.name}) VALUES ('optimize')")
