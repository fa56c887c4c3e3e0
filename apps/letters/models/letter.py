from typing import Any, NoReturn

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.models import Attachment, Job, Owned, OwnedQuerySet, Searchable, User
from apps.core.roles import Permission

NEVER_DELETED = "A letter is withdrawn, never deleted."
STATE_TONES = {"submitted": "info", "returned": "warn", "approved": "info", "issued": "info", "served": "good"}


class LetterQuerySet(OwnedQuerySet["Letter"]):
    def delete(self) -> NoReturn:
        raise TypeError(NEVER_DELETED)


class Letter(Searchable, Owned):
    """One paper, from its draft to its service. The app that drafts it decides when it may be issued."""

    class Kind(models.TextChoices):
        GUIDANCE = "guidance", pgettext_lazy("letter", "Guidance")
        REPORT_DEMAND = "report_demand", pgettext_lazy("letter", "Demand for a report")
        INSPECTION_RECORD = "inspection_record", pgettext_lazy("letter", "Inspection record")
        RECOMMENDATION = "recommendation", pgettext_lazy("letter", "Recommendation")
        EXPLANATION_NOTICE = "explanation_notice", pgettext_lazy("letter", "Notice to explain")
        ORDER = "order", pgettext_lazy("letter", "Order")
        EMERGENCY_ORDER = "emergency_order", pgettext_lazy("letter", "Emergency order")
        REQUEST = "request", pgettext_lazy("letter", "Request to another authority")
        REFERRAL = "referral", pgettext_lazy("letter", "Referral to the police")
        EXTENSION = "extension", pgettext_lazy("letter", "Extension of a deadline")
        WITHDRAWAL = "withdrawal", pgettext_lazy("letter", "Notice of withdrawal")
        REPLY = "reply", pgettext_lazy("letter", "Reply to a complainant")
        CONTRACT = "contract", pgettext_lazy("letter", "Paper about a contract")

    class State(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("letter", "Draft")
        SUBMITTED = "submitted", pgettext_lazy("letter", "Awaiting approval")
        RETURNED = "returned", pgettext_lazy("letter", "Returned")
        APPROVED = "approved", pgettext_lazy("letter", "Approved")
        ISSUED = "issued", pgettext_lazy("letter", "Issued")
        SERVED = "served", pgettext_lazy("letter", "Served")
        WITHDRAWN = "withdrawn", pgettext_lazy("letter", "Withdrawn")

    class ServiceMethod(models.TextChoices):
        HAND = "hand", pgettext_lazy("letter", "Handed over")
        CERTIFIED_POST = "certified_post", pgettext_lazy("letter", "Post, with proof of delivery")
        POST = "post", pgettext_lazy("letter", "Ordinary post")
        ELECTRONIC = "electronic", pgettext_lazy("letter", "Electronically")
        PUBLIC_NOTICE = "public_notice", pgettext_lazy("letter", "Public notice")

    # Kept on file, with nobody to serve them on.
    NOT_SERVED = (Kind.INSPECTION_RECORD,)

    kind = models.CharField(_("Kind of paper"), max_length=30, choices=Kind)
    state = models.CharField(pgettext_lazy("letter", "State"), max_length=10, choices=State, default=State.DRAFT)
    subject = models.CharField(pgettext_lazy("letter", "About"), max_length=300, blank=True)
    content = models.JSONField()
    standing_wording = models.JSONField(null=True, blank=True, help_text="As it was when the letter was drafted.")
    digest = models.CharField(max_length=64, help_text="SHA-256 of the content: what an approval covers.")
    is_confidential = models.BooleanField(default=False, help_text="It names a complainant.")
    drafted_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Drafted by"))
    page_url = models.CharField(max_length=200, blank=True, help_text="The page of the record that it belongs to.")
    evidence_url = models.CharField(max_length=200, blank=True, help_text="A panel that approvers see beside it.")

    fiscal_year = models.PositiveSmallIntegerField(pgettext_lazy("letter", "Fiscal year"), null=True, blank=True)
    serial = models.PositiveIntegerField(null=True, blank=True)
    number = models.CharField(_("Document number"), max_length=100, blank=True)
    issued_on = models.DateField(_("Day of issue"), null=True, blank=True)
    frame = models.JSONField(null=True, blank=True, help_text="Letterhead, signer and contact, as they were at issue.")
    seal = models.ForeignKey(Attachment, models.PROTECT, null=True, blank=True, related_name="+")
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")
    pdf = models.ForeignKey(Attachment, models.PROTECT, null=True, blank=True, related_name="+")

    served_on = models.DateField(_("Day it was served"), null=True, blank=True)
    service_method = models.CharField(_("How it was served"), max_length=20, choices=ServiceMethod, blank=True)
    service_recipient = models.CharField(_("Who received it"), max_length=100, blank=True)
    service_reference = models.CharField(_("Tracking or receipt number"), max_length=100, blank=True)

    withdrawn_on = models.DateField(_("Day of withdrawal"), null=True, blank=True)
    withdrawal_reason = models.TextField(_("Reason for withdrawing"), blank=True)
    erased_at = models.DateTimeField(null=True, blank=True)

    objects = LetterQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["-pk"]
        verbose_name = pgettext_lazy("letter", "Letter")
        indexes = [models.Index(fields=["organisation", "state"])]
        constraints = [
            models.UniqueConstraint(fields=["organisation", "fiscal_year", "serial"], name="one_letter_a_number"),
            models.CheckConstraint(
                condition=models.Q(served_on=None) | models.Q(pdf__isnull=False, served_on__gte=models.F("issued_on")),
                name="letter_served_after_issue",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.number}".strip()

    def get_absolute_url(self) -> str:
        return reverse("letters:detail", args=[self.pk])

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError(NEVER_DELETED)

    @property
    def is_issued(self) -> bool:
        """True from then on, also once it is served or withdrawn."""
        return self.issued_on is not None

    @property
    def is_editable(self) -> bool:
        return not self.is_issued and self.state != self.State.WITHDRAWN and not self.erased_at

    @property
    def tone(self) -> str:
        """Of its state's badge."""
        return STATE_TONES.get(self.state, "plain")

    def may_be_read_by(self, user: User) -> bool:
        """Whether the user may see its text. Every colleague may see that it exists."""
        if not self.is_confidential or user.can(Permission.SEE_COMPLAINANTS):
            return True
        return self.state == self.State.SUBMITTED and user.can(Permission.APPROVE)

    def searched_texts(self) -> list[str]:
        addressee = [] if self.is_confidential else [line["ja"] for line in self.content["addressee"]]
        return [self.number, self.subject, *self.content["title"].values(), *addressee]
