"""What weather stations and sensors share: a place, and files that a worker reads."""

from collections.abc import Iterable, Sequence
from typing import Any, ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.models import Attachment, Job, Owned, Searchable, Tracked
from apps.core.workflow import Workflow
from apps.facilities.models.parts import between
from apps.sheets.headers import Field
from apps.sheets.reported import ReportedFile


class Instrument(Tracked, Searchable):
    name = models.CharField(_("Name"), max_length=100)
    lat = models.FloatField(_("Latitude"), validators=between(-90, 90))
    lon = models.FloatField(_("Longitude"), validators=between(-180, 180))
    is_active = models.BooleanField(pgettext_lazy("instrument", "In use"), default=True)
    # A `Layout`, for its next file.
    layout = models.JSONField(_("How its files are read"), default=dict, blank=True, editable=False)

    class Meta:
        abstract = True
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def searched_texts(self) -> Iterable[object]:
        return [self.name]

    @property
    def point(self) -> tuple[float, float]:
        return self.lat, self.lon


class DataFile(Owned, ReportedFile):
    class State(models.TextChoices):
        READING = "reading", pgettext_lazy("data file", "Being read")
        PREVIEW = "preview", pgettext_lazy("data file", "Not yet stored")
        STORED = "stored", pgettext_lazy("data file", "Stored")
        REFUSED = "refused", pgettext_lazy("data file", "Could not be read")
        WITHDRAWN = "withdrawn", pgettext_lazy("data file", "Withdrawn")

    # Each subclass names its own.
    instrument: Any
    FIELDS: ClassVar[Sequence[Field]]

    attachment = models.ForeignKey(Attachment, models.PROTECT, related_name="+", editable=False)
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.READING, editable=False)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+", editable=False)
    layout = models.JSONField(default=dict, blank=True, editable=False)
    wants_preview = models.BooleanField(default=False, editable=False)
    # From `preview_of`. In that state the period and the counts are those that storing would give.
    preview = models.JSONField(default=dict, blank=True, editable=False)
    takes_good_rows = models.BooleanField(default=False, editable=False)
    first_at = models.DateTimeField(null=True, blank=True, editable=False)
    last_at = models.DateTimeField(null=True, blank=True, editable=False)
    counts = models.JSONField(default=dict, blank=True, editable=False)
    # Each has a `place` and a `message`.
    problems = models.JSONField(default=list, blank=True, editable=False)
    notes = models.JSONField(default=list, blank=True, editable=False)

    class Meta:
        abstract = True
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.attachment.name

    @property
    def is_stored(self) -> bool:
        return self.state == self.State.STORED

    @property
    def tone(self) -> str:
        return {"reading": "info", "preview": "warn", "stored": "good", "refused": "bad"}.get(self.state, "plain")


FILE_WORKFLOW = Workflow(
    {
        DataFile.State.READING: set(DataFile.State) - {DataFile.State.READING},
        DataFile.State.PREVIEW: {DataFile.State.READING, DataFile.State.WITHDRAWN},
        DataFile.State.STORED: {DataFile.State.READING, DataFile.State.WITHDRAWN},
        DataFile.State.REFUSED: {DataFile.State.READING, DataFile.State.WITHDRAWN},
    }
)
