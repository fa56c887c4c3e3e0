"""A page offers a step only to whoever can take it, and only when it can be taken."""

from datetime import date

import pytest
from django.urls import reverse

from apps.core.models import AuditEntry
from apps.core.roles import Role
from apps.licensing.forms.fees import MoneyForm
from apps.licensing.models import Kind, Oversight
from apps.licensing.selectors import home
from apps.licensing.services import bodies, licences, misconduct, office, results, revocations
from tests.core.factories import make_user
from tests.licensing.factories import make_office, refusal, scan, signed_in_applicant

TODAY = date(2026, 6, 10)


def url(name, *records):
    return reverse(f"licensing:{name}", args=[record.pk for record in records])


@pytest.fixture
def shown(pages):
    return lambda user, record: pages(user).get(record.get_absolute_url()).text


def test_the_home_page_gives_each_role_its_own_work(desk, pages):
    venue = desk.venue()
    results.record_result(desk.admit(venue), by=desk.clerk, marks=[80] * 5)
    results.submit(venue.sitting, by=desk.clerk)
    desk.apply(desk.person(), Kind.FIRST_LICENCE)
    desk.call_hearing(desk.licence())
    bodies.demand_report(desk.body(), by=desk.minister, details="件数", until=TODAY)
    desk.candidate_body("次の協会")
    demands = "Demands that the body has yet to answer"
    assert [[task.label for task in home.tasks(user)] for user in (desk.clerk, desk.approver, desk.minister)] == [
        ["Applications not yet decided", demands],
        ["Results that wait for approval"],
        [
            "Revocations not yet decided",
            "Applications for designation not yet decided",
            "Designation to announce in the Official Gazette",
            demands,
        ],
    ]
    assert [task.label for task in home.tasks(make_user(desk.office, *Role))].count(demands) == 1
    users = desk.clerk, desk.administrator, make_user(desk.office, Role.AUDITOR)
    assert ["What waits for you" in pages(user).get(url("home_panel")).text for user in users] == [True, False, False]


def test_setting_up_is_shown_to_those_who_do_it(db):
    new = make_office()
    steps = {role: home.set_up_steps(make_user(new, role)) for role in (Role.ADMINISTRATOR, Role.OFFICER, Role.AUDITOR)}
    assert [[(step.key, bool(step.mend_url)) for step in each] for each in steps.values()] == [
        [("staff", True), ("settings", True), ("fees", True)],
        [("staff", False), ("settings", False), ("fees", False), ("sitting", True), ("register", True)],
        [],
    ]


def test_only_a_clerk_is_sent_to_put_an_unpaid_fee_right(desk, shown):
    application = desk.apply(desk.person(), Kind.FIRST_LICENCE)
    assert ["Put this right" in shown(user, application) for user in (desk.clerk, desk.approver)] == [True, False]


def test_a_hearing_is_offered_for_recording_from_its_day(desk, shown, today_is):
    revocation = desk.call_hearing(desk.licence())
    page = shown(desk.minister, revocation)
    assert ("It can be recorded from" in page, url("record_hearing", revocation) in page) == (True, False)
    assert "Serve the notice" not in shown(desk.clerk, revocation)
    today_is(2026, 6, 24)
    assert url("record_hearing", revocation) in shown(desk.minister, revocation)


def test_a_report_finds_a_licence_that_it_misnames_and_offers_one_hearing(desk, pages, shown):
    licence, client = desk.licence(), pages(desk.minister)
    entries = {"sender": "架空市", "trustee": "分析社", "cancelled_on": TODAY, "reason": "虚偽"}
    report = misconduct.enter_report(by=desk.minister, contract=scan(), judge_name="香川", **entries)
    offer = f"{url('call_hearing', licence)}?report={report.pk}"

    def is_offered(sought):
        return offer in client.get(report.get_absolute_url(), {"holder": sought}).text

    assert list(map(is_offered, ["", "香川", "第1234号", "森"])) == [False, True, True, False]
    assert url("give_up", licence) in shown(desk.clerk, licence)
    desk.call_hearing(licence)
    assert (is_offered("香川"), url("give_up", licence) in shown(desk.clerk, licence)) == (False, False)
    assert client.get(url("call_hearing", desk.licence("2"))).context["form"].initial["hearing_office"] == "環境省"


def test_a_reinstatement_is_dated_apart_from_the_reasons_for_revoking(desk, today_is):
    revocation = desk.call_hearing(desk.licence())
    today_is(2026, 6, 24)
    revocations.revoke(desk.hear(revocation), by=desk.minister, reasons="虚偽")
    licences.reinstate(revocation.licence, by=desk.minister, reason="裁決")
    revocation.refresh_from_db()
    assert revocation.reasons.startswith("虚偽\n\n令和8年6月24日 免状")
    assert revocation.reasons.endswith("裁決")


def test_only_the_newest_licence_is_offered_for_reinstating(desk, shown):
    revoked = desk.licence(revoked_on=date(2024, 1, 10))
    assert url("reinstate", revoked) in shown(desk.minister, revoked)
    desk.licence("2", person=revoked.person, issued_on=TODAY)
    assert url("reinstate", revoked) not in shown(desk.minister, revoked)


