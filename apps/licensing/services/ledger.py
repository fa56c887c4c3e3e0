"""Bills and their entries. Whole yen, and nothing is edited."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import numbering
from apps.core.dates import fiscal_year
from apps.core.models import User
from apps.core.text import yen as in_yen
from apps.licensing import keys
from apps.licensing.models import Application, BankLine, Bill, LedgerEntry
from apps.licensing.models.fees import MOST_YEN
from apps.licensing.selectors.authority import TREASURY, authority
from apps.licensing.selectors.fees import rate_on
from apps.licensing.services.access import locked

CHARGE, PAYMENT, REFUND = LedgerEntry.Kind.CHARGE, LedgerEntry.Kind.PAYMENT, LedgerEntry.Kind.REFUND


def _enter(bill: Bill, kind: str, yen: int, on: date, by: User | None, **fields: Any) -> LedgerEntry:
    entry = LedgerEntry.objects.create(
        organisation_id=bill.organisation_id, bill=bill, kind=kind, yen=yen, on=on, entered_by=by, **fields
    )
    Bill.objects.filter(pk=bill.pk).update(balance_yen=F("balance_yen") + entry.owed_yen)
    bill.balance_yen += entry.owed_yen
    if entry.bank_line_id:
        BankLine.objects.filter(pk=entry.bank_line_id).update(unmatched_yen=F("unmatched_yen") - yen)
    return entry


def raise_bill(application: Application, by: User | None) -> Bill:
    """At the rate, and for the payee, of the day of the application."""
    organisation, day = application.organisation, application.applied_on
    if not (rate := rate_on(organisation, application.kind, day)):
        raise ValidationError(_("The fee schedule has no fee for that day. The office's administrator must add one."))
    receiver = authority(organisation, application.kind, day)
    bill = Bill.objects.create(
        organisation=organisation,
        application=application,
        reference=keys.payment_reference(fiscal_year(day), numbering.next_serial(organisation, "fee-bill", day)),
        yen=rate.yen,
        payee=receiver.payee,
        pay_to=receiver.pay_to,
    )
    _enter(bill, CHARGE, rate.yen, day, by)
    return bill


def cancel_charge(application: Application, by: User | None) -> None:
    """Whatever was paid is then due back."""
    for charge in LedgerEntry.objects.filter(bill__application=application, kind=CHARGE, reverses=None, reversal=None):
        _reverse(charge, by, "")


def _check(yen: int, on: date, method: str) -> None:
    if not 0 < yen <= MOST_YEN:
        raise ValidationError({"yen": _("Enter a whole number of yen, more than nought.")})
    if on > timezone.localdate():
        raise ValidationError({"on": _("This is in the future. Check the date and the time.")})
    if method not in LedgerEntry.Method.values:
        raise ValidationError({"method": _("Choose how the money was paid.")})


def _receive(bill: Bill, yen: int, on: date, by: User, **fields: Any) -> LedgerEntry:
    number = numbering.next_number(by.organisation, "fee-receipt", on)
    return _enter(bill, PAYMENT, yen, on, by, receipt_number=number, **fields)


@transaction.atomic
def record_payment(bill: Bill, *, by: User, yen: int, on: date, method: str, remark: str = "") -> LedgerEntry:
    bill = locked(bill, by)
    _check(yen, on, method)
    if method == LedgerEntry.Method.STAMPS and bill.payee != TREASURY:
        raise ValidationError({"method": _("Revenue stamps pay only the national treasury.")})
    return _receive(bill, yen, on, by, method=method, remark=remark)


@transaction.atomic
def refund(bill: Bill, *, by: User, yen: int, on: date, method: str, remark: str = "") -> LedgerEntry:
    bill = locked(bill, by)
    _check(yen, on, method)
    if yen > bill.overpaid_yen:
        message = _("At most %(amount)s is due back on this bill.") % {"amount": in_yen(bill.overpaid_yen)}
        raise ValidationError({"yen": message})
    return _enter(bill, REFUND, yen, on, by, method=method, remark=remark)


@transaction.atomic
def reverse(entry: LedgerEntry, *, by: User, remark: str) -> LedgerEntry:
    entry = locked(entry, by)
    if not entry.stands:
        raise ValidationError(_("This entry is a reversal, or has been reversed already."))
    if not entry.can_be_reversed:
        raise ValidationError(_("The fee stays due while the application stands. Withdraw or refuse it first."))
    if entry.kind == PAYMENT and entry.yen > kept_yen(entry.bill):
        raise ValidationError(_("Some of this payment has been refunded. Reverse the refund first."))
    return _reverse(entry, by, remark)


def kept_yen(bill: Bill) -> int:
    """What was received and not refunded."""
    return sum(-each.owed_yen for each in bill.entries.exclude(kind=CHARGE))


def _reverse(entry: LedgerEntry, by: User | None, remark: str) -> LedgerEntry:
    same = {"method": entry.method, "bank_line_id": entry.bank_line_id}
    return _enter(entry.bill, entry.kind, -entry.yen, timezone.localdate(), by, reverses=entry, remark=remark, **same)


def credit(line: BankLine, bill: Bill, yen: int, by: User) -> LedgerEntry:
    """The caller holds the lock."""
    return _receive(bill, yen, line.paid_on, by, method=LedgerEntry.Method.TRANSFER, bank_line=line, remark=line.payer)


@transaction.atomic
def match(line: BankLine, *, by: User, reference: str, yen: int) -> LedgerEntry:
    """A firm's one transfer for several people is matched a part at a time."""
    line = locked(line, by)
    if line.set_aside or not 0 < yen <= line.unmatched_yen:
        left = in_yen(0 if line.set_aside else line.unmatched_yen)
        raise ValidationError({"yen": _("%(amount)s of this transfer is left to match.") % {"amount": left}})
    if not (bill := Bill.objects.visible_to(by).filter(reference=reference).first()):
        raise ValidationError({"reference": _("No bill has this reference. Check its eight digits.")})
    return credit(line, bill, yen, by)


@transaction.atomic
def set_aside(line: BankLine, *, by: User, reason: str) -> BankLine:
    """For interest, a stray transfer, or one that was recorded by hand. With no reason, it is open again."""
    line = locked(line, by)
    if line.fingerprint.startswith(BankLine.UNDONE):
        raise ValidationError(_("This line's import was undone. Bring the statement in again."))
    return line.save_by(by, set_aside=reason)
