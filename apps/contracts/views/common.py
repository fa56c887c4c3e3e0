from collections.abc import Iterable
from dataclasses import replace

from django.http import FileResponse, Http404
from django.urls import reverse
from django.utils import timezone
from django_stubs_ext import StrOrPromise

from apps.contracts.models.contract import FIRST_YEAR, LAST_YEAR
from apps.core import attachments
from apps.core.access import Request
from apps.core.conditions import Condition
from apps.core.dates import fiscal_year
from apps.core.models import Attachment
from apps.core.pages import Link
from apps.core.roles import Permission


def for_officers(request: Request, label: StrOrPromise, name: str) -> Link | None:
    return Link(label, reverse(name)) if request.user.can(Permission.HANDLE_CASES) else None


def shown_conditions(request: Request, conditions: Iterable[Condition]) -> list[Condition]:
    """Only an officer is led to where they are mended."""
    may_mend = request.user.can(Permission.HANDLE_CASES)
    return [each if may_mend else replace(each, mend_url="") for each in conditions]


def download(attachment: Attachment | None, *, is_ours: bool = False) -> FileResponse:
    if attachment is None:
        raise Http404
    return attachments.serve(attachment, is_ours=is_ours)


def asked_year(request: Request) -> int:
    asked = request.GET.get("year") or str(fiscal_year(timezone.localdate()))
    if asked not in map(str, range(FIRST_YEAR, LAST_YEAR + 1)):
        raise Http404
    return int(asked)
