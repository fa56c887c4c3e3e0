"""The log of who saw and changed what. A request's reads and writes are logged here without a word from its app."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Model
from django.http import HttpRequest
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core.access import Audience
from apps.core.models import AuditEntry, Organisation, Owned, Tracked, User
from apps.core.models.base import ON_WRITE
from apps.core.rates import address_of
from apps.core.text import both
from odorcalc.text import Text, text

Action = AuditEntry.Action
Subject = Owned | User | Organisation


def record(action: Action, subject: Subject, summary: Text, *, by: User | None) -> AuditEntry:
    """Logs for the subject's owner. Keep residents' details out of the summary."""
    if isinstance(subject, Owned) and subject.name_in_log not in summary["ja"]:
        summary = both("%(name)s · %(what)s", name=name_of(subject), what=summary)
    witness = _witness.get()
    # A resident's network address is not ours to keep.
    address = address_of(witness.request) if witness and (by or action == Action.REFUSED) else ""
    return AuditEntry.objects.create(
        organisation_id=subject.pk if isinstance(subject, Organisation) else subject.organisation_id,
        actor=by,
        action=action,
        subject_type=subject._meta.label_lower,
        subject_id=subject.pk,
        summary=summary,
        address=address,
        token_name=by.token_name if by else "",
    )


def kind_of(model: type[Model]) -> StrOrPromise:
    """Empty for a part of a record, or for bookkeeping: only what people know by a name has a translated one."""
    name = model._meta.verbose_name
    return "" if name is None or isinstance(name, str) else name


def name_of(subject: Subject) -> StrOrPromise:
    name = (subject.name_in_log if isinstance(subject, Owned) else subject.name) or f"#{subject.pk}"
    return format_lazy("{} {}", kind_of(type(subject)) or _("Record"), name)


def changed_labels(row: Tracked) -> list[StrOrPromise]:
    """Never the values, which may be a resident's. The record's own history shows those to whoever may see them."""
    versions = list(row.history.all()[:2])
    return [
        each.verbose_name
        for each in row._meta.concrete_fields
        if not isinstance(each.verbose_name, str)
        and getattr(versions[0], each.attname, None) != getattr(versions[-1], each.attname, None)
    ]


def joined(*parts: StrOrPromise) -> Text:
    said = [both(part) for part in parts if part]
    return text(" · ".join(each["ja"] for each in said), " · ".join(each["en"] for each in said))


@dataclass
class Witness:
    """Follows one request."""

    request: HttpRequest
    # The first record that the request asked for by its id.
    opened: Subject | None = None
    logged: set[tuple[type, int]] = field(default_factory=set)

    @property
    def user(self) -> User | None:
        """Nobody on the public site, even in a browser in which staff are signed in."""
        view = self.request.resolver_match and self.request.resolver_match.func
        is_public = getattr(view, "access", None) == Audience.PUBLIC_SITE
        return self.request.user if not is_public and isinstance(self.request.user, User) else None

    def log_write(self, row: Owned, action: str) -> None:
        """In the write's own transaction, so that the log holds a change exactly when the database does."""
        is_named = bool(kind_of(type(row)))
        subject = row if is_named else self.opened
        if subject is None or self.user is None or (type(subject), subject.pk) in self.logged:
            return
        self.logged.add((type(subject), subject.pk))
        if not is_named:
            record(Action.CHANGED, subject, joined(name_of(subject), self.request.path), by=self.user)
            return
        within = name_of(self.opened) if self.opened and self.opened != row else ""
        fields = changed_labels(row) if action == Action.CHANGED and isinstance(row, Tracked) else []
        record(Action(action), row, joined(within, name_of(row), *fields), by=self.user)

    def log_reading(self) -> None:
        if self.opened and self.user:
            name = "" if isinstance(self.opened, Organisation) else name_of(self.opened)
            record(Action.OPENED, self.opened, joined(name, self.request.path), by=self.user)


_witness: ContextVar[Witness | None] = ContextVar("witness", default=None)


@contextmanager
def witnessing(request: HttpRequest) -> Iterator[Witness]:
    witness = Witness(request)
    earlier, earlier_writer = _witness.set(witness), ON_WRITE.set(witness.log_write)
    try:
        yield witness
    finally:
        _witness.reset(earlier)
        ON_WRITE.reset(earlier_writer)


def note_opening(subject: Any) -> None:
    """Says which record the request is about. It is logged as opened if the request reads, and is answered."""
    witness = _witness.get()
    is_logged = isinstance(subject, User | Organisation) or (isinstance(subject, Owned) and subject.IS_LOGGED)
    if witness and witness.opened is None and is_logged:
        witness.opened = subject
