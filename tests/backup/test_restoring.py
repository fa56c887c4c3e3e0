"""The real commands, from SQLite into the database that the tests run on."""

import subprocess
import sys

import pytest

from odorcase.backup import archive
from tests.backup.contents import contents_of
from tests.servers import ROOT, Server, wait_until

pytestmark = pytest.mark.slow

MIGRATE = "from django.core.management import call_command; call_command('migrate', verbosity=0)\n"
FILL = """
from datetime import date
from apps.core.models import ClosedDay, Job
from tests.complaints.factories import RESIDENT, make_complaint
from tests.core.factories import make_organisation, make_user
from tests.facilities.factories import make_drain, make_facility
from tests.letters.factories import make_letter, serve

city = make_organisation()
officer = make_user(city, "officer")
facility = make_facility(city, "髙﨑豚舎")
facility.save_by(officer, address="tab\\t, \\\\N, \\u2028 and 𠮷")
make_drain(facility, flow_m3_s="0.0012")
make_complaint(city, contact=RESIDENT, description='{"not": "JSON"\\n')
serve(make_letter(officer))
ClosedDay.objects.create(organisation=city, day=date(2026, 6, 1), name="removed").delete()
"""
CARRY_ON = """
from datetime import date
from apps.core import search
from apps.core.models import ClosedDay, User
from apps.facilities.models import Facility
from tests.letters.factories import issue, make_letter
from tests.core import factories

factories.serial = iter(range(100, 200))
officer = User.objects.earliest("pk")
found = Facility.objects.get(search.found(Facility, officer.organisation_id, "豚舎"))
day = ClosedDay.objects.create(organisation=officer.organisation, day=date(2026, 6, 2), name="new")
print(found.name, found.history.count(), day.pk, issue(make_letter(officer)).number)
"""
KEEP_WRITING = """
from pathlib import Path
from django.conf import settings
from django.db import transaction
from apps.core import attachments, numbering
from apps.core.models import Organisation
from datetime import date
import time

city = Organisation.objects.get()
give_up_at = time.monotonic() + 180
while time.monotonic() < give_up_at:
    with transaction.atomic():
        attachments.store(b"one more", "one.txt", organisation=city, by=None)
        numbering.next_serial(city, "written", date(2026, 6, 1))
    (settings.DATA_DIR / "writing").touch()
    time.sleep(0.01)
"""


def succeed(server, *words):
    done = server.run(*words)
    assert done.returncode == 0, done.stdout + done.stderr


def refusal_of(server, *words):
    done = server.run(*words)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False), done.stderr
    return done.stderr


def on_sqlite(folder):
    server = Server(folder)
    for name in ("DATABASE_URL", "REDIS_URL"):
        server.env.pop(name, None)
    return server


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    source = on_sqlite(folder)
    source.shell(MIGRATE + FILL)
    succeed(source, "backup", folder / "backup.zip")
    return folder / "backup.zip"


def rewritten(path, copy, change):
    """With right checksums."""
    with archive.opened(path) as old, copy.open("wb") as target, archive.writing(target) as writer:
        for member in old.checksums.keys() - {archive.MANIFEST}:
            writer.add(member, [change(member, old.zip.read(member))])
        writer.finish(old.manifest)
    return copy


def test_rows_history_ids_numbers_files_and_search_come_back_into_a_bucket(saved, tmp_path, bucket):
    with Server(tmp_path) as target:
        target.env |= bucket
        assert "holds no odorcase data" in refusal_of(target, "verify")
        succeed(target, "restore", saved)
        succeed(target, "backup", tmp_path / "again.zip")
        with archive.opened(saved) as first, archive.opened(tmp_path / "again.zip") as again:
            assert (contents_of(again), again.files()) == (contents_of(first), first.files())
        assert target.shell(CARRY_ON) == "髙﨑豚舎 2 2 試環第2号"
        assert not (target.data_dir / "files").exists()


