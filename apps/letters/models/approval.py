from django.db import models
from django.utils.translation import pgettext_lazy

from apps.core.models import Owned, User
from apps.letters.models.letter import Letter


class Approval(Owned):
    """One step of the route that a letter is on now. An edit removes these rows; the events keep what happened."""

    letter = models.ForeignKey(Letter, models.PROTECT, related_name="approvals")
    position = models.PositiveSmallIntegerField()
    title = models.CharField(max_length=100, blank=True)
    approver = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", help_text="Empty: any approver.")
    deputy = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    given_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    given_at = models.DateTimeField(null=True)
    digest = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["letter", "position"]
        constraints = [models.UniqueConstraint(fields=["letter", "position"], name="one_approval_a_step")]

    def __str__(self) -> str:
        return f"{self.letter_id}:{self.position}"

    @property
    def by_deputy(self) -> bool:
        return self.given_by_id is not None and self.given_by_id == self.deputy_id


class Event(Owned):
    """A letter's history: who did what, to which text."""

    class Action(models.TextChoices):
        DRAFTED = "drafted", pgettext_lazy("letter event", "Drafted")
        REVISED = "revised", pgettext_lazy("letter event", "Edited")
        VOIDED = "voided", pgettext_lazy("letter event", "Approval voided by the edit")
        SUBMITTED = "submitted", pgettext_lazy("letter event", "Sent for approval")
        RECALLED = "recalled", pgettext_lazy("letter event", "Taken back")
        APPROVED = "approved", pgettext_lazy("letter event", "Approved")
        APPROVED_AS_DEPUTY = "approved_as_deputy", pgettext_lazy("letter event", "Approved as deputy")
        RETURNED = "returned", pgettext_lazy("letter event", "Returned")
        ISSUED = "issued", pgettext_lazy("letter event", "Issued")
        SERVED = "served", pgettext_lazy("letter event", "Service recorded")
        WITHDRAWN = "withdrawn", pgettext_lazy("letter event", "Withdrawn")

    # Whoever did one of these is one of the letter's drafters, and may not approve it.
    DRAFTING = (Action.DRAFTED, Action.REVISED, Action.SUBMITTED)

    letter = models.ForeignKey(Letter, models.PROTECT, related_name="events")
    action = models.CharField(max_length=20, choices=Action)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    comment = models.TextField(blank=True)
    digest = models.CharField(max_length=64)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.letter_id} {self.action}"
