"""Reports of misconduct under Ordinance 9(2), from this installation's municipalities or on paper."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import attachments
from apps.core.models import Organisation, User
from apps.core.roles import Permission
from apps.licensing.keys import licence_key
from apps.licensing.models import Licence, MisconductReport


def receiving_office(licence_number: str = "") -> Organisation | None:
    """The office whose register has the licence, or else the installation's first."""
    licence = Licence.objects.filter(number_key=licence_key(licence_number)).first()
    offices = Organisation.objects.filter(kind=Organisation.Kind.LICENSING_OFFICE)
    return licence.organisation if licence else offices.first()


@transaction.atomic
def receive_report(
    *,
    sender: Organisation,
    key: str,
    trustee: str,
    cancelled_on: date,
    reason: str,
    contract: bytes,
    contract_name: str,
    judge_name: str = "",
    licence_number: str = "",
) -> MisconductReport | None:
    """None where the installation has no licensing office. The same sender and `key` make one report."""
    if not (office := receiving_office(licence_number)):
        return None
    source_key = f"{sender.pk}:{key}"
    if earlier := MisconductReport.objects.filter(source_key=source_key).first():
        return earlier
    return MisconductReport(organisation=office, source_key=source_key).save_by(
        None,
        sender=sender.name,
        trustee=trustee,
        judge_name=judge_name,
        licence_number=licence_number,
        cancelled_on=cancelled_on,
        reason=reason,
        contract=attachments.store(contract, contract_name, organisation=office, by=None),
    )


@transaction.atomic
def enter_report(*, by: User, contract: UploadedFile, **fields: Any) -> MisconductReport:
    by.require(Permission.ACT_FOR_MINISTER)
    stored = attachments.store_upload(contract, organisation=by.organisation, by=by)
    return MisconductReport(organisation=by.organisation).save_by(by, contract=stored, **fields)


@transaction.atomic
def close_report(report: MisconductReport, *, by: User, conclusion: str) -> MisconductReport:
    by.require(Permission.ACT_FOR_MINISTER)
    report = MisconductReport.objects.visible_to(by).select_for_update().get(pk=report.pk)
    if report.closed_on:
        raise ValidationError(_("This report has already been dealt with."))
    return report.save_by(by, closed_on=timezone.localdate(), conclusion=conclusion)
