from collections.abc import Iterable
from datetime import date

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.models import Attachment, Organisation, Searchable, Tracked

EARLIEST_END = date(1972, 5, 31)


class Contractor(Tracked, Searchable):
    class Kind(models.TextChoices):
        PUBLIC_BODY = "public-body", _("The State or a local government")
        # Ordinance 8 names it for substances. For an odor index, Act 12 treats it as any other corporation.
        AGENCY = "agency", _("An independent administrative agency exempt under Measurement Act 107")
        REGISTERED = "registered", _("A business registered under Measurement Act 107")
        JUDGE = "judge", _("An individual odor judge")
        COMPANY = "company", _("A company with odor judges")

    kind = models.CharField(_("Kind of contractor"), max_length=20, choices=Kind, default=Kind.REGISTERED)
    name = models.CharField(_("Name of the contractor"), max_length=100)
    representative = models.CharField(_("Representative"), max_length=100, blank=True)
    address = models.CharField(_("Address"), max_length=200)
    phone = models.CharField(_("Telephone"), max_length=30, blank=True)
    email = models.EmailField(_("Email address"), blank=True, help_text=_("New and returned orders are told here."))
    # The grant by which this contractor's orders, and nothing else, reach another organisation.
    laboratory = models.ForeignKey(
        Organisation, models.PROTECT, null=True, blank=True, related_name="+", editable=False
    )

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("Contractor")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("contracts:contractor", args=[self.pk])

    def searched_texts(self) -> Iterable[object]:
        return self.name, self.representative, self.address

    @property
    def is_public(self) -> bool:
        return self.kind == self.Kind.PUBLIC_BODY

    @property
    def judges(self) -> list["Credential"]:
        return [each for each in self.credentials.all() if each.is_licence]


class Credential(Tracked):
    """A contractor's registration under the Measurement Act, or the licence of one of its judges."""

    class Kind(models.TextChoices):
        AIR = "air", _("Registration for concentrations in air")
        WATER = "water", _("Registration for concentrations in water")
        LICENCE = "licence", _("Odor judge's licence")

    contractor = models.ForeignKey(Contractor, models.PROTECT, related_name="credentials", editable=False)
    kind = models.CharField(_("Kind of qualification"), max_length=10, choices=Kind)
    judge = models.CharField(_("Odor judge's name"), max_length=100, blank=True)
    number = models.CharField(_("Registration or licence number"), max_length=45)
    valid_from = models.DateField(_("Registered or licensed from"), null=True, blank=True)
    valid_until = models.DateField(_("Registered or licensed until"), null=True, blank=True)
    ended_on = models.DateField(
        _("Ended early on"),
        null=True,
        blank=True,
        help_text=_("The first day on which it no longer held: it was revoked or given up, or the judge left."),
    )
    was_revoked = models.BooleanField(_("It was revoked"), default=False)
    copy = models.ForeignKey(
        Attachment, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Copy of the certificate")
    )

    class Meta:
        ordering = ["pk"]
        verbose_name = _("Qualification")

    def __str__(self) -> str:
        return f"{self.judge or self.get_kind_display()} ({self.number})"

    def clean(self) -> None:
        if self.is_licence and not self.judge:
            raise ValidationError({"judge": _("Enter the judge's name as it stands on the licence.")})
        if self.valid_from and self.valid_until and self.valid_until < self.valid_from:
            raise ValidationError({"valid_until": _("The term ends before it begins. Check both dates.")})
        if self.ended_on and self.ended_on < (self.valid_from or EARLIEST_END):
            raise ValidationError({"ended_on": _("The term ends before it begins. Check both dates.")})
        if self.was_revoked and not self.ended_on:
            raise ValidationError({"ended_on": _("Enter the day of the revocation.")})

    @property
    def is_licence(self) -> bool:
        return self.kind == self.Kind.LICENCE
