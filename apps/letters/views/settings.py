from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.core.access import Request, allow
from apps.core.pages import Link, form_page, settings_link
from apps.core.roles import Permission
from apps.letters import selectors
from apps.letters.forms import RouteForm, StationeryForm, WordingForm
from apps.letters.models import Letter, RouteStep, StandingWording
from apps.letters.services import settings as services
from apps.letters.sheet import sheet_of, specimen


def overview_link() -> Link:
    return Link(_("Letters and approval"), reverse("letters:settings"))


def kind_label(kind: str) -> str:
    if kind not in Letter.Kind.values:
        raise Http404
    return str(Letter.Kind(kind).label)


@allow(Permission.SET_UP_CASEWORK)
def overview(request: Request) -> HttpResponse:
    steps = list(RouteStep.objects.visible_to(request.user).select_related("approver", "deputy"))
    wordings = {wording.kind: wording.japanese for wording in StandingWording.objects.visible_to(request.user)}

    def route(kind: str) -> list[RouteStep]:
        return [step for step in steps if step.kind == kind]

    context = {
        "title": overview_link().label,
        "back": settings_link(),
        "sheet": sheet_of(specimen(request.user.organisation)),
        "common_route": route(""),
        "kinds": [(kind.value, kind.label, route(kind), wordings.get(kind, "")) for kind in Letter.Kind],
    }
    return render(request, "letters/settings.html", context)


@allow(Permission.SET_UP_CASEWORK)
def stationery(request: Request) -> HttpResponse:
    record = selectors.stationery_of(request.user.organisation)
    form = StationeryForm.of(request, instance=record)
    return form_page(
        request,
        form,
        lambda: services.save_stationery(by=request.user, **form.changes),
        title=_("Letterhead and seal"),
        action=_("Save"),
        back=overview_link(),
        done=_("Saved. Letters that are already issued stay as they are."),
        record=record,
    )


@allow(Permission.SET_UP_CASEWORK)
def wording(request: Request) -> HttpResponse:
    kind = request.GET.get("kind", Letter.Kind.RECOMMENDATION)
    record = StandingWording.objects.visible_to(request.user).filter(kind=kind).first()
    form = WordingForm.of(
        request, instance=record or StandingWording(organisation=request.user.organisation, kind=kind)
    )
    return form_page(
        request,
        form,
        lambda: services.save_wording(kind, by=request.user, **form.changes),
        title=_("Standing wording: %(kind)s") % {"kind": kind_label(kind)},
        action=_("Save"),
        back=overview_link(),
        done=_("Saved. It is added to letters drafted from now on."),
        record=record,
    )


@allow(Permission.SET_UP_CASEWORK)
def route(request: Request) -> HttpResponse:
    kind = request.GET.get("kind", "")
    steps = list(RouteStep.objects.visible_to(request.user).filter(kind=kind))
    form = RouteForm.of(request, route=steps)
    return form_page(
        request,
        form,
        lambda: services.save_route(kind, form.steps, by=request.user),
        title=_("Approval route: %(kind)s") % {"kind": kind_label(kind)} if kind else _("Common approval route"),
        action=_("Save"),
        back=overview_link(),
        done=_("Saved. Letters that are already on their way keep their route."),
        template="letters/route.html",
        intro=_("A letter goes through these steps in order. Leave a row empty to have no such step."),
    )
