from datetime import date
from random import Random

import pytest
from django.core.exceptions import ValidationError

from apps.licensing.models import BankLine, Bill, Kind
from apps.licensing.selectors import fees
from apps.licensing.services import applications, ledger, office, sheets
from tests.core.factories import run_jobs
from tests.licensing.factories import refusal

HEAD = ["取引日", "入金額", "振込依頼人名"]
TODAY = date(2026, 6, 10)


@pytest.fixture
def bill_of(desk):
    """A bill for 3,500 yen."""
    return lambda kana="カガワ キョウコ": desk.apply(desk.person(kana=kana), Kind.FIRST_LICENCE).bill


def balances(*bills):
    return [Bill.objects.get(pk=bill.pk).balance_yen for bill in bills]


def test_the_fee_is_that_of_the_day_of_applying(desk, today_is):
    office.set_rate(by=desk.administrator, kind=Kind.FIRST_LICENCE, yen=4_000, first_day=date(2028, 2, 29))
    today_is(2028, 3, 5)
    made = [desk.apply(desk.person(), Kind.FIRST_LICENCE, applied_on=date(2028, 2, day)) for day in (28, 29)]
    assert [each.bill.yen for each in made] == [3_500, 4_000]
    backdated = {"kind": Kind.FIRST_LICENCE, "yen": 5_000, "first_day": date(2028, 2, 1)}
    assert refusal(office.set_rate, by=desk.administrator, **backdated) == ["first_day"]
    assert "no fee for that day" in refusal(desk.apply, desk.person(), Kind.FIRST_LICENCE, applied_on=date(2012, 3, 31))


def test_only_what_was_overpaid_is_refunded(desk, bill_of):
    bill = bill_of()
    payment = desk.pay(bill.application, 4_000)
    back = {"by": desk.clerk, "on": TODAY, "method": "transfer"}
    assert refusal(ledger.refund, bill, yen=501, **back) == refusal(ledger.refund, bill, yen=0, **back) == ["yen"]
    ledger.refund(bill, yen=500, **back)
    assert balances(bill) == [0]
    assert "Reverse the refund first" in refusal(ledger.reverse, payment, by=desk.clerk, remark="誤り")
    applications.refuse(bill.application, by=desk.clerk, reason="不合格")
    assert balances(bill) == [-3_500]


def test_an_entry_is_reversed_once_and_never_edited(desk, bill_of, today_is):
    bill = bill_of()
    payment = desk.pay(bill.application)
    for change in (payment.save, payment.delete):
        with pytest.raises(TypeError):
            change()
    today_is(2026, 6, 11)
    reversal = ledger.reverse(payment, by=desk.clerk, remark="誤り")
    assert (reversal.yen, reversal.on, balances(bill)) == (-3_500, date(2026, 6, 11), [3_500])
    assert fees.totals(desk.office, TODAY, TODAY).whole.payment == 3_500
    assert "reversed already" in refusal(ledger.reverse, payment, by=desk.clerk, remark="誤り")
    assert "stays due" in refusal(ledger.reverse, bill.entries.first(), by=desk.clerk, remark="誤り")


def test_a_statement_is_matched_by_reference_or_by_one_sure_name(desk, bill_of):
    by_name, by_reference, short = bill_of(), bill_of("モリ シュウイチ"), bill_of("ハヤシ アキラ")
    twins = bill_of("サトウ ジュン"), bill_of("さとう じゅん")
    lines = [
        ["2026/6/9", "3,500", "ｶｶﾞﾜ ｷﾖｳｺ"],
        ["2026/6/9", "4,000", f"{by_reference.reference}ｶ)ﾓﾘｶﾝｷﾖｳ"],
        ["2026/6/9", "3,060", "ﾊﾔｼ ｱｷﾗ"],
        ["2026/6/9", "3,500", "ｻﾄｳ ｼﾞﾕﾝ"],
    ]
    desk.bring_in("payments", [HEAD, *lines], encoding="cp932")
    assert balances(by_name, by_reference, short, *twins) == [0, -500, 3_500, 3_500, 3_500]
    line = BankLine.objects.get(yen=3_060)
    assert fees.likely_bills(line) == [short]
    assert refusal(ledger.match, line, by=desk.clerk, reference=short.reference, yen=3_061) == ["yen"]
    ledger.match(line, by=desk.clerk, reference=short.reference, yen=3_060)
    assert (balances(short), fees.totals(desk.office, date(2026, 6, 9), TODAY).unmatched) == ([440], 3_500)


def test_a_transfer_that_was_recorded_by_hand_waits_for_a_clerk(desk, bill_of):
    bill = bill_of()
    desk.pay(bill.application, method="transfer")
    desk.bring_in("payments", [HEAD, [TODAY, 3_500, bill.reference]])
    assert (balances(bill), fees.unmatched_lines(desk.office).count()) == ([0], 1)


