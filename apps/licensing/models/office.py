from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.models import Attachment, Job, Owned, Tracked
from apps.licensing.models.sittings import Sitting
from apps.sheets.answers import Answers
from apps.sheets.fates import Line


class Office(Tracked):
    """A licensing office's settings."""

    minister = models.CharField(
        _("Name of the Minister of the Environment"),
        max_length=60,
        blank=True,
        help_text=_("It is printed on what the Minister issues from now on."),
    )
    pay_to = models.TextField(
        _("How to pay the national treasury"),
        blank=True,
        max_length=400,
        help_text=_("Bills give this while no body is designated."),
    )
    portal_is_open = models.BooleanField(_("Applicants may sign up and apply online"), default=False)
    last_reminder_days = models.PositiveSmallIntegerField(
        _("Days before expiry for the last reminder"),
        default=45,
        help_text=_("Leave time to take a smell test. The Ordinance sets no reminder."),
    )

    class Meta:
        verbose_name = _("Licensing settings")
        constraints = [models.UniqueConstraint(fields=["organisation"], name="one_licensing_office")]

    def __str__(self) -> str:
        return str(self.organisation)


class Sheet(Owned):
    """An uploaded table, which is shown before anything in it is stored."""

    class Kind(models.TextChoices):
        JUDGES = "judges", _("Register of odor judges")
        MARKS = "marks", _("Marks")
        PAYMENTS = "payments", _("Bank statement")

    kind = models.CharField(max_length=10, choices=Kind)
    file = models.ForeignKey(Attachment, models.PROTECT, related_name="+")
    sitting = models.ForeignKey(Sitting, models.PROTECT, null=True, blank=True, related_name="+")
    # What a person said each column holds, where its heading does not.
    columns = models.JSONField(default=dict)
    # What a person said of the file's own words, as far as it has them.
    values = models.JSONField(default=dict)
    takes_good_rows = models.BooleanField(default=False)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")
    stored_rows = models.PositiveIntegerField(null=True, blank=True)
    # The rows that were left out, as `Problem.as_json` gives them.
    problems = models.JSONField(default=list)
    # What became of each row, as a list of `Line`s.
    report = models.JSONField(default=list)
    # What storing it made, as its kind's `undo` needs it.
    made = models.JSONField(default=list)
    undo_job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")
    undone_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Uploaded table")

    def __str__(self) -> str:
        return self.file.name

    def get_absolute_url(self) -> str:
        return reverse("licensing:sheet", args=[self.pk])

    @property
    def answers(self) -> Answers:
        return Answers(self.columns, values=self.values)

    @property
    def lines(self) -> list[Line]:
        return [Line(*each) for each in self.report]

    @property
    def is_in_preview(self) -> bool:
        return self.stored_rows is None and (not self.job or self.job.state == Job.State.FAILED)


class Batch(Owned):
    """Many papers of one kind, made by a worker in parts that a printer can take."""

    # A key of `printing.DOCUMENTS`.
    document = models.CharField(max_length=30)
    count = models.PositiveIntegerField()
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Batch of papers")

    def __str__(self) -> str:
        return f"{self.document} {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("licensing:batch", args=[self.pk])


class BatchPart(Owned):
    batch = models.ForeignKey(Batch, models.PROTECT, related_name="parts")
    record_ids = models.JSONField()
    pdf = models.ForeignKey(Attachment, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"part {self.pk}"
