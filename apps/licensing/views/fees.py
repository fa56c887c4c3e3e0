from collections.abc import Iterator
from datetime import date
from functools import partial
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django.views.decorators.http import require_POST

from apps.core.access import Request, allow
from apps.core.dates import fiscal_year
from apps.core.lists import Column, export, list_page
from apps.core.pages import Link, get_visible
from apps.core.text import display
from apps.licensing.filters import BankLineFilters, BillFilters, EntryFilters
from apps.licensing.forms.common import asking, field_of
from apps.licensing.forms.fees import MatchForm, MoneyForm, PeriodForm
from apps.licensing.models import BankLine, Bill, Kind, LedgerEntry
from apps.licensing.selectors import fees
from apps.licensing.services import ledger
from apps.licensing.views.common import RUN, VIEW, link, link_for, press, step_page

TEMPLATE = "licensing/fees.html"

BILL_COLUMNS = [
    Column(_("Payment reference"), "reference", sort="reference", link=True),
    Column(_("Full name"), "application.person.name", sort="application__person__kana_key"),
    Column(_("Fee for"), "application.kind", sort="application__kind"),
    Column(_("Applied on"), "application.applied_on", sort="application__applied_on"),
    Column(_("Paid to"), "payee", on_page=False),
    Column(_("Amount (yen)"), "yen", sort="yen", is_amount=True),
    Column(_("Owed (yen)"), "balance_yen", sort="balance_yen", is_amount=True),
    Column(_("State"), "balance_label", tone=lambda bill: bill.tone),
]
ENTRY_COLUMNS = [
    Column(_("Date"), "on", sort="on"),
    Column(_("Payment reference"), "bill.reference", "bill__reference", lambda entry: entry.bill.get_absolute_url()),
    Column(_("Full name"), "bill.application.person.name"),
    Column(_("Kind of entry"), "kind", sort="kind"),
    Column(_("Amount (yen)"), "yen", sort="yen", is_amount=True),
    Column(_("Means of payment"), "method"),
    Column(_("Paid to"), "bill.payee", on_page=False),
    Column(_("Receipt number"), "receipt_number", on_page=False),
    Column(_("Remark on the entry"), "remark"),
    Column(_("Who"), "entered_by", on_page=False),
]
LINE_COLUMNS = [
    Column(_("Date"), "paid_on", sort="paid_on"),
    Column(_("Payer"), "payer", sort="payer", link=True),
    Column(_("Amount (yen)"), "yen", sort="yen", is_amount=True),
    Column(pgettext_lazy("of a bank line", "Memo"), "memo", on_page=False),
    # The bank's, or else our own. It tells two like transfers apart when the export is read again.
    Column(_("Transaction number"), lambda line: line.bank_figures.get("bank_number", line.pk), on_page=False),
    Column(_("Not matched (yen)"), "unmatched_yen", sort="unmatched_yen", is_amount=True),
    Column(_("Why it is no fee"), "set_aside"),
]


def _upload_link(request: Request) -> Link | None:
    return link_for(request, RUN, _("Bring in a bank statement"), "upload_payments")


@allow(VIEW)
def bills(request: Request) -> HttpResponse:
    rows = Bill.objects.visible_to(request.user).select_related("application__person")
    empty, action = _("There are no bills yet. Each application raises its own."), _upload_link(request)
    return list_page(
        request, rows, BillFilters, BILL_COLUMNS, title=_("Fees"), empty=empty, action=action, template=TEMPLATE
    )


@allow(VIEW)
def entries(request: Request) -> HttpResponse:
    rows = LedgerEntry.objects.visible_to(request.user).select_related("bill__application__person", "entered_by")
    empty = _("There are no bills yet. Each application raises its own.")
    return list_page(
        request,
        rows.order_by("-on", "-pk"),
        EntryFilters,
        ENTRY_COLUMNS,
        title=_("Ledger"),
        empty=empty,
        template=TEMPLATE,
    )


@allow(VIEW)
def bank_lines(request: Request) -> HttpResponse:
    rows, empty = BankLine.objects.visible_to(request.user), _("No bank statement has been brought in yet.")
    if request.GET.get("export"):
        # Beside the line that took its place, an undone one would read as a second payment.
        rows = rows.exclude(fingerprint__startswith=BankLine.UNDONE)
    title, action = _("Bank lines"), _upload_link(request)
    return list_page(
        request, rows, BankLineFilters, LINE_COLUMNS, title=title, empty=empty, action=action, template=TEMPLATE
    )


@allow(VIEW)
def bill(request: Request, bill_id: int) -> HttpResponse:
    found = get_visible(request, Bill, bill_id)
    context = {
        "title": f"{found.application.person} · {found.application.get_kind_display()}",
        "back": link(_("Fees"), "fees"),
        "bill": found,
        "entries": found.entries.select_related("reversal", "entered_by"),
    }
    return render(request, "licensing/bill.html", context)


