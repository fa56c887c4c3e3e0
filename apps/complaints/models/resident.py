"""Who complained, and what passes between them and the office."""

import secrets
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases.models import Intensity
from apps.complaints import identity
from apps.complaints.models.complaint import LONGEST_TEXT, Complaint
from apps.complaints.smells import Smell
from apps.core.forms import not_in_future
from apps.core.models import Attachment, Owned, Tracked, User
from apps.core.search import search_key
from apps.letters.models import Letter


class Complainant(Owned):
    """The details given with one complaint. They have no history, so that deleting the row leaves nothing."""

    DETAILS = ("name", "kana", "phone", "email", "home_address")

    complaint = models.OneToOneField(Complaint, models.PROTECT, related_name="complainant", editable=False)
    name = models.CharField(_("Complainant's name"), max_length=100, blank=True)
    kana = models.CharField(_("Name in kana"), max_length=100, blank=True)
    phone = models.CharField(_("Telephone"), max_length=30, blank=True)
    email = models.EmailField(_("Email address"), blank=True)
    home_address = models.CharField(_("Complainant's address"), max_length=200, blank=True)

    name_key = models.TextField(blank=True, editable=False)
    kana_key = models.TextField(blank=True, editable=False)
    phone_key = models.TextField(blank=True, editable=False)

    class Meta:
        verbose_name = _("Complainant")
        indexes = [models.Index(fields=["organisation", "phone_key"])]

    def __str__(self) -> str:
        # Never the name: this is what an error or a log line would print.
        return f"complainant {self.pk}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.fill_search_keys()
        super().save(*args, **kwargs)

    def fill_search_keys(self) -> None:
        self.name_key, self.kana_key = search_key(self.name), search_key(self.kana)
        self.phone_key = identity.phone_key(self.phone)

    @property
    def keys(self) -> set[str]:
        """Two complainants who share one of these may be one person."""
        return {self.name_key, self.kana_key, self.phone_key, self.email.casefold()} - {""}

    @property
    def spellings(self) -> set[str]:
        """What to look for in free text."""
        names = identity.name_spellings(self.name) | identity.name_spellings(self.kana)
        address = self.home_address if any(map(str.isdigit, self.home_address[-8:])) else ""
        return (names | identity.phone_spellings(self.phone) | {self.email, address}) - {""}


def new_token() -> str:
    return secrets.token_urlsafe(24)


class PrivateLink(Owned):
    """The address at which a resident follows a complaint, with no account."""

    complaint = models.OneToOneField(Complaint, models.PROTECT, related_name="link")
    token = models.CharField(max_length=40, unique=True, default=new_token)
    language = models.CharField(max_length=2, default="ja")
    # An ending after this moment is still to be mailed.
    told_until = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"link {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("complaints:follow", args=[self.token])


class Addition(Owned):
    """A line on the private page: the resident's, or a message from the office."""

    class Kind(models.TextChoices):
        NOTE = "note", _("From the resident")
        DIARY = "diary", _("Smell diary")
        MESSAGE = "message", _("From the office")

    complaint = models.ForeignKey(Complaint, models.PROTECT, related_name="additions")
    kind = models.CharField(max_length=10, choices=Kind)
    at = models.DateTimeField(_("Time noticed"), default=timezone.now, validators=[not_in_future])
    intensity = models.PositiveSmallIntegerField(_("How strong it is"), choices=Intensity, null=True, blank=True)
    smell = models.CharField(_("What it smells like"), max_length=20, choices=Smell, blank=True)
    body = models.TextField(max_length=LONGEST_TEXT, blank=True)
    by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    read_at = models.DateTimeField(null=True, blank=True)
    submission_key = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["-at", "-pk"]
        indexes = [models.Index(fields=["organisation", "read_at"])]

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"


class Enclosure(Owned):
    """A resident's photo, or a paper that staff filed with the complaint."""

    complaint = models.ForeignKey(Complaint, models.PROTECT, related_name="enclosures")
    addition = models.ForeignKey(Addition, models.PROTECT, null=True, blank=True, related_name="enclosures")
    attachment = models.OneToOneField(Attachment, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"enclosure {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("complaints:enclosure", args=[self.pk])


class Reply(Tracked):
    """A written answer to the complainant."""

    complaint = models.ForeignKey(Complaint, models.PROTECT, related_name="replies", editable=False)
    letter = models.OneToOneField(Letter, models.PROTECT, related_name="+", editable=False)
    findings = models.TextField(_("What the office found and did"), max_length=LONGEST_TEXT)
    outlook = models.TextField(_("What happens next"), max_length=LONGEST_TEXT, blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Written reply")

    def __str__(self) -> str:
        return str(self._meta.verbose_name)

    def get_absolute_url(self) -> str:
        return reverse("complaints:reply", args=[self.pk])
