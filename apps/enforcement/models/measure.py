from datetime import date
from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.cases.models import Case
from apps.core.models import Searchable, Tracked, User
from apps.facilities.models import Facility, Operator
from apps.letters.models import Letter
from apps.measurements.models import Verdict
from apps.measurements.wording import item_choices

LONGEST_TEXT = 10_000


class Measure(Searchable, Tracked):
    """A step that the municipality takes in a case. Every kind but spoken guidance has a letter."""

    class Kind(models.TextChoices):
        SPOKEN_GUIDANCE = "spoken_guidance", pgettext_lazy("measure", "Spoken guidance")
        GUIDANCE = "guidance", pgettext_lazy("measure", "Written guidance")
        REPORT_DEMAND = "report_demand", pgettext_lazy("measure", "Demand for a report")
        INSPECTION = "inspection", pgettext_lazy("measure", "Inspection")
        RECOMMENDATION = "recommendation", pgettext_lazy("measure", "Recommendation")
        EXPLANATION_NOTICE = "explanation_notice", pgettext_lazy("measure", "Notice to explain")
        ORDER = "order", pgettext_lazy("measure", "Order")
        EMERGENCY_ORDER = "emergency_order", pgettext_lazy("measure", "Emergency order")
        REQUEST = "request", pgettext_lazy("measure", "Request to another authority")
        REFERRAL = "referral", pgettext_lazy("measure", "Referral to the police")
        EXTENSION = "extension", pgettext_lazy("measure", "Extension of a deadline")
        WITHDRAWAL = "withdrawal", pgettext_lazy("measure", "Notice of withdrawal")

    class Standing(models.TextChoices):
        PREPARING = "preparing", pgettext_lazy("measure", "In preparation")
        RUNNING = "running", pgettext_lazy("measure", "Awaiting the operator")
        NOT_FOLLOWED = "not_followed", pgettext_lazy("measure", "Not followed")
        COMPLIED = "complied", pgettext_lazy("measure", "Complied with")
        DONE = "done", pgettext_lazy("measure", "Done")
        WITHDRAWN = "withdrawn", pgettext_lazy("measure", "Withdrawn")

    class Asks(models.TextChoices):
        DESIGNATE = "designate", _("A governor or a city's mayor: to designate a regulated area")
        SET_STANDARD = "set_standard", _("A governor or a city's mayor: to set a standard")
        TIGHTEN = "tighten", _("A governor or a city's mayor: to tighten a standard")
        ENFORCE = "enforce", _("Another mayor: to recommend or order improvements")
        COOPERATE = "cooperate", _("Any authority: to give information, an opinion or other help")

    class Conduct(models.TextChoices):
        CARRIED_OUT = "carried_out", pgettext_lazy("inspection", "It was carried out")
        REFUSED = "refused", pgettext_lazy("inspection", "It was refused")
        OBSTRUCTED = "obstructed", pgettext_lazy("inspection", "It was obstructed")
        EVADED = "evaded", pgettext_lazy("inspection", "It was evaded")

    case = models.ForeignKey(Case, models.PROTECT, related_name="measures", editable=False)
    kind = models.CharField(_("Kind of measure"), max_length=20, choices=Kind, editable=False)
    # Follows from the letter and the findings, and is stored so that lists can filter by it.
    standing = models.CharField(max_length=15, choices=Standing, default=Standing.PREPARING, editable=False)
    letter = models.OneToOneField(Letter, models.PROTECT, null=True, blank=True, related_name="measure", editable=False)
    # The earlier measure that this one follows: an order's recommendation, or what an extension extends.
    basis = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="followers", editable=False)
    accident = models.ForeignKey(
        "Submission", models.PROTECT, null=True, blank=True, related_name="orders", editable=False
    )
    facility = models.ForeignKey(Facility, models.PROTECT, null=True, blank=True, related_name="+", editable=False)
    operator = models.ForeignKey(Operator, models.PROTECT, null=True, blank=True, related_name="+", editable=False)
    verdicts = models.ManyToManyField(Verdict, blank=True, related_name="+", verbose_name=_("Measurements relied on"))

    addressee = models.TextField(pgettext_lazy("measure", "Addressee"), max_length=500, blank=True)
    reason = models.TextField(pgettext_lazy("measure", "Reason"), max_length=LONGEST_TEXT, blank=True)
    facts = models.TextField(pgettext_lazy("measure", "Further facts"), max_length=LONGEST_TEXT, blank=True)
    terms = models.TextField(pgettext_lazy("measure", "What is asked"), max_length=LONGEST_TEXT, blank=True)
    due_on = models.DateField(pgettext_lazy("measure", "Deadline"), null=True, blank=True)
    consideration = models.TextField(_("Effect on a small operator's business"), max_length=LONGEST_TEXT, blank=True)
    urgency = models.TextField(_("Why it cannot wait for an explanation"), max_length=LONGEST_TEXT, blank=True)
    item = models.CharField(_("What is being emitted"), max_length=30, choices=item_choices, blank=True)
    asks = models.CharField(_("Whom you ask, and for what"), max_length=15, choices=Asks, blank=True)

    officer = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Responsible officer")
    )
    held_on = models.DateField(pgettext_lazy("measure", "Day"), null=True, blank=True)
    witness = models.CharField(_("Who was there for the operator"), max_length=200, blank=True)
    card_shown = models.BooleanField(_("The inspector showed the identity card"), default=False)
    conduct = models.CharField(_("How the inspection went"), max_length=15, choices=Conduct, blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = pgettext_lazy("measure", "Measure")
        indexes = [models.Index(fields=["organisation", "standing"])]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.number}".strip()

    def get_absolute_url(self) -> str:
        return reverse("enforcement:measure", args=[self.pk])

    def searched_texts(self) -> list[object]:
        return [self.number, self.case.number, self.facility, self.operator, self.addressee, self.terms]

    @cached_property
    def cited(self) -> list[Verdict]:
        """Set it on a measure that is not saved yet."""
        return list(self.verdicts.with_sample()) if self.pk else []

    @property
    def paper(self) -> Letter:
        """The letter, where the kind is known to have one."""
        assert self.letter
        return self.letter

    @property
    def earlier(self) -> "Measure":
        """The basis, where the kind is known to have one."""
        assert self.basis
        return self.basis

    @property
    def number(self) -> str:
        return self.letter.number if self.letter else ""

    @property
    def points(self) -> list[str]:
        return [line.strip() for line in self.terms.splitlines() if line.strip()]

    @property
    def is_withdrawn(self) -> bool:
        return self.letter is not None and self.letter.state == Letter.State.WITHDRAWN

    @property
    def is_editable(self) -> bool:
        return self.letter is None or self.letter.is_editable

    @property
    def issued_on(self) -> date | None:
        """None again once it is withdrawn."""
        return self.letter.issued_on if self.letter and not self.is_withdrawn else None

    @property
    def served_on(self) -> date | None:
        """The day it reached its addressee. None again once it is withdrawn."""
        if self.letter is None:
            return self.held_on if self.kind == self.Kind.SPOKEN_GUIDANCE else None
        return None if self.is_withdrawn else self.letter.served_on

    @property
    def taken_on(self) -> date | None:
        """The day by which a yearly return counts it."""
        if self.kind in {self.Kind.SPOKEN_GUIDANCE, self.Kind.INSPECTION}:
            return self.held_on if self.conduct or not self.letter else None
        return self.letter.issued_on if self.letter else None

    @property
    def state_label(self) -> str:
        in_hand = self.standing == self.Standing.PREPARING and self.letter
        return self.paper.get_state_display() if in_hand else self.get_standing_display()

    @property
    def tone(self) -> str:
        tones = {"preparing": "warn", "running": "info", "not_followed": "bad", "complied": "good"}
        return tones.get(self.standing, "plain")
