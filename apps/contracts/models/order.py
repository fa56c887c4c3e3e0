from collections.abc import Iterable
from datetime import date
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.cases.models import Case
from apps.contracts.models.contract import Contract, Invoice
from apps.contracts.models.contractor import Credential
from apps.contracts.models.monitoring import MonitoringPoint
from apps.contracts.models.work import Line, Work, lines_from, net_of
from apps.contracts.money import Price, tax_percent
from apps.core.models import Attachment, Owned, OwnedQuerySet, Searchable, Tracked, User
from apps.facilities.models import Facility
from apps.measurements.models import Measurement
from apps.measurements.wording import kind_choices
from apps.panels.models import PanelTest
from apps.uploads.models import Upload

STEPS = [
    pgettext_lazy("order step", "Order"),
    pgettext_lazy("order step", "Schedule"),
    pgettext_lazy("order step", "Delivery"),
    pgettext_lazy("order step", "Inspection"),
    pgettext_lazy("order step", "Payment"),
]


class WorkOrderQuerySet(OwnedQuerySet["WorkOrder"]):
    def visible_to(self, user: User) -> Self:
        """The municipality's staff, and those of the laboratory that the contractor signs in as."""
        own = user.organisation_id
        return self.filter(models.Q(organisation=own) | models.Q(contract__contractor__laboratory=own))

    def open(self) -> Self:
        return self.filter(state__in=WorkOrder.OPEN)

    def standing(self) -> Self:
        return self.exclude(state=WorkOrder.State.CANCELLED)


class WorkOrder(Tracked, Searchable):
    class State(models.TextChoices):
        ORDERED = "ordered", pgettext_lazy("work order", "Ordered")
        SCHEDULED = "scheduled", pgettext_lazy("work order", "Scheduled")
        DELIVERED = "delivered", pgettext_lazy("work order", "Delivered")
        RETURNED = "returned", pgettext_lazy("work order", "Returned")
        ACCEPTED = "accepted", pgettext_lazy("work order", "Accepted")
        CANCELLED = "cancelled", pgettext_lazy("work order", "Cancelled")

    WITH_CONTRACTOR = (State.ORDERED, State.SCHEDULED, State.RETURNED)
    OPEN = (*WITH_CONTRACTOR, State.DELIVERED)

    number = models.CharField(_("Order number"), max_length=20, editable=False)
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="orders", verbose_name=_("Contract"))
    facility = models.ForeignKey(Facility, models.PROTECT, related_name="+", verbose_name=_("Facility"))
    case = models.ForeignKey(Case, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Case"))
    point = models.ForeignKey(MonitoringPoint, models.PROTECT, null=True, blank=True, related_name="orders")
    placed_by = models.ForeignKey(User, models.PROTECT, related_name="+", editable=False)
    work = models.CharField(_("What is measured"), max_length=20, choices=Work)
    kinds = models.JSONField(default=list, help_text="Kinds of sample.")
    lines_json = models.JSONField(default=list, editable=False)
    judge = models.ForeignKey(
        Credential, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Odor judge")
    )
    instructions = models.TextField(
        _("Instructions to the contractor"),
        max_length=4000,
        blank=True,
        help_text=_("Points, substances, and hours when it smells. Write nothing about who complained."),
    )
    ordered_on = models.DateField(_("Day of the order"), editable=False)
    planned_on = models.DateField(_("Day of sampling"))
    planned_time = models.TimeField(_("Time of sampling"), null=True, blank=True)
    due_on = models.DateField(_("Results due by"))
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.ORDERED, editable=False)
    accepted_on = models.DateField(_("Day of acceptance"), null=True, blank=True)
    why_cancelled = models.TextField(_("Why it is cancelled"), max_length=1000, blank=True)
    invoice = models.ForeignKey(
        Invoice, models.PROTECT, null=True, blank=True, related_name="orders", verbose_name=_("Invoice")
    )

    objects = WorkOrderQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Work order")

    def __str__(self) -> str:
        return _("Work order %(number)s") % {"number": self.number}

    def get_absolute_url(self) -> str:
        return reverse("contracts:order", args=[self.pk])

    def url_for(self, user: User) -> str:
        is_own = user.organisation_id == self.organisation_id
        return self.get_absolute_url() if is_own else reverse("contracts:contractor_order", args=[self.pk])

    def searched_texts(self) -> Iterable[object]:
        return self.number, self.facility.name

    @property
    def lines(self) -> list[Line]:
        return lines_from(self.lines_json)

    @property
    def price(self) -> Price:
        return Price(net_of(self.lines), tax_percent(self.accepted_on or self.due_on))

    @property
    def kind_names(self) -> str:
        """Lazy, so that it can be said in both languages."""
        return lazy(lambda: " / ".join(str(label) for kind, label in kind_choices() if kind in self.kinds), str)()

    @property
    def needs_judge(self) -> bool:
        return self.work == Work.ODOR_INDEX and not self.contract.contractor.is_public

    @property
    def is_open(self) -> bool:
        return self.state in self.OPEN

    @property
    def is_with_contractor(self) -> bool:
        return self.state in self.WITH_CONTRACTOR

    @property
    def awaits_officer(self) -> bool:
        return self.state == self.State.DELIVERED

    @property
    def is_overdue(self) -> bool:
        return self.is_with_contractor and self.due_on < timezone.localdate()

    @property
    def officer(self) -> User:
        """Who is told of what happens to it."""
        assignee = self.case.current.assignee if self.case else None
        return next((each for each in (assignee, self.placed_by) if each and each.is_active), self.contract.officer)

    @property
    def stage(self) -> str:
        if self.invoice and self.invoice.paid_on:
            return str(pgettext_lazy("work order", "Paid"))
        return str(pgettext_lazy("work order", "Invoiced") if self.invoice else self.get_state_display())

    @property
    def steps(self) -> list[tuple[object, bool, bool]]:
        """Each step's label, whether it is done, and whether the order is at it."""
        done = {"ordered": 1, "scheduled": 2, "returned": 2, "delivered": 3}.get(self.state, 4)
        done += bool(self.invoice and self.invoice.paid_on)
        return [(label, place < done, place == done) for place, label in enumerate(STEPS)]

    @property
    def tone(self) -> str:
        return {"delivered": "warn", "returned": "bad", "accepted": "good", "cancelled": "plain"}.get(
            self.state, "info"
        )


