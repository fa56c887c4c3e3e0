"""An address file's preview, columns and report."""

from functools import partial

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.areas.models import AddressFile
from apps.areas.reader.addresses import FIELDS
from apps.areas.services import addresses
from apps.core import attachments, exports
from apps.core.access import Request, allow
from apps.core.pages import Link, back_to, get_visible
from apps.core.roles import Permission
from apps.core.text import local
from apps.sheets.answers import Answers
from apps.sheets.mapping import columns_page
from apps.sheets.preview import report_download
from odorcalc.refusal import Refusal


@allow(Permission.SET_UP_CASEWORK)
def detail(request: Request, address_file_id: int) -> HttpResponse:
    file = get_visible(request, AddressFile, address_file_id)
    if (extension := request.GET.get("export")) in exports.FORMATS:
        return report_download(file, file.problem_count, extension)
    job = addresses.job_of(file)
    # The job may have ended since the file was fetched, and the page would then not reload.
    file.refresh_from_db()
    back = Link(_("Addresses"), reverse("areas:addresses"))
    return render(request, "areas/address_file.html", {"title": str(file), "back": back, "file": file, "job": job})


@allow(Permission.SET_UP_CASEWORK)
def original(request: Request, address_file_id: int) -> HttpResponseBase:
    return attachments.serve(get_visible(request, AddressFile, address_file_id).file)


@allow(Permission.SET_UP_CASEWORK)
def columns(request: Request, address_file_id: int) -> HttpResponse:
    file = get_visible(request, AddressFile, address_file_id)
    if file.stored_at:
        return redirect(file)
    save = partial(addresses.name_columns, file, by=request.user)
    try:
        return columns_page(
            request,
            addresses.KIND,
            file.file.read(),
            FIELDS,
            Answers(file.columns),
            save,
            back=back_to(file),
            template="areas/address_columns.html",
        )
    except Refusal as refusal:
        messages.error(request, local(refusal.message))
        return redirect(file)


@allow(Permission.SET_UP_CASEWORK)
@require_POST
def confirm(request: Request, address_file_id: int) -> HttpResponse:
    file = get_visible(request, AddressFile, address_file_id)
    try:
        addresses.confirm(file, by=request.user, good_rows_only="good_rows_only" in request.POST)
    except ValidationError as error:
        messages.info(request, error.messages[0])
    return redirect(file)
