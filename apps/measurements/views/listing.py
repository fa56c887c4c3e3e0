from django.db.models import Count, OuterRef, Prefetch, Q, Subquery
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.roles import Permission
from apps.core.text import local
from apps.measurements.filters import ChangeFilters, ListedResultFilters, SampleFilters
from apps.measurements.models import Measurement, Sample, Verdict

TEMPLATE = "measurements/list.html"


def verdict_of(measurement: Measurement) -> Verdict | None:
    """The current one under the Act."""
    return next((each for each in vars(measurement)["standing"] if not each.local_rule_id), None)


def result_of(measurement: Measurement) -> object:
    if verdict := verdict_of(measurement):
        return verdict.get_result_display()
    return _("Being judged") if measurement.is_current else measurement.get_state_display()


def compared_value(measurement: Measurement) -> str:
    return (verdict_of(measurement) or measurement).value_display


def remarks_on(measurement: Measurement) -> str:
    verdict = verdict_of(measurement)
    local_ones = (each for each in vars(measurement)["standing"] if each.local_rule_id)
    told = [
        *(verdict.cautions if verdict else []),
        *(f"{_('Local rule')}: {v.get_result_display()}" for v in local_ones),
    ]
    return " / ".join(map(str, told))


RESULT_COLUMNS = [
    Column(_("Sampled at"), "sample.moment", sort="sample__sampled_at", link=lambda row: row.sample.get_absolute_url()),
    Column(_("Facility"), "sample.facility.name", sort="sample__facility__name"),
    # An export has a laboratory's own columns, so that it can be uploaded again.
    Column(_("Sampling point"), "sample.where", exported=False),
    Column(_("Kind of sample"), "sample.kind", on_page=False),
    Column(_("Sampling point"), "sample.point_name", on_page=False),
    Column(_("Item"), "item", sort="item", link=True),
    Column(_("Measured value"), compared_value, exported=False),
    Column(_("Measured value"), "value_display", on_page=False),
    Column(_("Compared with the limit"), compared_value, on_page=False),
    Column(_("Limit"), lambda row: getattr(verdict_of(row), "limit_display", "")),
    Column(_("Verdict"), result_of, sort="result", tone=lambda row: getattr(verdict_of(row), "tone", "plain")),
    Column(_("Remarks"), remarks_on),
    Column(_("Article"), lambda row: (found := verdict_of(row)) and local(found.article), on_page=False),
    Column(_("Zone"), lambda row: getattr(verdict_of(row), "zone_name", ""), on_page=False),
    Column(_("Measured by"), "measured_by", on_page=False),
    Column(_("Qualified as"), "qualification", on_page=False),
]
SAMPLE_COLUMNS = [
    Column(_("Sampled at"), "moment", sort="sampled_at", link=True),
    Column(_("Facility"), "facility.name", sort="facility__name"),
    Column(_("Sampling point"), "where"),
    Column(_("Taken by"), "taken_by"),
    Column(_("Results"), lambda row: row.results or _("None yet"), sort="results"),
]
CHANGE_COLUMNS = [
    Column(_("Changed at"), "created_at", sort="created_at", link=True),
    Column(_("Facility"), "measurement.sample.facility.name"),
    Column(_("Measurement"), lambda row: f"{row.measurement} {row.ordinance}".strip()),
    Column(_("Before"), "replaces.summary"),
    Column(_("After"), "summary"),
    Column(_("Why"), lambda row: " ".join(map(local, row.reasons))),
    Column(_("Seen by"), "seen_by.name"),
]


@allow(Permission.VIEW_RECORDS)
def results(request: Request) -> HttpResponse:
    """Old versions and voided results appear only when their state is asked for."""
    under_act = Verdict.objects.current().statutory().filter(measurement=OuterRef("pk"))
    rows = (
        Measurement.objects.visible_to(request.user)
        .annotate(result=Subquery(under_act.values("result")))
        .select_related("sample__facility")
        .prefetch_related(Prefetch("verdicts", Verdict.objects.current(), to_attr="standing"))
        .order_by("-sample__sampled_at", "pk")
    )
    return list_page(
        request,
        rows if request.GET.get("state") else rows.current(),
        ListedResultFilters,
        RESULT_COLUMNS,
        title=_("Measurements"),
        empty=_("No result is recorded yet. Upload a laboratory's sheet, or record a sample by hand."),
        template=TEMPLATE,
    )


@allow(Permission.VIEW_RECORDS)
def samples(request: Request) -> HttpResponse:
    counted = Count("measurements", filter=Q(measurements__state=Measurement.State.CURRENT))
    rows = Sample.objects.visible_to(request.user).select_related("facility").annotate(results=counted)
    return list_page(
        request,
        rows.order_by("-sampled_at", "-pk"),
        SampleFilters,
        SAMPLE_COLUMNS,
        title=_("Samples"),
        empty=_("No sample is recorded yet."),
        template=TEMPLATE,
    )


@allow(Permission.VIEW_RECORDS)
def changes(request: Request) -> HttpResponse:
    rows = Verdict.objects.visible_to(request.user).filter(is_changed=True).with_sample()
    return list_page(
        request,
        rows.select_related("replaces__measurement", "seen_by").order_by("-created_at", "-pk"),
        ChangeFilters,
        CHANGE_COLUMNS,
        title=_("Changed verdicts"),
        empty=_("When a standard, an outlet or a measurement is corrected, the verdicts that change are listed here."),
        template=TEMPLATE,
    )
