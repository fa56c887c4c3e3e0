"""Getting in and out: the first run, invitations, signing in, and the language."""

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views import i18n
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django_stubs_ext import StrOrPromise

from apps.core import sessions
from apps.core.access import before_sign_in, on_every_site
from apps.core.detours import own_path
from apps.core.forms.accounts import CodeForm, NewPasswordForm, SignInForm
from apps.core.forms.organisations import FirstRunForm
from apps.core.models import Organisation, User
from apps.core.pages import Link, form_page
from apps.core.services import second_factors, setup, signing_in, staff


def next_page(request: HttpRequest) -> str:
    return own_path(request.POST.get("next") or request.GET.get("next", "")) or "/"


def enter(request: HttpRequest, user: User, how: StrOrPromise = "", onward: str = "") -> HttpResponse:
    """After a first factor, of whatever kind."""
    onward = onward or next_page(request)
    if second_factors.factor_of(user):
        sessions.await_code(request, user)
        return redirect(reverse("core:enter_code", query={"next": onward}))
    sessions.begin(request, user, how)
    return redirect(onward)


def demo_users() -> list[User]:
    users = User.objects.filter(organisation__is_demo=True, is_active=True).select_related("organisation")
    return list(users.order_by("organisation_id", "pk")) if settings.DEMO else []


@before_sign_in
@never_cache
def sign_in(request: HttpRequest) -> HttpResponse:
    form = SignInForm.of(request)
    # Not `form_page`: its transaction would hold the database while the password is hashed.
    if form.is_valid():
        try:
            return enter(request, signing_in.user_with_password(request, **form.cleaned_data), _("Password"))
        except ValidationError as error:
            form.add_error(None, error)
    context = {
        "form": form,
        "demo_users": demo_users(),
        "providers": settings.OIDC_PROVIDERS.values(),
        "is_set_up": Organisation.objects.exists(),
    }
    return render(request, "core/sign_in.html", {"title": _("Sign in"), "action": _("Sign in"), **context})


@before_sign_in
@never_cache
def enter_code(request: HttpRequest) -> HttpResponse:
    user = sessions.awaited_user(request)
    if user is None:
        return redirect_to_login(next_page(request))
    form = CodeForm.of(request, sent_in=request, person=user)
    if form.is_valid():
        sessions.begin(request, user, _("Second factor"))
        return redirect(next_page(request))
    back = Link(_("Sign in"), reverse("core:sign_in"))
    return render(
        request, "core/code.html", {"title": _("Second factor"), "action": _("Sign in"), "form": form, "back": back}
    )


@before_sign_in
@never_cache
def session(request: HttpRequest) -> JsonResponse:
    """For a page that is open. Asking keeps nobody signed in, and a POST does."""
    if not isinstance(user := request.user, User):
        return JsonResponse({"user": None})
    return JsonResponse({"user": user.pk, "seconds": sessions.seconds_left(request, user), "csrf": get_token(request)})


@before_sign_in
@require_POST
def demo_sign_in(request: HttpRequest) -> HttpResponse:
    for user in demo_users():
        if user.email == request.POST.get("email"):
            sessions.begin(request, user, _("Demo"))
            return redirect(next_page(request))
    raise Http404


@before_sign_in
@require_POST
def sign_out(request: HttpRequest) -> HttpResponse:
    sessions.end(request)
    return redirect("core:sign_in")


@on_every_site
@require_POST
def language(request: HttpRequest) -> HttpResponse:
    chosen = request.POST.get("language", "")
    if isinstance(request.user, User) and chosen in dict(settings.LANGUAGES):
        staff.set_language(request.user, chosen)
    return i18n.set_language(request)


@before_sign_in
@never_cache
def first_run(request: HttpRequest, key: str) -> HttpResponse:
    if not setup.opens_first_run(key):
        return render(request, "core/spent_link.html", status=404)
    form = FirstRunForm.of(request)
    return form_page(
        request,
        form,
        lambda: enter(request, setup.set_up_installation(language=request.LANGUAGE_CODE, **form.changes)),
        title=_("Set up odorcase"),
        intro=_("Enter your organisation and your own account. All but its kind can be changed later."),
        action=_("Set up and sign in"),
    )


@before_sign_in
@never_cache
@transaction.atomic
def choose_password(request: HttpRequest, user_id: int, key: str) -> HttpResponse:
    user = User.objects.select_for_update().filter(pk=user_id, is_active=True).first()
    if user is None or not default_token_generator.check_token(user, key):
        return render(request, "core/spent_link.html", status=404)
    form = NewPasswordForm.of(request)

    def save() -> HttpResponse:
        staff.set_password(user, form.cleaned_data["password"])
        return enter(request, user)

    names = {"name": user.name, "email": user.email, "organisation": user.organisation}
    intro = _("%(name)s, you will sign in to %(organisation)s as %(email)s.") % names
    return form_page(request, form, save, title=_("Choose your password"), intro=intro, action=_("Save and sign in"))
