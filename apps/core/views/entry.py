"""Getting in and out: the first run, invitations, signing in, and the language."""

from django.conf import settings
from django.contrib.auth import login, logout
from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext_lazy as _
from django.views import i18n
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from apps.core import audit
from apps.core.access import before_sign_in, on_every_site
from apps.core.forms.accounts import NewPasswordForm, SignInForm
from apps.core.forms.organisations import FirstRunForm
from apps.core.models import Organisation, User
from apps.core.pages import form_page
from apps.core.services import setup, staff
from apps.core.text import both


def next_page(request: HttpRequest) -> str:
    wanted = request.POST.get("next") or request.GET.get("next", "")
    return wanted if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None) else "/"


def enter(request: HttpRequest, user: User) -> HttpResponse:
    login(request, user)
    audit.record(audit.Action.SIGNED_IN, user, both(user.name), by=user)
    return redirect(next_page(request))


def demo_users() -> list[User]:
    users = User.objects.filter(organisation__is_demo=True, is_active=True).select_related("organisation")
    return list(users.order_by("pk")) if settings.DEMO else []


@before_sign_in
@never_cache
def sign_in(request: HttpRequest) -> HttpResponse:
    form = SignInForm.of(request)
    # Not `form_page`: its transaction would hold the database while the password is hashed.
    if form.is_valid() and (user := form.authenticated_user()):
        return enter(request, user)
    context = {"form": form, "demo_users": demo_users(), "is_set_up": Organisation.objects.exists()}
    return render(request, "core/sign_in.html", {"title": _("Sign in"), "action": _("Sign in"), **context})


@before_sign_in
@require_POST
def demo_sign_in(request: HttpRequest) -> HttpResponse:
    for user in demo_users():
        if user.email == request.POST.get("email"):
            return enter(request, user)
    raise Http404


@before_sign_in
@require_POST
def sign_out(request: HttpRequest) -> HttpResponse:
    logout(request)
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
    user = get_object_or_404(User.objects.select_for_update(), pk=user_id, is_active=True)
    if not default_token_generator.check_token(user, key):
        return render(request, "core/spent_link.html", status=404)
    form = NewPasswordForm.of(request)

    def save() -> HttpResponse:
        staff.set_password(user, form.cleaned_data["password"])
        return enter(request, user)

    names = {"name": user.name, "email": user.email, "organisation": user.organisation}
    intro = _("%(name)s, you will sign in to %(organisation)s as %(email)s.") % names
    return form_page(request, form, save, title=_("Choose your password"), intro=intro, action=_("Save and sign in"))
