import errno
import os
import re
from datetime import timedelta

import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db.models import FileField

from apps.core import attachments
from apps.core.models import Attachment
from apps.core.storage import contents
from odorcase import environment
from tests.servers import ROOT, free_port

LOCAL_PATH = re.compile(r"MEDIA_ROOT|DATA_DIR|\bfile\.(path|url)\b|storage\.(path|url)\(")


def use(settings, monkeypatch, env):
    for name, value in env.items():
        monkeypatch.setenv(name, value)
    settings.STORAGES = settings.STORAGES | {"default": environment.file_storage(demo=False)}


@pytest.fixture(params=["folder", pytest.param("bucket", marks=pytest.mark.slow)])
def storage(request, settings, monkeypatch):
    if request.param == "bucket":
        use(settings, monkeypatch, request.getfixturevalue("bucket"))
    else:
        request.getfixturevalue("files_folder")


def store(city, content=b"%PDF-1.7 evidence"):
    return Attachment.objects.get(pk=attachments.store(content, "証拠.pdf", organisation=city, by=None).pk)


def test_a_file_is_stored_read_served_and_erased(storage, city, django_capture_on_commit_callbacks):
    attachment = store(city)
    assert attachment.read() == attachment.read() == b"%PDF-1.7 evidence"
    assert b"".join(attachments.serve(attachment).streaming_content) == b"%PDF-1.7 evidence"
    assert list(contents.stored_names()) == [name := attachment.file.name]
    assert contents.stored_hash(name) == attachment.sha256
    with django_capture_on_commit_callbacks(execute=True):
        attachments.remove(attachment, by=None)
    assert contents.stored_hash(name) is None


def test_an_erasure_that_was_cut_short_is_finished_and_other_strays_stay(storage, city, monkeypatch):
    kept, erased = store(city), store(city)
    attachments.remove(erased, by=None)
    stray = default_storage.save("9/ab/stray", ContentFile(b"perhaps the only copy"))
    contents.finish_erasures()
    assert len(list(contents.stored_names())) == 3
    # A real S3 service refuses a client whose clock has been moved.
    monkeypatch.setattr(contents, "SETTLED_AFTER", -timedelta(minutes=1))
    contents.finish_erasures()
    assert set(contents.stored_names()) == {kept.file.name, stray}


def test_a_write_that_fails_leaves_no_file_and_no_row(files_folder, city, monkeypatch):
    def fail(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError, match="No space"):
        store(city)
    assert (list(contents.stored_names()), Attachment.objects.count()) == ([], 0)


@pytest.mark.slow
def test_a_bucket_that_is_away_or_misnamed_is_a_connection_error(bucket, city, settings, monkeypatch):
    use(settings, monkeypatch, bucket | {"ODORCASE_S3_BUCKET": bucket["ODORCASE_S3_BUCKET"] + "-misnamed"})
    # Read, as some services make a bucket on the first write to it.
    with pytest.raises(ConnectionError, match="NoSuchBucket"):
        list(contents.stored_names())
    use(settings, monkeypatch, {"ODORCASE_S3_URL": f"http://127.0.0.1:{free_port()}"})
    with pytest.raises(ConnectionError, match="EndpointConnectionError"):
        store(city)


def test_a_bucket_needs_its_address_and_keys(monkeypatch):
    monkeypatch.setenv("ODORCASE_S3_BUCKET", "files")
    with pytest.raises(environment.BadSetting, match="ODORCASE_S3_URL"):
        environment.file_storage(demo=False)


def test_every_stored_file_is_an_attachment_so_that_backups_find_it():
    fields = [field for model in apps.get_models() for field in model._meta.fields if isinstance(field, FileField)]
    assert list(map(str, fields)) == ["core.Attachment.file"]


def test_no_app_takes_a_stored_file_for_a_local_one():
    sources = [*ROOT.glob("apps/**/*.py"), *ROOT.glob("templates/**/*.html")]
    assert [path for path in sources if LOCAL_PATH.search(path.read_text())] == []
