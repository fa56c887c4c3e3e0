from collections.abc import Sequence
from dataclasses import replace

from django.db import transaction
from django.db.models import Sum
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _

from apps.core.conditions import Condition
from apps.core.models import Organisation, User
from apps.core.text import both
from apps.licensing.models import Application, BankLine, Bill, LedgerEntry
from apps.licensing.reader.payments import ListedPayment
from apps.licensing.selectors.fees import sure_match
from apps.licensing.services import ledger
from apps.licensing.services.access import begin
from apps.licensing.services.importing import repeats
from apps.licensing.services.importing.sifting import Sifted, sift
from apps.sheets.reading import Reading
from odorcalc.text import Text

LINES_A_QUERY = 500


def check(reading: Reading[ListedPayment], organisation: Organisation) -> Sifted[ListedPayment]:
    """A line that came in before is skipped, so that statements may overlap. Unless that is proved, a note says so."""
    today = timezone.localdate()
    first = min((row.paid_on for row in reading.rows), default=today)
    lines = BankLine.objects.filter(organisation=organisation, paid_on__gte=first)
    found = repeats.find(reading.rows, lines.exclude(fingerprint__startswith=BankLine.UNDONE))

    def fault_of(row: ListedPayment) -> Text | None:
        if (row.sheet, row.row) in found.doubtful:
            message = _(
                "A line with this day, amount and payer is on record, with another balance, transaction number or "
                "payment reference. If this is a second payment, bring in a statement of that whole day."
            )
            return both(message)
        if row.paid_on > today:
            return both(_("A date lies too far in the future. Check its era and its year."))
        return None

    rows = [found.further.get((row.sheet, row.row), row) for row in reading.rows]
    checked = sift(replace(reading, rows=rows), fault_of, lambda row: (row.sheet, row.row) in found.known)
    unproved = both(
        _(
            "Skipped, as a line with this day, amount and payer is on record. "
            "If this is a second payment, record it on its bill."
        )
    )
    checked.notes += [row.problem(unproved) for row in checked.known if not found.known[row.sheet, row.row]]
    return checked


@transaction.atomic
def store(rows: Sequence[ListedPayment], *, by: User) -> list[int]:
    """A line whose bill is not sure waits for a clerk."""
    begin(by)
    line_ids = []
    for row in rows:
        line = BankLine(organisation=by.organisation, fingerprint=row.fingerprint, unmatched_yen=row.yen)
        line.bank_figures = row.bank_figures
        line.save_by(by, paid_on=row.paid_on, yen=row.yen, payer=row.payer, memo=row.memo, extras=row.extras)
        if bill := sure_match(by.organisation, row.payer, row.memo, row.yen):
            ledger.credit(line, bill, row.yen, by)
        line_ids.append(line.pk)
    return line_ids


def undo_condition(line_ids: Sequence[int]) -> Condition:
    """A seat or a licence that was granted on one of its payments would be left unpaid for."""
    label = _("No admission, licence or refund relies on its payments")
    for start in range(0, len(line_ids), LINES_A_QUERY):
        standing = LedgerEntry.objects.filter(
            bank_line__in=line_ids[start : start + LINES_A_QUERY], reverses=None, reversal=None
        )
        for bill_id, yen in standing.order_by().values_list("bill").annotate(Sum("yen")):
            bill = Bill.objects.select_related("application").get(pk=bill_id)
            is_granted = bill.application.state == Application.State.COMPLETED and yen > bill.overpaid_yen
            if is_granted or yen > ledger.kept_yen(bill):
                message = _("Bill %(reference)s does. If its payment is wrong, reverse that on the bill first.")
                detail = message % {"reference": bill.reference}
                return Condition("unused", label, False, detail=detail, mend_url=bill.get_absolute_url())
    return Condition("unused", label, True)


def undo(line_ids: Sequence[int], *, by: User) -> None:
    """The ledger loses nothing: each payment is reversed, and its line is set aside and may be brought in again."""
    with translation.override("ja"):
        why = str(_("The import was undone"))
    for line in BankLine.objects.visible_to(by).in_bulk(line_ids).values():
        for entry in line.entries.filter(reverses=None, reversal=None):
            ledger.reverse(entry, by=by, remark=why)
        line.refresh_from_db()
        line.save_by(by, set_aside=why, fingerprint=f"{BankLine.UNDONE}{line.pk}")
