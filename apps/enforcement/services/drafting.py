"""Beginning a measure, and changing it until it is issued."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases import services as cases
from apps.cases.models import Case
from apps.complaints.privacy import Complainants
from apps.core.conditions import require
from apps.core.models import User
from apps.core.text import both, display
from apps.enforcement import guards, kinds, papers
from apps.enforcement.docket import Docket
from apps.enforcement.kinds import Kind, Sent
from apps.enforcement.models import Measure, Submission
from apps.enforcement.services import common
from apps.enforcement.services.upkeep import settle
from apps.facilities.selectors import operator_on
from apps.letters import services as letters
from apps.letters.models import Letter
from odorcalc.articles import act

SITE_ARTICLES = {Kind.INSPECTION: act(20, 1), Kind.REPORT_DEMAND: act(20, 1), Kind.EMERGENCY_ORDER: act(10, 3)}


def begin(docket: Docket, kind: str, basis: Measure | None = None, accident: Submission | None = None) -> Measure:
    """An unsaved measure of that kind. It refuses one that could never be issued from here."""
    common.check_in_case(docket, basis=basis, accident=accident)
    basis = docket.own(basis) if basis else None
    common.check_follows(kinds.MEASURES[kind], "basis", basis)
    if (accident.kind if accident else None) != (Sent.ACCIDENT if kind == Kind.EMERGENCY_ORDER else None):
        raise ValidationError({"accident": _("An emergency order, and nothing else, follows from an accident.")})
    measure = Measure(organisation=docket.organisation, case=docket.case, kind=kind, basis=basis, accident=accident)
    _address(docket, measure)
    if basis:
        _check_room_after(docket, basis, kind)
    if kind in kinds.AT_SITES:
        require(guards.site_conditions(docket, measure, timezone.localdate(), SITE_ARTICLES.get(Kind(kind), act(8))))
    return measure


def _check_room_after(docket: Docket, basis: Measure, kind: str) -> None:
    is_emergency_draft = basis.kind == Kind.EMERGENCY_ORDER and kind == Kind.EXPLANATION_NOTICE
    is_in_hand = (
        basis.is_editable if is_emergency_draft else basis.served_on or (kind == Kind.REFERRAL and basis.issued_on)
    )
    if not is_in_hand:
        message = _("%(measure)s is “%(state)s”, so this step cannot follow it now.")
        raise ValidationError({"basis": message % {"measure": basis, "state": basis.state_label}})
    for other in docket.followers(basis, kind):
        if kind == Kind.ORDER or not other.issued_on:
            message = _("There is one already: %(measure)s (%(state)s). Go on with it, or withdraw it first.")
            raise ValidationError({"basis": message % {"measure": other, "state": other.state_label}})


def _address(docket: Docket, measure: Measure) -> None:
    """Sets what the officer does not choose: the site, the operator, and an order's measures."""
    if basis := measure.basis:
        measure.facility, measure.operator = basis.facility, basis.operator
        if measure.kind in kinds.FINAL:
            measure.addressee = basis.addressee
        if measure.kind in {Kind.ORDER, Kind.EXPLANATION_NOTICE}:
            measure.terms = basis.terms
    elif facility := docket.case.facility:
        measure.facility = facility.current
        day = measure.held_on or timezone.localdate()
        if measure.accident and measure.accident.occurred_at:
            day = timezone.localdate(measure.accident.occurred_at)
        measure.operator = operator_on(facility, day)


def _save(docket: Docket, measure: Measure, by: User, changes: dict[str, Any]) -> None:
    shape, today = kinds.MEASURES[measure.kind], timezone.localdate()
    common.check_fields(shape, changes)
    verdicts = changes.pop("verdicts", None)
    for name, value in changes.items():
        setattr(measure, name, value)
    _address(docket, measure)
    goes_to_operator = measure.operator and measure.kind in kinds.GUIDANCES
    common.check_filled(measure, (name for name in shape.required if name != "addressee" or not goes_to_operator))
    if measure.officer and not (measure.officer.organisation_id == by.organisation_id and measure.officer.is_active):
        raise ValidationError({"officer": _("Choose a colleague who is in post.")})
    earliest = measure.held_on if measure.kind == Kind.SPOKEN_GUIDANCE and measure.held_on else today
    if measure.due_on and measure.due_on < earliest:
        raise ValidationError({"due_on": _("This day has passed. Choose today or a later day.")})
    if measure.held_on and measure.held_on > today and (measure.conduct or measure.kind != Kind.INSPECTION):
        raise ValidationError({"held_on": _("That day has not come yet. Enter today or an earlier day.")})
    if measure.held_on and measure.held_on < (opened := min(each.opened_on for each in _family(docket))):
        message = _("The case was opened on %(day)s. Enter that day or a later one.")
        raise ValidationError({"held_on": message % {"day": display(opened)}})
    common.check_verdicts(docket.case, verdicts or [])
    typed = {name: getattr(measure, name) for name in shape.fields if name not in {"verdicts", "addressee"}}
    Complainants(docket.case).refuse_in(**typed)
    measure.save_by(by)
    if verdicts is not None:
        measure.verdicts.set(verdicts)
    vars(measure).pop("cited", None)


def _family(docket: Docket) -> list[Case]:
    return list(Case.objects.filter(pk__in=docket.case_ids))


@transaction.atomic
def draft(
    case: Case, kind: str, *, by: User, basis: Measure | None = None, accident: Submission | None = None, **fields: Any
) -> Measure:
    """Spoken guidance is complete once it is recorded. Every other kind gets a draft letter."""
    docket = common.open_docket(case, by)
    measure = begin(docket, kind, basis, accident)
    if "officer" in kinds.MEASURES[kind].fields:
        measure.officer = docket.case.assignee or by
    _save(docket, measure, by, fields)
    url = measure.get_absolute_url()
    if kind == Kind.SPOKEN_GUIDANCE:
        assert measure.held_on
        cases.write(docket.case, both(_("Spoken guidance was given")), by=by, at=measure.held_on, url=url)
        cases.responded(docket.case, measure.held_on)
    else:
        measure.letter = letters.draft(
            Letter.Kind.INSPECTION_RECORD if kind == Kind.INSPECTION else kind,
            papers.compose(docket, measure),
            by=by,
            subject=f"{docket.case.number} {measure.facility or ''}".strip(),
            page_url=url,
            evidence_url=reverse("enforcement:evidence", args=[measure.pk]),
        )
        measure.save_without_historical_record()  # type: ignore[attr-defined]
        cases.write(docket.case, both(_("Drafted: %(kind)s"), kind=Kind(kind).label), by=by, url=url)
    settle(docket.case, by)
    measure.refresh_from_db(fields=["standing"])
    return measure


@transaction.atomic
def revise(measure: Measure, *, by: User, **changes: Any) -> Measure:
    """Also takes in whatever changed in the records that the letter quotes. A new text voids its approvals."""
    docket = common.open_docket(measure.case, by)
    measure = docket.own(measure)
    if not measure.is_editable:
        raise ValidationError(_("The text of an issued or withdrawn letter cannot change. Draft a new letter."))
    _save(docket, measure, by, changes)
    if measure.letter:
        letters.revise(measure.letter, papers.compose(docket, measure), by=by)
    settle(docket.case, by)
    return measure
