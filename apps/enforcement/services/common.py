from collections.abc import Iterable, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.forms import Field
from django.utils.translation import gettext as _

from apps.cases import services as cases
from apps.cases.models import Case
from apps.core.models import User
from apps.core.roles import Permission
from apps.enforcement.docket import Docket
from apps.enforcement.kinds import Shape
from apps.enforcement.models import Measure, Submission
from apps.measurements.models import Verdict
from apps.measurements.selectors import samples_of


def open_docket(case: Case, by: User) -> Docket:
    """The case's lock puts all its steps in one order, so no guard is answered from a stale file."""
    by.require(Permission.HANDLE_CASES)
    return Docket(cases.lock_open(cases.lock(case, by=by).current, by=by))


def check_in_case(docket: Docket, **records: Measure | Submission | None) -> None:
    for name, record in records.items():
        if record and record.case_id not in docket.case_ids:
            raise ValidationError({name: _("Choose one from this case.")})


def check_follows(shape: Shape, name: str, earlier: Measure | None) -> None:
    if (earlier.kind if earlier else None) not in shape.follows:
        wanted = [str(kind.label) for kind in Measure.Kind if kind in shape.follows]
        message = _("This step follows one of these: %(kinds)s.") if wanted else _("This step follows no other.")
        raise ValidationError({name: message % {"kinds": ", ".join(wanted)}})


def check_fields(shape: Shape, given: Mapping[str, Any]) -> None:
    if foreign := [name for name in given if name not in shape.fields]:
        raise ValidationError(dict.fromkeys(foreign, _("This kind of step has no such field.")))


def check_filled(record: object, names: Iterable[str]) -> None:
    if empty := [name for name in names if not str(getattr(record, name) or "").strip()]:
        raise ValidationError(dict.fromkeys(empty, Field.default_error_messages["required"]))


def check_verdicts(case: Case, verdicts: Iterable[Verdict]) -> None:
    samples = samples_of(facility=case.facility) if case.facility else samples_of(case=case)
    if not {verdict.measurement.sample_id for verdict in verdicts} <= set(samples.values_list("pk", flat=True)):
        raise ValidationError({"verdicts": _("Choose measurements of this case's site.")})
