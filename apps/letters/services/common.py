import hashlib
import json

from django.core.exceptions import PermissionDenied

from apps.core.models import User
from apps.letters.content import Content
from apps.letters.models import Event, Letter
from apps.letters.selectors import looks_after


def digest_of(content: Content) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, ensure_ascii=False).encode()).hexdigest()


def lock(letter: Letter, by: User | None) -> Letter:
    """Locks the row and brings the caller's own object up to date with it."""
    if by and by.organisation_id != letter.organisation_id:
        raise PermissionDenied
    letter.refresh_from_db(from_queryset=Letter.objects.select_for_update())
    return letter


def lock_own(letter: Letter, by: User) -> Letter:
    if not looks_after(by, lock(letter, by)):
        raise PermissionDenied
    return letter


def log(letter: Letter, action: str, by: User, comment: str = "") -> None:
    Event.objects.create(
        organisation_id=letter.organisation_id,
        letter=letter,
        action=action,
        by=by,
        comment=comment.strip(),
        digest=letter.digest,
    )
