"""Cards, links, reminders and bundles."""

from datetime import date

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.cases.models import Case
from apps.core.forms import not_in_future
from apps.core.models import Attachment, Job, Owned, Tracked, User
from apps.facilities.models import Operator


class InspectorCard(Tracked):
    """Act 20(3); Ordinance 27, form 13. The name, post and signer are those of the day it was issued."""

    holder = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=pgettext_lazy("card", "Holder"))
    number = models.CharField(_("Card number"), max_length=20, editable=False)
    name = models.CharField(max_length=100, editable=False)
    post = models.CharField(max_length=100, blank=True, editable=False)
    signer = models.CharField(max_length=300, editable=False)
    issued_on = models.DateField(pgettext_lazy("card", "Day of issue"), validators=[not_in_future])
    valid_until = models.DateField(pgettext_lazy("card", "Valid until"))
    returned_on = models.DateField(_("Day it was handed in"), null=True, blank=True, validators=[not_in_future])

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Inspector's identity card")

    def __str__(self) -> str:
        return f"{self.number} {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("enforcement:card", args=[self.pk])

    def clean(self) -> None:
        for name in ("valid_until", "returned_on"):
            if self.issued_on and (day := getattr(self, name)) and day < self.issued_on:
                raise ValidationError({name: _("This cannot be before the day of issue.")})

    def covers(self, day: date) -> bool:
        return self.issued_on <= day <= min(self.valid_until, self.returned_on or date.max)

    @property
    def is_valid(self) -> bool:
        return not self.returned_on and self.covers(timezone.localdate())


class OperatorLink(Owned):
    """Lets one operator into its own part of one case. Only the secret's hash is kept."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="operator_links")
    operator = models.ForeignKey(Operator, models.PROTECT, related_name="+")
    sha256 = models.CharField(max_length=64, unique=True)
    made_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    expires_on = models.DateField()
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Operator's private link")

    def __str__(self) -> str:
        return self.operator.name

    @property
    def is_valid(self) -> bool:
        return not self.revoked_at and timezone.localdate() <= self.expires_on


class Subscription(Owned):
    """How one member of staff is reminded of deadlines. Someone without a row gets the mail and has no feed."""

    user = models.OneToOneField(User, models.CASCADE, related_name="+")
    wants_mail = models.BooleanField(default=True)
    mailed_on = models.DateField(null=True, blank=True)
    feed_sha256 = models.CharField(max_length=64, blank=True, db_index=True)
    feed_made_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return self.user.name

    @property
    def has_feed(self) -> bool:
        """Resetting a password or a second factor ends it, as whoever broke in may have made it."""
        reset_at = self.user.access_reset_at
        return bool(self.feed_sha256 and self.feed_made_at and (reset_at is None or reset_at < self.feed_made_at))


class Bundle(Owned):
    """A case's file as one download. It is a copy, so it is removed after a few days, or on an erasure."""

    class Form(models.TextChoices):
        FULL = "full", _("The whole file")
        DISCLOSURE = "disclosure", _("For a disclosure request")

    case = models.ForeignKey(Case, models.PROTECT, related_name="bundles")
    form = models.CharField(max_length=10, choices=Form)
    made_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    # For disclosure: the key of each text and file that the officer let through, with the text as they left it.
    confirmed = models.JSONField(default=dict, blank=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")
    file = models.ForeignKey(Attachment, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Case bundle")

    def __str__(self) -> str:
        return self.get_form_display()

    def get_absolute_url(self) -> str:
        return reverse("enforcement:bundles", args=[self.case_id])
