"""`backup` and `verify`, in this process. Restoring replaces a database, so its tests use real ones."""

import json
import zipfile
from io import BytesIO

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.core import attachments
from apps.core.models import Attachment
from apps.letters.models import Letter
from odorcalc.refusal import Refusal
from odorcase import loading
from odorcase.backup import archive, saving
from odorcase.backup.archive import Manifest, Table
from odorcase.cli import main
from odorcase.server import database
from tests.letters.factories import issue, make_letter

in_real_transactions = pytest.mark.django_db(transaction=True)


@pytest.fixture
def odorcase(monkeypatch, capsys):
    monkeypatch.setenv("ODORCASE_LANGUAGE", "en")
    monkeypatch.delenv("ODORCASE_DATA_DIR", raising=False)
    monkeypatch.setattr(loading.django, "setup", lambda: None)
    monkeypatch.setattr(database, "require_migrated", lambda: None)
    return lambda *words: (main(list(map(str, words))), "".join(capsys.readouterr()))


@pytest.fixture
def evidence(city, files_folder):
    return attachments.store(b"the evidence", "山田花子の写真.jpg", organisation=city, by=None)


def small_backup(member="files/1/ab/abc", **manifest):
    packed = BytesIO()
    with archive.writing(packed) as writer:
        writer.add(member, [b"the evidence"])
        writer.add(archive.table_member("a_table"), [b"[1]\n"])
        facts = {"release": "0", "made_at": "2026-04-01T09:00+09:00", "demo": False, "migrations": []}
        writer.finish(Manifest(tables={"a_table": Table(columns=["id"], rows=1)}, **facts | manifest))
    return packed.getvalue()


def test_verify_finds_a_changed_file_and_a_missing_one(odorcase, evidence, files_folder):
    assert odorcase("verify") == (0, "Files checked: 1. No damage.\n")
    stored = files_folder / evidence.file.name
    stored.write_bytes(b"the evidencE")
    assert odorcase("verify") == (1, f"Changed: {evidence.file.name} (file {evidence.pk})\n")
    stored.unlink()
    assert odorcase("verify") == (1, f"Missing: {evidence.file.name} (file {evidence.pk})\n")
    attachments.remove(evidence, by=None)
    assert odorcase("verify")[0] == 0


def test_verify_finds_a_gap_in_the_letter_numbers(odorcase, officer):
    Letter.objects.filter(pk=issue(make_letter(officer)).pk).update(serial=2)
    status, said = odorcase("verify")
    assert (status, "1 of the first 2" in said) == (1, True)


@pytest.mark.slow
@in_real_transactions
def test_a_backup_is_private_whole_and_never_replaces_another_unasked(odorcase, evidence, officer, pages, tmp_path):
    path = tmp_path / "backup.zip"
    pages(officer)
    assert odorcase("backup", path)[0] == odorcase("verify", path)[0] == 0
    assert path.stat().st_mode & 0o777 == 0o600
    with archive.opened(path) as backup:
        assert backup.files() == {evidence.file.name: evidence.sha256}
        assert [backup.manifest.tables[name].rows for name in ("core_user", "django_session")] == [1, 0]

    for refused, cause in [(path, "--overwrite"), (tmp_path, "not a folder"), (tmp_path / "no" / "b.zip", "No such")]:
        status, said = odorcase("backup", refused)
        assert (status, cause in said) == (2, True)

    evidence.file.storage.delete(evidence.file.name)
    for words in (["backup", "--overwrite", path], ["verify", path]):
        status, said = odorcase(*words)
        assert (status, evidence.file.name in said) == (1, True)
    assert {each.name for each in tmp_path.iterdir()} == {"backup.zip", "files"}


@in_real_transactions
@pytest.mark.slow
def test_a_file_that_is_erased_during_a_backup_leaves_no_hole(evidence, tmp_path, monkeypatch):
    def erase_first(writer, name, write=saving._write_file):
        attachments.remove(Attachment.objects.get(), by=None)
        return write(writer, name)

    monkeypatch.setattr(saving, "_write_file", erase_first)
    saving.save(tmp_path / "backup.zip", overwrite=False)
    with archive.opened(tmp_path / "backup.zip") as backup:
        (row,) = map(json.loads, backup.lines("core_attachment"))
        saved = dict(zip(backup.manifest.tables["core_attachment"].columns, row, strict=True))
        assert (saved["file"], backup.files(), backup.manifest.damaged_files) == ("", {}, [])


@pytest.mark.parametrize("member", ["files/1/ab/abc", "tables/a_table.jsonl", "manifest.json"])
@pytest.mark.parametrize("content", [b"[2]\n", None])
def test_a_backup_that_was_repacked_with_a_change_is_damaged(odorcase, tmp_path, member, content):
    path = tmp_path / "backup.zip"
    with zipfile.ZipFile(BytesIO(small_backup())) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            if name != member or content:
                new.writestr(name, content if name == member else old.read(name))
    for command, expected in {"verify": 1, "restore": 2}.items():
        status, said = odorcase(command, path)
        assert (status, member in said) == (expected, True)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (small_backup(format=2), "later release"),
        (small_backup("files/../secret-key"), "damaged"),
        (small_backup()[:-30], "ZIP"),
        (b"", "ZIP"),
    ],
    ids=["later", "outside", "cut short", "empty"],
)
def test_restore_refuses_what_it_cannot_trust(odorcase, tmp_path, content, cause):
    (tmp_path / "backup.zip").write_bytes(content)
    status, said = odorcase("restore", tmp_path / "backup.zip")
    assert (status, cause in said) == (2, True)


@given(st.data())
def test_a_backup_with_damaged_bytes_is_refused_or_reads_the_same(tmp_path_factory, data):
    content, path = bytearray(small_backup()), tmp_path_factory.getbasetemp() / "damaged.zip"
    for _ in range(data.draw(st.integers(1, 4))):
        content[data.draw(st.integers(0, len(content) - 1))] = data.draw(st.integers(0, 255))
    path.write_bytes(content)
    try:
        with archive.opened(path) as backup:
            read = list(backup.lines("a_table")), backup.zip.read("files/1/ab/abc")
    except Refusal:
        return
    assert read == ([b"[1]\n"], b"the evidence")
