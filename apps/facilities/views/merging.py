from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.access import Request, allow
from apps.core.forms import Form
from apps.core.lists import PAGE_SIZE, export
from apps.core.pages import back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.facilities import services
from apps.facilities.duplicates import likely_duplicates
from apps.facilities.forms.register import MergeForm, OtherFacilityForm
from apps.facilities.models import Facility
from apps.facilities.selectors import operator_on
from apps.facilities.site import distance_m


@allow(Permission.VIEW_RECORDS)
def duplicates(request: Request) -> HttpResponse:
    title, pairs = _("Possible duplicates"), likely_duplicates(request.user)
    table: list[list[object]] = [[_("Facility"), _("Address"), _("Facility"), _("Address"), _("Why they look alike")]]
    table += [[pair.one, pair.one.address, pair.other, pair.other.address, pair.reason] for pair in pairs]
    context = {"title": title, "page": Paginator(pairs, PAGE_SIZE).get_page(request.GET.get("page"))}
    return export(request, title, table) or render(request, "facilities/duplicates.html", context)


@allow(Permission.HANDLE_CASES)
def merge(request: Request, facility_id: int) -> HttpResponse:
    facility = get_visible(request, Facility, facility_id)
    if "other" not in request.GET:
        return _choose_other(request, facility)
    pair = (facility, get_visible(request, Facility, request.GET["other"]))
    if "distinct" in request.POST:
        services.mark_distinct(*pair, by=request.user)
        messages.success(request, _("They are recorded as different facilities."))
        return redirect("facilities:duplicates")
    form = MergeForm.of(request, pair=pair)

    def save() -> Facility:
        kept, duplicate = pair if form.cleaned_data["keep"] == facility.pk else pair[::-1]
        services.merge(duplicate, into=kept, by=request.user)
        return kept

    one, other = (each.point for each in pair)
    return form_page(
        request,
        form,
        save,
        title=_("Merge two records of one site"),
        intro=_(
            "The kept record gives the name, the place and the operator. It also shows the other's cases, "
            "measurements and outlets. A merge can be undone."
        ),
        action=_("Merge"),
        back=back_to(facility),
        done=_("The records are merged."),
        template="facilities/merge.html",
        pair=[(each, operator_on(each, timezone.localdate())) for each in pair],
        apart_m=round(distance_m(one, other)) if one and other else None,
    )


def _choose_other(request: Request, facility: Facility) -> HttpResponse:
    form = OtherFacilityForm.of(request)
    return form_page(
        request,
        form,
        lambda: f"{request.path}?other={form.cleaned_data['other'].pk}",
        title=_("Merge two records of one site"),
        action=_("Compare"),
        back=back_to(facility),
    )


@allow(Permission.HANDLE_CASES)
def unmerge(request: Request, facility_id: int) -> HttpResponse:
    facility = get_visible(request, Facility, facility_id)
    return form_page(
        request,
        Form.of(request),
        lambda: services.unmerge(facility, by=request.user),
        title=_("Undo the merge"),
        intro=_("“%(name)s” becomes a facility of its own again, with the records that were entered under it.")
        % {"name": facility},
        action=_("Undo the merge"),
        back=back_to(facility),
        done=_("The merge is undone."),
    )
