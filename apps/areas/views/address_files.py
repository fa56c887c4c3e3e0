"""An address file's preview, columns, report and undoing."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.areas.models import AddressFile
from apps.areas.reader.addresses import FIELDS
from apps.areas.selectors.address_files import address_files, undo_conditions
from apps.areas.services import address_files as services
from apps.core import attachments, exports
from apps.core.access import Request, allow
from apps.core.forms import Form
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.core.text import local
from apps.sheets.answers import Answers
from apps.sheets.mapping import columns_page
from odorcalc.refusal import Refusal


def _file(request: Request, address_file_id: int) -> AddressFile:
    return get_visible(request, address_files(request.user), address_file_id)


@allow(Permission.SET_UP_CASEWORK)
def detail(request: Request, address_file_id: int) -> HttpResponse:
    file = _file(request, address_file_id)
    if (extension := request.GET.get("export")) in exports.FORMATS:
        return file.download_report(file.problem_count, extension)
    back = Link(_("Addresses"), reverse("areas:addresses"))
    return render(request, "areas/address_file.html", {"title": str(file), "back": back, "file": file})


@allow(Permission.SET_UP_CASEWORK)
def original(request: Request, address_file_id: int) -> HttpResponseBase:
    return attachments.serve(_file(request, address_file_id).file)


@allow(Permission.SET_UP_CASEWORK)
def columns(request: Request, address_file_id: int) -> HttpResponse:
    file = _file(request, address_file_id)
    if not file.is_waiting:
        return redirect(file)
    try:
        return columns_page(
            request,
            services.KIND,
            file.file.read(),
            FIELDS,
            Answers(file.columns),
            lambda answers: services.name_columns(file, answers.columns, by=request.user),
            back=back_to(file),
        )
    except Refusal as refusal:
        messages.error(request, local(refusal.message))
        return redirect(file)


@allow(Permission.SET_UP_CASEWORK)
@require_POST
def confirm(request: Request, address_file_id: int) -> HttpResponse:
    file = _file(request, address_file_id)
    try:
        services.confirm(file, by=request.user, good_rows_only="good_rows_only" in request.POST)
    except ValidationError as error:
        messages.info(request, error.messages[0])
    return redirect(file)


@allow(Permission.SET_UP_CASEWORK)
def discard(request: Request, address_file_id: int) -> HttpResponse:
    file = _file(request, address_file_id)
    return form_page(
        request,
        Form.of(request),
        lambda: services.discard(file, by=request.user),
        title=_("Discard this upload"),
        intro=_("None of its rows will be imported."),
        action=_("Discard"),
        back=back_to(file),
        danger=True,
    )


@allow(Permission.SET_UP_CASEWORK)
def undo(request: Request, address_file_id: int) -> HttpResponse:
    file = _file(request, address_file_id)
    if not file.is_stored:
        return redirect(file)
    return form_page(
        request,
        Form.of(request),
        lambda: services.undo(file, by=request.user),
        title=_("Undo this import"),
        intro=_("Its addresses are removed, and those that they replaced come back. Records keep their pins."),
        conditions=undo_conditions(file),
        action=_("Undo this import"),
        back=back_to(file),
        danger=True,
    )
