"""The two sizes of data, made once and kept."""

from pathlib import Path
from urllib.parse import urlsplit

import dj_database_url
import psycopg
from django.conf import settings
from django.core.management import call_command
from django.db import connection, connections
from django.db.utils import ConnectionHandler

from apps.core.models import Organisation
from tests.reports import nation

# Municipalities, years, and complaints a year in each.
SIZES = {"small": (2, 5, 500), "large": (25, 40, 500)}


class Database:
    def __init__(self, folder: Path, postgres_url: str | None, size: str):
        self.size, name = size, f"odorcase_national_{size}"
        if postgres_url:
            with psycopg.connect(postgres_url, autocommit=True) as server:
                if not server.execute("SELECT 1 FROM pg_database WHERE datname = %s", [name]).fetchone():
                    server.execute(f"CREATE DATABASE {name}")
            # A parallel worker's time would escape the clock.
            options = {"options": "-c max_parallel_workers_per_gather=0"}
            self.url = urlsplit(postgres_url)._replace(path=f"/{name}").geturl()
        else:
            options = settings.DATABASES["default"]["OPTIONS"]
            self.url = f"sqlite:///{folder / name}.sqlite3"
        self.connection = ConnectionHandler({"default": {**dj_database_url.parse(self.url), "OPTIONS": options}})[
            "default"
        ]

    def use(self):
        connections["default"] = self.connection

    def fill(self):
        self.use()
        if Organisation._meta.db_table not in connection.introspection.table_names():
            call_command("migrate", verbosity=0, skip_checks=True)
        if not Organisation.objects.exists():
            print(f"Making the {self.size} data set…", flush=True)
            nation.build(*SIZES[self.size])
            # What autovacuum would have done by now. SQLite runs with no statistics, as an installation does.
            if connection.vendor == "postgresql":
                connection.cursor().execute("VACUUM ANALYZE")

    def server_seconds(self):
        """The CPU time of this connection's PostgreSQL process, which must be on this machine."""
        if self.connection.vendor != "postgresql":
            return 0
        return int(Path(f"/proc/{self.connection.connection.info.backend_pid}/schedstat").read_text().split()[0]) / 1e9
