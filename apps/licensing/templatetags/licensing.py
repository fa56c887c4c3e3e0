from base64 import b64encode
from datetime import date
from io import BytesIO
from typing import Any

import segno
from django import template
from django.db.models import QuerySet, Sum
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from PIL import Image

from apps.core.access import public_url
from apps.core.dates import era_date
from apps.core.text import local, yen
from apps.licensing import marking, printing, rules
from apps.licensing.models import Application, Bill, FeeRate, LedgerEntry, LicenceCopy, Paper, Person, Sitting, Venue
from apps.licensing.selectors import authority, completion, fees, sittings
from odorcalc.olfactory.screening import STANDARD_ODORS

THUMBNAIL_PX = (118, 177)

register = template.Library()
register.filter("yen", yen)
register.filter("tally", sittings.tally)
register.filter("passing_seats", sittings.passing_seats)
register.filter("needed_papers", completion.needed_papers)
register.filter("portal_address", authority.portal_address)
register.filter("return_due", rules.return_due)
register.filter("bar_ends", rules.revocation_bar_ends)
register.simple_tag(authority.authority, name="authority")


@register.inclusion_tag("licensing/_press.html", takes_context=True)
def press(
    context: template.Context, label: str, route: str, *args: object, keeps_filters: bool = False, **button: object
) -> dict[str, object]:
    """A lone button that posts. It takes `style`, a `name` and its `value`, and `about` for screen readers."""
    query = f"?{context['request'].GET.urlencode()}" if keeps_filters else ""
    return {"label": label, "url": reverse(f"licensing:{route}", args=args) + query, "style": "button", **button}


@register.simple_tag
def document_link(key: str, record_id: int) -> str:
    url = reverse("licensing:document", args=[key, record_id])
    return format_html('<a href="{}">{} (PDF)</a>', url, printing.DOCUMENTS[key].title)


@register.filter
def grouped(amount: int) -> str:
    return f"{amount:,}"


@register.filter
def birthday(application: Application) -> str:
    born_on = application.entries.get("born_on")
    return era_date(date.fromisoformat(born_on)) if born_on else ""


@register.filter
def official_form(kind: Any) -> printing.OfficialForm:
    return printing.FORMS[kind]


@register.filter
def addressed(person: Person) -> str:
    return "\n".join(filter(None, [person.postal_code and f"〒{person.postal_code}", person.address, person.name]))


@register.filter
def fee(sitting: Sitting) -> FeeRate | None:
    return fees.rate_on(sitting.organisation, sitting.kind, sitting.announced_on or sitting.closes_on)


@register.filter
def refunded_yen(bill: Bill) -> int:
    return bill.entries.filter(kind=LedgerEntry.Kind.REFUND).aggregate(yen=Sum("yen", default=0))["yen"]


@register.filter
def seated(venue: Venue) -> QuerySet[Application]:
    return sittings.candidates(venue.sitting).filter(venue=venue).prefetch_related("papers__file")


def _photo(application: Application) -> bytes:
    paper = completion.newest_papers(application).get(Paper.Kind.PHOTO) if application.pk else None
    return paper.file.read() if paper and paper.file and not paper.file.removed_at else b""


def _data_url(jpeg: bytes) -> str:
    """A PDF may load nothing else."""
    return f"data:image/jpeg;base64,{b64encode(jpeg).decode()}" if jpeg else ""


@register.filter
def photo_url(application: Application) -> str:
    return _data_url(_photo(application))


@register.filter
def thumbnail_url(application: Application) -> str:
    small = BytesIO()
    if jpeg := _photo(application):
        image = Image.open(BytesIO(jpeg))
        image.thumbnail(THUMBNAIL_PX)
        image.save(small, "JPEG")
    return _data_url(small.getvalue())


@register.filter
def qr_url(copy: LicenceCopy) -> str:
    return segno.make_qr(public_url("licensing:check", copy.check_key), error="m").svg_data_uri()


@register.filter
def by_subject(values: list[Any]) -> list[tuple[str, Any]]:
    return list(zip(map(local, marking.SUBJECTS.values()), values, strict=False))


@register.filter
def out_of(marks: list[int], maxima: list[int]) -> list[tuple[str, int, int]]:
    rows = [(label, mark, most) for (label, mark), most in zip(by_subject(marks), maxima, strict=True)]
    return [*rows, (_("Total"), sum(marks), sum(maxima))]


@register.filter
def by_odor(answers: list[bool]) -> list[tuple[str, bool]]:
    return list(zip((local(name) for name, _share in STANDARD_ODORS.values()), answers, strict=False))
