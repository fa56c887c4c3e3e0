from collections.abc import Iterable

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.cases.models import Case
from apps.core.models import Attachment, Job, Searchable, Tracked
from apps.core.text import local
from apps.core.workflow import Workflow
from apps.facilities.models import Facility
from apps.measurements.measurers import Measurer, Qualification
from apps.measurements.models import Measurement
from apps.sheets.answers import Answers
from apps.sheets.meanings import Meanings
from apps.uploads.reader.choices import CODED


class Upload(Tracked, Searchable):
    """A laboratory's sheet, with what the officer decided about it. Its rows are stored only once it is confirmed."""

    class State(models.TextChoices):
        PREVIEW = "preview", pgettext_lazy("upload", "Not yet stored")
        STORING = "storing", pgettext_lazy("upload", "Being stored")
        STORED = "stored", pgettext_lazy("upload", "Stored")
        DISCARDED = "discarded", pgettext_lazy("upload", "Discarded")
        UNDONE = "undone", pgettext_lazy("upload", "Undone")

    facility = models.ForeignKey(Facility, models.PROTECT, related_name="uploads", verbose_name=_("Facility"))
    case = models.ForeignKey(
        Case, models.PROTECT, null=True, blank=True, related_name="uploads", verbose_name=_("Case")
    )
    file = models.ForeignKey(Attachment, models.PROTECT, related_name="+", editable=False)
    measurer_json = models.JSONField(editable=False)
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.PREVIEW)

    # What the officer said that the columns hold. See `Answers`.
    columns = models.JSONField(default=dict, blank=True, editable=False)
    # What the officer said of the laboratory's own words, as far as this sheet has them.
    values = models.JSONField(_("What the words mean"), default=dict, blank=True, editable=False)
    # For each name in the sheet that is not the facility's: whether its rows belong here all the same.
    names = models.JSONField(default=dict, blank=True, editable=False)
    good_rows_only = models.BooleanField(_("Store the good rows, and leave out the others"), default=False)
    correction_reason = models.TextField(_("Why the stored results are corrected"), max_length=1000, blank=True)

    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+", editable=False)
    measurements = models.ManyToManyField(Measurement, related_name="uploads", editable=False)
    # As they stood when the rows were stored: the number of rows by status, and the problems of those left out.
    counts = models.JSONField(default=dict, blank=True, editable=False)
    problems = models.JSONField(default=list, blank=True, editable=False)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Uploaded sheet")

    def __str__(self) -> str:
        return self.file.name or str(_("Uploaded sheet"))

    def get_absolute_url(self) -> str:
        return reverse("uploads:detail", args=[self.pk])

    def searched_texts(self) -> Iterable[object]:
        return self.file.name, self.measurer.name

    @property
    def answers(self) -> Answers:
        return Answers(self.columns, values=self.values)

    @staticmethod
    def describe_values(values: Meanings) -> str:
        said = ((typed, CODED[name].choices[code]) for name, codes in values.items() for typed, code in codes.items())
        return ", ".join(f"{typed} → {local(meaning)}" for typed, meaning in said)

    @property
    def meanings_display(self) -> str:
        return self.describe_values(self.values)

    @property
    def measurer(self) -> Measurer:
        return Measurer.from_json(self.measurer_json)

    @property
    def qualification_label(self) -> str:
        return str(Qualification(self.measurer.qualification).label)

    @property
    def can_be_discarded(self) -> bool:
        return self.state == self.State.PREVIEW or bool(
            self.job and self.job.state == Job.State.FAILED and self.is_storing
        )

    @property
    def is_storing(self) -> bool:
        return self.state == self.State.STORING

    @property
    def tone(self) -> str:
        return {"preview": "warn", "storing": "info", "stored": "good"}.get(self.state, "plain")


UPLOAD_WORKFLOW = Workflow(
    {
        Upload.State.PREVIEW: {Upload.State.STORING, Upload.State.DISCARDED},
        # Back to the preview when something stored meanwhile gives a row a problem that the officer has not seen.
        Upload.State.STORING: {Upload.State.STORED, Upload.State.PREVIEW, Upload.State.DISCARDED},
        Upload.State.STORED: {Upload.State.UNDONE},
    }
)
