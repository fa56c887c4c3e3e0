from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.cases.models.case import Case
from apps.core.models import Owned


class Deadline(Owned):
    FIRST_RESPONSE = "first-response"
    REMINDER = "reminder:"

    case = models.ForeignKey(Case, models.PROTECT, related_name="deadlines")
    # Chosen by whoever set it, to move or meet it later.
    key = models.CharField(max_length=100)
    title = models.JSONField()
    due_on = models.DateField(_("Due on"))
    url = models.CharField(max_length=200, blank=True)
    met_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["due_on", "pk"]
        verbose_name = _("Deadline")
        constraints = [models.UniqueConstraint(fields=["case", "key"], name="one_deadline_for_a_key")]
        indexes = [models.Index(fields=["organisation", "met_on", "due_on"])]

    def __str__(self) -> str:
        return f"{self.key} {self.due_on}"

    def get_absolute_url(self) -> str:
        return self.url or self.case.get_absolute_url()

    @property
    def is_reminder(self) -> bool:
        """One that an officer set by hand."""
        return self.key.startswith(self.REMINDER)


class Hold(Owned):
    """Unfinished business of a higher app. The case cannot end, or change its source, while one stands."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="holds")
    key = models.CharField(max_length=100)
    reason = models.JSONField()
    url = models.CharField(max_length=200, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["case", "key"], name="one_hold_for_a_key")]

    def __str__(self) -> str:
        return self.key
