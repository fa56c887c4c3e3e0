from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.areas.filters import LocalRuleFilters
from apps.areas.forms.records import LocalRuleForm
from apps.areas.models import LocalRule
from apps.areas.services.local_rules import save_local_rule
from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission


def _to_rules() -> Link:
    return Link(_("Local rules"), reverse("areas:local_rules"))


@allow(Permission.VIEW_RECORDS)
def rule_list(request: Request) -> HttpResponse:
    columns = [
        Column(_("Name of the ordinance or guideline"), "name", sort="name", link=True),
        Column(_("Kind of values"), "kind", sort="kind"),
        Column(_("Standards"), "summary"),
        Column(_("Where it applies"), lambda rule: rule.land_name or _("The whole municipality")),
        Column(_("In force from"), "first_day", sort="first_day"),
        Column(_("Last day in force"), "last_day", sort="last_day"),
    ]
    may_add = request.user.can(Permission.MANAGE_AREAS)
    return list_page(
        request,
        LocalRule.objects.visible_to(request.user).defer("geometry"),
        LocalRuleFilters,
        columns,
        title=_("Local rules"),
        intro=_(
            "An ordinance's own limits or guideline values (Act 23) get verdicts of their own, "
            "and ground guidance only."
        ),
        empty=_("No local rule is recorded."),
        action=Link(_("Add a local rule"), reverse("areas:new_local_rule")) if may_add else None,
        template="areas/tabbed_list.html",
    )


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, local_rule_id: int) -> HttpResponse:
    rule = get_visible(request, LocalRule, local_rule_id)
    outlines = [{"geometry": rule.geometry, "legend": rule.name}] if rule.geometry else []
    context = {"title": rule.name, "rule": rule, "outlines": outlines, "back": _to_rules()}
    return render(request, "areas/local_rule.html", context)


@allow(Permission.MANAGE_AREAS)
def new(request: Request) -> HttpResponse:
    return _form_page(request, LocalRule(), _("Add a local rule"), _to_rules())


@allow(Permission.MANAGE_AREAS)
def edit(request: Request, local_rule_id: int) -> HttpResponse:
    rule = get_visible(request, LocalRule, local_rule_id)
    return _form_page(request, rule, _("Edit the local rule"), back_to(rule))


def _form_page(request: Request, rule: LocalRule, title: str, back: Link) -> HttpResponse:
    form = LocalRuleForm.of(request, rule=rule, organisation=request.user.organisation)
    return form_page(
        request,
        form,
        lambda: save_local_rule(rule, by=request.user, **form.changes),
        title=title,
        action=_("Save"),
        back=back,
        template="areas/local_rule_form.html",
    )
