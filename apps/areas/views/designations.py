"""The list of notices, one notice, and its steps."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.areas.filters import DesignationFilters
from apps.areas.forms.designations import AnnounceForm, DetailsForm, StartForm, WithdrawForm
from apps.areas.models import Designation, Opinion
from apps.areas.notice import land_of_each_zone
from apps.areas.selectors import Atlas
from apps.areas.selectors.atlas import Applied
from apps.areas.selectors.changes import Change, predecessor
from apps.areas.selectors.conditions import announcement_conditions, announcement_warnings
from apps.areas.selectors.coverage import coverage_of
from apps.areas.selectors.standing import standing_of
from apps.areas.services import designations as services
from apps.areas.services.uploads import add_map
from apps.areas.views.common import confirm_page, own_designation, to_list, to_zones
from apps.areas.views.zoning import after_upload
from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission

Kind, State = Designation.Kind, Designation.State


@allow(Permission.VIEW_RECORDS)
def designation_list(request: Request) -> HttpResponse:
    atlas = Atlas(request.user.organisation)
    rows = Designation.objects.visible_to(request.user).defer("boundary").select_related("organisation")
    if request.GET.get("state") != State.DISCARDED:
        rows = rows.exclude(state=State.DISCARDED)
    columns = [
        Column(_("Title of the notice"), "title", sort="title", link=True),
        Column(_("Notice number"), "notice_number", sort="notice_number"),
        Column(_("In force from"), "in_force_on", sort="in_force_on"),
        Column(_("State"), lambda row: standing_of(row, atlas).label, tone=lambda row: standing_of(row, atlas).tone),
        Column(_("Kind of notice"), "kind", on_page=False),
        Column(_("Date of the gazette"), "notice_on", on_page=False),
        Column(_("Reason and notes"), "reason", on_page=False),
    ]
    label = _("Change the areas") if atlas.timeline else _("Enter the regulated areas")
    if atlas.timeline and request.user.organisation.prefecture_id:
        label = _("Enter the governor's notice")
    return list_page(
        request,
        rows,
        DesignationFilters,
        columns,
        title=_("Regulated areas"),
        empty=_("No notice is entered yet. Measurements can be judged once the zones and their standards are."),
        action=Link(label, reverse("areas:new")) if request.user.can(Permission.MANAGE_AREAS) else None,
        template="areas/list.html",
        in_force=atlas.designation_on(timezone.localdate()),
    )


@allow(Permission.MANAGE_AREAS)
def new(request: Request) -> HttpResponse:
    organisation = request.user.organisation
    may_designate = not organisation.prefecture_id
    form = StartForm.of(request, has_notice=bool(services.latest_notice(organisation)), may_designate=may_designate)

    def start() -> object:
        purpose = form.cleaned_data["purpose"]
        is_transcript = purpose == "transcript" or not may_designate
        draft = services.start_designation(by=request.user, is_transcript=is_transcript, lifting=purpose == "lifting")
        if files := form.cleaned_data.get("files"):
            return after_upload(request, add_map(draft, files, by=request.user))
        return draft if purpose == "lifting" else to_zones(draft).url

    in_force = Atlas(organisation).designation_on(timezone.localdate())
    return form_page(
        request,
        form,
        start,
        title=_("Enter the regulated areas") if "files" in form.fields else _("Change the areas"),
        action=_("Continue"),
        back=to_list(),
        template="areas/new.html",
        governors=in_force if in_force and in_force.organisation_id != organisation.pk else None,
        drafts=Designation.objects.owned_by(request.user).filter(state__in=[State.DRAFT, State.CONSULTING]),
    )


def overview(designation: Designation, request: Request) -> dict[str, Any]:
    """Its map, and each zone beside the zone of the same name that it replaces."""
    before = predecessor(designation, request.user.organisation)
    earlier = {zone.name: zone for zone in before.zones.all()} if before else {}
    zones = list(designation.zones.defer("geometry"))
    land = land_of_each_zone(designation, zones)
    rows = []
    for zone in zones:
        old = earlier.pop(zone.name, None)
        change = Change(Applied(old), Applied(zone)) if before else None
        land_changed = old and old.area_ha and old.geometry_digest != zone.geometry_digest
        rows.append({"zone": zone, "land": land[zone.pk], "change": change, "land_changed": land_changed})
    findings = coverage_of(designation) if designation.is_open else []
    return {
        "designation": designation,
        "zones": rows,
        "dropped": list(earlier.values()),
        "findings": findings,
        "outlines": [outline for finding in findings for outline in finding.outlines()],
        "zones_url": reverse("areas:designation_zones", args=[designation.pk]),
        "warnings": announcement_warnings(designation) if designation.is_open else [],
    }


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, designation_id: int) -> HttpResponse:
    designation = get_visible(request, Designation, designation_id)
    is_own = designation.organisation_id == request.user.organisation_id
    context = {
        **overview(designation, request),
        "title": designation.title,
        "back": to_list(),
        "standing": standing_of(designation, Atlas(request.user.organisation)),
        "is_own": is_own,
        "may_change": is_own and request.user.can(Permission.MANAGE_AREAS),
        "conditions": announcement_conditions(designation) if designation.is_open and is_own else [],
        "opinions": Opinion.objects.visible_to(request.user).filter(designation=designation),
        "correction": designation.corrections.exclude(state__in=[State.DRAFT, State.DISCARDED]).first(),
        "shows_effects": designation.is_open or designation.state == State.ANNOUNCED,
    }
    return render(request, "areas/designation.html", context)


@allow(Permission.MANAGE_AREAS)
def edit(request: Request, designation_id: int) -> HttpResponse:
    designation = own_designation(request, designation_id)
    form = DetailsForm.of(request, instance=designation)
    return form_page(
        request,
        form,
        lambda: services.update_designation(designation, by=request.user, **form.changes),
        title=_("Details of the notice"),
        intro=_("The number and the dates may be those that are planned. They print on the draft notice."),
        action=_("Save"),
        back=back_to(designation),
    )


@allow(Permission.MANAGE_AREAS)
def announce(request: Request, designation_id: int) -> HttpResponse:
    designation = own_designation(request, designation_id)
    if not designation.is_open:
        return redirect(designation)
    form = AnnounceForm.of(request, instance=designation)
    asked_here = {"gazette", "day"}
    return form_page(
        request,
        form,
        lambda: services.announce(designation, by=request.user, **form.changes),
        title=_("Check and put in force") if designation.is_transcript else _("Record the gazette notice"),
        action=_("Confirm the correction") if designation.corrects_id else _("Put in force"),
        done=_("The notice is recorded. Its standards apply from the day it takes force."),
        back=back_to(designation),
        template="areas/announce.html",
        conditions=[
            each for each in announcement_conditions(designation) if not each.met and each.key not in asked_here
        ],
        **overview(designation, request),
    )


@allow(Permission.MANAGE_AREAS)
def correct(request: Request, designation_id: int) -> HttpResponse:
    designation = own_designation(request, designation_id)

    def start() -> object:
        draft = services.start_correction(designation, by=request.user)
        return draft if draft.kind == Kind.LIFTING else to_zones(draft).url

    return confirm_page(
        request,
        start,
        title=_("Correct the entry"),
        intro=_(
            "Use this when the notice was entered wrongly. You edit a copy, which then replaces this record for "
            "all its days, and the verdicts made under it are judged again. "
            "If the notice itself changes, draft a change."
        ),
        action=_("Start the correction"),
        back=back_to(designation),
    )


@allow(Permission.MANAGE_AREAS)
def discard(request: Request, designation_id: int) -> HttpResponse:
    designation = own_designation(request, designation_id)
    return confirm_page(
        request,
        lambda: services.discard(designation, by=request.user) and to_list().url,
        title=_("Discard the draft"),
        intro=_("The zones in force stay as they are."),
        action=_("Discard the draft"),
        done=_("The draft is discarded."),
        danger=True,
        back=back_to(designation),
    )


@allow(Permission.MANAGE_AREAS)
def withdraw(request: Request, designation_id: int) -> HttpResponse:
    designation = own_designation(request, designation_id)
    form = WithdrawForm.of(request)
    return form_page(
        request,
        form,
        lambda: services.withdraw(designation, by=request.user, **form.changes),
        title=_("Withdraw the entry"),
        warning=_(
            "The notice will count as never having been in force, and the one before it applies in its place. "
            "To end a designation from a certain day, lift it instead."
        ),
        action=_("Withdraw the entry"),
        danger=True,
        back=back_to(designation),
    )
