"""An organisation's settings for complaints, and the desk's own bookkeeping."""

import secrets

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.cases.models import Case
from apps.complaints.models.complaint import Complaint
from apps.core.models import Owned, Tracked


class Desk(Tracked):
    takes_reports = models.BooleanField(
        _("Take complaints through the residents' form"),
        default=True,
        help_text=_("When it is off, the private links already given out still work."),
    )
    public_notice = models.TextField(
        _("Your own words above the form"),
        max_length=2000,
        blank=True,
        help_text=_("Such as your opening hours, or where your privacy policy is."),
    )
    shows_map = models.BooleanField(
        _("Publish the map of complaints"),
        default=False,
        help_text=_("Counts in squares of about 500 m. A square with fewer than three reporters is never shown."),
    )
    serves_open311 = models.BooleanField(
        _("Take complaints from apps, through Open311"), default=False, help_text=_("Each app needs a key.")
    )
    is_default_jurisdiction = models.BooleanField(default=False, editable=False)
    retention_years = models.PositiveSmallIntegerField(
        _("Years to keep complainants' details after a case ends"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(100)],
        help_text=_("Take it from your rules on keeping records. While it is empty, nothing is anonymised."),
    )

    class Meta:
        verbose_name = _("Complaints desk")
        constraints = [
            models.UniqueConstraint(fields=["organisation"], name="one_desk"),
            models.UniqueConstraint(
                fields=["is_default_jurisdiction"],
                condition=models.Q(is_default_jurisdiction=True),
                name="one_default_jurisdiction",
            ),
        ]

    def __str__(self) -> str:
        return str(self._meta.verbose_name)


class Open311Key(Owned):
    """Only its hash is kept."""

    name = models.CharField(_("Name of the app"), max_length=100)
    sha256 = models.CharField(max_length=64, unique=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Open311 key")

    def __str__(self) -> str:
        return self.name


def new_reference() -> str:
    return secrets.token_hex(12)


class Open311Request(Owned):
    """An app reads back what it sent, and never what staff have since written into the complaint."""

    key = models.ForeignKey(Open311Key, models.PROTECT, related_name="requests")
    complaint = models.OneToOneField(Complaint, models.PROTECT, related_name="open311_request")
    reference = models.CharField(max_length=24, unique=True, default=new_reference)
    service_code = models.CharField(max_length=30)
    sent = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"request {self.pk}"


class AnonymisedCase(Owned):
    """Says that the retention period has been applied to a case."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="anonymisations")

    def __str__(self) -> str:
        return f"case {self.case_id}"
