from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.access import Request, allow
from apps.core.forms import Form
from apps.core.lists import Column, list_page
from apps.core.pages import get_visible
from apps.licensing import rules
from apps.licensing.filters import HolderFilters, LicenceFilters, OfLicenceFilters
from apps.licensing.forms.common import asking, field_of, lines, past_day
from apps.licensing.models import Licence, LicenceCopy
from apps.licensing.models.licences import Status
from apps.licensing.selectors import register
from apps.licensing.selectors.standing import standing_of
from apps.licensing.services import licences
from apps.licensing.views.common import MINISTER, RUN, VIEW, link, link_for, step_page

HOLDER = [
    Column(_("Licence number"), "number", sort="serial", link=True),
    Column(_("Full name"), "person.name", sort="person__kana_key"),
    Column(_("Name in kana"), "person.kana", on_page=False),
    Column(_("Date of birth"), "person.born_on", on_page=False),
    Column(_("Prefecture of the family register, or nationality"), "person.domicile", on_page=False),
    Column(_("Postal code"), "person.postal_code", on_page=False),
    Column(_("Home address"), "person.address", on_page=False),
    Column(_("Telephone"), "person.phone", on_page=False),
    Column(_("Email address"), "person.email", on_page=False),
    Column(_("First issued on"), "issued_on", sort="issued_on"),
    Column(_("Valid until"), "expires_on", sort="expires_on"),
]
COLUMNS = [
    *HOLDER,
    Column(_("State"), lambda licence: licence.status.label, tone=lambda licence: licence.tone),
    Column(_("Ceased to hold on"), "ended_on", on_page=False),
]
TEMPLATE = "licensing/licences.html"


class DayForm(Form):
    on = forms.DateField(label=_("Was this person licensed on a day?"), required=False)


@allow(VIEW)
def listing(request: Request) -> HttpResponse:
    return list_page(
        request,
        Licence.objects.visible_to(request.user).select_related("person"),
        LicenceFilters,
        COLUMNS,
        title=_("Licences"),
        empty=_("The register is empty. Bring in the one you have, or issue a first licence from an application."),
        action=link_for(request, RUN, _("Bring in the register"), "upload_judges"),
        template=TEMPLATE,
        prints_licences=True,
    )


def _reminded(licence: Licence) -> str:
    last = next((each for each in licence.reminders.all() if each.expires_on == licence.expires_on), None)
    if last is None:
        return ""
    means = [_("Mailed")] * last.is_mailed + [_("Printed")] * bool(last.printed_on)
    return f"{last} ({' / '.join(map(str, means or [_('Not yet sent')]))})"


@allow(VIEW)
def lapsing(request: Request) -> HttpResponse:
    organisation = request.user.organisation
    to_print = register.reminders_to_print(organisation)
    return list_page(
        request,
        register.about_to_lapse(organisation).prefetch_related("reminders"),
        HolderFilters,
        [*HOLDER, Column(_("Last reminder"), _reminded)],
        title=_("About to lapse"),
        intro=_("These licences are within six months of expiry, and no renewal has been applied for."),
        empty=_("No licence is about to lapse."),
        template=TEMPLATE,
        to_print=to_print.count(),
        unmailed=to_print.filter(is_mailed=False).count(),
    )


def _why_due(copy: LicenceCopy) -> object:
    return _("Lost, and found again") if copy.is_lost else copy.licence.get_ending_display()


@allow(VIEW)
def unreturned(request: Request) -> HttpResponse:
    today = timezone.localdate()
    columns = [
        Column(_("Licence number"), "licence.number", "licence__serial", lambda copy: copy.licence.get_absolute_url()),
        Column(_("Full name"), "licence.person.name"),
        Column(_("Telephone"), "licence.person.phone"),
        Column(_("Reason"), _why_due),
        Column(_("To be returned by"), "return_due_on", sort="return_due_on"),
        Column(_("State"), lambda copy: _("Overdue") if copy.return_due_on < today else "", tone=lambda copy: "bad"),
    ]
    rows = register.not_returned(request.user.organisation)
    title, empty = _("Not yet returned"), _("No licence is waiting to be returned.")
    return list_page(request, rows, OfLicenceFilters, columns, title=title, empty=empty, template=TEMPLATE)


@allow(VIEW)
def detail(request: Request, licence_id: int) -> HttpResponse:
    licence = get_visible(request, Licence, licence_id)
    day_form = DayForm(request.GET)
    day = day_form.cleaned_data["on"] if day_form.is_valid() else None
    revoked_on = licence.ended_on if licence.ending == Status.REVOKED else None
    reinstates = MINISTER if licence.ending == Status.REVOKED else RUN
    context = {
        "title": f"{licence} {licence.person}",
        "back": link(_("Licences"), "licences"),
        "licence": licence,
        "day_form": day_form,
        "day": day,
        "standing": day and standing_of(licence, day),
        "other_licence": day and licence.person.licences.filter(register.licensed_on(day)).first(),
        "bar_ends_on": revoked_on and rules.revocation_bar_ends(revoked_on),
        "copies": licence.copies.select_related("application"),
        "reminders": licence.reminders.all(),
        "may_revoke": request.user.can(MINISTER) and not licence.ending and not licence.faces_revocation,
        "may_reinstate": licence.can_be_reinstated and request.user.can(reinstates),
        "is_as_imported": licences.is_as_imported(licence),
    }
    return render(request, "licensing/licence.html", context)


@allow(RUN)
def give_up(request: Request, licence_id: int) -> HttpResponse:
    licence = get_visible(request, Licence, licence_id)
    form = asking(request, on=past_day(_("Returned on")))
    warning = _("The holder hands the licence in, and is not licensed from that day.")
    title = _("Record that the licence is given up")
    return step_page(request, form, licences.give_up, licence, title, warning=warning, danger=True)


@allow(VIEW)
def reinstate(request: Request, licence_id: int) -> HttpResponse:
    licence = get_visible(request, Licence, licence_id)
    request.user.require(MINISTER if licence.ending == Status.REVOKED else RUN)
    intro = _("For an entry made by mistake, or a revocation that was set aside. The licence then never ended.")
    form = asking(request, reason=lines(_("Reason")))
    return step_page(request, form, licences.reinstate, licence, _("Reinstate the licence"), intro=intro)


@allow(RUN)
def correct(request: Request, licence_id: int) -> HttpResponse:
    licence = get_visible(request, Licence, licence_id)
    days = {name: field_of(Licence, name, initial=getattr(licence, name)) for name in ("issued_on", "expires_on")}
    title, intro = _("Correct the imported dates"), _("Enter the dates that are printed on the licence.")
    return step_page(request, asking(request, **days), licences.correct_import, licence, title, intro=intro)


@allow(RUN)
def found(request: Request, licence_copy_id: int) -> HttpResponse:
    copy = get_visible(request, LicenceCopy, licence_copy_id)
    form = asking(request, on=past_day(_("Found on")))
    return step_page(request, form, licences.record_found, copy, _("Record that it was found"), back=copy.licence)


@allow(RUN)
def returned(request: Request, licence_copy_id: int) -> HttpResponse:
    copy = get_visible(request, LicenceCopy, licence_copy_id)
    form = asking(request, on=past_day(_("Returned on")))
    return step_page(request, form, licences.record_return, copy, _("Record its return"), back=copy.licence)
