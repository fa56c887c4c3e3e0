from functools import partial

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import form_page, get_visible
from apps.licensing.filters import PersonFilters
from apps.licensing.forms.common import asking, lines, past_day
from apps.licensing.forms.people import CertificateForm, PersonForm
from apps.licensing.models import Certificate, Kind, Person
from apps.licensing.selectors.people import namesakes
from apps.licensing.services import accounts, people
from apps.licensing.views.common import RUN, VIEW, link, link_for, press, step_page

COLUMNS = [
    Column(_("Full name"), "name", sort="name", link=True),
    Column(_("Name in kana"), "kana", sort="kana_key"),
    Column(_("Date of birth"), "born_on", sort="born_on"),
    Column(_("Home address"), "address"),
    Column(_("Email address"), "email", on_page=False),
]


@allow(VIEW)
def listing(request: Request) -> HttpResponse:
    return list_page(
        request,
        Person.objects.visible_to(request.user).filter(merged_into=None),
        PersonFilters,
        COLUMNS,
        title=_("Applicants and holders"),
        intro=_("To enter a paper application, open the person's page. Search first, so that no one has two records."),
        empty=_("No one is on record yet."),
        action=link_for(request, RUN, _("Add a person"), "add_person"),
        template="licensing/applications.html",
    )


@allow(VIEW)
def detail(request: Request, person_id: int) -> HttpResponse:
    person = get_visible(request, Person, person_id)
    if person.merged_into:
        return redirect(person.merged_into)
    context = {
        "title": person.name,
        "back": link(_("Applicants and holders"), "people"),
        "person": person,
        "namesakes": namesakes(person),
        "extras": person.extras.items(),
        "kinds": Kind.choices,
        "applications": person.applications.select_related("sitting"),
    }
    return render(request, "licensing/person.html", context)


@allow(RUN)
def add(request: Request) -> HttpResponse:
    form = PersonForm.of(request)
    return form_page(
        request,
        form,
        lambda: people.add_person(by=request.user, **form.changes),
        title=_("Add a person"),
        action=_("Save"),
        back=link(_("Applicants and holders"), "people"),
    )


@allow(RUN)
def edit(request: Request, person_id: int) -> HttpResponse:
    person = get_visible(request, Person, person_id)
    intro = _("This corrects the record. To change what a licence bears, enter an application for rewriting.")
    form = PersonForm.of(request, instance=person)
    return step_page(request, form, people.change_person, person, person.name, action=_("Save"), intro=intro)


@allow(RUN)
def death(request: Request, person_id: int) -> HttpResponse:
    person = get_visible(request, Person, person_id)
    form = asking(request, on=past_day(_("Died, or declared missing, on")))
    warning = _("The licence ends on that day, and is to be returned within a month. Open applications are withdrawn.")
    title = _("Record a death or disappearance")
    return step_page(request, form, people.record_death, person, title, warning=warning, danger=True)


@allow(RUN)
def retract_death(request: Request, person_id: int) -> HttpResponse:
    person, form = get_visible(request, Person, person_id), asking(request, reason=lines(_("Reason")))
    intro = _("The licence that it ended is reinstated. Applications that were withdrawn must be made again.")
    return step_page(request, form, people.retract_death, person, _("Take back the record of death"), intro=intro)


@allow(RUN)
@require_POST
def invite(request: Request, person_id: int) -> HttpResponse:
    person = get_visible(request, Person, person_id)
    return press(request, partial(accounts.invite, person, by=request.user), person, _("The link is on its way."))


@allow(RUN)
@require_POST
def settle_namesake(request: Request, person_id: int) -> HttpResponse:
    person = get_visible(request, Person, person_id)
    is_same = "same" in request.POST
    other = get_visible(request, Person, request.POST.get("same" if is_same else "other"))
    return press(
        request, partial(people.join if is_same else people.keep_apart, person, other, by=request.user), person
    )


@allow(RUN)
def add_certificate(request: Request, person_id: int) -> HttpResponse:
    person = get_visible(request, Person, person_id)
    intro = _("For a certificate that was issued before these records began. Enter it only when you have seen it.")
    title = _("Record an earlier certificate")
    return step_page(
        request, CertificateForm.of(request), people.add_certificate, person, title, intro=intro, action=_("Save")
    )


@allow(RUN)
@require_POST
def strike_out_certificate(request: Request, certificate_id: int) -> HttpResponse:
    certificate = get_visible(request, Certificate, certificate_id)
    return press(request, partial(people.strike_out_certificate, certificate, by=request.user), certificate.person)
