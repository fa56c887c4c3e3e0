from datetime import date

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.models import Attachment, Searchable, Tracked
from apps.licensing.models.kinds import TEST_CHOICES
from apps.licensing.models.people import PAST_DAY
from apps.licensing.models.sittings import Sitting
from odorcalc.periods import ONE_DAY


class Body(Searchable, Tracked):
    """A corporation's application to be the designated body (Act 13(2)), and the designation that follows."""

    class State(models.TextChoices):
        APPLIED = "applied", pgettext_lazy("body", "Applied")
        DESIGNATED = "designated", pgettext_lazy("body", "Designated")
        REFUSED = "refused", pgettext_lazy("body", "Not designated")
        REVOKED = "revoked", pgettext_lazy("body", "Designation revoked")

    class Form(models.TextChoices):
        ASSOCIATION = "association", _("General incorporated association")
        FOUNDATION = "foundation", _("General incorporated foundation")
        OTHER = "other", _("Another kind of corporation")

    name = models.CharField(_("Name of the corporation"), max_length=100)
    legal_form = models.CharField(_("Kind of corporation"), max_length=12, choices=Form)
    address = models.CharField(_("Address"), max_length=200)
    representative = models.CharField(_("Representative's title and name"), max_length=100)
    pay_to = models.TextField(
        _("How to pay the body"), blank=True, max_length=400, help_text=_("Its bank account, as bills will give it.")
    )
    applied_on = models.DateField(_("Applied on"), validators=PAST_DAY)
    state = models.CharField(_("State"), max_length=12, choices=State, default=State.APPLIED)
    plan_is_sound = models.BooleanField(
        _("Its plan for staff, equipment and methods is fit for the work"), default=False
    )
    has_means = models.BooleanField(_("It has the financial and technical basis for that plan"), default=False)
    accounts_are_apart = models.BooleanField(_("Its plans show this work apart from its other business"), default=False)
    findings = models.TextField(_("What the review found"), blank=True)
    first_day = models.DateField(_("Designated from"), null=True, blank=True)
    last_day = models.DateField(
        _("Designated until"), null=True, blank=True, help_text=_("Leave it empty if no term is set.")
    )
    keeps_licences = models.BooleanField(_("It also issues and renews licences"), default=True)
    conditions = models.TextField(
        _("Conditions of the designation"),
        blank=True,
        help_text=_("On officers, examiners, its rules, reports of results, revocation or other needs: Ordinance 24."),
    )
    announced_on = models.DateField(_("Published in the Official Gazette on"), null=True, blank=True)
    gazette = models.CharField(_("Issue of the Official Gazette"), max_length=100, blank=True)
    revoked_on = models.DateField(_("Designation revoked on"), null=True, blank=True)
    reasons = models.TextField(_("Reasons for the decision"), blank=True)
    decided_on = models.DateField(_("Decided on"), null=True, blank=True)
    decided_by = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Designated body")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("licensing:body", args=[self.pk])

    def searched_texts(self) -> list[str]:
        return [self.name, self.representative]

    @property
    def signature(self) -> str:
        return f"{self.name}\n{self.representative}"

    @property
    def acts_until(self) -> date:
        return min(self.last_day or date.max, self.revoked_on - ONE_DAY if self.revoked_on else date.max)

    @property
    def is_over(self) -> bool:
        return self.acts_until < timezone.localdate()

    @property
    def is_overseen(self) -> bool:
        """A revocation ends the Minister's oversight only on the day that it takes effect."""
        return self.state == self.State.DESIGNATED or (self.state == self.State.REVOKED and not self.is_over)

    @property
    def state_label(self) -> str:
        if self.state == self.State.REVOKED and not self.is_over:
            return str(_("Designated until its revocation takes effect"))
        is_ended = self.state == self.State.DESIGNATED and self.is_over
        return str(_("Its term has ended") if is_ended else self.get_state_display())

    @property
    def tone(self) -> str:
        if self.is_overseen and not self.is_over:
            return "warn" if self.revoked_on else "good"
        return {"applied": "info", "revoked": "bad"}.get(self.state, "plain")


