"""What the operator sent, and what an officer found. Neither is edited: a later finding replaces an earlier one."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.cases.models import Case
from apps.core.forms import not_in_future
from apps.core.models import Attachment, Owned, User
from apps.enforcement.models.measure import LONGEST_TEXT, Measure
from apps.facilities.models import Operator
from apps.measurements.models import Verdict


class Submission(Owned):
    class Kind(models.TextChoices):
        PLAN = "plan", pgettext_lazy("submission", "Improvement plan")
        REPORT = "report", pgettext_lazy("submission", "Report")
        ANSWER = "answer", pgettext_lazy("submission", "Explanation")
        ACCIDENT = "accident", pgettext_lazy("submission", "Accident")
        WRITING_REQUEST = "writing_request", pgettext_lazy("submission", "Request for guidance in writing")
        STOP_REQUEST = "stop_request", pgettext_lazy("submission", "Request to stop a recommendation")
        REVIEW_REQUEST = "review_request", pgettext_lazy("submission", "Request for review")

    class Reported(models.TextChoices):
        DIRECTLY = "directly", _("The operator reported it to this office")
        AIR_POLLUTION_ACT = (
            "air_pollution_act",
            _("It was reported to this mayor under Air Pollution Control Act 17(2)"),
        )
        PETROLEUM_ACT = "petroleum_act", _("It was reported under Petroleum Complex Disaster Prevention Act 23(1)")
        NOT_REPORTED = "not_reported", _("The operator did not report it")

    case = models.ForeignKey(Case, models.PROTECT, related_name="submissions")
    kind = models.CharField(max_length=20, choices=Kind)
    measure = models.ForeignKey(Measure, models.PROTECT, null=True, blank=True, related_name="submissions")
    operator = models.ForeignKey(Operator, models.PROTECT, null=True, blank=True, related_name="+")
    received_on = models.DateField(_("Day it was received"), validators=[not_in_future])
    sender = models.CharField(_("Who sent it"), max_length=200, blank=True)
    body = models.TextField(_("What it says"), max_length=LONGEST_TEXT)
    finish_on = models.DateField(_("Day the work will be finished"), null=True, blank=True)
    occurred_at = models.DateTimeField(_("When it happened"), null=True, blank=True, validators=[not_in_future])
    response = models.TextField(_("Emergency steps taken, and repairs"), max_length=LONGEST_TEXT, blank=True)
    reported = models.CharField(_("How it was reported"), max_length=20, choices=Reported, blank=True)
    # `body` and `response` without complainants, where they name any. It takes their place after an erasure.
    masked = models.JSONField(default=dict, blank=True, editable=False)
    attachments = models.ManyToManyField(Attachment, blank=True, related_name="+")
    # Exactly one of these two is set.
    recorded_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    link = models.ForeignKey("OperatorLink", models.PROTECT, null=True, blank=True, related_name="submissions")

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Paper from the operator")

    def __str__(self) -> str:
        return self.get_kind_display()

    def get_absolute_url(self) -> str:
        return reverse("enforcement:submission", args=[self.pk])


class Finding(Owned):
    """A person's judgement. The program never makes one."""

    class Kind(models.TextChoices):
        HARM = "harm", pgettext_lazy("finding", "Harm to residents")
        EMISSION = "emission", pgettext_lazy("finding", "Emission from the accident")
        COMPLIANCE = "compliance", pgettext_lazy("finding", "Check of compliance")
        ANSWER = "answer", pgettext_lazy("finding", "Consideration of the explanation")
        INQUIRY = "inquiry", pgettext_lazy("finding", "Inquiry into the request to stop")
        REVIEW = "review", pgettext_lazy("finding", "Decision on the review")

    class Result(models.TextChoices):
        HARMED = "harmed", _("Residents' living environment is harmed")
        AT_RISK = "at_risk", _("It is not harmed yet, but is at risk")
        NOT_HARMED = "not_harmed", _("It is neither harmed nor at risk")
        BREACH = "breach", _("The emission breaks the standard")
        BREACH_RISK = "breach_risk", _("The emission risks breaking the standard")
        CONTAINED = "contained", _("It is repaired, or there is no such risk")
        FOLLOWED = "followed", _("It was complied with")
        NOT_FOLLOWED = "not_followed", _("It was not followed")
        FALSE_REPORT = "false_report", _("The report is false")
        LAPSED = "lapsed", _("It no longer applies, as when the site has closed")
        STANDS = "stands", _("The grounds stand, so the procedure goes on")
        ACCEPTED = "accepted", _("The operator is right, so the procedure stops")
        DISMISSED = "dismissed", _("Dismissed as inadmissible")
        REJECTED = "rejected", _("Rejected: the order stands")
        REVOKED = "revoked", _("Upheld: the order is revoked")

    case = models.ForeignKey(Case, models.PROTECT, related_name="findings")
    kind = models.CharField(max_length=15, choices=Kind)
    measure = models.ForeignKey(Measure, models.PROTECT, null=True, blank=True, related_name="findings")
    submission = models.ForeignKey(Submission, models.PROTECT, null=True, blank=True, related_name="findings")
    result = models.CharField(_("What you find"), max_length=15, choices=Result)
    grounds = models.TextField(_("On what grounds"), max_length=LONGEST_TEXT)
    found_on = models.DateField(_("Day of the finding"), validators=[not_in_future])
    found_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    verdicts = models.ManyToManyField(Verdict, blank=True, related_name="+", verbose_name=_("New measurements"))

    class Meta:
        ordering = ["-pk"]
        verbose_name = pgettext_lazy("finding", "Finding")

    def __str__(self) -> str:
        return self.get_kind_display()

    def get_absolute_url(self) -> str:
        return (self.submission or self.measure or self.case).get_absolute_url()
