import sqlite3
from contextlib import closing

import psycopg
import pytest

from odorcase.management.commands.migrate import migrations_only_shape_tables
from tests.servers import Server

# Names are left out where Django makes them up, as one may keep the name of a column that was since renamed.
SQLITE = [
    """SELECT t.name, c.name, lower(c.type), c."notnull", c.dflt_value, c.pk
    FROM sqlite_master t, pragma_table_xinfo(t.name) c WHERE t.type = 'table'""",
    """SELECT t.name, k."from", k."table", k."to"
    FROM sqlite_master t, pragma_foreign_key_list(t.name) k WHERE t.type = 'table'""",
    """SELECT t.name, i."unique", (SELECT group_concat(name || "desc") FROM pragma_index_xinfo(i.name) WHERE key),
        (SELECT substr(sql, instr(sql, ' ON ')) FROM sqlite_master WHERE name = i.name AND i.partial)
    FROM sqlite_master t, pragma_index_list(t.name) i WHERE t.type = 'table'""",
    "SELECT name, length(sql) - length(replace(sql, 'CHECK', '')) FROM sqlite_master WHERE type = 'table'",
    "SELECT name, sql FROM sqlite_master WHERE type IN ('trigger', 'view')",
    "SELECT app, name FROM django_migrations",
]
POSTGRESQL = [
    # Django's own migration and model disagree on the width of this table's id. We store nothing in it.
    """SELECT table_name, column_name, data_type, character_maximum_length, numeric_precision, numeric_scale,
        is_nullable, column_default, is_identity FROM information_schema.columns
    WHERE table_schema = 'public' AND table_name <> 'auth_group_permissions'""",
    """SELECT conrelid::regclass::text, pg_get_constraintdef(oid) FROM pg_constraint
    WHERE connamespace = 'public'::regnamespace""",
    "SELECT regexp_replace(indexdef, 'INDEX \\S+', 'INDEX') FROM pg_indexes WHERE schemaname = 'public'",
    "SELECT app, name FROM django_migrations",
]


def schema_after(folder, options):
    with Server(folder) as server:
        said = server.shell(f"from django.core.management import call_command; call_command('migrate', {options})")
        url = server.env.get("DATABASE_URL")
        with closing(psycopg.connect(url) if url else sqlite3.connect(server.data_dir / "odorcase.sqlite3")) as made:
            rows = [row for query in (POSTGRESQL if url else SQLITE) for row in made.execute(query)]
    return said, sorted(map(repr, rows))


@pytest.mark.slow
def test_replaying_every_migration_makes_the_same_schema_as_the_short_cut(tmp_path):
    said_in_short, by_short_cut = schema_after(tmp_path / "short", "")
    # Any option that narrows the command turns the short cut off.
    said_in_full, replayed = schema_after(tmp_path / "long", "run_syncdb=True")
    assert ("Applying" in said_in_short, "Applying" in said_in_full) == (False, True)
    assert set(replayed) ^ set(by_short_cut) == set()
    assert len(replayed) == len(by_short_cut) > 1000


def test_no_migration_turns_the_short_cut_off():
    assert migrations_only_shape_tables(), "Mark a step that only converts old rows as elidable."
