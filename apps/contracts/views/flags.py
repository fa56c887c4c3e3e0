from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.contracts.filters import FlagFilters
from apps.contracts.forms.orders import SettleForm
from apps.contracts.models import Flag
from apps.contracts.services import review
from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import Link, form_page, get_visible
from apps.core.roles import Permission
from apps.core.text import local


def _columns(request: Request) -> list[Column]:
    may_settle = request.user.can(Permission.HANDLE_CASES)

    def settle_url(flag: Flag) -> str:
        return reverse("contracts:settle_flag", args=[flag.pk]) if may_settle and not flag.settled_on else ""

    return [
        Column(_("Date"), "created_at", sort="created_at"),
        Column(_("What it touches"), str, link=lambda row: row.subject.get_absolute_url()),
        Column(_("What was found"), "summary"),
        Column(_("Officer in charge"), "officer.name", sort="officer__name"),
        Column(_("What was done about it"), lambda row: row.settlement or str(_("Needs attention")), link=settle_url),
        Column(_("Dealt with on"), "settled_on", on_page=False),
    ]


@allow(Permission.VIEW_RECORDS)
def index(request: Request) -> HttpResponse:
    return list_page(
        request,
        Flag.objects.visible_to(request.user).select_related(
            "contract", "order", "measurement__sample__facility", "officer"
        ),
        FlagFilters,
        _columns(request),
        title=_("Qualification alerts"),
        empty=_("Nothing is flagged. Licences and registrations are checked every morning."),
        template="contracts/list.html",
    )


@allow(Permission.HANDLE_CASES)
def settle(request: Request, flag_id: int) -> HttpResponse:
    flag = get_visible(request, Flag, flag_id)
    form = SettleForm.of(request)
    return form_page(
        request,
        form,
        lambda: review.settle(flag, by=request.user, **form.changes),
        title=_("Mark as dealt with"),
        intro=str(flag),
        warning=local(flag.summary),
        action=_("Save"),
        back=Link(_("Qualification alerts"), reverse("contracts:flags")),
    )
