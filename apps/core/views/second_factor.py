"""A user's own second factor."""

from importlib import import_module

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from apps.core.access import Request, allow
from apps.core.forms.accounts import CodeForm, FirstCodeForm
from apps.core.pages import Link, form_page
from apps.core.roles import Permission
from apps.core.services import second_factors
from apps.core.views.account import back

UNCONFIRMED = "unconfirmed_secret"


def show_codes(request: Request, codes: list[str], onward: Link) -> HttpResponse:
    return render(
        request, "core/recovery_codes.html", {"title": _("Your recovery codes"), "codes": codes, "onward": onward}
    )


@allow(Permission.SIGNED_IN)
def set_up(request: Request) -> HttpResponse:
    if second_factors.factor_of(request.user):
        return redirect("core:account")
    secret = request.session.setdefault(UNCONFIRMED, second_factors.new_secret())
    form, is_required = FirstCodeForm.of(request), request.user.organisation.requires_second_factor

    def save() -> HttpResponse:
        codes = second_factors.set_up(secret, form.cleaned_data["code"], by=request.user)
        del request.session[UNCONFIRMED]
        return show_codes(request, codes, Link(_("Home"), "/") if is_required else back())

    # By name, as it is slow to load and seldom needed.
    square = import_module("segno").make_qr(second_factors.address_for_the_app(request.user, secret))
    return form_page(
        request,
        form,
        save,
        title=_("Set up a second factor"),
        warning=_("Your organisation requires a second factor. Set one up to go on.") if is_required else "",
        action=_("Turn it on"),
        back=None if is_required else back(),
        template="core/second_factor.html",
        square=square.svg_data_uri(light="#fff"),
        key=" ".join(secret[start : start + 4] for start in range(0, len(secret), 4)),
    )


@allow(Permission.SIGNED_IN)
def renew_codes(request: Request) -> HttpResponse:
    if not second_factors.factor_of(request.user):
        return redirect("core:account")
    return form_page(
        request,
        CodeForm.of(request, sent_in=request, person=request.user),
        lambda: show_codes(request, second_factors.renew_recovery_codes(by=request.user), back()),
        title=_("Make new recovery codes"),
        warning=_("Your present recovery codes stop working."),
        action=_("Make new recovery codes"),
        back=back(),
    )


@allow(Permission.SIGNED_IN)
def remove(request: Request) -> HttpResponse:
    if not second_factors.factor_of(request.user):
        return redirect("core:account")
    is_required = request.user.organisation.requires_second_factor
    return form_page(
        request,
        CodeForm.of(request, sent_in=request, person=request.user),
        lambda: second_factors.remove(by=request.user),
        title=_("Remove the second factor"),
        intro=_("To move to another device, remove this one and then set up the new one."),
        warning=_("Your organisation requires a second factor, so you will set up a new one next.")
        if is_required
        else "",
        action=_("Remove the second factor"),
        danger=True,
        back=back(),
        done=_("The second factor is removed."),
    )
