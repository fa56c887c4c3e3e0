"""Finds what a lapsed, revoked or ended qualification touches, and flags it to its officer, once."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases import services as cases
from apps.contracts import selectors
from apps.contracts.models import Contract, Credential, Delivery, Flag, Work, WorkOrder
from apps.contracts.qualifying import ONE_DAY, assess, term_of
from apps.contracts.services import telling
from apps.contracts.services.common import lock_own
from apps.core.models import Organisation, User
from apps.core.roles import Permission
from apps.core.text import both
from apps.licensing.selectors.standing import has_register
from apps.measurements.measurers import Measurer, Qualification
from apps.measurements.models import Measurement
from apps.measurements.services import correct_measurer
from odorcalc.text import Text

NOTICE = timedelta(days=60)
BY_A_JUDGE = (Qualification.JUDGE, Qualification.COMPANY_WITH_JUDGE, Qualification.REGISTERED_WITH_JUDGE)

ENDS_SOON = _("%(name)s: the qualification “%(credential)s” ends on %(day)s, within the contract. Ask for its renewal.")
ENDED = _("%(name)s: the qualification “%(credential)s” ended on %(day)s. No later work can rest on it.")
REVOKED = _("%(name)s: the qualification “%(credential)s” was revoked. No work after %(day)s can rest on it.")
ORDER_AT_RISK = _("%(reason)s Name another judge or day, or cancel the order.")
NO_LONGER_STANDS = _("%(reason)s This measurement grounds no recommendation. Check any step that was taken on it.")
REVOKED_SINCE = _(
    "The qualification “%(credential)s” was revoked later. This measurement stands, unless the cause "
    "of the revocation touches it."
)
MISCONDUCT = _(
    "The contract with %(name)s was cancelled for misconduct. Void this measurement if it cannot be trusted."
)


@transaction.atomic
def review(organisation: Organisation) -> list[Flag]:
    """Returns the flags that are new. Safe to run at any time."""
    today = timezone.localdate()
    found = [flag for each in selectors.running_contracts(organisation) for flag in _of_contract(each, today)]
    orders = WorkOrder.objects.filter(organisation=organisation).open().select_related("contract__contractor", "judge")
    found += [flag for order in orders for flag in _of_order(order, today)]
    return _raise([*found, *_of_measurements(organisation)])


def flag_misconduct(contract: Contract) -> None:
    told = both(MISCONDUCT, name=contract.contractor)
    _raise(
        [
            _measurement_flag(measurement, f"misconduct:{measurement.pk}", told, delivery.order)
            for delivery in Delivery.objects.filter(order__contract=contract).exclude(upload=None)
            for measurement in selectors.measurements_of(delivery)
        ]
    )


@transaction.atomic
def settle(flag: Flag, *, by: User, settlement: str) -> Flag:
    if lock_own(flag, by).settled_on:
        raise ValidationError(_("This alert has already been dealt with."))
    if not settlement.strip():
        raise ValidationError({"settlement": _("Say what was done, or why nothing needs doing.")})
    return flag.save_by(by, settled_on=timezone.localdate(), settlement=settlement.strip())


def _of_contract(contract: Contract, today: date) -> Iterator[Flag]:
    contractor = contract.contractor
    for credential in contractor.credentials.all():
        work = Work.ODOR_INDEX if credential.is_licence else Work.SUBSTANCES
        term = term_of(credential, today)
        if contractor.is_public or work not in contract.works or not (term and term.last_day):
            continue
        began = min(contract.first_day, contract.concluded_on or today)
        if began - ONE_DAY <= term.last_day < contract.last_day and term.last_day <= today + NOTICE:
            has_ended = term.last_day < today
            if not term.was_revoked and _is_followed(credential, term.last_day):
                continue
            message = REVOKED if term.was_revoked else ENDED if has_ended else ENDS_SOON
            yield Flag(
                organisation_id=contract.organisation_id,
                key=f"contract:{contract.pk}:{credential.pk}:{term.last_day}:{has_ended}:{term.was_revoked}",
                officer=contract.officer,
                contract=contract,
                summary=both(message, credential=credential, name=contractor, day=term.last_day),
            )


def _is_followed(credential: Credential, last_day: date) -> bool:
    """Whether its renewal was recorded as another row."""
    day = last_day + ONE_DAY
    alike = credential.contractor.credentials.filter(kind=credential.kind, judge=credential.judge)
    return any((term := term_of(each, day)) and term.holds(day, day) for each in alike)


def _of_order(order: WorkOrder, today: date) -> Iterator[Flag]:
    """Until it is delivered, the test may still be to come, so the qualification has to hold today as well."""
    last_day = max(order.planned_on, today) if order.is_with_contractor else order.planned_on
    finding = assess(order.contract.contractor, order.work, order.kinds, order.planned_on, last_day, order.judge)
    if finding.why_not:
        yield Flag(
            organisation_id=order.organisation_id,
            key=f"order:{order.pk}:{order.judge_id}:{finding.measurer.valid_from}:{finding.measurer.valid_until}",
            officer=order.officer,
            contract=order.contract,
            order=order,
            summary=both(ORDER_AT_RISK, reason=finding.why_not),
        )


def _of_measurements(organisation: Organisation) -> Iterator[Flag]:
    deliveries = Delivery.objects.filter(organisation=organisation).exclude(upload=None)
    delivered = set()
    for delivery in deliveries.select_related("order__contract__contractor", "judge", "upload"):
        for measurement in selectors.measurements_of(delivery):
            delivered.add(measurement.pk)
            yield from _of_delivered(measurement, delivery)
    if has_register():
        typed = Measurement.objects.current().filter(organisation=organisation, item=Work.ODOR_INDEX)
        for measurement in typed.filter(qualification__in=BY_A_JUDGE).exclude(judge="").select_related("sample"):
            yield from () if measurement.pk in delivered else _of_typed(measurement)


def _of_delivered(measurement: Measurement, delivery: Delivery) -> Iterator[Flag]:
    order, recorded = delivery.order, measurement.measurer
    as_delivered = delivery.upload.measurer if delivery.upload else recorded
    if (recorded.name, recorded.judge) != (as_delivered.name, as_delivered.judge):
        return
    contractor, days = order.contract.contractor, measurement.days_of_work
    finding = assess(contractor, order.work, [measurement.sample.kind], *days, delivery.judge)
    used = [delivery.judge] if delivery.judge else []
    used += [each for each in contractor.credentials.all() if not each.is_licence and each.number in recorded.number]
    yield from _compared(measurement, replace(finding.measurer, name=recorded.name), used, order)


def _of_typed(measurement: Measurement) -> Iterator[Flag]:
    """One that staff entered themselves is checked too, where the register knows the judge that it names."""
    licence = Credential(kind=Credential.Kind.LICENCE, number=measurement.qualification_number, judge=measurement.judge)
    if (term := term_of(licence, measurement.sample.sampled_on)) and term.first_day <= (term.last_day or date.max):
        measurer = replace(measurement.measurer, valid_from=term.first_day, valid_until=term.last_day)
        yield from _compared(measurement, measurer, [licence], None)


def _compared(
    measurement: Measurement, measurer: Measurer, used: list[Credential], order: WorkOrder | None
) -> Iterator[Flag]:
    why_not = measurer.why_unqualified(measurement.item, *measurement.days_of_work)
    # An officer's own correction to "not qualified" is theirs to undo.
    is_by_hand = measurement.replaces_id and measurement.recorded_by_id
    if bool(why_not) != bool(measurement.why_unqualified) and (why_not or not is_by_hand):
        reason = why_not or both(_("The qualification is now on record for the days of the measurement."))
        measurement = correct_measurer(measurement, measurer, reason=reason["ja"])
        if why_not:
            yield _measurement_flag(
                measurement, f"lost:{measurement.pk}", both(NO_LONGER_STANDS, reason=why_not), order
            )
    for credential in used if not why_not else ():
        if (term := term_of(credential, measurement.sample.sampled_on)) and term.was_revoked:
            key = f"revoked:{measurement.sample_id}:{measurement.item}"
            yield _measurement_flag(measurement, key, both(REVOKED_SINCE, credential=credential), order)


def _measurement_flag(measurement: Measurement, key: str, summary: Text, order: WorkOrder | None) -> Flag:
    case = measurement.sample.case
    officers = (case.current.assignee if case else None, order.officer if order else None, measurement.recorded_by)
    colleagues = User.objects.filter(organisation=measurement.organisation_id)
    officer = next((each for each in officers if each and each.is_active), None)
    return Flag(
        organisation_id=measurement.organisation_id,
        key=key,
        officer=officer or colleagues.who_can(Permission.HANDLE_CASES).first() or colleagues[0],
        contract=order.contract if order else None,
        order=order,
        measurement=measurement,
        summary=summary,
    )


def _raise(found: list[Flag]) -> list[Flag]:
    new: dict[User, list[Flag]] = defaultdict(list)
    for flag in found:
        if Flag.objects.filter(key=flag.key).exists():
            continue
        new[flag.officer].append(flag.save_by(None))
        about = flag.measurement.sample if flag.measurement else flag.order
        if about and about.case and flag.subject:
            cases.write(about.case, flag.summary, by=None, url=flag.subject.get_absolute_url())
    for officer, flags in new.items():
        details = [both("%(about)s: %(told)s", about=flag.subject, told=flag.summary) for flag in flags]
        told = both(_("A measurer's qualification needs your attention"))
        telling.to_officer(officer, told, reverse("contracts:flags"), details=details)
    return [flag for flags in new.values() for flag in flags]
