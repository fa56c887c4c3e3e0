"""The audit log, and the state of background jobs."""

import django_filters
from django.apps import apps
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST
from django_htmx.http import HTMX_STOP_POLLING

from apps.core import audit, jobs, mail
from apps.core.access import Request, allow
from apps.core.filters import AuditFilters
from apps.core.forms import Form
from apps.core.lists import Column, Filters, list_page
from apps.core.models import AuditEntry, Job
from apps.core.pages import Link, form_page, get_visible, settings_link
from apps.core.roles import Permission
from apps.core.views.entry import next_page


def subject_of(row: AuditEntry | Job) -> str:
    return f"{audit.kind_of(apps.get_model(row.subject_type)) or _('Record')} #{row.subject_id}"


def entries_about_it(entry: AuditEntry) -> str:
    return reverse("core:audit", query={"record_kind": entry.subject_type, "record": entry.subject_id})


class JobFilters(Filters):
    state = django_filters.ChoiceFilter(label=_("State"), choices=Job.State.choices)

    def search(self, rows: QuerySet[Job], name: str, query: str) -> QuerySet[Job]:
        return rows.filter(task__icontains=query)


AUDIT_COLUMNS = [
    Column(_("When"), "created_at", sort="created_at"),
    Column(_("Who"), "actor", sort="actor__name"),
    Column(_("Action"), "action", sort="action"),
    Column(_("Record"), subject_of, sort="subject_type", link=entries_about_it),
    Column(_("Details"), "summary"),
    Column(_("Came from"), lambda entry: f"{entry.address} {entry.token_name}".strip()),
]
JOB_TONES = {"done": "good", "failed": "bad"}
JOB_COLUMNS = [
    Column(_("When"), "created_at", sort="created_at", link=lambda job: reverse("core:job", args=[job.pk])),
    Column(_("Record"), subject_of, sort="subject_type"),
    Column(_("Who"), "started_by"),
    Column(_("State"), "state", sort="state", tone=lambda job: JOB_TONES.get(job.state, "info")),
    Column(_("Details"), "error"),
]


@allow(Permission.AUDIT)
def audit_log(request: Request) -> HttpResponse:
    entries = AuditEntry.objects.visible_to(request.user).select_related("actor")
    intro = _("Who opened and changed what. Search for a number, a facility or a member of staff.")
    return list_page(
        request, entries, AuditFilters, AUDIT_COLUMNS, title=_("Audit log"), intro=intro, empty=_("Nothing yet.")
    )


@allow(Permission.ADMINISTER)
def job_list(request: Request) -> HttpResponse:
    rows = Job.objects.visible_to(request.user).select_related("started_by").order_by("-pk")
    title = _("Background jobs")
    return list_page(request, rows, JobFilters, JOB_COLUMNS, title=title, empty=_("Nothing yet."), back=settings_link())


@allow(Permission.SIGNED_IN)
def job(request: Request, job_id: int) -> HttpResponse:
    found = get_visible(request, Job, job_id)
    if request.htmx:
        # Polling must stop too, or the next poll would cancel a slow reload.
        finished = HttpResponse(status=HTMX_STOP_POLLING, headers={"HX-Refresh": "true"})
        return finished if found.is_finished else HttpResponse(status=204)
    context = {"title": subject_of(found), "job": found}
    if request.user.can(Permission.ADMINISTER):
        context["back"] = Link(_("Background jobs"), reverse("core:jobs"))
        if mail.is_stopped(found):
            context |= {"is_stopped_mail": True, "mail": mail.described(found)}
    return render(request, "core/job.html", context)


@allow(Permission.ADMINISTER)
def give_up_mail(request: Request, job_id: int) -> HttpResponse:
    stopped = get_visible(request, Job, job_id)
    return form_page(
        request,
        Form.of(request),
        lambda: mail.give_up(stopped, by=request.user),
        title=_("Do not send it again"),
        warning=_("The mail and its recipient's address are deleted. This cannot be undone."),
        action=_("Do not send it again"),
        back=Link(subject_of(stopped), reverse("core:job", args=[stopped.pk])),
        danger=True,
    )


@allow(Permission.SIGNED_IN)
@require_POST
def retry_job(request: Request, job_id: int) -> HttpResponse:
    failed = get_visible(request, Job, job_id)
    if failed.started_by != request.user and not request.user.can(Permission.HANDLE_CASES):
        request.user.require(Permission.ADMINISTER)
    jobs.retry(failed)
    return redirect(next_page(request))
