import secrets
from datetime import date

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.models import Owned, Tracked
from apps.licensing import rules
from apps.licensing.models.people import Person


class Status(models.TextChoices):
    VALID = "valid", pgettext_lazy("licence", "Valid")
    RENEWABLE = "renewable", pgettext_lazy("licence", "Due for renewal")
    EXPIRED = "expired", pgettext_lazy("licence", "Expired")
    REVOKED = "revoked", pgettext_lazy("licence", "Revoked")
    DEATH = "death", pgettext_lazy("licence", "Holder dead or missing")
    GIVEN_UP = "given_up", pgettext_lazy("licence", "Given up")


ENDINGS = (Status.REVOKED, Status.DEATH, Status.GIVEN_UP)


class Licence(Tracked):
    """One number in the register, through all its terms and all the copies printed of it."""

    TONES = {"valid": "good", "renewable": "warn", "revoked": "bad"}

    person = models.ForeignKey(Person, models.PROTECT, related_name="licences")
    number = models.CharField(_("Licence number"), max_length=30)
    number_key = models.CharField(max_length=30, editable=False)
    # The number's leading digits. A new licence takes the next.
    serial = models.PositiveIntegerField(default=0, editable=False)
    issued_on = models.DateField(_("First issued on"))
    expires_on = models.DateField(_("Valid until"), db_index=True)
    # The first day on which it no longer holds, where something other than expiry ended it.
    ended_on = models.DateField(_("Ceased to hold on"), null=True, blank=True)
    ending = models.CharField(
        _("Why it ended"), max_length=10, choices=[(each.value, each.label) for each in ENDINGS], blank=True
    )
    is_imported = models.BooleanField(default=False)

    class Meta:
        ordering = ["-serial", "-pk"]
        verbose_name = _("Odor judge's licence")
        indexes = [models.Index(fields=["organisation", "serial"])]
        constraints = [models.UniqueConstraint(fields=["number_key", "organisation"], name="one_licence_a_number")]

    def __str__(self) -> str:
        return f"第{self.number}号"

    def get_absolute_url(self) -> str:
        return reverse("licensing:licence", args=[self.pk])

    @property
    def renewal_opens_on(self) -> date:
        return rules.renewal_opens(self.expires_on)

    @property
    def status(self) -> Status:
        today = timezone.localdate()
        if self.ending:
            return Status(self.ending)
        if today > self.expires_on:
            return Status.EXPIRED
        return Status.RENEWABLE if today >= self.renewal_opens_on else Status.VALID

    @property
    def faces_revocation(self) -> bool:
        return any(each.state in each.PENDING for each in self.revocations.all())

    @property
    def can_be_reinstated(self) -> bool:
        return bool(self.ending) and not self.person.licences.filter(issued_on__gt=self.issued_on).exists()

    @property
    def is_current(self) -> bool:
        return self.status in {Status.VALID, Status.RENEWABLE}

    @property
    def tone(self) -> str:
        return self.TONES.get(self.status, "plain")


class Term(Tracked):
    licence = models.ForeignKey(Licence, models.PROTECT, related_name="terms")
    first_day = models.DateField(_("First day"))
    last_day = models.DateField(_("Last day"))

    class Meta:
        ordering = ["first_day"]

    def __str__(self) -> str:
        return f"{self.first_day} – {self.last_day}"


def new_check_key() -> str:
    return secrets.token_urlsafe(16)


class LicenceCopy(Tracked):
    """The sheet of paper (form 1), with its entries as printed. A licence has one that is not replaced."""

    licence = models.ForeignKey(Licence, models.PROTECT, related_name="copies")
    # None for the copy that an imported holder already has.
    application = models.OneToOneField(
        "licensing.Application", models.PROTECT, null=True, blank=True, related_name="copy"
    )
    issued_on = models.DateField()
    expires_on = models.DateField()
    name = models.CharField(max_length=60)
    born_on = models.DateField()
    domicile = models.CharField(max_length=60, blank=True)
    issuer = models.TextField(blank=True)
    # In its QR code. It is random, so that one licence's check leads to no other's.
    check_key = models.CharField(max_length=30, unique=True, default=new_check_key, editable=False)
    replaced_on = models.DateField(null=True, blank=True)
    is_lost = models.BooleanField(default=False)
    return_due_on = models.DateField(_("To be returned by"), null=True, blank=True, db_index=True)
    returned_on = models.DateField(_("Returned on"), null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Printed licence")

    def __str__(self) -> str:
        return str(self.licence)

    @property
    def can_be_returned(self) -> bool:
        """The Ordinance does not ask for an expired licence back, but one may be handed in."""
        return not self.returned_on and (bool(self.return_due_on) or not (self.is_lost or self.licence.is_current))


class RenewalReminder(Owned):
    class Stage(models.TextChoices):
        OPENED = "opened", _("The renewal window has opened")
        CLOSING = "closing", _("The renewal window is closing")

    licence = models.ForeignKey(Licence, models.PROTECT, related_name="reminders")
    expires_on = models.DateField()
    stage = models.CharField(_("Which reminder"), max_length=10, choices=Stage)
    is_mailed = models.BooleanField(default=False)
    printed_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["licence", "expires_on", "stage"], name="remind_once")]

    def __str__(self) -> str:
        return self.get_stage_display()

    @property
    def sent_on(self) -> date:
        return timezone.localdate(self.created_at)

    @property
    def window_opens_on(self) -> date:
        return rules.renewal_opens(self.expires_on)
