from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.cases.models.case import Case
from apps.core.forms import not_in_future
from apps.core.models import Attachment, Located, Owned, Searchable, Tracked, User


class Intensity(models.IntegerChoices):
    """The six-point scale (6段階臭気強度表示法)."""

    NONE = 0, _("0: No odor")
    BARELY = 1, _("1: Barely noticeable")
    WEAK = 2, _("2: Weak, but one can tell what it is")
    EASY = 3, _("3: Easily noticed")
    STRONG = 4, _("4: Strong")
    INTENSE = 5, _("5: Overpowering")


class Visit(Located, Tracked):
    """A voluntary call at the place. An inspection under Act 20 is recorded by enforcement."""

    class Bearing(models.IntegerChoices):
        N = 0, pgettext_lazy("bearing", "North")
        NE = 45, pgettext_lazy("bearing", "North-east")
        E = 90, pgettext_lazy("bearing", "East")
        SE = 135, pgettext_lazy("bearing", "South-east")
        S = 180, pgettext_lazy("bearing", "South")
        SW = 225, pgettext_lazy("bearing", "South-west")
        W = 270, pgettext_lazy("bearing", "West")
        NW = 315, pgettext_lazy("bearing", "North-west")

    class Wind(models.TextChoices):
        CALM = "calm", pgettext_lazy("wind", "Calm: smoke rises straight")
        LIGHT = "light", pgettext_lazy("wind", "Light: felt on the face")
        MODERATE = "moderate", pgettext_lazy("wind", "Moderate: twigs move")
        STRONG = "strong", pgettext_lazy("wind", "Strong: branches sway")

    TEXTS = ("smell", "spoke_to", "advice", "findings")

    case = models.ForeignKey(Case, models.PROTECT, related_name="visits")
    visited_at = models.DateTimeField(_("Time of the visit"), validators=[not_in_future])
    intensity = models.PositiveSmallIntegerField(_("How strong it was"), choices=Intensity, null=True, blank=True)
    smell = models.CharField(_("What it smelled of"), max_length=200, blank=True)
    wind = models.CharField(_("Strength of the wind"), max_length=10, choices=Wind, blank=True)
    wind_from_deg = models.PositiveSmallIntegerField(_("Wind blew from"), choices=Bearing, null=True, blank=True)
    spoke_to = models.CharField(
        _("Whom you spoke to"),
        max_length=200,
        blank=True,
        help_text=_("For a complainant, write “the complainant”: every role can read this."),
    )
    advice = models.TextField(_("What you advised"), blank=True, max_length=10_000)
    findings = models.TextField(_("What else you found"), blank=True, max_length=10_000)

    class Meta:
        ordering = ["-visited_at"]
        verbose_name = _("Visit")

    def __str__(self) -> str:
        return f"{self.case_id} {self.visited_at:%Y-%m-%d}"


class Entry(Searchable, Owned):
    """A line of a case's timeline. Higher apps write theirs through `services.write`."""

    class Kind(models.TextChoices):
        EVENT = "event", pgettext_lazy("entry", "Event")
        NOTE = "note", pgettext_lazy("entry", "Note")
        CALL = "call", pgettext_lazy("entry", "Call")
        VISIT = "visit", pgettext_lazy("entry", "Visit")

    INDEXED_KEYS = ("search_text",)

    case = models.ForeignKey(Case, models.PROTECT, related_name="entries")
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.EVENT)
    at = models.DateTimeField()
    # False where only the day is known.
    has_time = models.BooleanField(default=True)
    by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    # The program's own sentence, in both languages. It never names a complainant.
    summary = models.JSONField()
    # What a person typed.
    body = models.TextField(blank=True)
    url = models.CharField(max_length=200, blank=True)
    visit = models.OneToOneField(Visit, models.PROTECT, null=True, blank=True, related_name="entry")
    attachments = models.ManyToManyField(Attachment, blank=True, related_name="+")

    class Meta:
        ordering = ["-at", "-pk"]
        verbose_name = _("Timeline entry")

    def __str__(self) -> str:
        return self.summary["en"]

    def get_absolute_url(self) -> str:
        return f"{self.case.get_absolute_url()}#entry-{self.pk}"

    def searched_texts(self) -> list[object]:
        return [self.body, *(getattr(self.visit, name) for name in Visit.TEXTS if self.visit)]
