"""The operator's private pages, and the staff's page that hands out their address."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import segno
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext_lazy as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from apps.cases.models import Case
from apps.core import attachments
from apps.core.access import Request, allow, public_site
from apps.core.forms import Form
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.enforcement import portal
from apps.enforcement.docket import Docket
from apps.enforcement.forms.operators import PortalForm
from apps.enforcement.kinds import Sent
from apps.enforcement.models import OperatorLink
from apps.enforcement.selectors import link_with
from apps.enforcement.services import operators

LARGEST_POST_BYTES = (attachments.LARGEST_FILE_MB + 1) * 2**20


def through_link(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """The secret in the address is the only credential, so no cookie could forge a request."""

    @wraps(view)
    def guarded(request: HttpRequest, secret: str, **kwargs: Any) -> HttpResponseBase:
        link, length = link_with(secret), str(request.META.get("CONTENT_LENGTH") or 0)
        if link is None:
            intro = _("It may have expired or been replaced. Ask the office that gave it to you.")
            response: HttpResponseBase = notice(request, _("This link does not work"), intro, 404)
        elif not length.isdecimal() or int(length) > LARGEST_POST_BYTES:
            intro = _("Nothing was saved. Go back, and choose fewer or smaller files.")
            response = notice(request, _("What you sent is too large"), intro, 413)
        else:
            response = view(request, link, secret, **kwargs)
        add_never_cache_headers(response)
        response["X-Robots-Tag"] = "noindex"
        return response

    return public_site(csrf_exempt(guarded))


def notice(request: HttpRequest, title: object, intro: object, status: int) -> HttpResponse:
    return render(request, "public_base.html", {"title": title, "intro": intro}, status=status)


@through_link
def home(request: HttpRequest, link: OperatorLink, secret: str) -> HttpResponse:
    docket = Docket(link.case)

    def actions(measure: Any) -> list[Link]:
        query = {"measure": measure.pk} if measure else None
        return [
            Link(portal.ACTIONS[kind], reverse(f"enforcement:send_{kind}", args=[secret], query=query))
            for kind in portal.may_send(docket, link, measure)
        ]

    papers = [
        (each, docket.deadline(each) if docket.is_open(each) else None, actions(each))
        for each in portal.served_through(docket, link)
    ]
    context = {
        "title": _("Papers for %(name)s") % {"name": link.operator},
        "organisation": link.organisation,
        "link": link,
        "secret": secret,
        "papers": papers,
        "accident": next(iter(actions(None)), None),
        "sent": portal.sent_through(link),
    }
    return render(request, "enforcement/public/home.html", context)


@through_link
def paper(request: HttpRequest, link: OperatorLink, secret: str, measure_id: int) -> HttpResponseBase:
    served = {each.pk: each.paper.pdf for each in portal.served_through(Docket(link.case), link)}
    if (pdf := served.get(measure_id)) is None:
        raise Http404
    return attachments.serve(pdf, is_ours=True)


@through_link
def send(request: HttpRequest, link: OperatorLink, secret: str, kind: str) -> HttpResponse:
    docket = Docket(link.case)
    measure = {str(each.pk): each for each in portal.served_through(docket, link)}.get(request.GET.get("measure", ""))
    if request.method != "POST" and kind not in portal.may_send(docket, link, measure):
        raise Http404
    form = PortalForm(*((request.POST, request.FILES) if request.method == "POST" else ()), kind=kind)
    back = Link(_("Your papers"), reverse("enforcement:portal", args=[secret]))

    def save() -> str:
        operators.send(link, kind, measure=measure, **form.changes)
        return back.url

    return form_page(
        request,
        form,
        save,
        title=portal.ACTIONS[kind],
        action=_("Send it to the office"),
        back=back,
        done=_("The office has received it."),
        base="public_base.html",
        organisation=link.organisation,
        intro=measure or "",
        warning=_("Call the office too. This page is not watched at all hours.") if kind == Sent.ACCIDENT else "",
    )


@allow(Permission.HANDLE_CASES)
def manage(request: Request, case_id: int) -> HttpResponse:
    case, form = get_visible(request, Case, case_id).current, Form.of(request)
    here = Link(_("Operator's private link"), request.path)

    def make() -> HttpResponse:
        link, address = operators.make_link(case, by=request.user)
        code = segno.make(address, error="m").svg_data_uri(scale=5)
        context = {"title": here.label, "back": here, "link": link, "address": address, "code": code}
        return render(request, "enforcement/new_link.html", context)

    return form_page(
        request,
        form,
        make,
        title=here.label,
        action=_("Make a new link"),
        back=back_to(case),
        template="enforcement/links.html",
        intro=_(
            "With it the operator reads the papers served on it in this case, and can answer, send a plan or report "
            "an accident. It shows nothing else, and lasts a year."
        ),
        links=OperatorLink.objects.filter(case__in=Docket(case).case_ids).select_related("operator", "made_by"),
    )


@allow(Permission.HANDLE_CASES)
@require_POST
def revoke(request: Request, operator_link_id: int) -> HttpResponse:
    link = operators.revoke_link(get_visible(request, OperatorLink, operator_link_id), by=request.user)
    messages.success(request, _("The link no longer works."))
    return redirect("enforcement:operator_links", link.case.current.pk)
