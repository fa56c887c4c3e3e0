from typing import Any

import django_filters
from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.access import Request, allow
from apps.core.forms import Form
from apps.core.forms.accounts import MemberForm
from apps.core.forms.organisations import SignInRulesForm
from apps.core.lists import Column, Filters, list_page
from apps.core.models import User
from apps.core.pages import Link, form_page, get_visible, settings_link
from apps.core.roles import DUTIES_BY_KIND, Permission, Role
from apps.core.services import recovery, second_factors, setup, signing_in, staff

SURE_OF_WHO_ASKS = _("First make sure that it is really they who ask: in person, or by calling them back.")


class StaffFilters(Filters):
    role = django_filters.ChoiceFilter(label=_("Roles"), choices=Role.choices, method="with_role")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        role: Any = self.form.fields["role"]
        role.choices = [(each.value, each.label) for each in DUTIES_BY_KIND[self.request.user.organisation.kind]]

    def with_role(self, rows: QuerySet[User], name: str, role: str) -> QuerySet[User]:
        return rows.filter(roles__icontains=role)


def standing(user: User) -> str:
    if not user.is_active:
        return str(_("Has left"))
    return str(_("In post") if user.last_login or user.has_usable_password() else _("Invited"))


COLUMNS = [
    Column(_("Full name"), "name", sort="name", link=lambda user: reverse("core:edit_member", args=[user.pk])),
    Column(_("Job title"), "title"),
    Column(_("Email address"), "email", sort="email"),
    Column(_("Roles"), lambda user: " / ".join(user.role_labels)),
    Column(_("State"), standing, sort="is_active", tone=lambda user: "info" if user.is_active else "plain"),
]


def back() -> Link:
    return Link(_("Staff"), reverse("core:staff"))


def back_to_member(member: User) -> Link:
    return Link(member.name, reverse("core:edit_member", args=[member.pk]))


def show_password_link(request: Request, user: User, back: Link) -> HttpResponse:
    """Shown as well as mailed, because many city networks send no mail."""
    intro = _("Give this link to %(name)s, who chooses a password with it. It works once, within 7 days.")
    context = {"title": _("Link for signing in"), "intro": intro % {"name": user.name}, "back": back}
    return render(request, "core/secret.html", {"label": _("Link"), "secret": staff.password_link(user), **context})


@allow(Permission.ADMINISTER)
def members(request: Request) -> HttpResponse:
    action = Link(_("Invite someone"), reverse("core:invite"))
    users = User.objects.visible_to(request.user)
    return list_page(
        request, users, StaffFilters, COLUMNS, title=_("Staff"), empty="", action=action, back=settings_link()
    )


@allow(Permission.ADMINISTER)
def invite(request: Request) -> HttpResponse:
    form = MemberForm.of(request)
    return form_page(
        request,
        form,
        lambda: show_password_link(request, staff.invite(by=request.user, **form.changes), back()),
        title=_("Invite someone"),
        action=_("Invite"),
        back=back(),
    )


@allow(Permission.ADMINISTER)
def edit(request: Request, user_id: int) -> HttpResponse:
    member = get_visible(request, User, user_id)
    form = MemberForm.of(request, instance=member)
    return form_page(
        request,
        form,
        lambda: staff.change_member(member, by=request.user, **form.changes),
        title=member.name,
        action=_("Save"),
        back=back(),
        done=_("Saved."),
        template="core/member.html",
        record=member,
        factor=second_factors.factor_of(member),
        is_locked=signing_in.is_locked(member),
        tokens=member.tokens.filter(revoked_at=None),
    )


@allow(Permission.ADMINISTER)
def reset_password(request: Request, user_id: int) -> HttpResponse:
    member = get_visible(request, User, user_id)
    return form_page(
        request,
        Form.of(request),
        lambda: show_password_link(request, recovery.reset_password(member, by=request.user), back()),
        title=_("Reset the password of %(name)s") % {"name": member.name},
        warning=_(
            "Their password, sessions, API tokens and any earlier link stop working. You get a new link to pass on."
        ),
        intro=SURE_OF_WHO_ASKS,
        action=_("Make a new link"),
        back=back_to_member(member),
    )


@allow(Permission.ADMINISTER)
def reset_second_factor(request: Request, user_id: int) -> HttpResponse:
    member = get_visible(request, User, user_id)
    return form_page(
        request,
        Form.of(request),
        lambda: recovery.reset_second_factor(member, by=request.user),
        title=_("Reset the second factor of %(name)s") % {"name": member.name},
        intro=SURE_OF_WHO_ASKS,
        warning=_("Their app, recovery codes, sessions and API tokens stop working. Their password stays."),
        action=_("Reset the second factor"),
        back=back_to_member(member),
        done=_("The second factor is removed."),
    )


@allow(Permission.ADMINISTER)
def unlock(request: Request, user_id: int) -> HttpResponse:
    member = get_visible(request, User, user_id)
    return form_page(
        request,
        Form.of(request),
        lambda: recovery.unlock(member, by=request.user),
        title=_("Unlock %(name)s") % {"name": member.name},
        intro=_("If the wrong tries were not theirs, the audit log shows where they came from."),
        action=_("Unlock"),
        back=back_to_member(member),
        done=_("They can sign in again."),
    )


@allow(Permission.ADMINISTER)
def sign_in_rules(request: Request) -> HttpResponse:
    organisation = request.user.organisation
    form = SignInRulesForm.of(request, instance=organisation)
    return form_page(
        request,
        form,
        lambda: setup.change_organisation(by=request.user, **form.changes),
        title=_("Signing in"),
        action=_("Save"),
        back=settings_link(),
        done=_("Saved."),
        template="core/sign_in_rules.html",
        without_factor=User.objects.visible_to(request.user).filter(is_active=True, second_factor=None),
        providers=[each for each in settings.OIDC_PROVIDERS.values() if signing_in.serves(each, organisation)],
    )
