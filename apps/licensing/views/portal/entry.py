"""The portal's open pages: signing up and in, notices, results, and the check of a licence."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from apps.core import rates
from apps.core.access import public_site
from apps.core.forms import Form
from apps.core.pages import Link
from apps.licensing.forms.people import EmailForm, InvitedForm, PasswordForm, PortalSignInForm, SignUpForm
from apps.licensing.models import Account, Sitting
from apps.licensing.selectors.standing import copy_is_valid
from apps.licensing.services import accounts
from apps.licensing.views.portal.session import TOO_MANY, PortalRequest, portal_page, portal_url, show, switch_to

MOST_DEMO_ACCOUNTS = 4
PASSWORDS = rates.Lockout("portal")
# A firm's staff may sign up together from one address.
LINKS_FROM_AN_ADDRESS = rates.Allowance("portal links by address", 30)
LINKS_TO_A_MAILBOX = rates.Allowance("portal links by mailbox", 5)
LINKS_FROM_AN_OFFICE = rates.Allowance("portal links by office", 1000)
TRIES_AT_A_LINK = rates.Allowance("portal link tries", 5)


def home_link(request: PortalRequest) -> Link:
    return Link(_("Odor judges' portal"), portal_url(request, "portal"))


def is_demo(request: PortalRequest) -> bool:
    return settings.DEMO and request.organisation.is_demo


def demo_accounts(request: PortalRequest) -> list[Account]:
    """The demo's own people, who have no password. An account that a visitor made is not among them."""
    found = Account.objects.filter(organisation=request.organisation, password__startswith="!")
    return list(found.select_related("person").order_by("pk")[:MOST_DEMO_ACCOUNTS]) if is_demo(request) else []


def _answer(request: PortalRequest, form: Form, act: Callable[[], HttpResponse], **context: Any) -> HttpResponse:
    """Not `form_page`, whose transaction would forget a failed try."""
    status = 200
    if form.is_valid():
        try:
            return act()
        except ValidationError as error:
            form.add_error(None, error)
        except rates.TooManyError:
            form.add_error(None, rates.LOCKED if isinstance(form, PortalSignInForm) else TOO_MANY)
            status = 429
    return show(request, "sign_in", status=status, form=form, back=home_link(request), **context)


def _name(request: PortalRequest, email: str) -> str:
    return f"{request.organisation.pk} {email.lower()}"


@portal_page
def sign_in(request: PortalRequest) -> HttpResponse:
    form = PortalSignInForm.of(request)

    def enter() -> HttpResponse:
        check_password = partial(accounts.authenticate, request.organisation, **form.changes)
        if not (account := PASSWORDS.attempt(request, _name(request, form.changes["email"]), check_password)):
            raise ValidationError(_("The email address or the password is wrong. Check both and try again."))
        return switch_to(request, account)

    title = _("Sign in")
    return _answer(
        request, form, enter, title=title, action=title, offers_link=True, demo_accounts=demo_accounts(request)
    )


@portal_page
@require_POST
def demo_sign_in(request: PortalRequest) -> HttpResponse:
    for account in demo_accounts(request):
        if account.email == request.POST.get("email"):
            return switch_to(request, account)
    raise Http404


@portal_page
@require_POST
def sign_out(request: PortalRequest) -> HttpResponse:
    return switch_to(request, None)


@portal_page
def ask_for_link(request: PortalRequest) -> HttpResponse:
    form = EmailForm.of(request)

    def send() -> HttpResponse:
        email = form.cleaned_data["email"]
        LINKS_FROM_AN_ADDRESS.use(rates.address_of(request))
        LINKS_TO_A_MAILBOX.use(_name(request, email))
        LINKS_FROM_AN_OFFICE.use(request.organisation.pk)
        url = accounts.send_link(request.organisation, email)
        return show(request, "link_sent", title=_("Check your mail"), demo_link=url if is_demo(request) else "")

    return _answer(
        request,
        form,
        send,
        title=_("Sign up, or choose a new password"),
        intro=_("We mail you a link. If you hold a licence, use the address that the office has for you."),
        action=_("Mail me a link"),
    )


@portal_page
def follow_link(request: PortalRequest, key: str) -> HttpResponse:
    if not (link := accounts.open_link(request.organisation, key)):
        return show(request, "link_spent", status=404, title=_("This link no longer works"))
    form = (InvitedForm if link.invited else PasswordForm if link.account else SignUpForm).of(request)

    def enter() -> HttpResponse:
        # An invitation asks for the date of birth, which must not be found by trying.
        TRIES_AT_A_LINK.use(_name(request, link.email))
        account = accounts.use_link(request.organisation, key, language=request.LANGUAGE_CODE, **form.changes)
        PASSWORDS.unlock(_name(request, account.email))
        return switch_to(request, account)

    return _answer(
        request,
        form,
        enter,
        title=_("Your details and password") if isinstance(form, SignUpForm) else _("Choose your password"),
        intro=_("You will sign in as %(email)s.") % {"email": link.email},
        action=_("Save and sign in"),
    )


@portal_page
def sitting(request: PortalRequest, sitting_id: int) -> HttpResponse:
    announced = Sitting.objects.filter(organisation=request.organisation, announced_on__lte=timezone.localdate())
    found = get_object_or_404(announced, pk=sitting_id)
    is_open = found.state == Sitting.State.ANNOUNCED and timezone.localdate() <= found.closes_on
    return show(request, "sitting", title=found.title, sitting=found, is_open=is_open, back=home_link(request))


@public_site
@never_cache
def check(request: HttpRequest, key: str) -> HttpResponse:
    """It names no one, and answers a made-up key just as it does a licence that has ended."""
    today = timezone.localdate()
    context = {"title": _("Check of an odor judge's licence"), "is_valid": copy_is_valid(key, today), "today": today}
    return render(request, "licensing/portal/check.html", context)
