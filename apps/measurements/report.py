"""The measurement report (測定結果報告書), with each verdict's working."""

from base64 import b64encode
from datetime import date, datetime
from io import BytesIO
from typing import Any

from django.http import Http404, HttpResponse
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from PIL import ImageOps

from apps.core.attachments import UNREADABLE, decode_photo
from apps.core.dates import era_date
from apps.core.models import Attachment
from apps.core.text import display
from apps.letters.pdf import pdf_response, render_pdf
from apps.measurements import charts, facts, selectors
from apps.measurements.models import Sample
from apps.measurements.selectors.freshness import needs_judging

PHOTO_SIDE_PX = 900
MOST_TRENDS = 6


def report_pdf(samples: list[Sample], language: str = "ja") -> bytes:
    """Of the current results and verdicts. It says so where a verdict is due for a new version."""
    with translation.override(language):
        parts = [_part(sample) for sample in samples]
        context = {
            "organisation": samples[0].organisation,
            "facilities": list(dict.fromkeys(sample.facility.current for sample in samples)),
            "today": _written(timezone.localdate()),
            "parts": parts,
            "is_stale": any(part["is_stale"] for part in parts),
            "is_provisional": any(
                each.is_provisional for part in parts for row in part["rows"] for each in row.verdicts
            ),
            "trends": _trends(samples)[:MOST_TRENDS],
        }
    return render_pdf(
        "measurements/print/report.html", context, language=language, stylesheets=("css/measurements-print.css",)
    )


def response_for(samples: list[Sample], language: str | None) -> HttpResponse:
    if not samples:
        raise Http404
    language = "en" if language == "en" else "ja"
    with translation.override(language):
        name = f"{_('Measurement report')} {samples[-1].sampled_on}.pdf"
    return pdf_response(report_pdf(samples, language), name)


def _part(sample: Sample) -> dict[str, Any]:
    rows = selectors.result_rows(sample.measurements.current())
    files = list(sample.files.filter(is_struck_out=False, attachment__removed_at=None).select_related("attachment"))
    own = [facts.of_measurement(row.measurement) for row in rows]
    shared = [fact for fact in own[0] if all(fact in each for each in own)] if len(own) > 1 else []
    handovers = sample.handovers.filter(is_struck_out=False)
    return {
        "sample": sample,
        "when": _written(sample.moment),
        "facts": _as_written([*facts.of_sample(sample), *shared]),
        "handovers": [(_written(each.received_at), each) for each in handovers],
        "photos": [(each, url) for each in files if (url := _photo_url(each.attachment))],
        "files": [*filter(None, [sample.source_file]), *(each.attachment for each in files)],
        "voided": sample.measurements.filter(state="void"),
        "is_stale": needs_judging(sample),
        "rows": rows,
        "results": [_result(row, shared) for row in rows],
    }


def _result(row: selectors.ResultRow, shared: list[facts.Fact]) -> dict[str, Any]:
    return {
        "measurement": row.measurement,
        "verdict": row.verdict,
        "facts": _as_written([fact for fact in facts.of_measurement(row.measurement) if fact not in shared]),
        "answers": facts.answers_table(row.measurement),
        "figures": charts.measurement_figures(row.measurement),
        "verdicts": [(each, charts.limit_figure(each)) for each in row.verdicts],
    }


def _as_written(listed: list[facts.Fact]) -> list[facts.Fact]:
    return [(label, _written(value) if isinstance(value, date) else value) for label, value in listed]


def _written(moment: date) -> str:
    """By the era, in Japanese."""
    if translation.get_language() != "ja":
        return display(moment)
    if isinstance(moment, datetime):
        return f"{era_date(timezone.localdate(moment))} {timezone.localtime(moment):%H:%M}"
    return era_date(moment)


def _trends(samples: list[Sample]) -> list[charts.Series]:
    """The facility's results up to the last of these samples, in the series that these belong to."""
    last, ids = max(samples, key=lambda sample: sample.sampled_at), {sample.pk for sample in samples}
    verdicts = selectors.current_verdicts(facility=last.facility).statutory()
    trends = charts.trends_of(verdicts.filter(measurement__sample__sampled_at__lte=last.sampled_at))
    return [each for each in trends if any(verdict.measurement.sample_id in ids for verdict in each.verdicts)]


def _photo_url(attachment: Attachment) -> str:
    if not attachment.is_image:
        return ""
    small = BytesIO()
    try:
        photo = decode_photo(attachment.read())
        photo.thumbnail((PHOTO_SIDE_PX, PHOTO_SIDE_PX))
        ImageOps.exif_transpose(photo).convert("RGB").save(small, "JPEG", quality=80)
    except UNREADABLE:
        # It is still listed, with its hash.
        return ""
    return f"data:image/jpeg;base64,{b64encode(small.getvalue()).decode()}"