def test_a_bank_line_is_refused_twice_in_one_file_and_skipped_with_a_note_in_the_next(desk, bill_of):
    first, second = bill_of(), bill_of("モリ シュウイチ")
    old, new = [TODAY, 3_500, "ｶｶﾞﾜ ｷﾖｳｺ"], [TODAY, 3_500, "ﾓﾘ ｼﾕｳｲﾁ"]
    twice = desk.bring_in("payments", [HEAD, old, old])
    assert [problem.row for problem in sheets.examine(twice).problems] == [3]
    assert (twice.job.state, BankLine.objects.count()) == ("failed", 0)
    desk.bring_in("payments", [HEAD, old])
    overlapping = desk.bring_in("payments", [HEAD, new, old])
    assert (overlapping.stored_rows, overlapping.problems, balances(first, second)) == (1, [], [0, 0])
    assert [line.fate for line in overlapping.lines] == ["new", "known"]
    assert "If this is a second payment" in overlapping.lines[1].remarks[0][1]["en"]


def test_a_bank_line_with_the_same_balance_is_skipped_with_no_note(desk):
    for balance in ("¥109,000", "000109000"):
        sheet = desk.bring_in("payments", [[*HEAD, "残高"], [TODAY, 3_500, "ﾓﾘ", balance]])
    assert ([(line.fate, line.remarks) for line in sheet.lines], BankLine.objects.count()) == ([("known", [])], 1)


@pytest.mark.parametrize("heading", ["残高", "照会番号", "納付番号"])
def test_a_second_like_transfer_of_one_day_is_never_taken_for_the_first(desk, bill_of, heading):
    bills = bill_of(), bill_of()
    morning, afternoon = ([TODAY, 3_500, "ｶ)ﾓﾘ", bill.reference] for bill in bills)
    head = [*HEAD, heading]
    desk.bring_in("payments", [head, morning])
    (problem,) = sheets.examine(desk.bring_in("payments", [head, afternoon])).problems
    assert "a statement of that whole day" in problem.message["en"]
    newest_first = desk.bring_in("payments", [head, afternoon, morning])
    assert ([line.fate for line in newest_first.lines], BankLine.objects.count()) == (["new", "known"], 2)
    assert desk.bring_in("payments", [head, morning, afternoon]).stored_rows == 0
    assert balances(*bills) == [0 if heading == "納付番号" else 3_500] * 2


def test_undoing_a_statement_reverses_its_payments_and_lets_it_in_again(desk, bill_of):
    bill, rows = bill_of(), [HEAD, [TODAY, 3_500, "ｶｶﾞﾜ ｷﾖｳｺ"]]
    sheets.ask_to_undo(desk.bring_in("payments", rows), by=desk.clerk)
    run_jobs()
    assert [entry.yen for entry in bill.entries.all()] == [3_500, 3_500, -3_500]
    assert "was undone" in refusal(ledger.set_aside, BankLine.objects.get(), by=desk.clerk, reason="")
    desk.bring_in("payments", rows)
    assert (balances(bill), fees.unmatched_lines(desk.office).count()) == ([0], 0)


def test_the_days_add_up_to_the_year_and_the_years_to_the_bills(desk, bill_of, today_is):
    chance, bills = Random(7), []
    days = [date(2028, 2, 29), date(2028, 3, 31), date(2028, 4, 1)]
    for day in days:
        today_is(day.year, day.month, day.day)
        bills += [bill_of(), bill_of()]
        desk.pay(bills[-1].application, 4_000)
        ledger.refund(bills[-1], by=desk.clerk, yen=200, on=day, method="transfer")
        for _ in range(6):
            bill, money = chance.choice(bills), {"yen": chance.choice([300, 3_500]), "on": day, "by": desk.clerk}
            try:
                if (step := chance.randrange(4)) == 0:
                    ledger.reverse(chance.choice(list(bill.entries.all())), by=desk.clerk, remark="誤り")
                else:
                    (ledger.refund if step == 1 else ledger.record_payment)(bill, method="cash", **money)
            except ValidationError:
                continue
    last_year = fees.totals(desk.office, date(2027, 4, 1), date(2028, 3, 31))
    this_year = fees.totals(desk.office, date(2028, 4, 1), date(2029, 3, 31))
    assert sum(fees.totals(desk.office, day, day).whole.net for day in days[:2]) == last_year.whole.net > 0
    assert (last_year.whole.charge, this_year.owed_before) == (14_000, last_year.owed_after)
    assert this_year.owed_after == sum(balances(*bills))
    for breakdown in (last_year.by_fee, last_year.by_payee, last_year.by_method):
        assert sum(sums.owed for sums in breakdown.values()) == last_year.whole.owed
