"""The addresses of the pages on which a step is taken."""

from django.urls import reverse

from apps.cases.models import Case
from apps.core.detours import with_query
from apps.enforcement.models import Measure, Submission


def _url(name: str, case: Case, **about: Measure | Submission | None) -> str:
    query = {key: record.pk for key, record in about.items() if record and record.pk}
    return reverse(f"enforcement:{name}", args=[case.current.pk], query=query)


def new_measure(case: Case, kind: str, about: Measure | Submission | None = None) -> str:
    return _url(f"new_{kind}", case, **{"basis" if isinstance(about, Measure) else "accident": about})


def new_submission(case: Case, kind: str, measure: Measure | None = None) -> str:
    return _url(f"receive_{kind}", case, measure=measure)


def new_finding(case: Case, kind: str, about: Measure | Submission | None = None) -> str:
    return _url(f"find_{kind}", case, **{"measure" if isinstance(about, Measure) else "submission": about})


def edit(measure: Measure, field: str = "") -> str:
    """Of a measure that is not saved yet, the field on the present page."""
    page = reverse("enforcement:edit", args=[measure.pk]) if measure.pk else ""
    return f"{page}#id_{field}" if field else page


def field_in(url: str, measure: Measure) -> str:
    """The anchor, if `url` is that of a field in the measure's own form."""
    page, mark, field = url.partition("#")
    return mark + field if page == edit(measure) else ""


def measuring(case: Case) -> str:
    return reverse("uploads:new", query={"case": case.current.pk})


def returning(url: str, here: str) -> str:
    """A page that is a detour then leads back to the checklist that asked for it. Other pages ignore this."""
    return with_query(url, "next", here) if url.startswith("/") and not url.startswith(here) else url
