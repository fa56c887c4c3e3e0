from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.models import Owned, OwnedQuerySet, Tracked, User
from apps.measurements.models import Measurement, Sample
from apps.panels.models.panelist import Panelist
from odorcalc.olfactory.method import Answer, allows_unsure


class PanelTestQuerySet(OwnedQuerySet["PanelTest"]):
    def running(self) -> Self:
        return self.filter(state__in=PanelTest.RUNNING)


class PanelTest(Tracked):
    """A panel's test of one sample. It goes set by set: in a set, each panelist still in it smells three bags."""

    class Method(models.TextChoices):
        AMBIENT = "ambient", _("Triangle bag method, ambient air")
        OUTLET = "outlet", _("Triangle bag method, outlet gas")
        WATER = "water", _("Triangle flask method, effluent")

    class State(models.TextChoices):
        BETWEEN = "between", pgettext_lazy("panel test", "Between sets")
        PREPARING = "preparing", pgettext_lazy("panel test", "Preparing a set")
        ANSWERING = "answering", pgettext_lazy("panel test", "Taking answers")
        FINISHED = "finished", pgettext_lazy("panel test", "Finished")
        STOPPED = "stopped", pgettext_lazy("panel test", "Stopped")

    RUNNING = (State.BETWEEN, State.PREPARING, State.ANSWERING)
    METHOD_FOR_KIND = {"boundary": Method.AMBIENT, "outlet": Method.OUTLET, "effluent": Method.WATER}

    sample = models.ForeignKey(
        Sample, models.PROTECT, null=True, blank=True, related_name="panel_tests", verbose_name=_("Sample")
    )
    # A contractor tests a sample that is in no record of its own, and its test makes no measurement.
    outside_sample = models.CharField(max_length=500, blank=True, editable=False)
    outside_url = models.CharField(max_length=200, blank=True, editable=False)
    method = models.CharField(_("Method"), max_length=10, choices=Method)
    tested_on = models.DateField(_("Day of the test"))
    measurer = models.JSONField(editable=False)
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.PREPARING)
    why_stopped = models.JSONField(null=True, blank=True, editable=False)
    measurement = models.OneToOneField(Measurement, models.PROTECT, null=True, blank=True, related_name="panel_test")

    objects = PanelTestQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["-tested_on", "-pk"]
        verbose_name = _("Panel test")
        constraints = [
            models.UniqueConstraint(
                fields=["sample"],
                condition=models.Q(state__in=["between", "preparing", "answering"]),
                name="one_running_panel_test_for_each_sample",
            )
        ]

    def __str__(self) -> str:
        return str(self.sample or self.outside_sample)

    def get_absolute_url(self) -> str:
        return reverse("panels:test", args=[self.pk])

    @property
    def site(self) -> str:
        return self.sample.facility.name if self.sample else self.outside_sample

    @property
    def is_running(self) -> bool:
        return self.state in self.RUNNING

    @property
    def tone(self) -> str:
        return "info" if self.is_running else "plain"

    @property
    def is_ambient(self) -> bool:
        return self.method == self.Method.AMBIENT

    @property
    def uses_flasks(self) -> bool:
        return self.method == self.Method.WATER

    @property
    def allows_unsure(self) -> bool:
        return allows_unsure(self.tested_on)


class Seat(Owned):
    """A panelist in one test, as the register had them when it began."""

    test = models.ForeignKey(PanelTest, models.PROTECT, related_name="seats")
    number = models.PositiveSmallIntegerField()
    panelist = models.ForeignKey(Panelist, models.PROTECT, related_name="seats")
    name = models.CharField(max_length=100)
    born_on = models.DateField()
    screened_on = models.DateField()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["test", "number"], name="one_panelist_in_each_seat")]

    def __str__(self) -> str:
        return f"{self.number}. {self.name}"


class Trial(Owned):
    """Three bags or flasks for one panelist, of which one holds the sample. An answer never changes."""

    BAGS = (1, 2, 3)
    UNSURE = 0

    test = models.ForeignKey(PanelTest, models.PROTECT, related_name="trials")
    seat = models.ForeignKey(Seat, models.PROTECT, related_name="trials")
    set_number = models.PositiveSmallIntegerField()
    dilution = models.PositiveIntegerField()
    odor_bag = models.PositiveSmallIntegerField()
    chosen_bag = models.PositiveSmallIntegerField(null=True, blank=True)
    answered_at = models.DateTimeField(null=True, blank=True)
    entered_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["set_number", "seat__number"]
        constraints = [models.UniqueConstraint(fields=["seat", "set_number"], name="one_trial_a_set_for_each_seat")]

    def __str__(self) -> str:
        return f"{self.seat} ({self.set_number})"

    @property
    def answer(self) -> Answer | None:
        if self.chosen_bag is None:
            return None
        if self.chosen_bag == self.UNSURE:
            return "unsure"
        return "correct" if self.chosen_bag == self.odor_bag else "wrong"
