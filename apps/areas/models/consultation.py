"""What mayors and governors say to each other about areas: Act 5 and Act 9."""

from datetime import date
from typing import Self

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.areas.models.designation import Designation
from apps.core.models import Organisation, OwnedQuerySet, Searchable, Tracked, User


def check_exchange(asked_field: str, asked_on: date | None, answered_on: date | None, answer: str) -> None:
    for field, day in ((asked_field, asked_on), ("answered_on", answered_on)):
        if day and day > timezone.localdate():
            raise ValidationError({field: _("This day has not come yet. Enter the day on which it happened.")})
    if asked_on and answered_on and answered_on < asked_on:
        raise ValidationError({"answered_on": _("An answer cannot be dated before the question.")})
    if answer and not answered_on:
        raise ValidationError({"answered_on": _("Enter the day of the answer.")})
    if answered_on and not answer:
        raise ValidationError({"answer": _("Enter what was answered, even if it was “no objection”.")})


class OpinionQuerySet(OwnedQuerySet["Opinion"]):
    def visible_to(self, user: User) -> Self:
        asked = models.Q(town_id=user.organisation_id, designation__in=Designation.objects.visible_to(user))
        return self.filter(models.Q(organisation_id=user.organisation_id) | asked)


class Opinion(Tracked):
    """One mayor's opinion on a draft: Act 5."""

    designation = models.ForeignKey(Designation, models.CASCADE, related_name="opinions")
    mayor = models.CharField(_("Whose opinion"), max_length=100)
    town = models.ForeignKey(Organisation, models.PROTECT, null=True, blank=True, related_name="+", editable=False)
    has_jurisdiction = models.BooleanField(_("The area lies in this mayor's town or village"), default=False)
    asked_on = models.DateField(_("Asked on"))
    answered_on = models.DateField(_("Answered on"), null=True, blank=True)
    answer = models.TextField(_("Opinion given"), max_length=4000, blank=True)
    draft_digest = models.CharField(max_length=32, blank=True, editable=False, help_text="The draft that was answered.")

    objects = OpinionQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["pk"]
        verbose_name = _("Mayor's opinion")

    def __str__(self) -> str:
        return self.mayor

    def clean(self) -> None:
        check_exchange("asked_on", self.asked_on, self.answered_on, self.answer)


class AreaRequestQuerySet(OwnedQuerySet["AreaRequest"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(models.Q(organisation_id=user.organisation_id) | models.Q(shared_with=user.organisation_id))


class AreaRequest(Searchable, Tracked):
    """A mayor's request under Act 9, made by this organisation or to it, and its answer."""

    class Asks(models.TextChoices):
        DESIGNATE = "designate", _("To designate a regulated area")
        SET = "set", _("To set standards")
        TIGHTEN = "tighten", _("To tighten standards")
        ACT = "act", _("To make a recommendation or an order")

    requester = models.CharField(_("Requested by"), max_length=100)
    addressee = models.CharField(_("Addressed to"), max_length=100)
    # A town's request to its own prefecture, which then sees and answers it.
    shared_with = models.ForeignKey(Organisation, models.PROTECT, null=True, blank=True, related_name="+")
    asks = models.CharField(_("What is asked"), max_length=10, choices=Asks)
    content = models.TextField(_("The request and its reasons"), max_length=4000)
    requested_on = models.DateField(_("Requested on"))
    answered_on = models.DateField(_("Answered on"), null=True, blank=True)
    answer = models.TextField(_("Answer given"), max_length=4000, blank=True)
    designation = models.ForeignKey(
        Designation, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Notice that it led to")
    )

    objects = AreaRequestQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["-requested_on", "-pk"]
        verbose_name = _("Request under Act 9")

    def __str__(self) -> str:
        return f"{self.requester} → {self.addressee}"

    def get_absolute_url(self) -> str:
        return reverse("areas:request", args=[self.pk])

    def clean(self) -> None:
        check_exchange("requested_on", self.requested_on, self.answered_on, self.answer)

    def searched_texts(self) -> list[str]:
        return [self.requester, self.addressee, self.content, self.answer]