def test_a_body_is_overseen_until_its_revocation_takes_effect(desk, shown, today_is):
    body = desk.body()
    measure = {"by": desk.minister, "ground": "fraud", "details": "虚偽", "heard_on": TODAY}
    bodies.revoke(body, on=date(2026, 7, 1), **measure)
    steps = [url(name, body) for name in ("demand_of_body", "inspect_body", "suspend_body", "revoke_body")]
    page = shown(desk.minister, body)
    assert [each in page for each in (*steps, "until its revocation takes effect")] == [True, True, True, False, True]
    bodies.suspend(body, on=TODAY, until=date(2026, 6, 30), **measure)
    demand = {"by": desk.minister, "details": "引継ぎ", "until": date(2026, 7, 31)}
    bodies.demand_report(body, **demand)
    today_is(2026, 7, 1)
    assert "Designation revoked" in refusal(bodies.demand_report, body, **demand)
    assert not any(map(shown(desk.minister, body).__contains__, steps))


def test_no_measure_falls_outside_the_designation(desk, shown, today_is):
    body = desk.body(first_day=date(2026, 6, 11), last_day=date(2026, 6, 30))
    card = bodies.issue_card(by=desk.minister, name="木村", post="係長", born_on=date(1980, 1, 1), valid_until=TODAY)
    assert refusal(bodies.record_inspection, body, by=desk.minister, on=TODAY, card=card, details="なし") == ["on"]
    measure = {"by": desk.minister, "on": date(2026, 7, 1), "ground": "fraud", "details": "虚偽", "heard_on": TODAY}
    assert refusal(bodies.revoke, body, **measure) == ["on"]
    today_is(2026, 7, 1)
    page = shown(desk.minister, body)
    assert (url("suspend_body", body) in page, url("revoke_body", body) in page) == (False, False)


def test_a_day_that_has_passed_is_refused_in_those_words(desk, pages):
    client, past = pages(desk.minister), "2026-06-09"
    holder = {"name": "木村", "post": "係長", "born_on": "1980-01-01"}
    assert "This day has passed" in client.post(url("add_card"), holder | {"valid_until": past}).text
    assert (
        "This day has passed" in client.post(url("demand_of_body", desk.body()), {"details": "数", "until": past}).text
    )


def test_an_announcement_can_be_corrected(desk, pages, shown):
    body = bodies.announce(desk.body(), by=desk.minister, announced_on=date(2027, 6, 10), gazette="第12号")
    assert url("announce_body", body) in shown(desk.minister, body)
    assert 'value="第12号"' in pages(desk.minister).get(url("announce_body", body)).text


def test_oversight_has_a_name_in_the_audit_log(desk, pages):
    pages(desk.minister).post(url("demand_of_body", desk.body()), {"details": "件数", "until": TODAY})
    assert AuditEntry.objects.filter(
        subject_id=Oversight.objects.get().pk, subject_type__iendswith="oversight"
    ).exists()
    assert "Oversight of the body #" in pages(desk.administrator).get(reverse("core:audit")).text


def test_a_card_is_handed_in_only_after_a_warning(desk, pages):
    card = bodies.issue_card(by=desk.minister, name="木村", post="係長", born_on=date(1980, 1, 1), valid_until=TODAY)
    assert "This cannot be undone" in pages(desk.minister).get(url("hand_in_card", card)).text
    assert "Returned on" in pages(desk.minister).post(url("hand_in_card", card), follow=True).text


def test_stamps_are_offered_only_for_the_treasury_and_yen_may_have_commas(desk, pages):
    to_treasury = desk.apply(desk.person(), Kind.FIRST_LICENCE).bill
    desk.body()
    to_body = desk.apply(desk.person(), Kind.FIRST_LICENCE).bill
    client = pages(desk.clerk)
    assert ['"stamps"' in client.get(url("pay", bill)).text for bill in (to_treasury, to_body)] == [True, False]
    forms = [MoneyForm({"yen": typed}, bill=to_body) for typed in ("18,000", "１８，０００", "18,00", "18.000")]
    assert [form.is_valid() or form.cleaned_data.get("yen") for form in forms] == [18_000, 18_000, None, None]


def test_a_list_groups_an_amounts_thousands_and_its_export_does_not(desk, pages):
    amount, client = desk.apply(desk.person(), Kind.FIRST_LICENCE).bill.yen, pages(desk.clerk)
    assert amount > 999
    assert f">{amount:,}</td>" in client.get(url("fees")).text
    assert f",{amount}," in client.get(url("fees"), {"export": "csv"}).text


@pytest.mark.parametrize("days", [0, 181])
def test_the_last_reminder_falls_within_the_time_for_renewal(desk, days):
    assert refusal(office.change_settings, by=desk.administrator, last_reminder_days=days) == ["last_reminder_days"]


def test_an_invitation_is_offered_where_it_can_be_mailed(desk, shown):
    people = desk.person(), desk.person(email="")
    assert [url("invite", each) in shown(desk.clerk, each) for each in people] == [True, False]
    office.change_settings(by=desk.administrator, portal_is_open=False)
    assert url("invite", people[0]) not in shown(desk.clerk, people[0])


def test_an_applicant_is_warned_of_applying_for_a_licence_before_passing(desk):
    person, warning = desk.person(), "A test that you take after today does not count"
    client = signed_in_applicant(desk.account(person))
    address = reverse("licensing:portal_apply", args=[desk.office.code, Kind.FIRST_LICENCE])
    for kind in (Kind.EXAMINATION, Kind.SMELL_TEST):
        assert warning in client.get(address).text
        desk.passed(person, kind, TODAY)
    assert warning not in client.get(address).text
