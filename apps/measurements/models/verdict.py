from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.areas.models import Designation, LocalRule
from apps.core.models import OwnedQuerySet, User
from apps.measurements.models.base import Evidence, ExactField
from apps.measurements.models.measurement import Measurement
from apps.measurements.wording import amount, mark_choices, result_choices
from odorcalc import Reading, Standards
from odorcalc.validity import Check

TONES = {"complies": "good", "exceeds": "bad", "undecided": "warn", "no-standard": "plain"}


class VerdictQuerySet(OwnedQuerySet["Verdict"]):
    def current(self) -> Self:
        return self.filter(ended_at=None)

    def statutory(self) -> Self:
        return self.filter(local_rule=None)

    def with_sample(self) -> Self:
        return self.select_related("measurement__sample__facility", "measurement__sample__case")


class Verdict(Evidence):
    """A measurement against the Act's standards, or against one local rule. It keeps all that it was made from."""

    SET_LATER = frozenset({"ended_at", "seen_at", "seen_by"})

    measurement = models.ForeignKey(Measurement, models.PROTECT, related_name="verdicts")
    designation = models.ForeignKey(Designation, models.PROTECT, null=True, blank=True, related_name="+")
    local_rule = models.ForeignKey(LocalRule, models.PROTECT, null=True, blank=True, related_name="+")
    inputs = models.JSONField()
    fingerprint = models.CharField(max_length=64, help_text="Of the part of `inputs` that can bear on the verdict.")

    result = models.CharField(_("Verdict"), max_length=12, choices=result_choices)
    value = ExactField(_("Measured value"), help_text="In the limit's unit.")
    limit = ExactField(_("Limit"), null=True, blank=True)
    unit = models.CharField(_("Unit"), max_length=10, blank=True)
    article = models.JSONField(_("Article"))
    mark = models.CharField(max_length=15, choices=mark_choices)
    trace = models.JSONField()
    checks = models.JSONField(help_text="What makes the measurement valid, and whether it was so.")
    is_valid = models.BooleanField()
    is_qualified = models.BooleanField(help_text="Whether the Act let the measurer do this work.")

    version = models.PositiveSmallIntegerField(default=1)
    replaces = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="successor")
    reasons = models.JSONField(default=list, blank=True, help_text="Why this version was made.")
    is_changed = models.BooleanField(default=False, help_text="Whether it says something else than the one before.")
    ended_at = models.DateTimeField(null=True, blank=True, help_text="When it ceased to be the current verdict.")
    seen_at = models.DateTimeField(null=True, blank=True)
    seen_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")

    objects = VerdictQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["pk"]
        verbose_name = _("Verdict")
        constraints = [
            models.UniqueConstraint(
                fields=["measurement"],
                condition=models.Q(ended_at=None, local_rule=None),
                name="one_current_verdict_under_the_act",
            ),
            models.UniqueConstraint(
                fields=["measurement", "local_rule"],
                condition=models.Q(ended_at=None),
                name="one_current_verdict_under_a_local_rule",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.measurement}: {self.get_result_display()}"

    def get_absolute_url(self) -> str:
        return reverse("measurements:verdict", args=[self.pk])

    @property
    def is_current(self) -> bool:
        return self.ended_at is None

    @property
    def latest(self) -> "Verdict":
        """The newest version. It is not current where the measurement was voided, or waits to be judged again."""
        return self.successor.latest if not self.is_current and hasattr(self, "successor") else self

    @property
    def exceeds(self) -> bool:
        return self.result == "exceeds"

    @property
    def tone(self) -> str:
        return TONES[self.result]

    @property
    def cautions(self) -> list[StrOrPromise]:
        """What has to be said wherever its result is."""
        said = (
            (self.is_provisional, _("Provisional")),
            (not self.is_valid, _("Invalid measurement")),
            (not self.is_qualified, _("Measurer not qualified")),
            (self.measurement.discrepancy, _("Differs from its raw data")),
        )
        return [words for applies, words in said if applies]

    @property
    def summary(self) -> str:
        told = _("%(result)s (limit %(limit)s)") if self.limit is not None else "%(result)s"
        return " / ".join(
            [told % {"result": self.get_result_display(), "limit": self.limit_display}, *map(str, self.cautions)]
        )

    @property
    def is_provisional(self) -> bool:
        return self.mark == "provisional"

    @property
    def value_display(self) -> str:
        return amount(self.value, self.unit, less_than=self.inputs["reading"].get("less_than", False))

    @property
    def limit_display(self) -> str:
        return amount(self.limit, self.unit)

    @property
    def reading(self) -> Reading:
        return Reading.parse(self.inputs["reading"])

    @property
    def standards(self) -> Standards | None:
        return Standards.parse(self.inputs["standards"]) if self.inputs["standards"] else None

    @property
    def point(self) -> tuple[float, float] | None:
        """Latitude and longitude of the place by which it was judged."""
        return tuple(self.inputs["point"]) if self.inputs["point"] else None

    @property
    def zone_name(self) -> str:
        return self.inputs["zone"]

    @property
    def notice_number(self) -> str:
        return self.inputs["notice"]

    @property
    def ordinance(self) -> str:
        """The local rule's name. Empty under the Act."""
        return self.inputs["ordinance"]

    @property
    def failed_checks(self) -> list[Check]:
        return [check for check in self.checks if check["met"] is False]

    @property
    def has_unchecked(self) -> bool:
        return any(check["met"] is None for check in self.checks)
