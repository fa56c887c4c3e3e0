from django.http import HttpResponse, JsonResponse
from django.utils.http import content_disposition_header
from django.views.decorators.gzip import gzip_page

from apps.areas.models import Designation
from apps.areas.notice import notice_pdf
from apps.areas.selectors.features import zone_features
from apps.core.access import Request, allow
from apps.core.pages import get_visible
from apps.core.roles import Permission
from apps.letters.pdf import pdf_response


@gzip_page
@allow(Permission.VIEW_RECORDS)
def zones(request: Request, designation_id: int) -> HttpResponse:
    """The maps draw the very file that is exported."""
    designation = get_visible(request, Designation, designation_id)
    name = f"odor-zones-{designation.in_force_on or 'draft'}.geojson"
    return JsonResponse(
        zone_features(designation),
        content_type="application/geo+json",
        json_dumps_params={"ensure_ascii": False},
        headers={"Content-Disposition": content_disposition_header(as_attachment=True, filename=name)},
    )


@allow(Permission.VIEW_RECORDS)
def notice(request: Request, designation_id: int) -> HttpResponse:
    designation = get_visible(request, Designation, designation_id)
    language = "en" if request.GET.get("language") == "en" else "ja"
    return pdf_response(
        notice_pdf(designation, language), f"notice-{designation.in_force_on or 'draft'}-{language}.pdf"
    )
