from collections.abc import Iterable
from copy import copy
from datetime import date

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.contracts.models.contractor import Contractor, Credential
from apps.contracts.models.work import Line, Work, lines_from
from apps.contracts.money import AT_MOST, Price, tax_percent
from apps.core.forms import not_in_future
from apps.core.models import Attachment, Searchable, Tracked, User
from apps.letters.models import Letter

FIRST_YEAR, LAST_YEAR = 1972, 2200


class Budget(Tracked):
    fiscal_year = models.PositiveSmallIntegerField(
        _("Fiscal year"), validators=[MinValueValidator(FIRST_YEAR), MaxValueValidator(LAST_YEAR)]
    )
    total_yen = models.PositiveIntegerField(_("Budget for entrusted measurement (yen, with tax)"), validators=AT_MOST)

    class Meta:
        ordering = ["-fiscal_year"]
        verbose_name = _("Budget")
        constraints = [models.UniqueConstraint(fields=["organisation", "fiscal_year"], name="one_budget_a_year")]

    def __str__(self) -> str:
        return str(self.fiscal_year)


class Contract(Tracked, Searchable):
    """Its terms as they stand, with every amendment. Its papers keep them as they were."""

    class Pricing(models.TextChoices):
        UNIT = "unit", _("Unit prices")
        LUMP_SUM = "lump-sum", _("Lump sum")

    class State(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("contract", "Draft")
        CONCLUDED = "concluded", pgettext_lazy("contract", "Concluded")
        CANCELLED = "cancelled", pgettext_lazy("contract", "Cancelled")
        ABANDONED = "abandoned", pgettext_lazy("contract", "Abandoned")

    number = models.CharField(_("Contract number"), max_length=20, editable=False)
    title = models.CharField(_("Name of the work"), max_length=150)
    contractor = models.ForeignKey(Contractor, models.PROTECT, related_name="contracts", verbose_name=_("Contractor"))
    officer = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Officer in charge"))
    fiscal_year = models.PositiveSmallIntegerField(_("Fiscal year"), editable=False)
    first_day = models.DateField(_("First day of the contract"))
    last_day = models.DateField(_("Last day of the contract"))
    pricing = models.CharField(_("Pricing"), max_length=10, choices=Pricing, default=Pricing.UNIT)
    lines_json = models.JSONField(default=list, editable=False)
    net_yen = models.PositiveIntegerField(_("Amount before tax (yen)"), validators=AT_MOST)
    special_terms = models.TextField(
        _("Special terms"), max_length=4000, blank=True, help_text=_("Printed in the contract, after its clauses.")
    )
    reason_for_choice = models.TextField(
        _("Why this contractor"),
        max_length=2000,
        blank=True,
        help_text=_("Needed unless it gave the lowest of two or more quotations."),
    )
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.DRAFT, editable=False)
    concluded_on = models.DateField(_("Concluded on"), null=True, blank=True)
    cancelled_on = models.DateField(_("The contract was cancelled on"), null=True, blank=True)
    signed_copy = models.ForeignKey(
        Attachment, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Signed contract")
    )
    renews = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="renewals", editable=False)

    class Meta:
        ordering = ["-fiscal_year", "-pk"]
        verbose_name = _("Contract")

    def __str__(self) -> str:
        return f"{self.number} {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("contracts:contract", args=[self.pk])

    def searched_texts(self) -> Iterable[object]:
        return self.number, self.title

    @property
    def lines(self) -> list[Line]:
        return lines_from(self.lines_json)

    @property
    def works(self) -> list[Work]:
        return [work for work in Work if any(line.work == work for line in self.lines)]

    @property
    def price(self) -> Price:
        """At the rate of the day by which the work is complete."""
        return Price(self.net_yen, tax_percent(self.last_day))

    @property
    def is_lump_sum(self) -> bool:
        return self.pricing == self.Pricing.LUMP_SUM

    @property
    def has_unit_prices(self) -> bool:
        return not self.is_lump_sum

    @property
    def is_draft(self) -> bool:
        return self.state == self.State.DRAFT

    @property
    def is_concluded(self) -> bool:
        return self.state == self.State.CONCLUDED

    @property
    def has_run_out(self) -> bool:
        return self.is_concluded and self.last_day < timezone.localdate()

    @property
    def needs_statutory_clauses(self) -> bool:
        """Ordinance 9(1). The same contracts are reported to the Minister under 9(2)."""
        return Work.ODOR_INDEX in self.works and not self.contractor.is_public

    @property
    def stage(self) -> str:
        return str(pgettext_lazy("contract", "Term ended") if self.has_run_out else self.get_state_display())

    @property
    def tone(self) -> str:
        tones = {"draft": "warn", "concluded": "good", "cancelled": "bad"}
        return "plain" if self.has_run_out else tones.get(self.state, "plain")


