"""Progress and cancelling, for the work that takes a worker a while."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import audit
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.text import both
from apps.dispersion.models import Computation
from odorcalc.dispersion.field import Progress

REPORT_EVERY_S = 0.5


class Stopped(Exception):
    """It was cancelled, or another worker has finished it."""


def unfinished(computation: Computation) -> QuerySet[Any]:
    return type(computation)._base_manager.filter(pk=computation.pk, cancelled_at=None, finished_at=None)


@transaction.atomic
def cancel(computation: Computation, *, by: User) -> None:
    by.require(Permission.HANDLE_CASES)
    if unfinished(computation).filter(organisation=by.organisation).update(cancelled_at=timezone.now()):
        audit.record(audit.Action.CHANGED, computation, both(_("Cancelled the calculation")), by=by)
    computation.refresh_from_db()
    if not computation.cancelled_at:
        raise ValidationError(_("It had already finished, so there was nothing to cancel."))


@contextmanager
def reporting(computation: Computation) -> Iterator[Progress]:
    """The block ends early, and quietly, once the work is no longer wanted."""
    due = 0.0

    def report(share: float) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + REPORT_EVERY_S
            if not unfinished(computation).update(progress_pct=min(99, int(100 * share))):
                raise Stopped

    with suppress(Stopped):
        yield report


def finish(computation: Computation, **results: object) -> None:
    """Call it in a transaction inside `reporting`, before any other write."""
    if not unfinished(computation).update(finished_at=timezone.now(), progress_pct=100, **results):
        raise Stopped
