from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.crypto import get_random_string
from django.utils.translation import gettext_lazy as _

from apps.contracts.models import Contractor, Credential
from apps.contracts.services import papers, review
from apps.contracts.services.common import kept, lock_own, refreshed
from apps.core import audit
from apps.core.models import Organisation, User
from apps.core.ownership import require_own
from apps.core.roles import Permission, Role
from apps.core.search import search_key
from apps.core.services import setup, staff
from apps.core.text import both
from apps.licensing.keys import licence_key
from apps.licensing.selectors.standing import has_register, standing

ONE_JUDGE = _("An individual measures in person, and so has one licence. Only a corporation may have others do it.")


@transaction.atomic
def save_contractor(contractor: Contractor | None = None, *, by: User, **fields: Any) -> Contractor:
    require_own(by)
    contractor = lock_own(contractor, by) if contractor else Contractor(organisation=by.organisation)
    was_public, is_new = contractor.is_public, contractor.pk is None
    contractor.save_by(by, **fields)
    if is_new:
        return contractor
    if was_public != contractor.is_public and contractor.contracts.exclude(concluded_on=None).exists():
        raise ValidationError({"kind": _("Its contracts were worded for this kind. Register another contractor.")})
    _check_judges(contractor, "kind")
    papers.rewrite_drafts(contractor.contracts.all(), by=by)
    review.review(by.organisation)
    return contractor


@transaction.atomic
def save_credential(
    contractor: Contractor,
    credential: Credential | None = None,
    *,
    by: User,
    file: UploadedFile | None = None,
    **fields: Any,
) -> Credential:
    """Whatever the change touches is flagged at once."""
    lock_own(contractor, by)
    credential = lock_own(credential, by) if credential else Credential(organisation=by.organisation)
    if credential.pk and fields.get("kind", credential.kind) != credential.kind:
        raise ValidationError({"kind": _("A qualification keeps its kind. End this one, and add another.")})
    copy = kept(file, by.organisation, by) or credential.copy
    credential.save_by(by, contractor=contractor, copy=copy, **fields)
    _check_evidence(credential)
    _check_judges(contractor, "judge")
    review.review(by.organisation)
    return credential


def _check_evidence(credential: Credential) -> None:
    if credential.is_licence and has_register():
        if not standing(credential.number, credential.judge, timezone.localdate()):
            told = _("The register of odor judges has no such number under this name. Check both against the licence.")
            raise ValidationError({"number": told})
        others = credential.contractor.credentials.filter(kind=credential.kind, ended_on=None).exclude(pk=credential.pk)
        if not credential.ended_on and licence_key(credential.number) in {licence_key(each.number) for each in others}:
            raise ValidationError({"number": _("This judge is already recorded for this contractor.")})
        return
    needed = ["valid_from", *(["valid_until"] if credential.is_licence else [])]
    missing = {name: _("Enter the day that the certificate gives.") for name in needed if not getattr(credential, name)}
    if credential.is_licence and not credential.copy:
        missing["file"] = _("Attach a copy of the licence. This installation has no register to look it up in.")
    if missing:
        raise ValidationError(missing)


def _check_judges(contractor: Contractor, field: str) -> None:
    licences = Credential.objects.filter(contractor=contractor, kind=Credential.Kind.LICENCE, ended_on=None)
    if contractor.kind == Contractor.Kind.JUDGE and len({search_key(each.judge) for each in licences}) > 1:
        raise ValidationError({field: ONE_JUDGE})


@transaction.atomic
def grant_sign_in(contractor: Contractor, laboratory: Organisation | None, *, by: User) -> Contractor:
    """The laboratory's staff then see this contractor's orders. None takes that away."""
    by.require(Permission.SET_UP_CASEWORK)
    contractor = refreshed(Contractor.objects.visible_to(by).get(pk=contractor.pk))
    if laboratory and laboratory.kind != Organisation.Kind.LABORATORY:
        raise ValidationError({"laboratory": _("Choose a laboratory.")})
    if laboratory:
        told = both(_("Let %(laboratory)s see the orders of %(name)s"), laboratory=laboratory, name=contractor)
    else:
        told = both(_("Ended the sign-in of %(name)s"), name=contractor)
    audit.record(audit.Action.CHANGED, contractor, told, by=by)
    return contractor.save_by(by, laboratory=laboratory)


@transaction.atomic
def open_sign_in(contractor: Contractor, *, by: User, name: str, email: str) -> User:
    """Adds a laboratory for the contractor. Returns its first user, who is invited and can invite colleagues."""
    by.require(Permission.ADD_ORGANISATIONS)
    laboratory = setup.create_organisation(
        "",
        by,
        kind=Organisation.Kind.LABORATORY,
        code=f"lab-{get_random_string(10).lower()}",
        name=contractor.name,
        address=contractor.address,
        phone=contractor.phone,
    )
    grant_sign_in(contractor, laboratory, by=by)
    return staff.enrol(laboratory, by=by, name=name, email=email, roles=[Role.OFFICER, Role.ADMINISTRATOR])
