from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.models import Organisation, OwnedQuerySet, Searchable, Tracked, User


class DesignationQuerySet(OwnedQuerySet["Designation"]):
    def visible_to(self, user: User) -> Self:
        """A town also sees its prefecture's, from when they are put to the mayors."""
        shared = models.Q(organisation_id=user.organisation.prefecture_id) & ~models.Q(
            state__in=[Designation.State.DRAFT, Designation.State.DISCARDED]
        )
        return self.filter(models.Q(organisation_id=user.organisation_id) | shared)

    def owned_by(self, user: User) -> Self:
        return self.filter(organisation_id=user.organisation_id)


class Designation(Searchable, Tracked):
    """All the zones as one notice leaves them (Act 3, 4 and 6), from its day until the next notice's.

    Once announced it never changes: a change, a lifting or a correction is another designation.
    """

    class Kind(models.TextChoices):
        FIRST = "first", pgettext_lazy("kind of designation", "Designation")
        CHANGE = "change", pgettext_lazy("kind of designation", "Change")
        LIFTING = "lifting", pgettext_lazy("kind of designation", "Lifting")

    class State(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("designation", "Draft")
        CONSULTING = "consulting", pgettext_lazy("designation", "Hearing opinions")
        ANNOUNCED = "announced", pgettext_lazy("designation", "Announced")
        CORRECTED = "corrected", pgettext_lazy("designation", "Replaced by a correction")
        WITHDRAWN = "withdrawn", pgettext_lazy("designation", "Withdrawn")
        DISCARDED = "discarded", pgettext_lazy("designation", "Discarded")

    kind = models.CharField(_("Kind of notice"), max_length=10, choices=Kind, default=Kind.FIRST)
    state = models.CharField(_("State"), max_length=12, choices=State, default=State.DRAFT)
    title = models.CharField(_("Title of the notice"), max_length=200)
    is_transcript = models.BooleanField(_("Entered from a notice that is already published"), default=False)
    reason = models.TextField(_("Reason and notes"), max_length=4000, blank=True)
    notice_number = models.CharField(_("Notice number"), max_length=100, blank=True)
    notice_on = models.DateField(_("Date of the gazette"), null=True, blank=True)
    in_force_on = models.DateField(_("In force from"), null=True, blank=True)
    based_on = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+", editable=False)
    corrects = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="corrections")
    withdrawal_reason = models.TextField(_("Why it was withdrawn"), max_length=2000, blank=True)
    towns = models.ManyToManyField(Organisation, blank=True, related_name="+", verbose_name=_("Towns and villages"))
    boundary = models.JSONField(_("Municipal boundary"), null=True, blank=True, editable=False)

    objects = DesignationQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = [models.F("in_force_on").desc(nulls_first=True), "-pk"]
        verbose_name = pgettext_lazy("record", "Designation")
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "in_force_on"], condition=models.Q(state="announced"), name="one_notice_a_day"
            )
        ]

    def __str__(self) -> str:
        return self.notice_number or self.title

    def get_absolute_url(self) -> str:
        return reverse("areas:designation", args=[self.pk])

    def searched_texts(self) -> list[str]:
        return [self.title, self.notice_number, self.reason]

    @property
    def is_open(self) -> bool:
        """Still being prepared: it governs nothing yet."""
        return self.state in {self.State.DRAFT, self.State.CONSULTING}