@allow(RUN)
def pay(request: Request, bill_id: int) -> HttpResponse:
    found = get_visible(request, Bill, bill_id)
    form = MoneyForm.of(request, bill=found, initial={"yen": max(found.balance_yen, 0) or None})
    return step_page(request, form, ledger.record_payment, found, _("Record a payment"))


@allow(RUN)
def refund(request: Request, bill_id: int) -> HttpResponse:
    found = get_visible(request, Bill, bill_id)
    form = MoneyForm.of(request, bill=found, initial={"yen": found.overpaid_yen or None})
    intro = _("Record it once the money has been paid back. Nothing here moves money.")
    return step_page(request, form, ledger.refund, found, _("Record a refund"), intro=intro)


@allow(RUN)
def reverse_entry(request: Request, ledger_entry_id: int) -> HttpResponse:
    entry = get_visible(request, LedgerEntry, ledger_entry_id)
    form = asking(request, remark=field_of(LedgerEntry, "remark", label=_("Reason")))
    warning = _("The entry stays, and one for the opposite amount is added under today's date.")
    title = _("Reverse the entry")
    return step_page(request, form, ledger.reverse, entry, title, back=entry.bill, intro=str(entry), warning=warning)


@allow(VIEW)
def bank_line(request: Request, bank_line_id: int) -> HttpResponse:
    line = get_visible(request, BankLine, bank_line_id)
    context = {
        "title": line.payer,
        "extras": line.extras.items(),
        "back": link(_("Bank lines"), "bank_lines"),
        "line": line,
        "entries": line.entries.select_related("bill__application__person"),
        "likely": fees.likely_bills(line) if line.unmatched_yen and not line.set_aside else [],
    }
    return render(request, "licensing/bank_line.html", context)


@allow(RUN)
def match(request: Request, bank_line_id: int) -> HttpResponse:
    line = get_visible(request, BankLine, bank_line_id)
    chosen = Bill.objects.visible_to(request.user).filter(reference=request.GET.get("reference", "")).first()
    owed = chosen.balance_yen if chosen and chosen.balance_yen > 0 else line.unmatched_yen
    form = MatchForm.of(
        request, initial={"reference": chosen and chosen.reference, "yen": min(owed, line.unmatched_yen)}
    )
    intro = _("Give an overpayment to the bill too, so that it can be refunded.")
    return step_page(request, form, ledger.match, line, _("Match to a bill"), intro=intro)


@allow(RUN)
def set_aside(request: Request, bank_line_id: int) -> HttpResponse:
    line = get_visible(request, BankLine, bank_line_id)
    form = asking(request, reason=forms.CharField(label=_("Why it is no fee"), max_length=200))
    intro = _("For interest, a stray transfer, or a payment that was already recorded by hand.")
    return step_page(request, form, ledger.set_aside, line, _("Set the line aside"), intro=intro)


@allow(RUN)
@require_POST
def take_up(request: Request, bank_line_id: int) -> HttpResponse:
    line = get_visible(request, BankLine, bank_line_id)
    return press(request, partial(ledger.set_aside, line, by=request.user, reason=""), line)


@allow(VIEW)
def totals(request: Request) -> HttpResponse:
    form = PeriodForm(request.GET)
    chosen = form.cleaned_data if form.is_valid() else {}
    day = chosen.get("day") or timezone.localdate()
    year = chosen.get("year") or fiscal_year(day)
    spans = {
        display(day): (day, day),
        _("Fiscal year %(year)s") % {"year": year}: (date(year, 4, 1), date(year + 1, 3, 31)),
    }
    labels = dict(Kind.choices) | dict(LedgerEntry.Method.choices)
    periods = []
    for name, (first, last) in spans.items():
        found = fees.totals(request.user.organisation, first, last)
        groups = {_("Fee for"): found.by_fee, _("Paid to"): found.by_payee, _("Means of payment"): found.by_method}
        tables = [
            (heading, [(labels.get(key, key), sums) for key, sums in sorted(rows.items()) if key])
            for heading, rows in groups.items()
        ]
        periods.append({"name": name, "first": first, "last": last, "totals": found, "tables": tables})
    title = _("Totals of fees")
    context = {"title": title, "period_form": form, "periods": periods}
    return export(request, title, _rows_of_totals(periods)) or render(request, "licensing/totals.html", context)


def _rows_of_totals(periods: list[dict[str, Any]]) -> Iterator[list[object]]:
    yield [_("First day"), _("Last day"), "", "", *LedgerEntry.Kind.labels, _("Received, less refunds")]
    for period in periods:
        for heading, rows in [(_("Total"), [("", period["totals"].whole)]), *period["tables"]]:
            for label, sums in rows:
                yield [
                    period["first"],
                    period["last"],
                    heading,
                    label,
                    sums.charge,
                    sums.payment,
                    sums.refund,
                    sums.net,
                ]
