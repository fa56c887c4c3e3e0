import json
import zlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.cases.models import Case
from apps.complaints.models import Complaint
from apps.core.models import Attachment, Job, Owned, Searchable, Tracked
from apps.core.workflow import Workflow
from apps.facilities.industries import industry_choices
from apps.facilities.models import Facility
from apps.sheets.answers import Answers
from odorcalc.text import Text

# What a row gives, in JSON's types.
Record = dict[str, Any]
# For a preview, and for the report of a stored import.
DAYS_KEPT = 30


class Status(models.TextChoices):
    NEW = "new", pgettext_lazy("import row", "New")
    STORED = "stored", pgettext_lazy("import row", "Imported")
    KNOWN = "known", pgettext_lazy("import row", "Already on record")
    DIFFERS = "differs", pgettext_lazy("import row", "On record in other words")
    REPEATED = "repeated", pgettext_lazy("import row", "Repeated in the file")
    PROBLEM = "problem", pgettext_lazy("import row", "Has a problem")
    SKIPPED = "skipped", pgettext_lazy("import row", "Not a row of data")


class Import(Tracked, Searchable):
    """One file of old complaints or of facilities. None of its rows is stored until it is confirmed."""

    class Kind(models.TextChoices):
        COMPLAINTS = "complaints", _("Complaints")
        FACILITIES = "facilities", _("Facilities")

    class State(models.TextChoices):
        READING = "reading", pgettext_lazy("import", "Being read")
        PREVIEW = "preview", pgettext_lazy("import", "Not yet imported")
        STORING = "storing", pgettext_lazy("import", "Being imported")
        STORED = "stored", pgettext_lazy("import", "Imported")
        UNDOING = "undoing", pgettext_lazy("import", "Being undone")
        UNDONE = "undone", pgettext_lazy("import", "Undone")
        DISCARDED = "discarded", pgettext_lazy("import", "Discarded")

    class Unended(models.TextChoices):
        FINISHED = "finished", _("They were finished, on a day that is not known")
        OPEN = "open", _("They are still in hand: put them among the complaints that wait for a case")

    kind = models.CharField(_("What the file holds"), max_length=20, choices=Kind)
    name = models.CharField(max_length=255, editable=False)
    file = models.ForeignKey(Attachment, models.PROTECT, related_name="+", editable=False)
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.READING)
    good_rows_only = models.BooleanField(_("Import the good rows, and leave out the others"), default=False)
    unended = models.CharField(_("Complaints with no ending"), max_length=10, choices=Unended, blank=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+", editable=False)
    # Rows by `Status`, and the tallies of the kind's `Register`.
    counts = models.JSONField(default=dict, blank=True, editable=False)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("Imported file")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("imports:detail", args=[self.pk])

    def searched_texts(self) -> Iterable[object]:
        return [self.name]

    @property
    def is_working(self) -> bool:
        return self.state in {self.State.READING, self.State.STORING, self.State.UNDOING}

    @property
    def has_failed(self) -> bool:
        return self.is_working and self.job is not None and self.job.state == Job.State.FAILED

    @property
    def can_be_discarded(self) -> bool:
        return self.state in {self.State.READING, self.State.PREVIEW}

    @property
    def can_be_undone(self) -> bool:
        return self.state == self.State.STORED or (self.state == self.State.STORING and self.has_failed)

    @property
    def was_kept_from_undoing(self) -> bool:
        return self.state == self.State.STORED and self.job is not None and self.job.task.endswith("undo_import")

    @property
    def tone(self) -> str:
        if self.is_working:
            return "bad" if self.has_failed else "info"
        return {"preview": "warn", "stored": "good"}.get(self.state, "plain")

    @property
    def history_mark(self) -> str:
        """Tells the versions that this import wrote from those that people saved later."""
        return f"import {self.pk}"


IMPORT_WORKFLOW = Workflow(
    {
        Import.State.READING: {Import.State.PREVIEW, Import.State.DISCARDED},
        Import.State.PREVIEW: {Import.State.READING, Import.State.STORING, Import.State.DISCARDED},
        Import.State.STORING: {Import.State.STORED, Import.State.UNDOING},
        Import.State.STORED: {Import.State.UNDOING},
        # Back, when something came to depend on it while the job waited.
        Import.State.UNDOING: {Import.State.UNDONE, Import.State.STORED},
    }
)


class Findings(Owned):
    """What reading the file found. It quotes the file, so it has no history and is deleted in time."""

    batch = models.OneToOneField(Import, models.CASCADE, related_name="findings")
    answers_json = models.JSONField(default=dict)
    rows_done = models.PositiveIntegerField(default=0)
    rows_in_all = models.PositiveIntegerField(default=0)
    # Why no row could be read.
    refusal = models.JSONField(null=True, blank=True)
    # Whether the file holds a table at all, so that saying what its columns hold may help.
    is_table = models.BooleanField(default=False)
    # [heading, field key]
    columns = models.JSONField(default=list)
    # [field key, words, rows, code]. The code is None where it is still to be asked.
    values = models.JSONField(default=list)
    # For each attribute of `Answers` that would settle some problems: how many, and the first one's message.
    questions = models.JSONField(default=dict)
    sample = models.JSONField(default=list)
    problems = models.JSONField(default=list)
    notes = models.JSONField(default=list)

    def __str__(self) -> str:
        return f"findings of import {self.batch_id}"

    @property
    def answers(self) -> Answers:
        return Answers(**self.answers_json)

    @property
    def unknown_values(self) -> list[list[Any]]:
        return [each for each in self.values if each[3] is None]


@dataclass(slots=True)
class Line:
    """One row of the file, and what becomes of it."""

    sheet: str
    row: int | None
    status: str
    record: Record | None = None
    # The number or the name of the record that it made or met.
    label: str = ""
    # Each is a cell and a message.
    remarks: list[tuple[str, Text]] = field(default_factory=list)


class Chunk(Owned):
    """Some thousands of lines. What was previewed is what is stored, and the file is read only once."""

    batch = models.ForeignKey(Import, models.CASCADE, related_name="chunks")
    # As they were read, until the whole import is stored.
    packed = models.BinaryField()
    # As they were stored, without their records.
    report = models.BinaryField(default=b"")
    is_stored = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"chunk {self.pk}"

    @property
    def lines(self) -> list[Line]:
        return [Line(*each) for each in json.loads(zlib.decompress(self.report or self.packed))]

    @staticmethod
    def pack(lines: Iterable[Line], *, with_records: bool = True) -> bytes:
        plain = [
            (each.sheet, each.row, each.status, each.record if with_records else None, each.label, each.remarks)
            for each in lines
        ]
        return zlib.compress(json.dumps(plain, ensure_ascii=False).encode(), 1)


class Imported(Owned):
    """Where a record came from."""

    sheet = models.TextField(blank=True)
    row = models.PositiveIntegerField()
    # A hash of what the row said. It outlives an erasure, so that the same file cannot bring a person back.
    fingerprint = models.BigIntegerField(db_index=True)

    class Meta:
        abstract = True


class ImportedComplaint(Imported):
    """How an old complaint was handled, as far as the yearly returns count it. It names no resident."""

    COUNTS = (
        *("inspections", "reports_demanded", "measurements", "exceedances"),
        *("guidance", "recommendations", "orders"),
    )

    batch = models.ForeignKey(Import, models.PROTECT, related_name="complaints")
    complaint = models.OneToOneField(Complaint, models.PROTECT, related_name="imported")
    # A hash of its number and its day, which still knows it when its words are changed in the file.
    number_print = models.BigIntegerField(null=True, blank=True, db_index=True)

    facility = models.ForeignKey(
        Facility, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Facility")
    )
    industry = models.CharField(_("Industry"), max_length=30, choices=industry_choices, blank=True)
    is_repeat = models.BooleanField(_("A further complaint about an unsettled source"), default=False)
    first_visit_on = models.DateField(_("Day of the first visit"), null=True, blank=True)
    # Empty where the day is not known. The complaint's `settled_at` is then only when it was received.
    ended_on = models.DateField(_("Ended on"), null=True, blank=True)
    outcome = models.CharField(_("Outcome"), max_length=20, choices=Case.Outcome, blank=True)

    inspections = models.PositiveSmallIntegerField(pgettext_lazy("times", "Inspections"), default=0)
    reports_demanded = models.PositiveSmallIntegerField(pgettext_lazy("times", "Reports demanded"), default=0)
    measurements = models.PositiveSmallIntegerField(pgettext_lazy("times", "Measurements"), default=0)
    exceedances = models.PositiveSmallIntegerField(pgettext_lazy("times", "Over the standard"), default=0)
    guidance = models.PositiveSmallIntegerField(pgettext_lazy("times", "Guidance"), default=0)
    recommendations = models.PositiveSmallIntegerField(pgettext_lazy("times", "Recommendations"), default=0)
    orders = models.PositiveSmallIntegerField(pgettext_lazy("times", "Orders"), default=0)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("Imported complaint")

    def __str__(self) -> str:
        return str(self.complaint)

    @property
    def steps_taken(self) -> list[tuple[object, int]]:
        counted = (each for each in self._meta.concrete_fields if each.name in self.COUNTS)
        return [(each.verbose_name, times) for each in counted if (times := getattr(self, each.name))]


class ImportedFacility(Imported):
    batch = models.ForeignKey(Import, models.PROTECT, related_name="facilities")
    facility = models.OneToOneField(Facility, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return str(self.facility)
