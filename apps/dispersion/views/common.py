import json
from datetime import date
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_htmx.http import HTMX_STOP_POLLING
from django_stubs_ext import StrOrPromise

from apps.core import audit, exports
from apps.core.access import Request
from apps.core.lists import Column
from apps.core.pages import Link
from apps.core.roles import Permission
from apps.core.text import both
from apps.dispersion.forms.instruments import PeriodForm
from apps.dispersion.models import Computation
from apps.dispersion.services import progress

MOST_POINTS = 2000
LIST_TEMPLATE = "dispersion/list.html"
STATE_COLUMNS = [
    Column(_("Case"), "case.number"),
    Column(_("When"), "created_at", sort="created_at"),
    Column(_("State"), lambda row: str(row.state.label), tone=lambda row: row.tone),
]


def link(label: StrOrPromise, name: str, *args: object) -> Link:
    return Link(label, reverse(f"dispersion:{name}", args=args))


def officers_link(request: Request, label: StrOrPromise, name: str) -> Link | None:
    return link(label, name) if request.user.can(Permission.HANDLE_CASES) else None


def show_progress(request: Request, computation: Computation) -> HttpResponse:
    if computation.state != Computation.State.WORKING:
        return HttpResponse(status=HTMX_STOP_POLLING, headers={"HX-Refresh": "true"})
    return render(request, "dispersion/_bar.html", {"computation": computation})


def cancel(request: Request, computation: Any) -> HttpResponse:
    try:
        progress.cancel(computation, by=request.user)
    except ValidationError as error:
        messages.info(request, error.messages[0])
    return redirect(computation)


def log_export(request: Request, computation: Computation) -> None:
    summary = both(_("The map “%(name)s”"), name=computation.name or computation.pk)
    audit.record(audit.Action.EXPORTED, computation, summary, by=request.user)


def json_download(content: object, name: str, content_type: str = "application/geo+json") -> HttpResponse:
    return exports.download(json.dumps(content, ensure_ascii=False).encode(), name, content_type)


def chosen_period(request: Request, usual: tuple[date, date], longest_days: int) -> tuple[PeriodForm, date, date]:
    """The usual one stands in for one that cannot be used, beside the form's error."""
    initial = {"first_day": usual[0], "last_day": usual[1]}
    form = PeriodForm(request.GET if "first_day" in request.GET else None, initial=initial, longest_days=longest_days)
    days = form.cleaned_data if form.is_valid() else initial
    return form, days["first_day"], days["last_day"]
