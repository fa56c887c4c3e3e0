"""A user's own account."""

from django.contrib.auth import update_session_auth_hash
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from apps.core.access import Request, allow
from apps.core.forms.accounts import ChangePasswordForm, TokenForm
from apps.core.models import ApiToken, User
from apps.core.pages import Link, form_page
from apps.core.roles import Permission
from apps.core.services import second_factors, staff, tokens
from apps.core.views.entry import next_page


def back() -> Link:
    return Link(_("My account"), reverse("core:account"))


@allow(Permission.SIGNED_IN)
def account(request: Request) -> HttpResponse:
    context = {
        "title": _("My account"),
        "tokens": request.user.tokens.filter(revoked_at=None),
        "factor": second_factors.factor_of(request.user),
    }
    return render(request, "core/account.html", context)


@allow(Permission.SIGNED_IN)
def change_password(request: Request) -> HttpResponse:
    form = ChangePasswordForm.of(request, sent_in=request, person=request.user)

    def save() -> None:
        staff.set_password(request.user, form.cleaned_data["password"])
        update_session_auth_hash(request, request.user)

    title, done = _("Change your password"), _("Your password is changed.")
    return form_page(request, form, save, title=title, action=_("Save"), back=back(), done=done)


@allow(Permission.SIGNED_IN)
def create_token(request: Request) -> HttpResponse:
    form = TokenForm.of(request)

    def save() -> HttpResponse:
        context = {
            "title": _("Your new API token"),
            "intro": _("Copy it now: it cannot be shown again. Keep it as you would a password."),
            "label": _("API token"),
            "secret": tokens.create_token(by=request.user, **form.changes),
        }
        return render(request, "core/secret.html", {"back": back(), **context})

    return form_page(request, form, save, title=_("Make an API token"), action=_("Make the token"), back=back())


@allow(Permission.SIGNED_IN)
@require_POST
def revoke_token(request: Request, api_token_id: int) -> HttpResponse:
    owners = User.objects.visible_to(request.user) if request.user.can(Permission.ADMINISTER) else [request.user]
    tokens.revoke_token(get_object_or_404(ApiToken, pk=api_token_id, user__in=owners), by=request.user)
    return redirect(next_page(request))
