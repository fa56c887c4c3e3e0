from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.cases.models import Case
from apps.core import attachments
from apps.core.access import Request, allow
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.enforcement.forms.bundles import DisclosureForm
from apps.enforcement.models import Bundle
from apps.enforcement.services import bundles

TITLE = _("Case bundle")
SHOWN = 10


@allow(Permission.HANDLE_CASES)
def overview(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id).current
    if request.method == "POST":
        return redirect(bundles.order_bundle(case, Bundle.Form.FULL, by=request.user))
    made = [
        (each, bundles.is_available(each)) for each in case.bundles.select_related("file", "job", "made_by")[:SHOWN]
    ]
    context = {"title": TITLE, "back": back_to(case), "case": case, "bundles": made, "days": bundles.KEPT.days}
    return render(request, "enforcement/bundles.html", context)


@allow(Permission.HANDLE_CASES)
def disclosure(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id).current
    form = DisclosureForm.of(request, parts=bundles.parts_to_confirm(case))
    bundles.note_complaints(case, request.user)
    return form_page(
        request,
        form,
        lambda: bundles.order_bundle(case, Bundle.Form.DISCLOSURE, by=request.user, decisions=form.decisions),
        title=_("Confirm what is disclosed"),
        action=_("Make the bundle"),
        back=Link(TITLE, reverse("enforcement:bundles", args=[case.pk])),
        template="enforcement/disclosure.html",
        intro=_(
            "Complainants' details, places and photos are left out. Known names and numbers are masked below. "
            "Read each text for anything else that gives a person away, and change or withhold it."
        ),
        case=case,
    )


@allow(Permission.HANDLE_CASES)
def part_file(request: Request, case_id: int, attachment_id: int) -> HttpResponseBase:
    """A file that the officer is asked to confirm."""
    for part in bundles.parts_to_confirm(get_visible(request, Case, case_id)):
        if part.attachment and part.attachment.pk == attachment_id:
            return attachments.serve(part.attachment)
    raise Http404


@allow(Permission.HANDLE_CASES)
def download(request: Request, bundle_id: int) -> HttpResponseBase:
    return bundles.download(get_visible(request, Bundle, bundle_id), by=request.user)
