from decimal import Decimal

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.models import Searchable, Tracked, User
from apps.licensing.marking import SUBJECTS
from apps.licensing.models.kinds import TEST_CHOICES, Kind

PERCENT = [MinValueValidator(0), MaxValueValidator(100)]


def usual_maxima() -> list[int]:
    return [100] * len(SUBJECTS)


class Sitting(Searchable, Tracked):
    class State(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("sitting", "Being prepared")
        ANNOUNCED = "announced", pgettext_lazy("sitting", "Announced")
        MARKED = "marked", pgettext_lazy("sitting", "Results await approval")
        PUBLISHED = "published", pgettext_lazy("sitting", "Results published")
        CANCELLED = "cancelled", pgettext_lazy("sitting", "Cancelled")

    TONES = {"announced": "info", "marked": "warn", "published": "good"}

    kind = models.CharField(_("Examination or smell test"), max_length=20, choices=TEST_CHOICES)
    title = models.CharField(_("Name of the sitting"), max_length=100)
    held_on = models.DateField(_("Day of the sitting"))
    closes_on = models.DateField(_("Closing date"), help_text=_("The last day on which to apply."))
    apply_to = models.CharField(_("Where applications are sent"), max_length=200)
    guidance = models.TextField(
        _("Guidance for candidates"), blank=True, max_length=600, help_text=_("Printed on the notice and the tickets.")
    )
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.DRAFT)
    announced_on = models.DateField(_("Published in the Official Gazette on"), null=True, blank=True)
    gazette = models.CharField(_("Issue of the Official Gazette"), max_length=100, blank=True)
    # In the order of `marking.SUBJECTS`.
    maxima = models.JSONField(_("Full marks"), default=usual_maxima)
    overall_percent = models.DecimalField(
        _("Pass mark overall (%)"), max_digits=4, decimal_places=1, default=Decimal(70), validators=PERCENT
    )
    subject_percent = models.DecimalField(
        _("Pass mark in each subject (%)"), max_digits=4, decimal_places=1, default=Decimal(33), validators=PERCENT
    )
    marked_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    approved_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    published_on = models.DateField(_("Results published on"), null=True, blank=True)
    remark = models.TextField(_("Why it was sent back or cancelled"), blank=True)

    class Meta:
        ordering = ["-held_on", "-pk"]
        verbose_name = _("Sitting")

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("licensing:sitting", args=[self.pk])

    def clean(self) -> None:
        if self.held_on and self.closes_on and self.closes_on > self.held_on:
            raise ValidationError({"closes_on": _("The closing date cannot be after the sitting.")})

    def searched_texts(self) -> list[str]:
        return [self.title]

    @property
    def is_examination(self) -> bool:
        return self.kind == Kind.EXAMINATION

    @property
    def is_editable(self) -> bool:
        return self.state in {self.State.DRAFT, self.State.ANNOUNCED}

    @property
    def takes_results(self) -> bool:
        return self.state == self.State.ANNOUNCED and self.held_on <= timezone.localdate()

    @property
    def version(self) -> str:
        return str(self.updated_at.timestamp())

    @property
    def tone(self) -> str:
        return self.TONES.get(self.state, "plain")


class Venue(Tracked):
    sitting = models.ForeignKey(Sitting, models.PROTECT, related_name="venues")
    name = models.CharField(_("Venue"), max_length=100)
    address = models.CharField(_("Address"), max_length=200)
    starts_at = models.TimeField(_("Starting time"))
    seats = models.PositiveIntegerField(_("Seats"), validators=[MinValueValidator(1), MaxValueValidator(99_999)])
    # Kept under the office's lock, so that taking a seat costs the same however many are taken.
    taken = models.PositiveIntegerField(default=0, editable=False)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("Venue")
        constraints = [models.CheckConstraint(condition=models.Q(taken__lte=models.F("seats")), name="no_overbooking")]

    def __str__(self) -> str:
        return self.name

    @property
    def seats_left(self) -> int:
        return self.seats - self.taken
