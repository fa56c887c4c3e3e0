from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.facilities import services
from apps.facilities.filters import OperatorFilters
from apps.facilities.forms.register import ChangeOfOperatorForm, EarlierOperatorForm, OperationForm, OperatorForm
from apps.facilities.models import Facility, Operation, Operator
from apps.facilities.views.common import FORM_TEMPLATE, confirm_deletion

COLUMNS = [
    Column(_("Operator"), "name", sort="name", link=True),
    Column(_("Representative"), "representative"),
    Column(_("Address"), "address", sort="address"),
    Column(_("Telephone"), "phone", on_page=False),
    Column(_("Small operator"), "is_small", sort="is_small"),
    Column(_("Facilities"), "sites", sort="sites"),
]


@allow(Permission.VIEW_RECORDS)
def operators(request: Request) -> HttpResponse:
    rows = Operator.objects.visible_to(request.user).annotate(sites=Count("operations__facility", distinct=True))
    return list_page(
        request,
        rows.order_by("name", "pk"),
        OperatorFilters,
        COLUMNS,
        title=_("Operators"),
        empty=_("An operator is entered together with its facility."),
        template="facilities/operators.html",
    )


@allow(Permission.VIEW_RECORDS)
def operator(request: Request, operator_id: int) -> HttpResponse:
    found = get_visible(request, Operator, operator_id)
    context = {
        "operator": found,
        "title": found.name,
        "operations": found.operations.select_related("facility"),
        "back": Link(_("Operators"), reverse("facilities:operators")),
    }
    return render(request, "facilities/operator.html", context)


@allow(Permission.HANDLE_CASES)
def edit_operator(request: Request, operator_id: int) -> HttpResponse:
    found = get_visible(request, Operator, operator_id)
    form = OperatorForm.of(request, instance=found)
    return form_page(
        request,
        form,
        lambda: services.save_operator(found, by=request.user, **form.changes),
        title=_("Edit the operator"),
        intro=_(
            "For a new name, address or representative. If another business took a site over, change the operator on "
            "that facility's page."
        ),
        action=_("Save"),
        back=back_to(found),
        done=_("Saved."),
    )


@allow(Permission.HANDLE_CASES)
def change_operator(request: Request, facility_id: int) -> HttpResponse:
    facility = get_visible(request, Facility, facility_id).current
    form = ChangeOfOperatorForm.of(request)

    def save() -> None:
        if successor := form.saved_operator(request.user):
            given = form.cleaned_data
            services.change_operator(facility, successor, on=given["started_on"], note=given["note"], by=request.user)

    return form_page(
        request,
        form,
        save,
        title=_("Change the operator") if facility.operations.exists() else _("Enter the operator"),
        intro=_("The year of grace of Act 8(3) belongs to whoever operated the site on the day it became regulated."),
        action=_("Save"),
        back=back_to(facility),
        is_detour=True,
        done=_("Saved."),
    )


@allow(Permission.HANDLE_CASES)
def earlier_operator(request: Request, facility_id: int) -> HttpResponse:
    facility = get_visible(request, Facility, facility_id).current
    form = EarlierOperatorForm.of(request)

    def save() -> None:
        period = {name: form.cleaned_data[name] for name in ("started_on", "ended_on", "note")}
        earlier = form.saved_operator(request.user)
        services.save_operation(Operation(facility=facility), by=request.user, operator=earlier, **period)

    return form_page(
        request,
        form,
        save,
        title=_("Add an earlier operator"),
        action=_("Add"),
        back=back_to(facility),
        done=_("Saved."),
    )


@allow(Permission.HANDLE_CASES)
def edit_operation(request: Request, operation_id: int) -> HttpResponse:
    operation = get_visible(request, Operation, operation_id)
    form = OperationForm.of(request, instance=operation)
    return form_page(
        request,
        form,
        lambda: services.save_operation(operation, by=request.user, **form.changes),
        title=_("Correct the period of operation"),
        action=_("Save"),
        back=back_to(operation.facility),
        done=_("Saved."),
        template=FORM_TEMPLATE,
        record=operation,
        delete_url=reverse("facilities:delete_operation", args=[operation.pk]),
    )


@allow(Permission.HANDLE_CASES)
def delete_operation(request: Request, operation_id: int) -> HttpResponse:
    operation = get_visible(request, Operation, operation_id)
    return confirm_deletion(
        request, operation, lambda: services.delete_operation(operation, by=request.user), back_to(operation.facility)
    )
