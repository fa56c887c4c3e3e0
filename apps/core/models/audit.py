from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.models.base import Owned
from apps.core.models.searchable import Searchable
from apps.core.models.user import User


class AuditEntry(Searchable, Owned):
    """Who saw or did what. It names a record by its id, and never holds a resident's details."""

    class Action(models.TextChoices):
        OPENED = "opened", pgettext_lazy("audit", "Opened")
        VIEWED = "viewed", pgettext_lazy("audit", "Saw personal details")
        CREATED = "created", pgettext_lazy("audit", "Created")
        CHANGED = "changed", pgettext_lazy("audit", "Changed")
        MOVED = "moved", pgettext_lazy("audit", "Changed state")
        EXPORTED = "exported", pgettext_lazy("audit", "Exported")
        REMOVED = "removed", pgettext_lazy("audit", "Removed")
        ERASED = "erased", pgettext_lazy("audit", "Erased")
        SIGNED_IN = "signed_in", pgettext_lazy("audit", "Signed in")
        SIGNED_OUT = "signed_out", pgettext_lazy("audit", "Signed out")
        REFUSED = "refused", pgettext_lazy("audit", "Sign-in refused")

    actor = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Who"))
    action = models.CharField(_("Action"), max_length=20, choices=Action)
    subject_type = models.CharField(max_length=60)
    subject_id = models.PositiveBigIntegerField()
    summary = models.JSONField()
    address = models.CharField(_("Network address"), max_length=50, blank=True)
    token_name = models.CharField(_("API token"), max_length=100, blank=True)

    IS_LOGGED = False

    class Meta:
        ordering = ["-created_at", "-pk"]
        indexes = [
            models.Index(fields=["subject_type", "subject_id"]),
            models.Index(fields=["organisation", "-created_at", "-id"], name="audit_newest_first"),
        ]

    def __str__(self) -> str:
        return f"{self.action} {self.subject_type} {self.subject_id}"

    def searched_texts(self) -> list[str]:
        return [*self.summary.values(), self.actor.name if self.actor else "", self.address, self.token_name]
