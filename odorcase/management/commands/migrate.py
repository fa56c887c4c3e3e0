"""Django's `migrate`, with a short cut for an empty database: replaying every migration there takes a minute."""

from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.management.commands import migrate
from django.core.management.sql import emit_post_migrate_signal
from django.db import connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations import RunPython, RunSQL
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from apps.core import bigrams

NARROWING_OPTIONS = ["app_label", "fake", "fake_initial", "plan", "run_syncdb", "check_unapplied", "prune"]


class Command(migrate.Command):
    def handle(self, *args: Any, **options: Any) -> None:
        connection = connections[options["database"]]
        is_narrowed = any(options[name] for name in NARROWING_OPTIONS)
        if is_narrowed or connection.introspection.table_names() or not migrations_only_shape_tables():
            super().handle(*args, **options)
            # A test database is made with run_syncdb.
            if not any(options[name] for name in NARROWING_OPTIONS if name != "run_syncdb"):
                bigrams.install(connection)
            return
        create_tables(connection)
        bigrams.install(connection)
        emit_post_migrate_signal(0, interactive=False, db=connection.alias)
        if options["verbosity"]:
            self.stdout.write(
                "The database was empty. Its tables were made, and every migration is recorded as applied."
            )


def migrations_only_shape_tables() -> bool:
    """A step that only converts old rows should be marked `elidable`, as an empty database has none."""
    migrations = MigrationLoader(None).disk_migrations.values()
    steps = (step for each in migrations if each.app_label in settings.OWN_APPS for step in each.operations)
    return not any(isinstance(step, RunPython | RunSQL) and not step.elidable for step in steps)


def create_tables(connection: BaseDatabaseWrapper) -> None:
    models: list[Any] = [MigrationRecorder.Migration, *apps.get_models()]
    with connection.schema_editor() as editor:
        for model in models:
            if model._meta.can_migrate(connection):
                editor.create_model(model)
        recorder = MigrationRecorder(connection)
        for app, name in MigrationLoader(None).disk_migrations:
            recorder.record_applied(app, name)