class Quotation(Tracked):
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="quotations", editable=False)
    contractor = models.ForeignKey(Contractor, models.PROTECT, related_name="+", verbose_name=_("Contractor"))
    quoted_on = models.DateField(_("Day of the quotation"), validators=[not_in_future])
    net_yen = models.PositiveIntegerField(_("Amount before tax (yen)"), validators=AT_MOST)
    file = models.ForeignKey(Attachment, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["net_yen", "pk"]
        verbose_name = _("Quotation")
        constraints = [models.UniqueConstraint(fields=["contract", "contractor"], name="one_quotation_from_each")]

    def __str__(self) -> str:
        return str(self.contractor)


class Paper(Tracked):
    """A letter about a contract, with what it decides."""

    class Kind(models.TextChoices):
        CONTRACT = "contract", _("Conclusion of the contract")
        AMENDMENT = "amendment", _("Amendment of the contract")
        DEMAND = "demand", _("Demand for the contractor's report")
        CANCELLATION = "cancellation", _("Cancellation of the contract")
        MINISTER = "minister", _("Report to the Minister")

    class Ground(models.TextChoices):
        INELIGIBLE = "ineligible", _("The contractor is no longer qualified")
        MISCONDUCT = "misconduct", _("Misconduct in the entrusted measurement")
        OTHER = "other", _("Another breach, or by agreement")

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="papers", editable=False)
    letter = models.OneToOneField(Letter, models.PROTECT, related_name="+", editable=False)
    kind = models.CharField(_("Kind of paper"), max_length=20, choices=Kind, editable=False)
    # Why it is amended or cancelled, or what is to be reported.
    body = models.TextField(pgettext_lazy("contract paper", "Text"), max_length=4000, blank=True)
    # An amendment's new `last_day`, `net_yen` and `lines_json`.
    terms = models.JSONField(null=True, blank=True, editable=False)
    due_on = models.DateField(_("Answer by"), null=True, blank=True)
    ground = models.CharField(_("Ground for cancelling"), max_length=20, choices=Ground, blank=True)
    judge = models.ForeignKey(
        Credential, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("The judge concerned")
    )
    answer = models.TextField(_("The contractor's answer"), max_length=10_000, blank=True)
    answered_on = models.DateField(_("Day of the answer"), null=True, blank=True, validators=[not_in_future])
    answer_file = models.ForeignKey(Attachment, models.PROTECT, null=True, blank=True, related_name="+")
    reached_licensing = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("Paper about a contract")

    def __str__(self) -> str:
        return self.get_kind_display()

    def get_absolute_url(self) -> str:
        return reverse("contracts:paper", args=[self.pk])

    def amended_contract(self) -> Contract:
        """An unsaved copy of the contract, with this amendment's terms."""
        amended, terms = copy(self.contract), self.terms or {}
        amended.last_day = date.fromisoformat(terms["last_day"])
        amended.net_yen, amended.lines_json = terms["net_yen"], terms["lines_json"]
        return amended

    @property
    def steps_url(self) -> str:
        return f"{self.get_absolute_url()}letter/"

    @property
    def is_signed_by_both(self) -> bool:
        return self.kind in {self.Kind.CONTRACT, self.Kind.AMENDMENT}

    @property
    def is_withdrawn(self) -> bool:
        return self.letter.state == Letter.State.WITHDRAWN

    @property
    def awaits_answer(self) -> bool:
        is_out = self.kind == self.Kind.DEMAND and self.letter.is_issued and not self.is_withdrawn
        return is_out and not self.answered_on


class Invoice(Tracked):
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="invoices", editable=False)
    number = models.CharField(_("Invoice number"), max_length=50)
    received_on = models.DateField(_("Day the invoice came"), validators=[not_in_future])
    total_yen = models.PositiveIntegerField(_("Amount billed (yen, with tax)"), validators=AT_MOST)
    tax_yen = models.PositiveIntegerField(_("Consumption tax"), editable=False)
    paid_on = models.DateField(_("Day of payment"), null=True, blank=True, validators=[not_in_future])
    is_struck_out = models.BooleanField(_("Struck out"), default=False)

    class Meta:
        ordering = ["received_on", "pk"]
        verbose_name = _("Invoice")

    def __str__(self) -> str:
        return self.number

    @property
    def net_yen(self) -> int:
        return self.total_yen - self.tax_yen
