"""The administrator's pages."""

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.complaints.forms.desk import DeskForm, ErasureForm, JurisdictionForm, KeyForm, RetentionForm
from apps.complaints.forms.intake import PersonForm
from apps.complaints.models import Desk, Open311Key
from apps.complaints.selectors.desk import desk_of, has_public_site
from apps.complaints.services import desk, privacy
from apps.core.access import Request, allow, public_url
from apps.core.forms import Form
from apps.core.models import Organisation
from apps.core.pages import Link, form_page, get_visible, settings_link
from apps.core.roles import Permission


def back() -> Link:
    return Link(_("Complaints desk"), reverse("complaints:settings"))


def default_jurisdiction() -> Organisation | None:
    named = Desk.objects.filter(is_default_jurisdiction=True).first()
    return named.organisation if named else None


@allow(Permission.SET_UP_CASEWORK)
def settings(request: Request) -> HttpResponse:
    organisation = request.user.organisation
    form = DeskForm.of(request, instance=desk_of(organisation))
    return form_page(
        request,
        form,
        lambda: desk.change_desk(by=request.user, **form.changes) and back().url,
        title=_("Complaints desk"),
        action=_("Save"),
        back=settings_link(),
        done=_("Saved."),
        template="complaints/settings.html",
        desk=desk_of(organisation),
        has_public_site=has_public_site(),
        form_url=public_url("complaints:report", organisation.code),
        map_url=public_url("complaints:public_map", organisation.code),
        open311_url=public_url("complaints:open311"),
        keys=Open311Key.objects.visible_to(request.user),
        default_jurisdiction=default_jurisdiction(),
        demo_key=desk.DEMO_KEY if organisation.is_demo else "",
    )


@allow(Permission.SET_UP_CASEWORK)
def retention(request: Request) -> HttpResponse:
    form = RetentionForm.of(request, instance=desk_of(request.user.organisation))
    return form_page(
        request,
        form,
        lambda: desk.change_desk(by=request.user, retention_years=form.cleaned_data["retention_years"]),
        title=_("Retention period"),
        intro=_(
            "When it has run out, a case loses its complainants, their words, photos and exact places, and staff's "
            "notes, in its history too. Dates, counts, measurements and letters to the operator stay."
        ),
        action=_("Save"),
        back=back(),
        done=_("Saved."),
    )


@allow(Permission.SET_UP_CASEWORK)
def erase(request: Request) -> HttpResponse:
    page = {"title": _("Erase one person"), "back": back()}
    asking = PersonForm.of(request)
    people = privacy.find_for_erasure(asking.cleaned_data["person"], by=request.user) if asking.is_valid() else []
    if not people:
        if asking.is_valid():
            asking.add_error("person", _("No complainant has these details. Try the whole name, or their number."))
        intro = _("Type the whole name, number or address. What is found is written to the audit log as a viewing.")
        return render(request, "core/form_page.html", {"form": asking, "action": _("Search"), "intro": intro, **page})
    sent = request.POST if "erase" in request.POST else None
    form = ErasureForm(sent, people=people, initial=asking.cleaned_data, user=request.user)
    return form_page(
        request,
        form,
        lambda: privacy.erase_person(list(form.cleaned_data["complaints"]), by=request.user),
        action=_("Erase this person"),
        warning=_(
            "This cannot be undone. Their details, words, photos, private links and replies are removed, and their "
            "name is masked in their cases. The complaints stay, without them, in the counts."
        ),
        danger=True,
        done=_("The person is erased."),
        template="complaints/erase.html",
        **page,  # type: ignore[arg-type]
    )


@allow(Permission.SET_UP_CASEWORK)
def new_key(request: Request) -> HttpResponse:
    form = KeyForm.of(request)

    def show_secret() -> HttpResponse:
        secret = desk.create_key(form.cleaned_data["name"], by=request.user)
        intro = _("Give this key to the app's developer. It cannot be shown again.")
        context = {"title": _("Open311 key"), "label": _("Open311 key"), "intro": intro, "back": back()}
        return render(request, "core/secret.html", {"secret": secret, **context})

    return form_page(request, form, show_secret, title=_("Make a key"), action=_("Make a key"), back=back())


@allow(Permission.SET_UP_CASEWORK)
def revoke_key(request: Request, open311_key_id: int) -> HttpResponse:
    key = get_visible(request, Open311Key, open311_key_id)
    return form_page(
        request,
        Form.of(request),
        lambda: desk.revoke_key(key, by=request.user),
        title=_("Revoke the key “%(name)s”") % {"name": key.name},
        warning=_("The app can then neither send nor list requests. The complaints that it sent stay."),
        action=_("Revoke"),
        danger=True,
        back=back(),
    )


@allow(Permission.ADD_ORGANISATIONS)
def jurisdiction(request: Request) -> HttpResponse:
    form = JurisdictionForm.of(request, initial={"jurisdiction": default_jurisdiction()})
    return form_page(
        request,
        form,
        lambda: desk.name_default_jurisdiction(form.cleaned_data["jurisdiction"], by=request.user),
        title=_("Default jurisdiction"),
        action=_("Save"),
        back=back() if request.user.can(Permission.SET_UP_CASEWORK) else settings_link(),
        done=_("Saved."),
    )
