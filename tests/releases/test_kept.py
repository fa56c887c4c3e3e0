"""Every release's backup must open, and its API must still be there. scripts/keep_release.py makes the files."""

import json
from pathlib import Path

import pytest

from odorcase.backup import archive
from scripts.keep_release import current_schema
from tests.backup.contents import contents_of
from tests.releases.breaks import breaks
from tests.servers import Server

pytestmark = [
    pytest.mark.slow,
    pytest.mark.parametrize("release", sorted(Path(__file__).parent.glob("[0-9]*")), ids=lambda folder: folder.name),
]

# By the name that each table had in the first release.
RECORDS = {
    "complaints": "complaints_complaint",
    "cases": "cases_case",
    "facilities": "facilities_facility",
    "letters": "letters_letter",
}
USE_THE_RECORDS = """
import json
from django.test import Client
from apps.core.models import User

browser = Client(headers={"Host": "localhost"})
browser.force_login(User.objects.filter(email__startswith="officer@").earliest("pk"))
for kind in %r:
    listed = browser.get(f"/api/v1/{kind}/").json()["results"]
    pages = [browser.get(f"/{kind}/{record['id']}/", follow=True).status_code for record in listed[:3]]
    assert set(pages) == {200}, (kind, pages)
assert browser.get("/api/v1/facilities/", {"q": "養豚"}).json()["results"]
"""


def test_its_api_is_still_there(release, tmp_path):
    assert breaks(json.loads((release / "openapi.json").read_text()), current_schema(tmp_path)) == []


def test_its_backup_is_restored_whole(release, tmp_path):
    with Server(tmp_path, demo=True) as server:
        for words in (["restore", release / "backup.zip"], ["verify"], ["backup", tmp_path / "again.zip"]):
            done = server.run(*words)
            assert done.returncode == 0, done.stdout + done.stderr
        server.shell(USE_THE_RECORDS % list(RECORDS))

    with archive.opened(release / "backup.zip") as kept, archive.opened(tmp_path / "again.zip") as again:
        assert again.files() == kept.files() != {}
        for table in RECORDS.values():
            assert again.manifest.tables[table].rows == kept.manifest.tables[table].rows > 0
        if again.manifest.migrations == kept.manifest.migrations:
            assert contents_of(again) == contents_of(kept)
