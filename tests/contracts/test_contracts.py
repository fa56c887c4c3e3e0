from dataclasses import astuple, replace
from datetime import date

import pytest
from django.core.exceptions import ValidationError
from hypothesis import given
from hypothesis import strategies as st

from apps.contracts import guards, selectors
from apps.contracts.models import Flag, Line, Paper, Work
from apps.contracts.money import Price, tax_percent
from apps.contracts.papers.documents import agreement_pdf
from apps.contracts.services import billing, contractors, contracts, papers
from apps.core.conditions import unmet
from apps.core.forms import YenField
from apps.letters.content import japanese_words
from apps.letters.models import Letter
from apps.licensing.models import MisconductReport
from tests.contracts.factories import (
    INDEX_ONLY,
    LINES,
    SUBSTANCES_ONLY,
    accept,
    conclude,
    issue,
    make_contract,
    make_contractor,
    place,
    refusal,
    row,
    serve,
    sign_in,
)
from tests.letters.factories import approve
from tests.letters.reading import text_of
from tests.licensing.factories import make_office

TODAY = date(2026, 6, 1)
REPORTS = "受託者に報告を求めることができ、受託者は、これに応じなければならない"
CANCELS = "第12条各号のいずれにも該当しなくなったとき、又は委託に係る測定の業務に関し不正の行為があったと認めるとき"


def words_in(paper):
    return "".join(japanese_words(paper.letter.content))


def test_tax_is_that_of_its_day_with_the_fraction_dropped():
    assert [tax_percent(date(2019, 9, 30)), tax_percent(date(2019, 10, 1))] == [8, 10]
    assert (Price(40_005, 10).tax, Price(40_005, 10).total) == (4_000, 44_005)


@given(st.integers(0, 10**9))
def test_yen_are_read_as_people_write_them(amount):
    assert {YenField().clean(typed) for typed in (str(amount), f"{amount:,}円", f"¥{amount:,}")} == {amount}


@pytest.mark.parametrize("typed", ["120.000", "12,00", "1e5", "-5", "10万", "99.5"])
def test_anything_but_whole_yen_is_refused(typed):
    with pytest.raises(ValidationError, match="whole yen"):
        YenField().clean(typed)


@pytest.mark.parametrize(
    ("kind", "lines", "has_clauses"),
    [
        ("judge", INDEX_ONLY, True),
        ("company", INDEX_ONLY, True),
        ("registered", LINES, True),
        ("agency", INDEX_ONLY, True),
        ("registered", SUBSTANCES_ONLY, False),
        ("public-body", LINES, False),
    ],
)
def test_the_two_clauses_stand_wherever_ordinance_9_asks(officer, kind, lines, has_clauses):
    words = words_in(make_contract(officer, make_contractor(officer, kind), lines).papers.get())
    assert (REPORTS in words, CANCELS in words) == (has_clauses, has_clauses)


def test_an_amendment_that_adds_the_odor_index_brings_the_clauses(officer, contractor):
    contract = conclude(make_contract(officer, contractor, SUBSTANCES_ONLY))
    words = words_in(contracts.draft_amendment(contract, by=officer, body="追加のため。", lines=LINES))
    assert (REPORTS in words, CANCELS in words) == (True, True)


@pytest.mark.slow
def test_the_pdf_carries_the_clauses_the_sum_and_both_parties(officer, contractor):
    contract = conclude(make_contract(officer, contractor, special_terms="<b>{{ 7 }}</b>"))
    printed = text_of(agreement_pdf(contract.papers.get()))
    for words in ("委託契約書", REPORTS, CANCELS, "220,022円", "20,002円", "山田太郎", "令和8年6月1日", "<b>{{7}}</b>"):
        assert words in printed


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"last_day": date(2027, 4, 1)}, "last_day"),
        ({"last_day": date(2026, 3, 31)}, "last_day"),
        ({"lines": LINES[2:]}, "lines"),
        ({"lines": [replace(LINES[0], unit_yen=None)]}, "lines"),
        ({"lines": [replace(LINES[0], unit_yen=10**9)]}, "lines"),
        ({"pricing": "lump-sum"}, "net_yen"),
    ],
)
def test_bad_terms_are_refused_at_their_field(officer, contractor, fields, field):
    with pytest.raises(ValidationError) as raised:
        make_contract(officer, contractor, **fields)
    assert raised.value.message_dict.keys() == {field}


