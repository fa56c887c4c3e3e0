from typing import Any

from django.http import FileResponse, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.contracts.filters import ContractorFilters
from apps.contracts.forms.contractors import ContractorForm, CredentialForm, SignInForm
from apps.contracts.models import Contractor, Credential
from apps.contracts.qualifying import abilities, term_of
from apps.contracts.services import contractors
from apps.contracts.views.common import download, for_officers
from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.core.views.staff import show_password_link
from apps.licensing.selectors.standing import has_register


def _may_measure(contractor: Contractor) -> str:
    return " / ".join(str(label) for label, found in abilities(contractor, timezone.localdate()) if not found.why_not)


COLUMNS = [
    Column(_("Name of the contractor"), "name", sort="name", link=True),
    Column(_("Kind of contractor"), "kind", sort="kind"),
    Column(_("May measure today"), _may_measure),
    Column(_("Address"), "address", on_page=False),
    Column(_("Telephone"), "phone"),
    Column(_("Has a sign-in"), lambda row: row.laboratory_id is not None),
]


def _register() -> Link:
    return Link(_("Contractors"), reverse("contracts:contractors"))


@allow(Permission.VIEW_RECORDS)
def index(request: Request) -> HttpResponse:
    return list_page(
        request,
        Contractor.objects.visible_to(request.user).prefetch_related("credentials"),
        ContractorFilters,
        COLUMNS,
        title=_("Contractors"),
        empty=_("No contractor is registered. Register each that you ask for a quotation."),
        action=for_officers(request, _("Register a contractor"), "contracts:add_contractor"),
        template="contracts/list.html",
    )


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, contractor_id: int) -> HttpResponse:
    contractor, today = get_visible(request, Contractor, contractor_id), timezone.localdate()
    terms = [(each, term_of(each, today)) for each in contractor.credentials.all()]
    context = {
        "title": contractor.name,
        "back": _register(),
        "contractor": contractor,
        "abilities": abilities(contractor, today),
        "credentials": [(each, term, term and term.holds(today, today)) for each, term in terms],
    }
    return render(request, "contracts/contractor.html", context)


@allow(Permission.HANDLE_CASES)
def edit(request: Request, contractor_id: int | None = None) -> HttpResponse:
    contractor = get_visible(request, Contractor, contractor_id) if contractor_id is not None else None
    form = ContractorForm.of(request, instance=contractor)
    return form_page(
        request,
        form,
        lambda: contractors.save_contractor(contractor, by=request.user, **form.changes),
        title=_("Edit the contractor") if contractor else _("Register a contractor"),
        action=_("Save"),
        back=back_to(contractor) if contractor else _register(),
    )


@allow(Permission.HANDLE_CASES)
def add_credential(request: Request, contractor_id: int, is_licence: bool) -> HttpResponse:
    contractor = get_visible(request, Contractor, contractor_id)
    initial = {"judge": contractor.name} if contractor.kind == Contractor.Kind.JUDGE else {}
    form = CredentialForm.of(request, is_licence=is_licence, initial=initial)
    title = _("Add an odor judge") if is_licence else _("Add a registration")
    return _credential_page(request, form, contractor, None, title=title, is_licence=is_licence)


@allow(Permission.HANDLE_CASES)
def edit_credential(request: Request, credential_id: int) -> HttpResponse:
    found = get_visible(request, Credential, credential_id)
    form = CredentialForm.of(request, is_licence=found.is_licence, instance=found)
    return _credential_page(request, form, found.contractor, found, title=str(found), is_licence=found.is_licence)


def _credential_page(
    request: Request, form: CredentialForm, contractor: Contractor, credential: Credential | None, **page: Any
) -> HttpResponse:
    from_register = page.pop("is_licence") and has_register()
    return form_page(
        request,
        form,
        lambda: contractors.save_credential(contractor, credential, by=request.user, **form.changes),
        action=_("Save"),
        back=back_to(contractor),
        intro=_("The licence's term is read from the register of odor judges.") if from_register else "",
        record=credential,
        **page,
    )


@allow(Permission.VIEW_RECORDS)
def credential_copy(request: Request, credential_id: int) -> FileResponse:
    return download(get_visible(request, Credential, credential_id).copy)


@allow(Permission.SET_UP_CASEWORK)
def sign_in(request: Request, contractor_id: int) -> HttpResponse:
    contractor = get_visible(request, Contractor, contractor_id)
    form = SignInForm.of(request, initial={"laboratory": contractor.laboratory})

    def save() -> object:
        given = form.changes
        laboratory = given.pop("laboratory")
        if given.get("email"):
            invited = contractors.open_sign_in(contractor, by=request.user, **given)
            return show_password_link(request, invited, back_to(contractor))
        return contractors.grant_sign_in(contractor, laboratory, by=request.user)

    return form_page(
        request, form, save, title=_("The contractor's sign-in"), action=_("Save"), back=back_to(contractor)
    )
