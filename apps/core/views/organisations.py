from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from apps.core.access import Request, allow
from apps.core.forms.organisations import ClosedDayForm, MayorForm, NewOrganisationForm, OrganisationForm
from apps.core.lists import Column, Filters, list_page
from apps.core.models import ClosedDay, Mayor, Organisation
from apps.core.pages import Link, form_page, get_visible, settings_link
from apps.core.roles import Permission
from apps.core.selectors import signer_on
from apps.core.services import office, setup
from apps.core.views.staff import show_password_link


class NameFilters(Filters):
    def search(self, rows: QuerySet[Organisation], name: str, query: str) -> QuerySet[Organisation]:
        return rows.filter(name__icontains=query)


@allow(Permission.ADMINISTER)
def settings_index(request: Request) -> HttpResponse:
    return render(request, "core/settings.html", {"title": _("Settings")})


@allow(Permission.ADMINISTER)
def own(request: Request) -> HttpResponse:
    form = OrganisationForm.of(request, instance=request.user.organisation)
    return form_page(
        request,
        form,
        lambda: setup.change_organisation(by=request.user, **form.changes),
        title=_("Organisation"),
        action=_("Save"),
        back=settings_link(),
        done=_("Saved."),
        record=request.user.organisation,
    )


@allow(Permission.ADD_ORGANISATIONS)
def organisations(request: Request) -> HttpResponse:
    columns = [
        Column(_("Name of the organisation"), "name", sort="name"),
        Column(_("Kind of organisation"), "kind", sort="kind"),
        Column(_("Short name for web addresses"), "code", sort="code"),
    ]
    return list_page(
        request,
        Organisation.objects.all(),
        NameFilters,
        columns,
        title=_("Organisations in this installation"),
        intro=_("Each has its own administrator, and sees only its own records."),
        empty="",
        action=Link(_("Add an organisation"), reverse("core:add_organisation")),
        back=settings_link(),
    )


@allow(Permission.ADD_ORGANISATIONS)
def add(request: Request) -> HttpResponse:
    form = NewOrganisationForm.of(request)
    back = Link(_("Organisations in this installation"), reverse("core:organisations"))
    return form_page(
        request,
        form,
        lambda: show_password_link(request, setup.add_organisation(by=request.user, **form.changes), back),
        title=_("Add an organisation"),
        action=_("Add it and invite its administrator"),
        back=back,
    )


@allow(Permission.SET_UP_CASEWORK)
def mayors(request: Request) -> HttpResponse:
    today = signer_on(request.user.organisation, timezone.localdate())
    columns = [
        Column(_("Full name"), "name", sort="name", link=lambda mayor: reverse("core:edit_mayor", args=[mayor.pk])),
        Column(_("Job title"), lambda mayor: " ".join(mayor.title_lines)),
        Column(_("First day"), "first_day", sort="first_day"),
        Column(_("Last day"), "last_day", sort="last_day"),
        Column(_("State"), lambda mayor: _("Signs today") if mayor == today else "", tone=lambda mayor: "info"),
    ]
    return list_page(
        request,
        Mayor.objects.visible_to(request.user).select_related("organisation"),
        NameFilters,
        columns,
        title=_("Mayors"),
        intro=_("A letter is signed by whoever acts for the mayor on its day of issue, or else by the latest mayor."),
        empty=_("No letter can be issued until a mayor is entered."),
        action=Link(_("Add a mayor or an acting mayor"), reverse("core:add_mayor")),
        back=settings_link(),
    )


@allow(Permission.SET_UP_CASEWORK)
def edit_mayor(request: Request, mayor_id: int | None = None) -> HttpResponse:
    mayor = None if mayor_id is None else get_visible(request, Mayor, mayor_id)
    form = MayorForm.of(request, instance=mayor)
    return form_page(
        request,
        form,
        lambda: office.save_mayor(mayor, by=request.user, **form.changes),
        title=mayor.name if mayor else _("Add a mayor or an acting mayor"),
        action=_("Save"),
        back=Link(_("Mayors"), reverse("core:mayors")),
        done=_("Saved."),
        record=mayor,
    )


@allow(Permission.ADMINISTER)
def closed_days(request: Request) -> HttpResponse:
    form = ClosedDayForm.of(request)

    def save() -> str:
        office.add_closed_day(by=request.user, **form.changes)
        return request.path

    return form_page(
        request,
        form,
        save,
        title=_("Closed days"),
        intro=_("Weekends and national holidays are already known. Add the days that your own ordinance adds."),
        action=_("Add the day"),
        back=settings_link(),
        done=_("Saved."),
        template="core/closed_days.html",
        days=ClosedDay.objects.visible_to(request.user),
    )


@allow(Permission.ADMINISTER)
@require_POST
def remove_closed_day(request: Request, closed_day_id: int) -> HttpResponse:
    office.remove_closed_day(get_visible(request, ClosedDay, closed_day_id), by=request.user)
    return redirect("core:closed_days")