def test_a_conclusion_needs_a_qualified_contractor_a_fair_choice_and_the_budget(officer, contractor):
    rival = make_contractor(officer, "company", name="他社")
    contracts.set_budget(by=officer, fiscal_year=2026, total_yen=220_021)
    contract = make_contract(officer, rival, reason_for_choice="")
    for quoter, net_yen in ((contractor, 200_020), (rival, 200_021)):
        contracts.record_quotation(contract, by=officer, contractor=quoter, quoted_on=TODAY, net_yen=net_yen)
    assert unmet(guards.conclusion_conditions(contract)) == ["qualified", "choice", "budget"]
    with pytest.raises(ValidationError):
        papers.submit(contract.papers.get(), by=officer)
    contracts.save_contract(contract, by=officer, contractor=contractor)
    contracts.set_budget(by=officer, fiscal_year=2026, total_yen=220_022)
    assert conclude(contract).concluded_on == TODAY
    assert selectors.year_budget(officer.organisation, 2026).left == 0


def test_an_edit_after_approval_voids_it(officer, contractor):
    paper = make_contract(officer, contractor).papers.get()
    approve(paper.letter)
    contractors.save_contractor(contractor, by=officer, name="新社名")
    with pytest.raises(ValidationError, match="must be approved"):
        papers.issue(paper, by=officer, on=TODAY)
    assert "新社名" in words_in(paper)


def test_a_concluded_contract_changes_only_by_an_issued_amendment(officer, contract, case):
    with pytest.raises(ValidationError, match="Only a draft"):
        contracts.save_contract(contract, by=officer, title="別の業務")
    with pytest.raises(ValidationError, match="taken effect"):
        papers.withdraw(contract.papers.get(), by=officer, on=TODAY, reason="誤り")
    order = place(contract, case)
    dearer = [replace(LINES[0], unit_yen=50_000), *LINES[1:]]
    amendment = contracts.draft_amendment(contract, by=officer, body="単価の改定", lines=dearer)
    assert contract.net_yen == 200_020
    assert issue(amendment).contract.net_yen == 240_000
    order.refresh_from_db()
    assert order.price.net == 40_005


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"last_day": date(2026, 6, 23)}, "term"),
        ({"lines": [Line(2, "物質", Work.SUBSTANCES, 9, 15_000)]}, "lines"),
        ({"lines": [replace(LINES[0], quantity=1)]}, "amount"),
    ],
)
@pytest.mark.slow
def test_an_amendment_cannot_undercut_what_is_ordered(officer, contract, case, change, key):
    place(contract, case, quantities={1: 2})
    with pytest.raises(ValidationError) as raised:
        contracts.draft_amendment(contract, by=officer, body="縮小", **change)
    assert raised.value.message_dict.keys() == {key}


def test_a_contract_is_renewed_once_into_the_next_year(officer, contractor, contract):
    days = {"first_day": date(2027, 4, 1), "last_day": date(2028, 3, 31)}
    renewal = make_contract(officer, contractor, renews=contract, **days)
    assert (renewal.number, renewal.is_draft) == ("2027-0001", True)
    with pytest.raises(ValidationError, match="already been renewed"):
        make_contract(officer, contractor, renews=contract, **days)


def test_an_invoice_at_unit_prices_is_taxed_once_and_the_balance_adds_up(officer, contract, case, clock):
    orders = [place(contract, case) for _ in range(3)]
    clock(6, 12)
    for order, point in zip(orders, ("北側", "南側"), strict=False):
        accept(order, row(point=point))
    bill = {"by": officer, "number": "A-1", "received_on": date(2026, 6, 12)}
    with pytest.raises(ValidationError, match="Only accepted orders"):
        billing.record_invoice(contract, orders=orders, total_yen=132_016, **bill)
    with pytest.raises(ValidationError) as raised:
        billing.record_invoice(contract, orders=orders[:2], total_yen=88_010, **bill)
    assert "¥88,011: ¥80,010 and tax of ¥8,001" in refusal(raised)
    invoice = billing.record_invoice(contract, orders=orders[:2], total_yen=88_011, **bill)
    assert astuple(selectors.balance_of(contract)) == (0, 88_011, 44_005, 88_006, 220_022)
    with pytest.raises(ValidationError, match="each only once"):
        billing.record_invoice(contract, orders=orders[:1], total_yen=44_005, **bill | {"number": "A-2"})
    billing.record_payment(invoice, by=officer, paid_on=date(2026, 6, 12))
    assert astuple(selectors.balance_of(contract)) == (88_011, 0, 44_005, 88_006, 220_022)
    billing.strike_out_invoice(invoice, by=officer)
    assert astuple(selectors.balance_of(contract)) == (0, 0, 132_015, 88_007, 220_022)


