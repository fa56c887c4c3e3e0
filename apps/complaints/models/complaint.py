from datetime import date, datetime
from functools import cache
from typing import Self

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.cases.models import Case, Intensity
from apps.complaints.grid import GRID_250_M, Point
from apps.complaints.smells import Smell, suggested_substances
from apps.core.forms import not_in_future
from apps.core.links import record_url
from apps.core.models import Located, OwnedQuerySet, Searchable, Tracked, User
from apps.core.search import search_key
from apps.core.text import both
from odorcalc.substances import Substance

LONGEST_TEXT = 4000


class HealthEffect(models.TextChoices):
    HEADACHE = "headache", _("Headache")
    NAUSEA = "nausea", _("Nausea or no appetite")
    IRRITATION = "irritation", _("Sore eyes, nose or throat")
    BREATHING = "breathing", _("Cough or hard breathing")
    SLEEP = "sleep", _("Cannot sleep")
    DAILY_LIFE = "daily_life", _("Cannot open windows or dry laundry")


def validate_health_effects(effects: object) -> None:
    if not isinstance(effects, list) or any(effect not in HealthEffect.values for effect in effects):
        raise ValidationError(_("Give a list of these: %(choices)s.") % {"choices": ", ".join(HealthEffect.values)})


@cache
def smell_names(smell: str) -> list[str]:
    return list(map(str, both(Smell(smell).label).values())) if smell else []


class ComplaintQuerySet(OwnedQuerySet["Complaint"]):
    def waiting(self) -> Self:
        return self.filter(case=None, settled_at=None)

    def with_standing(self, *standings: str) -> Self:
        """A complaint in a merged case stands where the case that took it in does."""
        is_open = models.Q(case__state=Case.State.OPEN)
        merged = Case.objects.filter(state=Case.State.MERGED, pk__in=self.values("case")).select_related("merged_into")
        is_open |= models.Q(case__in=[case.pk for case in merged if case.current.is_open])
        tests: dict[str, models.Q] = {
            Complaint.Standing.WAITING: models.Q(case=None, settled_at=None),
            Complaint.Standing.IN_HAND: is_open,
            Complaint.Standing.FINISHED: models.Q(settled_at__isnull=False) | (models.Q(case__isnull=False) & ~is_open),
        }
        return self.filter(models.Q(*(tests[standing] for standing in standings), _connector=models.Q.OR))


