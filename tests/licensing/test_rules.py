"""The last and first days, counted by hand from Civil Code 140 to 143."""

from datetime import date
from decimal import Decimal

import pytest

from apps.licensing import keys, rules
from apps.licensing.marking import passes_examination
from apps.licensing.selectors.register import last_expiry_in_window

EDGES = {
    rules.of_age_from: {"2008-06-10": "2026-06-10", "2008-02-29": "2026-03-01", "2010-02-28": "2028-02-28"},
    rules.revocation_bar_ends: {"2026-06-10": "2027-06-10", "2028-02-29": "2029-02-28", "2027-02-28": "2028-02-29"},
    rules.sentence_bar_ends: {"2026-06-10": "2028-06-09", "2028-02-29": "2030-02-28", "2026-03-01": "2028-02-29"},
    rules.oldest_photo: {"2026-06-10": "2025-12-10", "2028-08-31": "2028-02-29", "2027-08-31": "2027-02-28"},
    rules.oldest_smell_test: {"2026-06-10": "2025-06-10", "2028-02-29": "2027-02-28", "2029-03-01": "2028-03-01"},
    rules.term_ends: {"2026-06-10": "2031-06-10", "2028-02-29": "2033-02-28", "2027-02-28": "2032-02-29"},
    rules.renewal_opens: {"2031-06-10": "2030-12-10", "2032-02-29": "2031-08-29", "2028-08-31": "2028-02-29"},
    rules.late_renewal_closes: {"2026-06-10": "2026-07-09", "2028-01-31": "2028-02-29", "2028-02-29": "2028-03-28"},
    rules.return_due: {"2026-06-10": "2026-06-15", "2028-02-24": "2028-02-29", "2027-02-24": "2027-03-01"},
    rules.return_due_after_death: {"2026-06-10": "2026-07-10", "2028-01-31": "2028-02-29", "2028-02-29": "2028-03-31"},
    last_expiry_in_window: {"2026-06-10": "2026-12-10", "2028-02-28": "2028-08-28", "2028-02-29": "2028-08-31"},
}


@pytest.mark.parametrize(("rule", "event", "edge"), [(rule, *pair) for rule in EDGES for pair in EDGES[rule].items()])
def test_the_edge_of_each_period(rule, event, edge):
    assert rule(date.fromisoformat(event)) == date.fromisoformat(edge)


@pytest.mark.parametrize(
    ("marks", "passes"),
    [([70] * 5, True), ([70, 70, 70, 70, 69], False), ([33, 90, 90, 90, 90], True), ([32, 100, 100, 100, 100], False)],
)
def test_a_pass_needs_70_percent_overall_and_33_in_each_subject(marks, passes):
    assert passes_examination(marks, [100] * 5, Decimal(70), Decimal(33)) is passes


def test_a_share_is_not_rounded_up_to_the_pass_mark():
    # 13 of 40 is 32.5%.
    assert not passes_examination([13, 40, 40, 40, 40], [40] * 5, Decimal(70), Decimal(33))


@pytest.mark.parametrize(
    ("payer", "kana"),
    [
        ("ｶｶﾞﾜ ｷﾖｳｺ", "かがわ きょうこ"),
        ("振込 26000018 ﾎﾟ-ﾙ ｼﾞﾖﾝｿﾝ", "ポール・ジョンソン"),
        ("ﾊﾂﾄﾘ ｶｵﾙ", "ハットリ　カヲル"),
    ],
)
def test_a_banks_spelling_of_a_name_is_the_applicants(payer, kana):
    assert keys.payer_key(payer) == keys.bank_name_key(kana)


def test_no_single_mistyped_digit_makes_another_reference():
    reference = keys.payment_reference(2026, 123)
    typos = {reference[:at] + digit + reference[at + 1 :] for at in range(8) for digit in "0123456789"}
    assert keys.references_in(" ".join(typos)) == {reference}
