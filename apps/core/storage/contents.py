"""What the storage holds, beside what the database says it holds."""

import hashlib
import posixpath
from collections.abc import Iterator
from datetime import timedelta

from django.core.files.storage import default_storage
from django.utils import timezone

from apps.core.models import Attachment

# A younger file may belong to a transaction that has yet to commit.
SETTLED_AFTER = timedelta(hours=1)
ERASURES_CHECKED_FOR = timedelta(days=30)


def stored_hash(name: str) -> str | None:
    """None where there is no such file."""
    digest = hashlib.sha256()
    try:
        with default_storage.open(name) as stored:
            for chunk in stored.chunks():
                digest.update(chunk)
    except FileNotFoundError:
        return None
    return digest.hexdigest()


def stored_names(folder: str = "") -> Iterator[str]:
    try:
        folders, files = default_storage.listdir(folder)
    except FileNotFoundError:
        return
    yield from (posixpath.join(folder, name) for name in files)
    for name in folders:
        yield from stored_names(posixpath.join(folder, name))


def stray_names() -> list[str]:
    """Files that no record names: a request that stored one was then refused or interrupted."""
    strays = set(stored_names()).difference(Attachment.objects.values_list("file", flat=True).iterator())
    settled_by = timezone.now() - SETTLED_AFTER
    return sorted(name for name in strays if default_storage.get_modified_time(name) < settled_by)


def finish_erasures() -> None:
    """An erased file is deleted after the commit, and stays if its process dies between the two.

    Other strays are left alone: after a restore, or beside the wrong database, they may be the only copy of evidence.
    """
    lately = Attachment.objects.filter(removed_at__gt=timezone.now() - ERASURES_CHECKED_FOR)
    if erased := set(lately.values_list("sha256", flat=True)):
        for name in stray_names():
            if stored_hash(name) in erased:
                default_storage.delete(name)
