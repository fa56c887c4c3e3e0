"""Who is signed in to the portal. It has nothing to do with the staff's sign-in."""

from functools import wraps
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.middleware.csrf import rotate_token
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext_lazy as _

from apps.core import rates
from apps.core.access import View, public_site
from apps.core.models import Organisation
from apps.licensing.models import Account, Office
from apps.licensing.services.accounts import session_stamp

SESSION_KEY = "licensing_account"
BASE = "licensing/portal/base.html"
IDLE_S = 1800
WORK_FOR_AN_APPLICANT = rates.Allowance("portal work", 100)
TOO_MANY = _("There have been too many tries. Wait an hour, then try again.")


class PortalRequest(HttpRequest):
    organisation: Organisation
    account: Account | None


class ApplicantRequest(PortalRequest):
    account: Account


def portal_url(request: PortalRequest, name: str, *args: object) -> str:
    return reverse(f"licensing:{name}", args=[request.organisation.code, *args])


def _account(request: PortalRequest) -> Account | None:
    pk, stamp = request.session.get(SESSION_KEY, (0, ""))
    accounts = Account.objects.filter(pk=pk, organisation=request.organisation, person__died_on=None)
    account = accounts.select_related("person").first() if pk else None
    return account if account and constant_time_compare(stamp, session_stamp(account)) else None


def portal_page(view: View) -> View:
    """For anyone, while the office's portal is open."""

    @public_site
    @wraps(view)
    def opened(request: PortalRequest, code: str, **kwargs: Any) -> HttpResponseBase:
        if not (office := Office.objects.filter(organisation__code=code, portal_is_open=True).first()):
            raise Http404
        request.organisation = office.organisation
        request.account = _account(request)
        if request.account:
            request.session.set_expiry(IDLE_S)
        response = view(request, **kwargs)
        add_never_cache_headers(response)
        return response

    return opened


def applicant_page(view: View) -> View:
    @portal_page
    @wraps(view)
    def guarded(request: PortalRequest, **kwargs: Any) -> HttpResponseBase:
        if not request.account:
            return redirect(portal_url(request, "portal_sign_in"))
        try:
            # A document is the one page that is costly to make.
            if request.method == "POST" or "key" in kwargs:
                WORK_FOR_AN_APPLICANT.use(request.account.pk)
        except rates.TooManyError:
            return show(request, "base", status=429, title=_("Please wait"), intro=TOO_MANY)
        return view(request, **kwargs)

    return guarded


def frame(request: PortalRequest) -> dict[str, Any]:
    return {"base": BASE, "organisation": request.organisation, "account": request.account}


def show(request: PortalRequest, template: str, *, status: int = 200, **context: object) -> HttpResponse:
    return render(request, f"licensing/portal/{template}.html", frame(request) | context, status=status)


def switch_to(request: PortalRequest, account: Account | None) -> HttpResponse:
    request.session.cycle_key()
    request.session.set_expiry(IDLE_S if account else None)
    rotate_token(request)
    request.session[SESSION_KEY] = (account.pk, session_stamp(account)) if account else (0, "")
    return redirect(portal_url(request, "portal"))
