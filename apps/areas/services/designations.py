"""A designation's way from draft to notice."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from apps.areas.models import Designation, District, Zone
from apps.areas.selectors import Atlas
from apps.areas.selectors.conditions import announcement_conditions
from apps.areas.workflow import DESIGNATION_WORKFLOW
from apps.core.conditions import require
from apps.core.models import Organisation, User
from apps.core.roles import Permission

Kind, State = Designation.Kind, Designation.State

# A notice is a Japanese paper, whatever the language of the screen.
TITLES = {
    Kind.FIRST: "悪臭防止法に基づく規制地域の指定及び規制基準の設定",
    Kind.CHANGE: "悪臭防止法に基づく規制地域及び規制基準の変更",
    Kind.LIFTING: "悪臭防止法に基づく規制地域の指定の解除及び規制基準の廃止",
}
DETAILS = {"title", "reason", "notice_number", "notice_on", "in_force_on"}


def locked(designation: Designation, by: User) -> Designation:
    by.require(Permission.MANAGE_AREAS)
    rows = Designation.objects.owned_by(by).select_for_update().filter(pk=designation.pk)
    if not rows.values_list("pk"):
        raise ValidationError(_("Only the organisation that made a designation can change it."))
    designation.refresh_from_db()
    return designation


def locked_draft(designation: Designation, by: User) -> Designation:
    if not locked(designation, by).is_open:
        raise ValidationError(_("This designation is no longer a draft. Draft a change, or correct its entry."))
    return designation


def latest_notice(organisation: Organisation) -> Designation | None:
    """The organisation's own that a change would start from. After a lifting there is none."""
    own = [each for each in Atlas(organisation).timeline if each.organisation_id == organisation.pk]
    return own[-1] if own and own[-1].kind != Kind.LIFTING else None


@transaction.atomic
def start_designation(*, by: User, is_transcript: bool = False, lifting: bool = False, **details: Any) -> Designation:
    """A change starts as a copy of the organisation's latest notice."""
    by.require(Permission.MANAGE_AREAS)
    latest = latest_notice(by.organisation)
    if lifting and not latest:
        raise ValidationError(_("There is no designation to lift."))
    kind = Kind.LIFTING if lifting else Kind.CHANGE if latest else Kind.FIRST
    draft = Designation(organisation=by.organisation, kind=kind, is_transcript=is_transcript, based_on=latest)
    draft.save_by(by, **{"title": TITLES[kind], "boundary": latest and latest.boundary} | _known(details))
    if latest:
        draft.towns.set(latest.towns.all())
        if not lifting:
            _copy_zones(latest, draft, by)
    return draft


@transaction.atomic
def start_correction(designation: Designation, *, by: User) -> Designation:
    """For a notice that was entered wrongly. The copy replaces it on all its days, once it is confirmed."""
    if locked(designation, by).state != State.ANNOUNCED:
        raise ValidationError(_("Only an announced designation can be corrected."))
    if begun := designation.corrections.filter(state=State.DRAFT).first():
        return begun
    copied = {name: getattr(designation, name) for name in (*DETAILS, "kind", "boundary", "based_on")}
    draft = Designation(organisation=by.organisation, is_transcript=True, corrects=designation).save_by(by, **copied)
    draft.towns.set(designation.towns.all())
    _copy_zones(designation, draft, by)
    return draft


@transaction.atomic
def update_designation(
    designation: Designation, *, by: User, towns: list[Organisation] | None = None, **details: Any
) -> Designation:
    locked_draft(designation, by).save_by(by, **_known(details))
    if towns is not None:
        if any(town.prefecture_id != designation.organisation_id for town in towns):
            raise ValidationError({"towns": _("Choose only this prefecture's own towns and villages.")})
        designation.towns.set(towns)
    return designation


@transaction.atomic
def announce(designation: Designation, *, by: User, **details: str | date | None) -> Designation:
    """Records that the notice is published. From its day, every verdict in its zones is judged by it."""
    Organisation.objects.select_for_update().get(pk=by.organisation_id)  # two drafts may want the same day
    update_designation(designation, by=by, **_known(details))
    require(announcement_conditions(designation))
    if designation.corrects:
        DESIGNATION_WORKFLOW.move(designation.corrects, State.CORRECTED, by=by)
    DESIGNATION_WORKFLOW.move(designation, State.ANNOUNCED, by=by)
    return designation


@transaction.atomic
def discard(designation: Designation, *, by: User) -> Designation:
    DESIGNATION_WORKFLOW.move(locked(designation, by), State.DISCARDED, by=by)
    return designation


@transaction.atomic
def withdraw(designation: Designation, *, by: User, reason: str) -> Designation:
    """For a notice that never took force, or should never have been entered. A real end is a lifting."""
    if not reason.strip():
        raise ValidationError({"reason": _("Say why it is withdrawn.")})
    DESIGNATION_WORKFLOW.move(locked(designation, by), State.WITHDRAWN, by=by, withdrawal_reason=reason)
    return designation


def _known(details: dict[str, Any]) -> dict[str, Any]:
    if unknown := details.keys() - DETAILS:
        raise TypeError(f"not details of a designation: {sorted(unknown)}")
    return details


def _copy_zones(source: Designation, draft: Designation, by: User) -> None:
    zone_ids, upload_ids = {}, {}
    for zone in Zone.objects.filter(designation=source):
        kept = ("position", "name", "description", "standards_data", "covers_rest", "geometry", "area_ha")
        copy = Zone(organisation=draft.organisation, designation=draft)
        zone_ids[zone.pk] = copy.save_by(by, **{name: getattr(zone, name) for name in kept}).pk
    for upload in source.uploads.filter(is_read=True):
        kept_too = ("purpose", "name", "files_digest", "crs", "is_read", "problems")
        twin = draft.uploads.create(
            organisation=draft.organisation, **{name: getattr(upload, name) for name in kept_too}
        )
        twin.files.set(upload.files.all())
        upload_ids[upload.pk] = twin.pk
    District.objects.bulk_create(
        District(
            organisation=draft.organisation,
            designation=draft,
            zone_id=zone_ids.get(each.zone_id or 0),
            upload_id=upload_ids.get(each.upload_id or 0),
            **{name: getattr(each, name) for name in ("layer", "properties", "geometry", "area_ha")},
        )
        for each in source.districts.all()
    )
