"""Open311 GeoReport v2."""

import base64
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import wraps
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.forms import BaseForm
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt

from apps.complaints.models import Complaint, Desk, Open311Key, Open311Request
from apps.complaints.open311 import catalogue, forms
from apps.complaints.open311.formats import respond
from apps.complaints.selectors.desk import address_of
from apps.complaints.services import residents
from apps.complaints.services.desk import DEMO_KEY
from apps.complaints.views.public import is_larger_than
from apps.core.access import public_site, public_url
from apps.core.models import Organisation
from apps.core.rates import TooManyError
from apps.core.services.tokens import digest

SPECIFICATION = "http://wiki.open311.org/GeoReport_v2"
MOST_REQUESTS = 1000
LARGEST_POST_BYTES = 2**17
STANDINGS = {"open": ["waiting", "in_hand"], "closed": ["finished"]}
Answer = tuple[str, Any]


class CallError(Exception):
    def __init__(self, status: int, *descriptions: str) -> None:
        self.status, self.descriptions = status, descriptions


def invalid(by_field: dict[str, Any]) -> CallError:
    told = (f"{forms.ARGUMENTS.get(name, name)}: {each}" for name, messages in by_field.items() for each in messages)
    return CallError(400, *told)


def validated(form: BaseForm) -> dict[str, Any]:
    if not form.is_valid():
        raise invalid(form.errors)
    return form.cleaned_data


def open_desks() -> QuerySet[Desk]:
    return Desk.objects.filter(serves_open311=True).select_related("organisation").order_by("pk")


@dataclass(frozen=True)
class Call:
    request: HttpRequest

    def argument(self, name: str) -> str:
        return (self.request.POST.get(name) or self.request.GET.get(name) or "").replace("\0", "").strip()

    def secret(self) -> str:
        """Also as the user name of Basic authentication, for clients that add no key to a GET."""
        scheme, _space, credentials = self.request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() == "basic":
            with suppress(ValueError):
                return self.argument("api_key") or base64.b64decode(credentials).decode().partition(":")[0]
        return self.argument("api_key") or self.request.headers.get("X-Api-Key", "")

    def parties(self) -> tuple[Organisation, Open311Key | None]:
        secret, code = self.secret(), self.argument("jurisdiction_id")
        key = Open311Key.objects.filter(sha256=digest(secret), revoked_at=None).first() if secret else None
        if secret and key is None:
            raise CallError(403, _("api_key is unknown or revoked."))
        desks = list(open_desks())
        if code or key:
            desks = [desk for desk in desks if desk.organisation.code == (code or (key and key.organisation.code))]
        elif len(desks) > 1:
            desks = [desk for desk in desks if desk.is_default_jurisdiction]
            if not desks:
                raise CallError(400, _("jurisdiction_id was not provided."))
        if not desks:
            raise CallError(404, _("jurisdiction_id was not found, or does not serve Open311."))
        if key and key.organisation_id != desks[0].organisation_id:
            raise CallError(403, _("api_key is for another jurisdiction."))
        return desks[0].organisation, key


def method(*verbs: str) -> Callable[[Callable[..., Answer]], Callable[..., HttpResponse]]:
    def decorate(answer: Callable[..., Answer]) -> Callable[..., HttpResponse]:
        @wraps(answer)
        def view(request: HttpRequest, extension: str, **ids: str) -> HttpResponse:
            if extension not in {"xml", "json"}:
                raise Http404
            try:
                if request.method not in {"HEAD", *verbs}:
                    raise CallError(405, _("This address takes only %(methods)s.") % {"methods": ", ".join(verbs)})
                if is_larger_than(request, LARGEST_POST_BYTES):
                    raise CallError(413, _("The request is too large."))
                response = respond(extension, *answer(Call(request), **ids), 201 if request.method == "POST" else 200)
            except CallError as error:
                told = [{"code": error.status, "description": str(each)} for each in error.descriptions]
                response = respond(extension, "errors", told, error.status)
            add_never_cache_headers(response)
            return response

        return public_site(csrf_exempt(view))

    return decorate


@public_site
def index(request: HttpRequest) -> HttpResponse:
    desks = list(open_desks())
    if not desks:
        raise Http404
    context = {"title": "Open311 GeoReport v2", "desks": desks, "endpoint": public_url("complaints:open311")}
    demo_key = DEMO_KEY if any(desk.organisation.is_demo for desk in desks) else ""
    return render(request, "complaints/public/open311.html", {**context, "demo_key": demo_key})


