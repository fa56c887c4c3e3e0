"""Opinions under Act 5, and requests under Act 9."""

from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from apps.areas.models import AreaRequest, Designation, Opinion
from apps.areas.selectors.conditions import draft_digest
from apps.areas.services.designations import locked_draft
from apps.areas.workflow import DESIGNATION_WORKFLOW
from apps.core.models import Organisation, User
from apps.core.roles import Permission


def unasked_towns(draft: Designation) -> list[Organisation]:
    return list(draft.towns.exclude(pk__in=draft.opinions.exclude(town=None).values("town")))


@transaction.atomic
def ask_opinions(
    designation: Designation, *, by: User, on: date, mayor: str = "", has_jurisdiction: bool = False
) -> list[Opinion]:
    """Asks each of the designation's towns that has not been asked, and `mayor` if one is named."""
    draft = locked_draft(designation, by)
    if draft.is_transcript:
        raise ValidationError(_("A notice that is already published needs no opinions."))
    asked: list[dict[str, Any]] = [
        {"mayor": town.head_title, "town": town, "has_jurisdiction": True} for town in unasked_towns(draft)
    ]
    if mayor and mayor not in [each["mayor"] for each in asked]:
        asked.append({"mayor": mayor, "has_jurisdiction": has_jurisdiction})
    if not asked:
        raise ValidationError({"mayor": _("Enter whose opinion is asked.")})
    if draft.state == Designation.State.DRAFT:
        DESIGNATION_WORKFLOW.move(draft, Designation.State.CONSULTING, by=by)
    return [
        Opinion(organisation=draft.organisation, designation=draft).save_by(by, asked_on=on, **each) for each in asked
    ]


@transaction.atomic
def answer_opinion(opinion: Opinion, *, by: User, on: date, answer: str) -> Opinion:
    """Recorded by the organisation that asked, or by the town itself."""
    by.require(Permission.MANAGE_AREAS)
    if by.organisation_id not in (opinion.organisation_id, opinion.town_id):
        raise PermissionDenied
    draft = Designation.objects.select_for_update().get(pk=opinion.designation_id)
    if not draft.is_open:
        raise ValidationError(_("This designation is no longer a draft. Draft a change, or correct its entry."))
    return opinion.save_by(by, answered_on=on, answer=answer, draft_digest=draft_digest(draft))


@transaction.atomic
def remove_opinion(opinion: Opinion, *, by: User) -> None:
    locked_draft(opinion.designation, by)
    if opinion.answered_on:
        raise ValidationError(_("An opinion that was given stays on record."))
    opinion._history_user = by
    opinion.delete()


def record_request(*, by: User, **fields: Any) -> AreaRequest:
    return change_request(AreaRequest(organisation=by.organisation), by=by, **fields)


@transaction.atomic
def change_request(request: AreaRequest, *, by: User, **fields: Any) -> AreaRequest:
    """A town's request to its own governor also reaches the prefecture, if that uses this installation."""
    by.require(Permission.MANAGE_AREAS)
    if request.organisation_id != by.organisation_id:
        raise PermissionDenied
    if request.answered_on and request.shared_with_id:
        raise ValidationError(_("The prefecture has this request and its answer, so it stays as it is."))
    prefecture = by.organisation.prefecture
    is_to_governor = prefecture and fields.get("addressee", request.addressee) == prefecture.head_title
    return request.save_by(by, shared_with=prefecture if is_to_governor else None, **fields)


@transaction.atomic
def answer_request(
    request: AreaRequest, *, by: User, on: date, answer: str, designation: Designation | None = None
) -> AreaRequest:
    by.require(Permission.MANAGE_AREAS)
    if by.organisation_id not in (request.organisation_id, request.shared_with_id):
        raise PermissionDenied
    return request.save_by(by, answered_on=on, answer=answer, designation=designation)
