from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.models import Attachment, Searchable, Tracked
from apps.licensing.models.licences import Licence
from apps.licensing.models.people import PAST_DAY


class MisconductReport(Searchable, Tracked):
    """Ordinance 9(2). The licensing office owns this copy of what a municipality sent."""

    # Set by a sender in this installation, so that sending twice makes one report.
    source_key = models.CharField(max_length=100, blank=True)
    sender = models.CharField(_("Municipality that reports"), max_length=100)
    trustee = models.CharField(_("Who held the contract"), max_length=200)
    judge_name = models.CharField(_("Name of the odor judge"), max_length=200, blank=True)
    licence_number = models.CharField(_("Licence number"), max_length=100, blank=True)
    cancelled_on = models.DateField(_("The contract was cancelled on"), validators=PAST_DAY)
    reason = models.TextField(_("Why it was cancelled"))
    contract = models.ForeignKey(Attachment, models.PROTECT, related_name="+")
    closed_on = models.DateField(_("Closed on"), null=True, blank=True)
    conclusion = models.TextField(_("Why no revocation follows"), blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Report of misconduct")

    def __str__(self) -> str:
        return f"{self.sender}: {self.trustee}"

    def get_absolute_url(self) -> str:
        return reverse("licensing:misconduct_report", args=[self.pk])

    def searched_texts(self) -> list[str]:
        return [self.sender, self.trustee, self.judge_name, self.licence_number]


class Revocation(Tracked):
    """Ordinance 17(1), after the hearing that Administrative Procedure Act 13(1)(i) requires."""

    class Ground(models.TextChoices):
        MISCONDUCT = "misconduct", _("Misconduct in measuring")
        OFFENCE = "offence", _("An offence under the Act")

    class State(models.TextChoices):
        NOTIFIED = "notified", pgettext_lazy("revocation", "Hearing called")
        HEARD = "heard", pgettext_lazy("revocation", "Heard")
        REVOKED = "revoked", pgettext_lazy("licence", "Revoked")
        DROPPED = "dropped", pgettext_lazy("revocation", "Not revoked")

    TONES = {"notified": "warn", "heard": "warn", "revoked": "bad"}
    PENDING = (State.NOTIFIED, State.HEARD)

    licence = models.ForeignKey(Licence, models.PROTECT, related_name="revocations")
    report = models.ForeignKey(MisconductReport, models.PROTECT, null=True, blank=True, related_name="revocations")
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.NOTIFIED)
    ground = models.CharField(_("Ground for revoking"), max_length=12, choices=Ground)
    facts = models.TextField(_("The facts alleged"))
    notified_on = models.DateField()
    hearing_at = models.DateTimeField(_("Day and time of the hearing"))
    hearing_place = models.CharField(_("Place of the hearing"), max_length=200)
    hearing_office = models.CharField(_("Office in charge of the hearing, with its address"), max_length=200)
    # The holder and the Minister as the notice of the hearing named them, and the Minister who decided.
    addressee = models.TextField(blank=True)
    notified_by = models.TextField(blank=True)
    decided_by = models.TextField(blank=True)
    served_on = models.DateField(_("The notice reached the holder on"), null=True, blank=True, validators=PAST_DAY)
    heard_on = models.DateField(_("The hearing ended on"), null=True, blank=True, validators=PAST_DAY)
    presided_by = models.CharField(_("Who presided"), max_length=100, blank=True)
    hearing_record = models.TextField(_("What the holder said, and the presiding officer's opinion"), blank=True)
    decided_on = models.DateField(_("Decided on"), null=True, blank=True, validators=PAST_DAY)
    reasons = models.TextField(_("Reasons for the decision"), blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Revocation of a licence")

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.licence}"

    def get_absolute_url(self) -> str:
        return reverse("licensing:revocation", args=[self.pk])

    @property
    def hearing_is_to_come(self) -> bool:
        return timezone.localdate(self.hearing_at) > timezone.localdate()

    @property
    def tone(self) -> str:
        return self.TONES.get(self.state, "plain")