class DeliveryQuerySet(OwnedQuerySet["Delivery"]):
    def visible_to(self, user: User) -> Self:
        """As its order is, except that one not yet delivered stays with the side that uploaded it."""
        is_sent = ~models.Q(state=Delivery.State.PREVIEW)
        is_own = models.Q(file__uploaded_by__organisation=user.organisation_id)
        return self.filter(is_sent | is_own, order__in=WorkOrder.objects.visible_to(user))


class Delivery(Tracked):
    """A sheet of results. Nothing of it reaches the case until it is accepted, when it becomes an upload."""

    class State(models.TextChoices):
        PREVIEW = "preview", pgettext_lazy("delivery", "Not yet delivered")
        SENT = "sent", pgettext_lazy("work order", "Delivered")
        RETURNED = "returned", pgettext_lazy("work order", "Returned")
        ACCEPTED = "accepted", pgettext_lazy("work order", "Accepted")

    order = models.ForeignKey(WorkOrder, models.PROTECT, related_name="deliveries", editable=False)
    file = models.ForeignKey(Attachment, models.PROTECT, related_name="+", editable=False)
    certificate = models.ForeignKey(Attachment, models.PROTECT, null=True, blank=True, related_name="+")
    judge = models.ForeignKey(
        Credential, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Odor judge")
    )
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.PREVIEW, editable=False)
    sent_at = models.DateTimeField(null=True, blank=True)
    why_returned = models.TextField(_("Why it is returned"), max_length=2000, blank=True)
    upload = models.ForeignKey(Upload, models.PROTECT, null=True, blank=True, related_name="+")

    objects = DeliveryQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Delivery of results")

    def __str__(self) -> str:
        return self.file.name

    def get_absolute_url(self) -> str:
        return reverse("contracts:delivery", args=[self.pk])

    @property
    def tone(self) -> str:
        return {"sent": "warn", "returned": "bad", "accepted": "good"}.get(self.state, "plain")


class OrderTest(Owned):
    """A panel test that a laboratory runs for an order. It is the laboratory's own until it is delivered."""

    order = models.ForeignKey(WorkOrder, models.PROTECT, related_name="tests")
    test = models.OneToOneField(PanelTest, models.PROTECT, related_name="+")
    judge = models.ForeignKey(Credential, models.PROTECT, null=True, blank=True, related_name="+")
    kind = models.CharField(_("Kind of sample"), max_length=10, choices=kind_choices)
    point_name = models.CharField(_("Sampling point"), max_length=200)
    sampled_at = models.DateTimeField(_("Sampled at"))
    duration_s = models.PositiveIntegerField(_("Sampling time (seconds)"), null=True, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.test)

    @property
    def sampled_on(self) -> date:
        return timezone.localdate(self.sampled_at)


class Flag(Tracked):
    """Tells an officer that a contract, an order or a measurement is touched by a lost qualification or misconduct."""

    key = models.CharField(max_length=200, unique=True, help_text="The same finding is raised once.")
    officer = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Officer in charge"))
    contract = models.ForeignKey(Contract, models.PROTECT, null=True, blank=True, related_name="flags")
    order = models.ForeignKey(WorkOrder, models.PROTECT, null=True, blank=True, related_name="flags")
    measurement = models.ForeignKey(Measurement, models.PROTECT, null=True, blank=True, related_name="+")
    summary = models.JSONField()
    settled_on = models.DateField(_("Dealt with on"), null=True, blank=True)
    settlement = models.CharField(_("What was done about it"), max_length=500, blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Qualification alert")

    def __str__(self) -> str:
        sample = self.measurement.sample if self.measurement else None
        return f"{sample.facility} {sample.when} {self.measurement}" if sample else str(self.subject)

    @property
    def subject(self) -> Measurement | WorkOrder | Contract | None:
        return self.measurement or self.order or self.contract
