from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.core import audit
from apps.core.models import Owned, User
from apps.core.text import both


@dataclass(frozen=True)
class Workflow:
    """The allowed changes of a record's `state`, as a table from each state to the next ones."""

    transitions: Mapping[Any, Collection[Any]]

    def allows(self, current: str, state: str) -> bool:
        return state in self.transitions.get(current, ())

    @transaction.atomic
    def move(self, record: Owned, state: str, *, by: User | None, **changes: Any) -> None:
        """Saves the record in its new state with any other changes, under a lock, and logs the move."""
        model: Any = type(record)
        current = model._base_manager.select_for_update().values_list("state", flat=True).get(pk=record.pk)
        labels = dict(model._meta.get_field("state").flatchoices)
        names = {"before": labels[current], "after": labels[state]}
        if not self.allows(current, state):
            raise ValidationError(
                _("This is now “%(before)s”, so it cannot become “%(after)s”. Reload the page to see what happened."),
                code="transition",
                params=names,
            )
        for name, value in {**changes, "state": state, "_history_user": by}.items():
            setattr(record, name, value)
        record.save()
        audit.record(audit.Action.MOVED, record, both(_("From “%(before)s” to “%(after)s”"), **names), by=by)
