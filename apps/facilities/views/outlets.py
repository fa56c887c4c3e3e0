"""An outlet's limits with their working, and Fmax from the Ministry's simulator."""

from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from apps.areas.selectors import Atlas
from apps.calculators.charts import ground_curve_figure
from apps.core import attachments
from apps.core.access import Request, allow
from apps.core.forms import Form
from apps.core.pages import back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.facilities import services
from apps.facilities.forms.parts import FMaxForm
from apps.facilities.limits import applied_to, limits_at
from apps.facilities.models import Outlet
from apps.facilities.outlet_facts import doubts_about, facts_of
from apps.facilities.selectors import day_in_use, outlet_data, simulator_inputs
from apps.facilities.views.common import site_plan, tab_link
from odorcalc import readings
from odorcalc.limits.outlet_odor import RATE_FROM_M


@allow(Permission.VIEW_RECORDS)
def outlet(request: Request, outlet_id: int) -> HttpResponse:
    found = get_visible(request, Outlet, outlet_id)
    atlas, day = Atlas(request.user.organisation), day_in_use(found)
    data, applied, limits = outlet_data(found, day), applied_to(found, atlas, day), limits_at(found, atlas, day)
    uses_f_max = found.height_m >= RATE_FROM_M and any(each.found[0].item == "odor-index" for each in limits)
    context = {
        "outlet": found,
        "title": found.name,
        "back": tab_link(found.facility.current, "site"),
        "day": day,
        "applied": applied,
        "part_limits": limits,
        "facts": facts_of(found),
        "doubts": doubts_about(found),
        "uses_f_max": uses_f_max,
        "f_max_holds": "f_max" in data,
        "figure": ground_curve_figure(readings.Outlet.parse(data)) if uses_f_max else None,
        "plan": site_plan(found.facility.current),
    }
    return render(request, "facilities/outlet.html", context)


@allow(Permission.HANDLE_CASES)
def f_max(request: Request, outlet_id: int) -> HttpResponse:
    found = get_visible(request, Outlet, outlet_id)
    form = FMaxForm.of(request, initial={"figures": simulator_inputs(found)})

    def save() -> Outlet:
        printout = attachments.store_upload(
            form.cleaned_data["printout"], organisation=found.organisation, by=request.user
        )
        return services.enter_f_max(found, float(form.cleaned_data["f_max"]), printout, by=request.user)

    return form_page(
        request,
        form,
        save,
        title=_("Enter Fmax from the Ministry's simulator"),
        intro=_(
            "Run the Ministry of the Environment's odor simulator with the figures below. Its Fmax replaces "
            "odorcase's own, until one of these figures changes."
        ),
        action=_("Save"),
        back=back_to(found),
        done=_("Saved."),
        template="facilities/f_max.html",
        facts=facts_of(found),
    )


@allow(Permission.HANDLE_CASES)
def clear_f_max(request: Request, outlet_id: int) -> HttpResponse:
    found = get_visible(request, Outlet, outlet_id)
    return form_page(
        request,
        Form.of(request),
        lambda: services.clear_f_max(found, by=request.user),
        title=_("Stop using the simulator's Fmax"),
        warning=_("The limit goes back to odorcase's own calculation, which may be provisional."),
        action=_("Stop using it"),
        back=back_to(found),
        done=_("Saved."),
        danger=True,
    )


@allow(Permission.VIEW_RECORDS)
def printout(request: Request, outlet_id: int) -> HttpResponseBase:
    if attachment := get_visible(request, Outlet, outlet_id).f_max_printout:
        return attachments.serve(attachment)
    raise Http404
