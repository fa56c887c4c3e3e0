from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.access import Request, allow
from apps.core.lists import export
from apps.core.pages import form_page, settings_link
from apps.core.roles import Permission
from apps.licensing.forms.common import asking, field_of
from apps.licensing.forms.fees import RateForm, SettingsForm
from apps.licensing.models import FeeRate, Kind, Sitting
from apps.licensing.selectors import fees, home
from apps.licensing.selectors.authority import authority, office_of, portal_address
from apps.licensing.services import office
from apps.licensing.views.common import VIEW, link

SET_UP = Permission.SET_UP_LICENSING


@allow(VIEW)
def home_panel(request: Request) -> HttpResponse:
    organisation, today = request.user.organisation, timezone.localdate()
    coming = Sitting.objects.visible_to(request.user).filter(held_on__gte=today).exclude(state=Sitting.State.CANCELLED)
    context = {
        "steps": home.set_up_steps(request.user),
        "has_tasks": home.has_tasks(request.user),
        "tasks": home.tasks(request.user),
        "coming": coming.order_by("held_on")[:6],
        "examines": authority(organisation, Kind.EXAMINATION, today).name,
        "tests_smell": authority(organisation, Kind.SMELL_TEST, today).name,
        "licenses": authority(organisation, Kind.FIRST_LICENCE, today).name,
        "portal_url": portal_address(organisation),
    }
    return render(request, "licensing/_home.html", context)


@allow(SET_UP)
def settings(request: Request) -> HttpResponse:
    current = office_of(request.user.organisation)
    form = SettingsForm.of(request, instance=current)
    return form_page(
        request,
        form,
        lambda: office.change_settings(by=request.user, **form.changes),
        title=_("Licensing settings"),
        action=_("Save"),
        back=settings_link(),
        done=_("Saved."),
        record=current,
    )


@allow(VIEW)
def schedule(request: Request) -> HttpResponse:
    organisation, today = request.user.organisation, timezone.localdate()
    now = [(kind.label, fees.rate_on(organisation, kind, today), yen) for kind, yen in fees.STATUTORY_YEN.items()]
    rates = FeeRate.objects.visible_to(request.user)
    context = {
        "title": _("Fee schedule"),
        "now": now,
        "has_gaps": not all(rate for _label, rate, _yen in now),
        "rates": rates,
    }
    table: list[list[object]] = [[_("First day"), _("Fee for"), _("Amount (yen)")]]
    table += [[rate.first_day, rate.get_kind_display(), rate.yen] for rate in rates]
    return export(request, _("Fee schedule"), table) or render(request, "licensing/schedule.html", context)


@allow(SET_UP)
def add_rate(request: Request) -> HttpResponse:
    form = RateForm.of(request)
    return form_page(
        request,
        form,
        lambda: office.set_rate(by=request.user, **form.changes),
        title=_("Change a fee"),
        intro=_("Bills that have been raised keep their amounts."),
        action=_("Save"),
        back=link(_("Fee schedule"), "schedule"),
    )


@allow(SET_UP)
def adopt_fees(request: Request) -> HttpResponse:
    form = asking(request, first_day=field_of(FeeRate, "first_day", initial=timezone.localdate))
    return form_page(
        request,
        form,
        lambda: office.adopt_statutory_fees(by=request.user, **form.changes),
        title=_("Use the statutory amounts"),
        intro=_("Choose the day of the earliest application that you will enter."),
        action=_("Save"),
        back=link(_("Fee schedule"), "schedule"),
    )
