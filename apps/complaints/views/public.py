"""The residents' pages. They use no account and no cookie, so they need no guard against forged requests."""

from collections.abc import Callable
from datetime import timedelta
from functools import wraps
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext
from django.views.decorators.csrf import csrf_exempt

from apps.areas.views.lookups import public_organisation
from apps.complaints.forms.public import LARGEST_PHOTO_MB, MOST_PHOTOS, DiaryForm, NoteForm, ReportForm
from apps.complaints.grid import GRID_500_M
from apps.complaints.models import Addition, Complaint, PrivateLink
from apps.complaints.selectors import desk_of, places, progress
from apps.complaints.selectors.desk import address_of
from apps.complaints.services import limits, residents
from apps.core import rates
from apps.core.access import public_site
from apps.core.forms import Form

LARGEST_POST_BYTES = (MOST_PHOTOS * LARGEST_PHOTO_MB + 1) * 2**20
TOO_MANY = _("Too much has been sent in the last hour. Nothing was saved this time. Try later, or call the office.")
TOO_LARGE = _("What you sent is too large, and nothing was saved. Go back, and choose fewer or smaller photos.")
# The least count of each shade on the public map.
LEVELS = ((10, "level-3", _("10 or more")), (6, "level-2", _("6 to 9")), (0, "level-1", _("3 to 5")))


def is_larger_than(request: HttpRequest, size: int) -> bool:
    """Asked before the body is read."""
    length = str(request.META.get("CONTENT_LENGTH") or 0)
    return not length.isdecimal() or int(length) > size


def for_residents(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if is_larger_than(request, LARGEST_POST_BYTES):
            context = {"title": _("It could not be sent"), "intro": TOO_LARGE}
            return render(request, "public_base.html", context, status=413)
        response = view(request, **kwargs)
        add_never_cache_headers(response)
        return response

    return public_site(csrf_exempt(guarded))


def send(request: HttpRequest, form: Form, save: Callable[[], object]) -> int:
    """Saves a bound form if it is valid and within the limits. Returns the status for a page that shows it."""
    try:
        try:
            limits.POSTS_FROM_AN_ADDRESS.use(rates.address_of(request))
        except rates.TooManyError:
            form.files.clear()
            raise
        if form.is_valid():
            with form.catching():
                save()
    except rates.TooManyError:
        form.is_valid()
        form.add_error(None, TOO_MANY)
        return 429
    return 200


@for_residents
def report(request: HttpRequest, code: str) -> HttpResponse:
    organisation = public_organisation(code)
    desk, form, status = desk_of(organisation), ReportForm.of(request), 200
    if not desk.takes_reports:
        closed = {"title": _("Report an odor"), "intro": _("Please call the office, or come to the counter.")}
        return render(request, "public_base.html", {"organisation": organisation, **closed}, status=404)
    made: list[PrivateLink] = []

    def save() -> None:
        fields = {**form.report(), "photos": form.cleaned_data["photos"], "submission_key": form.submission_key}
        language = "en" if translation.get_language() == "en" else "ja"
        made.append(residents.report(organisation, sender=rates.address_of(request), language=language, **fields))

    if form.is_bound:
        status = send(request, form, save)
    if made:
        return redirect(f"{made[0].get_absolute_url()}?sent=report")
    context: dict[str, object] = {
        "title": _("Report an odor"),
        "organisation": organisation,
        "desk": desk,
        "form": form,
    }
    return render(request, "complaints/public/report.html", context, status=status)


@for_residents
def follow(request: HttpRequest, token: str) -> HttpResponse:
    link = PrivateLink.objects.select_related("complaint__organisation").filter(token=token).first()
    if link is None:
        intro = _("Check that the whole address was copied. If it was, the link has been replaced or has expired.")
        return render(request, "public_base.html", {"title": _("This link does not work"), "intro": intro}, status=404)
    complaint, status = link.complaint, 200
    kind = request.POST.get("kind", "")
    forms: dict[str, DiaryForm | NoteForm] = {
        name: form.of(request, prefix=name) if name == kind else form(prefix=name)
        for name, form in (("diary", DiaryForm), ("note", NoteForm))
    }
    forms["diary"].initial["smell"] = complaint.smell
    if sent := forms.get(kind):

        def save() -> None:
            fields = {name: value for name, value in sent.cleaned_data.items() if name != "nonce"}
            residents.add_to_report(link, kind=kind, submission_key=sent.submission_key, **fields)

        status = send(request, sent, save)
        if not sent.errors:
            return redirect(f"{link.get_absolute_url()}?sent={kind}")
    context = {"form": sent, "forms": forms, "address": address_of(link), **followed(complaint)}
    response = render(request, "complaints/public/follow.html", context, status=status)
    response["X-Robots-Tag"] = "noindex"
    return response


def followed(complaint: Complaint) -> dict[str, object]:
    """A link can be passed on, so the page shows no name, number or exact place, nor what staff wrote down."""
    additions = complaint.additions.prefetch_related("enclosures")
    lines = [(addition, progress.words_of(addition)) for addition in additions]
    return {
        "title": _("Your report of an odor"),
        "organisation": complaint.organisation,
        "complaint": complaint,
        "status": progress.status_sentence(complaint),
        "message": progress.closing_message(complaint),
        "milestones": progress.milestones(complaint),
        "diary": [line for line in lines if line[0].kind == Addition.Kind.DIARY],
        "exchange": [line for line in lines if line[0].kind != Addition.Kind.DIARY],
    }


@public_site
def public_map(request: HttpRequest, code: str) -> HttpResponse:
    organisation = public_organisation(code)
    desk = desk_of(organisation)
    if not desk.shows_map:
        raise Http404
    outlines = []
    for square in sorted(places.public_squares(organisation), key=lambda square: -square.complaints):
        kind, legend = next((kind, legend) for least, kind, legend in LEVELS if square.complaints >= least)
        label = ngettext("%(count)s complaint", "%(count)s complaints", square.complaints) % {
            "count": square.complaints
        }
        district = places.district_at(organisation, "", GRID_500_M.position(square.cell[0] + 0.5, square.cell[1] + 0.5))
        shape = {"geometry": GRID_500_M.polygon(square.cell), "kind": kind, "legend": legend}
        outlines.append({**shape, "label": label, "detail": district})
    start, end = places.public_period()
    context = {"title": _("Map of odor complaints"), "organisation": organisation, "desk": desk, "outlines": outlines}
    return render(request, "complaints/public/map.html", {**context, "first": start, "last": end - timedelta(days=1)})