@pytest.mark.slow
def test_a_lump_sum_is_billed_in_parts_whose_tax_adds_up(officer, contractor, case, clock):
    contract = conclude(make_contract(officer, contractor, INDEX_ONLY, pricing="lump-sum", net_yen=100_000))
    order = place(contract, case, quantities={1: 4})
    with pytest.raises(ValidationError, match="has 0 left"):
        place(contract, case)
    clock(6, 12)
    accept(order)

    def bill(number, total_yen):
        return billing.record_invoice(
            contract, by=officer, number=number, received_on=date(2026, 6, 12), total_yen=total_yen
        )

    first = bill("1", 50_000)
    with pytest.raises(ValidationError, match="¥60,000 of the lump sum"):
        bill("2", 60_001)
    assert (first.tax_yen, bill("2", 60_000).tax_yen) == (4_545, 5_455)


def test_a_contractor_answers_a_demand_once_it_is_issued(officer, contract, analyst, pages):
    demand = papers.draft_demand(contract, by=officer, body="パネルの選定記録", due_on=date(2026, 6, 15))
    url, own = f"/work-orders/demands/{demand.pk}/", pages(analyst)
    assert own.get(url).status_code == 404
    issue(demand)
    assert "パネルの選定記録" in own.get(url).text
    assert pages(sign_in(make_contractor(officer, "company", name="他社"))).get(url).status_code == 404
    assert "Write the answer" in own.post(url).text
    own.post(url, {"answer": "別添のとおり"})
    assert "別添のとおり" in pages(officer).get(demand.get_absolute_url()).text
    with pytest.raises(ValidationError, match="not waiting"):
        papers.record_answer(demand, by=analyst, answer="書き直し")


@pytest.mark.slow
def test_cancelling_for_misconduct_reaches_the_licensing_office_with_its_three_parts(officer, contract, case, clock):
    office, judge = make_office(), contract.contractor.judges[0]
    done, waiting = place(contract, case), place(contract, case)
    clock(6, 15)
    measurement = accept(done)
    serve(papers.draft_cancellation(contract, by=officer, ground="misconduct", body="回答を改ざんした。", judge=judge))
    contract.refresh_from_db()
    waiting.refresh_from_db()
    assert (contract.cancelled_on, waiting.state) == (date(2026, 6, 15), "cancelled")
    assert [flag.subject for flag in Flag.objects.all()] == [measurement]
    assert selectors.year_budget(officer.organisation, 2026).committed == 44_005
    assert selectors.minister_report_is_owed(contract)

    issue(contract.papers.get(kind=Paper.Kind.MINISTER))
    received = MisconductReport.objects.get(organisation=office)
    assert (received.cancelled_on, received.reason, received.licence_number) == (
        date(2026, 6, 15),
        "回答を改ざんした。",
        "1234",
    )
    printed = text_of(received.contract.read())
    for words in ("環境大臣", "契約を解除した日令和8年6月15日", "回答を改ざんした。", "委託契約書（写し）", CANCELS):
        assert words in printed
    assert not selectors.minister_report_is_owed(contract)


@pytest.mark.slow
def test_without_a_licensing_office_the_report_is_a_letter_that_can_be_drafted_again(officer, contract):
    serve(papers.draft_cancellation(contract, by=officer, ground="misconduct", body="改ざん"))
    papers.withdraw(contract.papers.get(kind=Paper.Kind.MINISTER), by=officer, on=TODAY, reason="誤り")
    report = issue(papers.draft_report(contract, by=officer))
    assert (report.letter.state, report.reached_licensing) == (Letter.State.ISSUED, False)


@pytest.mark.parametrize(("lines", "ground"), [(SUBSTANCES_ONLY, "misconduct"), (LINES, "other")])
@pytest.mark.slow
def test_no_other_cancellation_is_reported(officer, contractor, lines, ground):
    contract = conclude(make_contract(officer, contractor, lines))
    assert serve(papers.draft_cancellation(contract, by=officer, ground=ground, body="理由")).contract.cancelled_on
    assert not contract.papers.filter(kind=Paper.Kind.MINISTER).exists()


def test_a_qualified_contractor_is_not_cancelled_as_unqualified(officer, contract):
    with pytest.raises(ValidationError, match="show it as qualified"):
        papers.draft_cancellation(contract, by=officer, ground="ineligible", body="失効")