@method("GET")
def discovery(call: Call) -> Answer:
    offices = [call.parties()[0]] if call.argument("jurisdiction_id") else [desk.organisation for desk in open_desks()]
    if not offices:
        raise CallError(404, _("jurisdiction_id was not found, or does not serve Open311."))
    contacts = (" ".join(filter(None, (each.name, each.office, each.phone, each.email))) for each in offices)
    endpoint = {
        "specification": SPECIFICATION,
        "url": public_url("complaints:open311").rstrip("/"),
        "changeset": catalogue.CHANGESET,
        "type": "test" if settings.DEMO else "production",
        "formats": ["text/xml", "application/json"],
    }
    return "discovery", {
        "changeset": catalogue.CHANGESET,
        "contact": " / ".join(contacts),
        "key_service": _("Ask the office for a key. See %(url)s") % {"url": public_url("complaints:open311")},
        "endpoints": [endpoint],
    }


@method("GET")
def services(call: Call) -> Answer:
    call.parties()
    return "services", catalogue.services()


def known_service(code: str) -> str:
    if not code:
        raise CallError(400, _("service_code was not provided."))
    if code not in catalogue.SERVICES:
        raise CallError(404, _("service_code was not found."))
    return code


@method("GET")
def service(call: Call, service_code: str) -> Answer:
    call.parties()
    return "service_definition", catalogue.definition(known_service(service_code))


def visible_requests(organisation: Organisation, key: Open311Key | None) -> QuerySet[Open311Request]:
    """With no key, the caller must know a request's id, which cannot be guessed."""
    rows = Open311Request.objects.filter(organisation=organisation).order_by("-complaint__received_at", "-pk")
    return (rows.filter(key=key) if key else rows).select_related("organisation", "complaint__case__merged_into")


def as_answer(rows: QuerySet[Open311Request], key: Open311Key | None) -> Answer:
    return "service_requests", [catalogue.shown(row, to_its_key=key is not None) for row in rows[:MOST_REQUESTS]]


@method("GET", "POST")
def requests(call: Call) -> Answer:
    organisation, key = call.parties()
    if call.request.method == "POST":
        return create(call, key)
    rows = visible_requests(organisation, key)
    if ids := call.argument("service_request_id"):
        return as_answer(rows.filter(reference__in=[each.strip() for each in ids.split(",")]), key)
    query = validated(forms.QueryForm(call.request.GET))
    rows = rows.filter(complaint__received_at__range=(query["start_date"], query["end_date"]))
    if query["service_code"]:
        rows = rows.filter(service_code__in=query["service_code"])
    if standings := [standing for status in query["status"] for standing in STANDINGS[status]]:
        rows = rows.filter(complaint__in=Complaint.objects.filter(organisation=organisation).with_standing(*standings))
    return as_answer(rows if key else rows.none(), key)


@method("GET")
def request(call: Call, reference: str) -> Answer:
    organisation, key = call.parties()
    root, found = as_answer(visible_requests(organisation, key).filter(reference=reference), key)
    if not found:
        raise CallError(404, _("service_request_id was not found."))
    return root, found


def create(call: Call, key: Open311Key | None) -> Answer:
    if key is None:
        raise CallError(403, _("api_key was not provided. Send the arguments as a URL-encoded form."))
    code = known_service(call.argument("service_code"))
    form = forms.RequestForm.from_arguments(call.request.POST)
    validated(form)
    try:
        made = residents.report_through_app(
            key,
            service_code=code,
            source_kind=catalogue.SERVICES[code][0],
            language="en" if translation.get_language() == "en" else "ja",
            submission_key=forms.submission_key(key.pk, call.request.headers.get("Idempotency-Key", "")),
            **form.report(),
        )
    except ValidationError as error:
        raise invalid(error.message_dict) from None
    except TooManyError:
        raise CallError(429, _("Too many requests were sent in the last hour. Try again later.")) from None
    link = getattr(made.complaint, "link", None)
    notice = _("Follow your report at this private address: %(url)s") % {"url": address_of(link)} if link else None
    return "service_requests", [{"service_request_id": made.reference, "service_notice": notice, "account_id": None}]
