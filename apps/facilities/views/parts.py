"""Buildings, outlets, drains and equipment. One set of views serves all four."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core.access import Request, allow
from apps.core.lists import Column
from apps.core.pages import form_page, get_visible
from apps.core.roles import Permission
from apps.core.templatetags.core import number
from apps.facilities import services
from apps.facilities.forms.parts import BuildingForm, DrainForm, EquipmentForm, OutletForm, PartForm
from apps.facilities.models import Building, Drain, Equipment, Facility, Outlet, Part
from apps.facilities.selectors import parts_of
from apps.facilities.views.common import FORM_TEMPLATE, confirm_deletion, facility_page, site_plan, tab_link

NONE_ON_RECORD = _("None on record.")


@dataclass(frozen=True)
class Kind:
    model: type[Part]
    form: type[PartForm[Any]]
    plural: str
    title: StrOrPromise
    add: StrOrPromise
    columns: list[Column]
    empty: StrOrPromise = NONE_ON_RECORD

    @property
    def key(self) -> str:
        return self.model.__name__.lower()


def figure(label: StrOrPromise, name: str) -> Column:
    return Column(label, lambda part: number(getattr(part, name)))


def opening(outlet: Outlet) -> str:
    if outlet.diameter_m:
        return f"φ {number(outlet.diameter_m)} m"
    return f"{number(outlet.area_m2)} m²" if outlet.area_m2 else ""


HEIGHT = figure(_("Height (m)"), "height_m")
KINDS = (
    Kind(
        Outlet,
        OutletForm,
        "outlets",
        _("Outlets"),
        _("Add an outlet"),
        [HEIGHT, Column(_("Opening"), opening), figure(_("Wet gas flow (m³N/h)"), "flow_m3n_h")],
        _("None on record. A chimney's or a vent's limit is worked out from its height and surroundings."),
    ),
    Kind(
        Building,
        BuildingForm,
        "buildings",
        _("Buildings"),
        _("Add a building"),
        [HEIGHT, Column(_("Footprint"), lambda building: _("Drawn") if building.footprint else _("Not drawn"))],
        _("None on record. An outlet's odor index limit depends on the buildings around it."),
    ),
    Kind(
        Drain,
        DrainForm,
        "drains",
        _("Drains"),
        _("Add a drain"),
        [figure(_("Effluent flow (m³/s)"), "flow_m3_s"), Column(_("Discharges into"), "discharges_to")],
    ),
    Kind(
        Equipment,
        EquipmentForm,
        "equipment",
        _("Treatment equipment"),
        _("Add treatment equipment"),
        [
            Column(_("Kind of treatment"), "kind"),
            Column(
                _("What it treats"), lambda each: " / ".join(str(part) for part in (each.outlet, each.drain) if part)
            ),
            figure(_("Removal (%)"), "removal_pct"),
            Column(_("Note"), "note"),
        ],
    ),
)


@allow(Permission.VIEW_RECORDS)
def site(request: Request, facility_id: int) -> HttpResponse:
    facility, today = get_visible(request, Facility, facility_id), timezone.localdate()

    def rows(kind: Kind) -> list[tuple[Part, list[dict[str, object]]]]:
        in_use_first = sorted(parts_of(facility, kind.model), key=lambda part: part.last_day < today)
        return [(part, [column.cell(part) for column in kind.columns]) for part in in_use_first]

    sections = [(kind, rows(kind)) for kind in KINDS]
    return facility_page(request, facility, "site", plan=site_plan(facility), sections=sections)


def _form_page(request: Request, part: Part, form: PartForm[Any], save: Any, **context: Any) -> HttpResponse:
    return form_page(
        request,
        form,
        save,
        action=_("Save"),
        back=tab_link(part.facility.current, "site"),
        done=_("Saved."),
        template=FORM_TEMPLATE,
        plan=site_plan(part.facility.current, without=part if part.pk else None, linked=False),
        **context,
    )


@allow(Permission.HANDLE_CASES)
def add(request: Request, facility_id: int, kind: Kind) -> HttpResponse:
    facility = get_visible(request, Facility, facility_id)
    part = kind.model(facility=facility, organisation=facility.organisation)
    form = kind.form.of(request, instance=part)
    return _form_page(
        request, part, form, lambda: services.save_part(part, by=request.user, **form.changes), title=kind.add
    )


@allow(Permission.HANDLE_CASES)
def edit(request: Request, kind: Kind, **ids: int) -> HttpResponse:
    part = get_visible(request, kind.model, *ids.values())
    form = kind.form.of(request, instance=part)
    return _form_page(
        request,
        part,
        form,
        lambda: services.save_part(part, by=request.user, **form.changes),
        title=_("Correct “%(name)s”") % {"name": part},
        record=part,
        alter_url=reverse(f"facilities:alter_{kind.key}", args=[part.pk]),
        delete_url=reverse(f"facilities:delete_{kind.key}", args=[part.pk]),
    )


@allow(Permission.HANDLE_CASES)
def alter(request: Request, kind: Kind, **ids: int) -> HttpResponse:
    part = get_visible(request, kind.model, *ids.values())
    form = kind.form.of(request, instance=part, altering=True)
    return _form_page(
        request,
        part,
        form,
        lambda: services.alter_part(part, on=form.cleaned_data["started_on"], by=request.user, **form.changes),
        title=_("Record an alteration to “%(name)s”") % {"name": part},
        intro=_("Enter how it is now. Samples taken before this day are still judged by how it was."),
    )


@allow(Permission.HANDLE_CASES)
def delete(request: Request, kind: Kind, **ids: int) -> HttpResponse:
    part = get_visible(request, kind.model, *ids.values())
    return confirm_deletion(
        request, part, lambda: services.delete_part(part, by=request.user), tab_link(part.facility.current, "site")
    )