def test_data_is_replaced_only_when_asked_and_only_by_a_whole_backup(saved, tmp_path):
    count = "from apps.letters.models import Letter; print(Letter.objects.count())"
    orphans = rewritten(saved, tmp_path / "bad.zip", lambda name, rows: b"" if "core_user." in name else rows)
    with Server(tmp_path) as target:
        target.shell(MIGRATE)
        succeed(target, "restore", saved)
        target.shell(CARRY_ON)
        assert "already holds data" in refusal_of(target, "restore", saved)
        assert "The database is as it was" in refusal_of(target, "restore", "--overwrite", orphans)
        assert target.shell(count) == "2"

        if not target.env.get("DATABASE_URL"):
            (target.data_dir / "odorcase.sqlite3").write_bytes(b"no longer a database" * 100)
            assert target.run("verify").returncode == 1
        next(path for path in (target.data_dir / "files").rglob("*") if path.is_file()).write_bytes(b"changed")
        succeed(target, "restore", "--overwrite", saved)
        succeed(target, "verify")
        assert target.shell(count) == "1"


def test_a_backup_is_of_one_moment_while_another_process_writes(saved, tmp_path):
    with Server(tmp_path) as server:
        succeed(server, "restore", saved)
        words = [sys.executable, "manage.py", "shell", "--no-imports", "-c", KEEP_WRITING]
        with subprocess.Popen(words, cwd=ROOT, env=server.env) as writer:
            try:
                wait_until((server.data_dir / "writing").exists)
                succeed(server, "backup", tmp_path / "busy.zip")
                assert writer.poll() is None
            finally:
                writer.kill()
    with archive.opened(tmp_path / "busy.zip") as backup:
        tables, files = contents_of(backup), backup.files()
    (counted,) = (row["last"] for row in tables["core_counter"][1] if row["series"] == "written")
    written = [row for row in tables["core_attachment"][1] if row["name"] == "one.txt"]
    assert len(written) == counted > 0
    assert set(files) == {row["file"] for row in tables["core_attachment"][1]}


LATER_SETTINGS = """
from odorcase.settings import *
INSTALLED_APPS += ["notes"]
OWN_APPS += {own}
"""
FIRST_MIGRATION = """
from django.db import migrations, models

class Migration(migrations.Migration):
    operations = [
        migrations.CreateModel("Note", [("id", models.BigAutoField(primary_key=True)), ("words", models.TextField())]),
        migrations.RunSQL("INSERT INTO notes_note (words) VALUES ('from a migration')"),
    ]
"""
SECOND_MIGRATION = """
from django.db import migrations

class Migration(migrations.Migration):
    dependencies = [("notes", "0001_initial")]
    operations = [
        migrations.RenameField("Note", "words", "body"),
        migrations.RunSQL("UPDATE notes_note SET body = upper(body)"),
    ]
"""
SQL = "from django.db import connection; cursor = connection.cursor(); cursor.execute({!r}); print(cursor.fetchall())"


@pytest.mark.parametrize(
    "is_replayed", [False, pytest.param(True, marks=pytest.mark.once)], ids=["made from its models", "replayed"]
)
def test_a_later_release_restores_a_backup_and_migrates_it(saved, tmp_path, is_replayed):
    """An app of the test's own plays the part whose schema moves on."""
    migrations = tmp_path / "notes" / "migrations"
    migrations.mkdir(parents=True)
    for name, code in {"__init__": "", "0001_initial": FIRST_MIGRATION, "0002_body": SECOND_MIGRATION}.items():
        (migrations / f"{name}.py").write_text(code)
    (tmp_path / "notes" / "models.py").touch()
    (tmp_path / "later.py").write_text(LATER_SETTINGS.format(own=["notes"] if is_replayed else []))

    earlier = tmp_path / "earlier.zip"
    with archive.opened(saved) as old, earlier.open("wb") as target, archive.writing(target) as writer:
        for member in old.checksums.keys() - {archive.MANIFEST}:
            writer.add(member, [old.zip.read(member)])
        writer.add(archive.table_member("notes_note"), [b'[7,"kept"]\n'])
        old.manifest.tables["notes_note"] = archive.Table(columns=["id", "words"], rows=1, last_id=7)
        old.manifest.migrations.append(("notes", "0001_initial"))
        writer.finish(old.manifest)

    with Server(tmp_path) as server:
        assert "later release" in refusal_of(server, "restore", earlier)
        server.env |= {"DJANGO_SETTINGS_MODULE": "later", "PYTHONPATH": str(tmp_path)}
        succeed(server, "restore", earlier)
        assert server.shell(SQL.format("SELECT id, body FROM notes_note")) == "[(7, 'KEPT')]"
        assert server.shell(CARRY_ON) == "髙﨑豚舎 2 2 試環第2号"
