from typing import Self

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.links import record_url
from apps.core.models import Located, OwnedQuerySet, Searchable, Tracked, User
from apps.facilities.models import Facility


class CaseQuerySet(OwnedQuerySet["Case"]):
    def open(self) -> Self:
        return self.filter(state=Case.State.OPEN)


class Case(Searchable, Located, Tracked):
    """One source's file."""

    class Source(models.TextChoices):
        BUSINESS = "business", pgettext_lazy("source", "Business site")
        DAILY_LIFE = "daily_life", pgettext_lazy("source", "Daily life")
        OPEN_BURNING = "open_burning", pgettext_lazy("source", "Open burning")
        WATERWAY = "waterway", pgettext_lazy("source", "Waterway")
        UNKNOWN = "unknown", pgettext_lazy("source", "Unknown")

    class State(models.TextChoices):
        OPEN = "open", pgettext_lazy("case", "Open")
        CLOSED = "closed", pgettext_lazy("case", "Closed")
        TRANSFERRED = "transferred", pgettext_lazy("case", "Transferred")
        MERGED = "merged", pgettext_lazy("case", "Merged")

    class Outcome(models.TextChoices):
        IMPROVED = "improved", _("The source made improvements")
        STOPPED = "stopped", _("The source stopped or moved away")
        SETTLED = "settled", _("The parties settled it")
        NO_BREACH = "no_breach", _("Within the standards, and this was explained")
        NOT_CONFIRMED = "not_confirmed", _("No odor or source could be confirmed")
        WITHDRAWN = "withdrawn", _("The complaint was withdrawn")
        OTHER = "other", _("Something else")

    INDEXED_KEYS = ("search_text",)

    number = models.CharField(_("Case number"), max_length=20, editable=False)
    title = models.CharField(
        _("Title of the case"),
        max_length=200,
        blank=True,
        help_text=_("Leave it empty to name the case after its source. Never put a complainant's name here."),
    )
    source_kind = models.CharField(_("Kind of source"), max_length=20, choices=Source, default=Source.UNKNOWN)
    facility = models.ForeignKey(
        Facility, models.PROTECT, null=True, blank=True, related_name="cases", verbose_name=_("Facility")
    )
    address = models.CharField(_("Place of the source"), max_length=200, blank=True)
    assignee = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="cases", verbose_name=_("Officer in charge")
    )
    state = models.CharField(_("State"), max_length=20, choices=State, default=State.OPEN, editable=False)
    opened_on = models.DateField(_("Opened on"))
    ended_on = models.DateField(_("Ended on"), null=True, blank=True)
    # When the ending was recorded, which may be later than `ended_on`.
    ended_at = models.DateTimeField(null=True, blank=True, editable=False)
    outcome = models.CharField(_("Outcome"), max_length=20, choices=Outcome, blank=True)
    resident_message = models.TextField(
        _("Message to the complainants"),
        blank=True,
        max_length=4000,
        help_text=_("They read this on their private page. Leave out anything that the operator told in confidence."),
    )
    transferred_to = models.CharField(_("Transferred to"), max_length=200, blank=True)
    transferred_from = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="+", editable=False
    )
    merged_into = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="merged", editable=False
    )

    objects = CaseQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["-opened_on", "-pk"]
        verbose_name = _("Case")
        constraints = [models.UniqueConstraint(fields=["organisation", "number"], name="one_case_number")]
        indexes = [
            models.Index(fields=["organisation", "-opened_on", "-id"]),
            models.Index(fields=["organisation", "state", "lat"]),
            models.Index(fields=["organisation", "ended_at"]),
            models.Index(fields=["organisation", "state", "-opened_on", "-id"]),
        ]

    def __str__(self) -> str:
        return f"{self.number} {self.title}"

    def get_absolute_url(self) -> str:
        return record_url("cases:detail", self.pk)

    def clean(self) -> None:
        if self.facility and self.source_kind in {self.Source.DAILY_LIFE, self.Source.WATERWAY}:
            raise ValidationError({"facility": _("This kind of source is no facility. Clear one of the two.")})

    def searched_texts(self) -> list[object]:
        return [self.number, self.title, self.address, self.facility]

    @property
    def is_open(self) -> bool:
        return self.state == self.State.OPEN

    @property
    def tone(self) -> str:
        return "info" if self.is_open else "plain"

    @property
    def current(self) -> "Case":
        """The case in which this one's work goes on."""
        return self.merged_into.current if self.merged_into else self

    @property
    def site(self) -> Facility | None:
        """The business site, which alone can be measured, inspected or ordered: Act 7."""
        return self.facility.current if self.facility and self.source_kind == self.Source.BUSINESS else None

    @property
    def place(self) -> tuple[float, float] | None:
        return (self.facility.current.point if self.facility else None) or self.point
