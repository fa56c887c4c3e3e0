from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from apps.core.conditions import Condition
from apps.core.dependents import referred_to
from apps.core.text import local
from apps.measurements.models import Measurement, Verdict
from apps.uploads.models import Upload
from apps.uploads.planning import Status, plan_of

OWN_APPS = {"measurements", "uploads"}


def report_rows(upload: Upload) -> Iterator[list[object]]:
    """Each result of the file beside what is stored now, then the rows that give none."""
    plan = plan_of(upload)
    yield [_("Cell"), _("State"), _("Item"), _("Measured value"), _("What to mend"), _("Words in the file"), _("Notes")]
    for line in (line for sample in plan.samples for line in sample.lines):
        yield [line.place, line.status.label, line.item_name, line.value_display, "", " ".join(line.result.own_words)]
    for problem in plan.problems:
        yield [problem.place, Status.REFUSED.label, "", "", local(problem.message)]
    for note in (*plan.warnings, *plan.notes):
        yield [note.place, "", "", "", "", "", local(note.message)]


def undo_conditions(upload: Upload) -> list[Condition]:
    results = upload.measurements.all()
    stored = (Upload.objects.filter(pk=upload.pk), results, Verdict.objects.filter(measurement__in=results))
    uses = (ids for rows in stored for ids in referred_to(rows) if ids.model._meta.app_label not in OWN_APPS)
    has_corrected = bool(upload.correction_reason and upload.counts.get(Status.DIFFERS))
    was_corrected = results.exclude(state=Measurement.State.VOID).exclude(pk__in=results.current()).exists()
    one_by_one = _("Void or correct its measurements one by one.")
    return [
        Condition(key, label, met, detail="" if met else one_by_one)
        for key, label, met in (
            ("unused", _("No measure or work order relies on its results"), not any(ids.exists() for ids in uses)),
            (
                "uncorrected",
                _("It corrected no result, and none of its own was corrected"),
                not (has_corrected or was_corrected),
            ),
        )
    ]