class Complaint(Searchable, Located, Tracked):
    """One report of a smell. Who made it is a `Complainant`, kept apart."""

    class Channel(models.TextChoices):
        PHONE = "phone", pgettext_lazy("channel", "Telephone")
        COUNTER = "counter", pgettext_lazy("channel", "At the counter")
        EMAIL = "email", pgettext_lazy("channel", "Email")
        LETTER = "letter", pgettext_lazy("channel", "Letter or fax")
        COUNCILLOR = "councillor", pgettext_lazy("channel", "A councillor's referral")
        MAYOR = "mayor", pgettext_lazy("channel", "Letter to the mayor")
        OTHER_OFFICE = "other_office", pgettext_lazy("channel", "From another office")
        WEB = "web", pgettext_lazy("channel", "Residents' form")
        OPEN311 = "open311", pgettext_lazy("channel", "An app (Open311)")
        OTHER = "other", pgettext_lazy("channel", "Other")

    class Frequency(models.TextChoices):
        FIRST = "first", pgettext_lazy("frequency", "The first time")
        SOMETIMES = "sometimes", pgettext_lazy("frequency", "Now and then")
        DAILY = "daily", pgettext_lazy("frequency", "Almost every day")
        ALWAYS = "always", pgettext_lazy("frequency", "All the time")

    class Settlement(models.TextChoices):
        ANSWERED = "answered", _("Advice or an explanation was enough")
        REFERRED = "referred", _("Referred to another office")
        WITHDRAWN = "withdrawn", _("The complaint was withdrawn")
        DUPLICATE = "duplicate", _("Entered twice")
        INVALID = "invalid", _("Not a complaint about an odor")
        # Only an import gives this one.
        EARLIER = "earlier", _("Finished before it was imported")

    class Standing(models.TextChoices):
        WAITING = "waiting", pgettext_lazy("complaint", "No case yet")
        IN_HAND = "in_hand", pgettext_lazy("complaint", "In hand")
        FINISHED = "finished", pgettext_lazy("complaint", "Finished")

    # These often give away who complained, so they are guarded as the complainant is.
    PRIVATE_TEXTS = ("address", "description", "suspected_source", "referrer")
    INDEXED_KEYS = ("search_text", "private_search_text")
    # Neither is a complaint that a count should include.
    UNCOUNTED = (Settlement.DUPLICATE, Settlement.INVALID)
    HEALTH_EFFECTS_LABELS = HealthEffect.choices

    number = models.CharField(_("Complaint number"), max_length=20, editable=False)
    former_number = models.CharField(_("Number in the earlier register"), max_length=50, blank=True, editable=False)
    case = models.ForeignKey(
        Case, models.PROTECT, null=True, blank=True, related_name="complaints", verbose_name=_("Case")
    )
    channel = models.CharField(_("How it came"), max_length=20, choices=Channel, default=Channel.PHONE)
    referrer = models.CharField(_("Councillor or office that passed it on"), max_length=200, blank=True)
    received_at = models.DateTimeField(_("Time received"), validators=[not_in_future])
    received_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+", editable=False)
    noticed_at = models.DateTimeField(_("Time noticed"), null=True, blank=True, validators=[not_in_future])
    # False where only the day on which it was noticed is known.
    has_time = models.BooleanField(default=True, editable=False)

    address = models.CharField(_("Where it smells"), max_length=200, blank=True)
    # A name from the address file, never typed words, so that every role may read it.
    district = models.CharField(_("Neighbourhood"), max_length=100, blank=True, editable=False)
    smell = models.CharField(_("What it smells like"), max_length=20, choices=Smell, blank=True)
    intensity = models.PositiveSmallIntegerField(_("How strong it is"), choices=Intensity, null=True, blank=True)
    frequency = models.CharField(_("How often"), max_length=20, choices=Frequency, blank=True)
    health_effects = models.JSONField(
        _("Effects on health and daily life"), default=list, blank=True, validators=[validate_health_effects]
    )
    description = models.TextField(_("What was reported"), max_length=LONGEST_TEXT, blank=True)
    source_kind = models.CharField(_("Kind of source"), max_length=20, choices=Case.Source, default=Case.Source.UNKNOWN)
    suspected_source = models.CharField(_("Where it seems to come from"), max_length=200, blank=True)

    settlement = models.CharField(_("Why it needs no case"), max_length=20, choices=Settlement, blank=True)
    settled_at = models.DateTimeField(null=True, blank=True, editable=False)
    resident_message = models.TextField(_("Message to the complainant"), max_length=LONGEST_TEXT, blank=True)

    anonymised_at = models.DateTimeField(null=True, blank=True, editable=False)
    # Noted when the exact place is given up, as the yearly return counts by it.
    was_in_regulated_area = models.BooleanField(null=True, blank=True, editable=False)
    # The same key twice is the same complaint, sent again.
    submission_key = models.CharField(max_length=64, blank=True, editable=False)
    # What another system gave, and no field here holds. As private as the description.
    extras = models.JSONField(default=dict, blank=True, editable=False)
    private_search_text = models.TextField(blank=True, default="", editable=False)

    objects = ComplaintQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["-received_at", "-pk"]
        verbose_name = _("Complaint")
        constraints = [
            models.UniqueConstraint(fields=["organisation", "number"], name="one_complaint_number"),
            models.UniqueConstraint(
                fields=["organisation", "submission_key"],
                condition=~models.Q(submission_key=""),
                name="one_complaint_for_a_submission",
            ),
        ]
        indexes = [
            # The last four let the map read thousands of points without visiting their rows.
            models.Index(
                fields=["organisation", "-received_at", "-id", "lat", "lon", "smell", "number"],
                name="complaints_newest",
            ),
            models.Index(
                fields=["organisation", "received_at"],
                condition=models.Q(case=None, settled_at=None),
                name="complaints_waiting",
            ),
            models.Index(
                fields=["organisation", "settled_at"], condition=models.Q(case=None), name="complaints_caseless"
            ),
        ]

    def __str__(self) -> str:
        return _("Complaint %(number)s") % {"number": self.number}

    def get_absolute_url(self) -> str:
        return record_url("complaints:detail", self.pk)

    def clean(self) -> None:
        if self.noticed_at and self.received_at and self.received_at < self.noticed_at <= timezone.now():
            message = _("It cannot have been noticed after it was received. Check the two times.")
            raise ValidationError({"noticed_at": message})

    def fill_search_keys(self) -> None:
        super().fill_search_keys()
        self.private_search_text = search_key(*(getattr(self, name) for name in self.PRIVATE_TEXTS))

    def searched_texts(self) -> list[object]:
        return [self.number, self.former_number, self.district, *smell_names(self.smell)]

    @property
    def current_case(self) -> Case | None:
        return self.case.current if self.case else None

    @property
    def ended_at(self) -> datetime | None:
        case = self.current_case
        return case.ended_at if case else self.settled_at

    @property
    def ended_on(self) -> date | None:
        case = self.current_case
        return case.ended_on if case else self.settled_at and timezone.localdate(self.settled_at)

    @property
    def standing(self) -> "Complaint.Standing":
        if self.ended_at:
            return self.Standing.FINISHED
        return self.Standing.IN_HAND if self.case_id else self.Standing.WAITING

    @property
    def tone(self) -> str:
        return {self.Standing.WAITING: "warn", self.Standing.IN_HAND: "info"}.get(self.standing, "plain")

    @property
    def noticed(self) -> object:
        """The moment, or the day where no time is known."""
        return self.noticed_at if self.has_time or not self.noticed_at else timezone.localdate(self.noticed_at)

    @property
    def rough_point(self) -> Point | None:
        return GRID_250_M.blur(self.point) if self.point else None

    @property
    def effect_labels(self) -> list[str]:
        return [str(effect.label) for effect in HealthEffect if effect in self.health_effects]

    @property
    def substances(self) -> list[Substance]:
        return suggested_substances(self.smell)
