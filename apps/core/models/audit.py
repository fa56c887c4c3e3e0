from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.models.base import Owned
from apps.core.models.searchable import Searchable
from apps.core.models.user import User


class AuditEntry(Searchable, Owned):
    """Who saw or did what. It names a record by its id, and never holds a resident's details."""

    class Action(models.TextChoices):
        VIEWED = "viewed", pgettext_lazy("audit", "Viewed")
        CHANGED = "changed", pgettext_lazy("audit", "Changed")
        MOVED = "moved", pgettext_lazy("audit", "Changed state")
        EXPORTED = "exported", pgettext_lazy("audit", "Exported")
        ERASED = "erased", pgettext_lazy("audit", "Erased")
        SIGNED_IN = "signed_in", pgettext_lazy("audit", "Signed in")

    actor = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Who"))
    action = models.CharField(_("Action"), max_length=20, choices=Action)
    subject_type = models.CharField(max_length=60)
    subject_id = models.PositiveBigIntegerField()
    summary = models.JSONField()

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["subject_type", "subject_id"])]

    def __str__(self) -> str:
        return f"{self.action} {self.subject_type} {self.subject_id}"

    def searched_texts(self) -> list[str]:
        return list(self.summary.values())
