from datetime import date

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.contracts.forms.orders import PointForm
from apps.contracts.models import MonitoringPoint
from apps.contracts.monitoring import plan_for, summary_rows
from apps.contracts.papers.documents import monitoring_pdf
from apps.contracts.services.monitoring import save_point
from apps.contracts.views.common import asked_year
from apps.core import audit, exports
from apps.core.access import Request, allow
from apps.core.dates import fiscal_year
from apps.core.pages import Link, form_page, get_visible
from apps.core.roles import Permission
from apps.core.text import both
from apps.letters.pdf import pdf_response


@allow(Permission.VIEW_RECORDS)
def plan(request: Request) -> HttpResponse:
    year, organisation, title = asked_year(request), request.user.organisation, _("Monitoring plan")
    points = plan_for(organisation, year)
    if (extension := request.GET.get("export")) in ("pdf", *exports.FORMATS):
        summary = both(_("The list “%(title)s”"), title=title)
        audit.record(audit.Action.EXPORTED, organisation, summary, by=request.user)
        if extension == "pdf":
            return pdf_response(monitoring_pdf(organisation, year, points), f"{title} {year}.pdf")
        return exports.table_download(summary_rows(points), f"{title} {year}", str(extension))
    head, *rows = summary_rows(points)
    context = {
        "title": title,
        "year": year,
        "points": points,
        "head": head,
        "rows": [list(zip(head, row, strict=True)) for row in rows],
    }
    return render(request, "contracts/monitoring.html", context)


@allow(Permission.HANDLE_CASES)
def edit_point(request: Request, monitoring_point_id: int | None = None) -> HttpResponse:
    point = get_visible(request, MonitoringPoint, monitoring_point_id) if monitoring_point_id is not None else None
    today = timezone.localdate()
    form = PointForm.of(request, instance=point, initial={} if point else {"first_day": today})

    def save() -> str:
        saved = save_point(point, by=request.user, **form.changes)
        shown_day = min(max(today, saved.first_day), saved.last_day or date.max)
        return f"{saved.get_absolute_url()}?year={fiscal_year(shown_day)}"

    return form_page(
        request,
        form,
        save,
        title=_("Edit the monitoring point") if point else _("Add a monitoring point"),
        action=_("Save"),
        back=Link(_("Monitoring plan"), reverse("contracts:monitoring")),
        record=point,
    )
