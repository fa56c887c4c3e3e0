"""The pages of a station's or a sensor's files, which are alike."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.core import attachments, exports
from apps.core.access import Request, allow
from apps.core.forms import Form
from apps.core.pages import back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.core.text import local
from apps.dispersion.forms.instruments import FileForm, LayoutForm
from apps.dispersion.models import Sensor, SensorFile, Station, WeatherFile
from apps.dispersion.selectors.readings import relying_on
from apps.dispersion.services import files
from odorcalc.refusal import Refusal

STEPS = ("original", "layout", "confirm", "good_rows", "withdraw")


def upload_page(request: Request, instrument: Station | Sensor, title: str, template: str) -> HttpResponse:
    form = FileForm.of(request)
    return form_page(
        request,
        form,
        lambda: files.receive(instrument, *form.cleaned_data["file"], by=request.user, wants_preview=True),
        title=title,
        action=_("Read the file"),
        back=back_to(instrument),
        template=template,
    )


def _file(request: Request, weather_file_id: int = 0, sensor_file_id: int = 0) -> Any:
    model: Any = WeatherFile if weather_file_id else SensorFile
    # In one query, or the job could end in between, and leave the page waiting with nothing to wait for.
    return get_visible(request, model.objects.select_related("job"), weather_file_id or sensor_file_id)


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, **ids: int) -> HttpResponse:
    file = _file(request, **ids)
    if (extension := request.GET.get("export")) in exports.FORMATS:
        return file.download_report(file.counts.get("problems", 0), extension)
    kind = "weather" if isinstance(file, WeatherFile) else "sensor"
    urls = {step: reverse(f"dispersion:{kind}_{step}", args=[file.pk]) for step in STEPS}
    context = {"title": str(file), "file": file, "is_weather": kind == "weather", "urls": urls}
    return render(request, "dispersion/file.html", {"back": back_to(file.instrument), **context})


@allow(Permission.VIEW_RECORDS)
def original(request: Request, **ids: int) -> HttpResponseBase:
    return attachments.serve(_file(request, **ids).attachment)


@allow(Permission.HANDLE_CASES)
def layout(request: Request, **ids: int) -> HttpResponse:
    file = _file(request, **ids)
    try:
        form = LayoutForm.of(request, file=file)
    except Refusal as refusal:
        messages.error(request, local(refusal.message))
        return redirect(file)
    return form_page(
        request,
        form,
        lambda: files.read_again(file, form.layout, by=request.user),
        title=_("Say what each column holds"),
        intro=_("Your choices are remembered for the next file of %(name)s.") % {"name": file.instrument},
        action=_("Read the file again"),
        back=back_to(file),
        template="dispersion/layout.html",
    )


@allow(Permission.HANDLE_CASES)
@require_POST
def confirm(request: Request, **ids: int) -> HttpResponse:
    file = _file(request, **ids)
    files.confirm(file, by=request.user)
    return redirect(file)


@allow(Permission.HANDLE_CASES)
@require_POST
def good_rows(request: Request, **ids: int) -> HttpResponse:
    file = _file(request, **ids)
    if file.state in {file.State.PREVIEW, file.State.REFUSED}:
        files.take_good_rows(file, by=request.user)
    return redirect(file)


@allow(Permission.HANDLE_CASES)
def withdraw(request: Request, **ids: int) -> HttpResponse:
    file = _file(request, **ids)
    warning = _("Its values are no longer used. The file itself is kept, and finished maps do not change.")
    if isinstance(file, SensorFile) and (others := relying_on(file)):
        told = _(
            "These files skipped readings that this one had brought: %(names)s. To have those readings back "
            "afterwards, open each file, choose “Say what each column holds”, and store it again."
        )
        warning += " " + told % {"names": ", ".join(map(str, others))}
    return form_page(
        request,
        Form.of(request),
        lambda: files.withdraw(file, by=request.user),
        title=_("Withdraw this file"),
        warning=warning,
        action=_("Withdraw this file"),
        danger=True,
        back=back_to(file),
    )
