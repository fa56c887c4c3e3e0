from django.db import models

from apps.core.models import Tracked


class FileMapping(Tracked):
    """What an organisation's own headings and words mean, in one kind of file. See `Answers`."""

    kind = models.CharField(max_length=30)
    columns = models.JSONField(default=dict, blank=True)
    values = models.JSONField(default=dict, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organisation", "kind"], name="one_mapping_of_a_kind")]

    def __str__(self) -> str:
        return self.kind
