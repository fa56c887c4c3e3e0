from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.areas.models import Designation
from apps.core.access import Request
from apps.core.forms import Form
from apps.core.pages import Link, form_page


def own_designation(request: Request, designation_id: int) -> Designation:
    """A town may see its prefecture's, but has no page that changes it."""
    return get_object_or_404(Designation.objects.owned_by(request.user), pk=designation_id)


def to_list() -> Link:
    return Link(_("Regulated areas"), reverse("areas:list"))


def to_zones(designation: Designation) -> Link:
    return Link(_("Zones and their standards"), reverse("areas:edit_zones", args=[designation.pk]))


def confirm_page(request: Request, act: Callable[[], object], **page: Any) -> HttpResponse:
    """Says what will happen, and does it when the button is pressed."""
    return form_page(request, Form.of(request), act, **page)