class BodyPaper(Tracked):
    class Kind(models.TextChoices):
        """Ordinance 23(2)."""

        ARTICLES = "articles", _("Articles and certificate of registration")
        OFFICERS = "officers", _("List of officers, with their careers")
        ACCOUNTS = "accounts", _("Last year's inventory and balance sheet")
        PLANS = "plans", _("This year's plan and budget, and plans for five years")
        ORGANISATION = "organisation", _("How the work will be organised")
        STANDARDS = "standards", _("Proof that it meets the standards")

    body = models.ForeignKey(Body, models.PROTECT, related_name="papers")
    kind = models.CharField(_("Kind of paper"), max_length=20, choices=Kind)
    file = models.ForeignKey(Attachment, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.get_kind_display()


class Oversight(Tracked):
    """What passes between the Minister and the body: Act 13(7), 13(8) and 20(2), and Ordinance 24(iv)."""

    class Kind(models.TextChoices):
        RESULTS = "results", _("Results reported to the Minister")
        DEMAND = "demand", _("Report demanded of the body")
        INSPECTION = "inspection", _("Inspection of the body")
        SUSPENSION = "suspension", _("Work suspended")
        REVOCATION = "revocation", pgettext_lazy("body", "Designation revoked")

    class Ground(models.TextChoices):
        STANDARDS = "standards", _("It no longer meets the standards: Act 13(8)(i)")
        FRAUD = "fraud", _("It was designated by wrongful means: Act 13(8)(ii)")
        LEGAL_FORM = "legal_form", _("It is no longer a general incorporated association or foundation: Act 13(7)")
        CONDITION = "condition", _("A condition of the designation provides for it: Ordinance 24(v)")

    body = models.ForeignKey(Body, models.PROTECT, related_name="oversight")
    kind = models.CharField(max_length=12, choices=Kind)
    on = models.DateField(_("Date"))
    # A suspension's last day, or the day by which a report is due.
    until = models.DateField(null=True, blank=True)
    # The part that is suspended. Empty for the whole.
    work = models.CharField(_("Which work"), max_length=20, choices=TEST_CHOICES, blank=True)
    ground = models.CharField(_("Ground in law"), max_length=12, choices=Ground, blank=True)
    heard_on = models.DateField(_("The body was heard on"), null=True, blank=True, validators=PAST_DAY)
    inspector = models.CharField(_("Inspector, and the number of the card shown"), max_length=150, blank=True)
    details = models.TextField(blank=True)
    signed_by = models.TextField(blank=True)
    answer = models.TextField(_("The body's answer"), blank=True)
    answered_on = models.DateField(_("The body answered on"), null=True, blank=True, validators=PAST_DAY)
    sitting = models.OneToOneField(Sitting, models.PROTECT, null=True, blank=True, related_name="report")

    class Meta:
        ordering = ["-on", "-pk"]
        verbose_name = _("Oversight of the body")

    def __str__(self) -> str:
        return self.get_kind_display()

    @property
    def awaits_answer(self) -> bool:
        return self.kind == self.Kind.DEMAND and not self.answered_on


class InspectorCard(Searchable, Tracked):
    """Act 20(3); Ordinance 27, form 14: for the Minister's staff who inspect the body."""

    number = models.CharField(_("Card number"), max_length=20, editable=False)
    name = models.CharField(_("Full name"), max_length=60)
    post = models.CharField(_("Job title"), max_length=60)
    born_on = models.DateField(_("Date of birth"), validators=PAST_DAY)
    issued_on = models.DateField(pgettext_lazy("card", "Day of issue"), editable=False)
    valid_until = models.DateField(_("Valid until"))
    returned_on = models.DateField(_("Returned on"), null=True, blank=True, validators=PAST_DAY)
    signer = models.TextField(editable=False)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Inspector's identity card")

    def __str__(self) -> str:
        return f"{self.post} {self.name}（第{self.number}号）"

    def searched_texts(self) -> list[str]:
        return [self.number, self.name, self.post]

    def covers(self, day: date) -> bool:
        return self.issued_on <= day <= min(self.valid_until, self.returned_on or date.max)
