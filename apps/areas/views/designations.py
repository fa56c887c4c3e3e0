from django.http import HttpResponse

from apps.areas.models import Designation
from apps.core.access import Request, allow
from apps.core.lists import Column, Filters, list_page
from apps.core.roles import Permission


@allow(Permission.VIEW_RECORDS)
def designation_list(request: Request, **ids: int) -> HttpResponse:
    rows = Designation.objects.visible_to(request.user)
    return list_page(request, rows, Filters, [Column("", "title")], title="", empty="")
