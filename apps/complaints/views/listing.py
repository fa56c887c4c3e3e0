"""The list, the map, and the panels on other apps' pages. None of them shows who complained."""

from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.gzip import gzip_page
from pydantic_core import to_json

from apps.cases.models import Case
from apps.cases.selectors import countdown
from apps.complaints import selectors
from apps.complaints.filters import ComplaintFilters
from apps.complaints.models import Addition, Complaint, ComplaintQuerySet
from apps.complaints.selectors import records
from apps.complaints.selectors.people import count_people
from apps.core.access import Request, allow
from apps.core.calendar import OfficeCalendar
from apps.core.lists import Column, list_page
from apps.core.models import User
from apps.core.pages import Link, get_visible
from apps.core.roles import Permission

MOST_POINTS = 10_000
MOST_IN_A_PANEL = 5
LONGEST_WORDS = 24


def shortened(words: str) -> str:
    return words if len(words) <= LONGEST_WORDS else f"{words[: LONGEST_WORDS - 1]}…"


def columns(user: User) -> list[Column]:
    """The export holds nothing that anyone typed, whoever asks for it."""
    words = Column(_("What was reported"), lambda row: shortened(records.words_for(user, row)), exported=False)
    return [
        Column(_("Complaint number"), "number", sort="number", link=True),
        Column(_("Time received"), "received_at", sort="received_at"),
        Column(_("Time noticed"), "noticed", on_page=False),
        Column(_("How it came"), "channel", on_page=False),
        Column(_("Neighbourhood"), lambda row: records.place_for(user, row), sort="district", exported=False),
        Column(_("Neighbourhood"), "district", on_page=False),
        Column(_("Latitude"), lambda row: row.point and row.rough_point[0], on_page=False),
        Column(_("Longitude"), lambda row: row.point and row.rough_point[1], on_page=False),
        Column(_("Smell"), "smell", sort="smell"),
        Column(_("Strength"), lambda row: row.intensity, sort="intensity"),
        *([words] if user.can(Permission.SEE_COMPLAINANTS) else []),
        Column(_("How often"), "frequency", on_page=False),
        Column(_("Kind of source"), lambda row: (row.current_case or row).get_source_kind_display(), on_page=False),
        Column(
            _("Case"), "current_case", link=lambda row: row.case and row.current_case.get_absolute_url(), exported=False
        ),
        Column(_("Case number"), "current_case.number", on_page=False),
        Column(_("State"), lambda row: row.standing.label, tone=lambda row: row.tone),
        Column(_("Why it needs no case"), "settlement", on_page=False),
        Column(_("Ended on"), "ended_on", on_page=False),
    ]


def logging_link(user: User) -> Link | None:
    return Link(_("Log a complaint"), reverse("complaints:new")) if user.can(Permission.LOG_COMPLAINTS) else None


@allow(Permission.VIEW_RECORDS)
def complaint_list(request: Request) -> HttpResponse:
    return list_page(
        request,
        records.listed_for(request.user),
        ComplaintFilters,
        columns(request.user),
        title=_("Complaints"),
        empty=_("No complaint has come in yet."),
        action=logging_link(request.user),
        template="complaints/list.html",
    )


def filters_of(request: Request) -> ComplaintFilters:
    return ComplaintFilters(request.GET, Complaint.objects.visible_to(request.user), request=request)


@allow(Permission.VIEW_RECORDS)
def complaint_map(request: Request) -> HttpResponse:
    chosen = filters_of(request)
    placed, every = chosen.rows().aggregate(Count("lat"), Count("pk")).values()
    context = {
        "title": _("Complaints"),
        "action": logging_link(request.user),
        "filters": chosen.form,
        "is_filtered": chosen.form.has_changed(),
        "placed": placed,
        "unplaced": every - placed,
        "most": MOST_POINTS if placed > MOST_POINTS else None,
        "src": f"{reverse('complaints:points')}?{request.GET.urlencode()}",
    }
    return render(request, "complaints/map.html", context)


def as_points(request: Request, complaints: ComplaintQuerySet) -> HttpResponse:
    # pydantic writes thousands of points several times as fast as the standard library.
    content = to_json({"points": records.map_points(request.user, complaints, MOST_POINTS)})
    return HttpResponse(content, content_type="application/json")


@gzip_page
@allow(Permission.VIEW_RECORDS)
def points(request: Request) -> HttpResponse:
    return as_points(request, filters_of(request).rows())  # type: ignore[arg-type]


@allow(Permission.VIEW_RECORDS)
def case_points(request: Request, case_id: int) -> HttpResponse:
    return as_points(request, selectors.complaints_of(get_visible(request, Case, case_id)))


def as_rows(user: User, complaints: ComplaintQuerySet) -> list[dict[str, object]]:
    return [
        {"complaint": each, "place": records.place_for(user, each), "words": records.words_for(user, each)}
        for each in complaints[:MOST_IN_A_PANEL]
    ]


@allow(Permission.VIEW_RECORDS)
def case_panel(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id)
    complaints = selectors.complaints_of(case)
    people = [selectors.contact_of(complaint) for complaint in complaints]
    additions = Addition.objects.filter(complaint__in=complaints)
    context = {
        "case": case,
        "rows": as_rows(request.user, complaints),
        "count": len(people),
        "people": count_people(filter(None, people)),
        "anonymous": people.count(None),
        "diary": additions.filter(kind=Addition.Kind.DIARY).count(),
        "unread": complaints.filter(pk__in=additions.filter(read_at=None).values("complaint")),
    }
    return render(request, "complaints/_case_panel.html", context)


@allow(Permission.VIEW_RECORDS)
def home_panel(request: Request) -> HttpResponse:
    user = request.user
    calendar = OfficeCalendar(user.organisation)
    waiting = selectors.complaints_for(user).waiting().order_by("received_at")

    def with_countdown(row: dict[str, object]) -> dict[str, object]:
        received_on = timezone.localdate(row["complaint"].received_at)  # type: ignore[attr-defined]
        due_on = calendar.add_working_days(received_on, user.organisation.first_response_days)
        return {**row, "countdown": countdown(due_on, calendar)}

    context = {
        "waiting": [with_countdown(row) for row in as_rows(user, waiting)],
        "waiting_count": waiting.count(),
        "joined": as_rows(user, records.new_in_own_cases(user)),
        "added": records.with_unread_additions(user)[:20] if user.can(Permission.LOG_COMPLAINTS) else [],
    }
    return render(request, "complaints/_home_panel.html", context)
