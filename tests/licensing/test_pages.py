"""The staff's forms, filled in as people fill them, in an installation with no municipality."""

from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from apps.core.roles import Role
from apps.licensing.models import (
    Application,
    BankLine,
    Body,
    BodyPaper,
    InspectorCard,
    Kind,
    MisconductReport,
    Person,
    Revocation,
    Sitting,
)
from apps.licensing.selectors import home
from tests.core.factories import make_user
from tests.licensing.factories import make_office, scan

pytestmark = pytest.mark.slow

TODAY = "2026-06-10"


@pytest.fixture
def send(pages):
    """Posts a form, and gives the page that follows, which must show no error."""

    def post(user, route, *args, query="", **fields):
        response = pages(user).post(reverse(f"licensing:{route}", args=args) + query, fields, follow=True)
        assert response.redirect_chain, response.context["form"].errors
        assert (response.status_code, "notice error" in response.text) == (200, False)
        return response.text

    return post


def test_a_new_office_is_led_through_its_setting_up(db, pages, send):
    user = make_user(make_office(), *Role)
    assert "Set the fee schedule" in pages(user).get("/licensing/home/").text
    send(user, "settings", minister="大空 太郎", portal_is_open="on", last_reminder_days="45")
    assert "18,000" in send(user, "adopt_fees", first_day=TODAY)
    assert "9,500" in send(user, "add_rate", kind="smell_test", yen="９５００", first_day="2027-04-01")
    send(
        user,
        "add_sitting",
        kind="examination",
        title="第1回",
        held_on="2030-11-09",
        closes_on="2030-09-01",
        apply_to="局",
    )
    sitting = Sitting.objects.get().pk
    send(user, "add_venue", sitting, name="東", address="架空県", starts_at="10:00", seats="5")
    maxima = dict.fromkeys(["olfaction", "administration", "measurement", "statistics", "practice"], "40")
    assert "65.5 percent" in send(user, "pass_marks", sitting, overall_percent="65.5", subject_percent="33", **maxima)
    assert "Announced" in send(user, "announce_sitting", sitting, announced_on=TODAY)
    assert home.set_up_steps(user) == []


def test_a_clerk_enters_a_paper_application_and_puts_its_money_right(desk, send):
    clerk = desk.clerk
    send(clerk, "add_person", name="森 修一", kana="モリ シュウイチ", born_on="1980-01-01", language="ja")
    licence = desk.licence(person=Person.objects.get())
    send(clerk, "add_application", licence.person_id, "rewriting", new_name="林 修二", applied_on=TODAY)
    application = Application.objects.get()
    send(clerk, "amend_application", application.pk, new_name="林 修一")
    send(clerk, "add_papers", application.pk, register_record=scan(), has_old_licence="on")
    send(clerk, "pay", application.bill.pk, yen="300", on=TODAY, method="cash")
    assert "Reversed" in send(clerk, "reverse_entry", application.bill.entries.last().pk, remark="桁違い")
    desk.bring_in("payments", [["取引日", "入金額", "振込依頼人名"], [TODAY, 4_000, "ｶ)ﾓﾘ"]])
    send(clerk, "match", BankLine.objects.get().pk, reference=application.bill.reference, yen="4000")
    assert "Nothing due" in send(clerk, "refund", application.bill.pk, yen="1000", on=TODAY, method="transfer")
    assert "The licence is issued" in send(clerk, "complete_application", application.pk)
    assert licence.copies.first().name == "林 修一"
    assert "Given up" in send(clerk, "give_up", licence.pk, on=TODAY)
    assert "Valid" in send(clerk, "reinstate", licence.pk, reason="誤り")


def test_the_minister_follows_a_report_of_misconduct_to_a_revocation(desk, send, today_is):
    minister, licence = desk.minister, desk.licence()
    report = {
        "sender": "架空市",
        "trustee": "分析社",
        "licence_number": "1234",
        "cancelled_on": TODAY,
        "reason": "虚偽",
    }
    assert "香川 京子" in send(minister, "add_misconduct_report", contract=scan(), **report)
    notice = {"ground": "misconduct", "facts": "虚偽", "hearing_place": "室", "hearing_office": "省"}
    query = f"?report={MisconductReport.objects.get().pk}"
    send(minister, "call_hearing", licence.pk, query=query, hearing_at="2026-06-24T10:00", **notice)
    today_is(2026, 6, 24)
    revocation = Revocation.objects.get().pk
    send(
        minister,
        "record_hearing",
        revocation,
        served_on=TODAY,
        heard_on="2026-06-24",
        presided_by="原",
        hearing_record="記録",
    )
    assert "Notice of revocation" in send(minister, "revoke", revocation, reasons="理由")
    assert "Returned on" in send(desk.clerk, "returned_copy", licence.copies.get().pk, on="2026-06-24")


def test_the_minister_designates_oversees_and_revokes_a_body(desk, send):
    minister = desk.minister
    send(
        minister,
        "add_body",
        name="協会",
        legal_form="foundation",
        address="架空県",
        representative="会長",
        applied_on=TODAY,
    )
    body = Body.objects.get().pk
    send(minister, "add_body_papers", body, **{kind: scan() for kind in BodyPaper.Kind.values})
    assert "Designate the body" in send(
        minister, "review_body", body, plan_is_sound="on", has_means="on", accounts_are_apart="on"
    )
    send(minister, "designate_body", body, first_day=TODAY, keeps_licences="on", conditions="結果を報告すること")
    send(minister, "announce_body", body, announced_on=TODAY)
    send(minister, "add_card", name="木村 浩", post="係長", born_on="1980-01-01", valid_until="2027-03-31")
    assert "係長 木村 浩" in send(
        minister, "inspect_body", body, on=TODAY, card=InspectorCard.objects.get().pk, details="不備"
    )
    measure = {"ground": "standards", "details": "不備", "heard_on": TODAY, "on": "2026-07-01"}
    assert "Work suspended" in send(minister, "suspend_body", body, until="2026-07-31", **measure)
    assert "Designation revoked on" in send(minister, "revoke_body", body, **measure)


def test_a_typed_mark_over_the_maximum_is_shown_beside_its_subject_and_nothing_typed_is_lost(desk, pages):
    candidate = desk.admit(desk.venue())
    marks = {"olfaction": "81", "administration": "82", "measurement": "830", "statistics": "84", "practice": "85"}
    page = pages(desk.clerk).post(reverse("licensing:result", args=[candidate.pk]), marks)
    assert (list(page.context["form"].errors), 'value="85"' in page.text) == (["measurement"], True)


def test_the_register_lists_who_was_licensed_on_a_day(desk, pages):
    desk.licence("1", "先の 人", issued_on=date(2015, 4, 1))
    desk.licence("2", "後の 人", issued_on=date(2020, 4, 2))
    listed = [pages(desk.clerk).get("/licensing/licences/", {"licensed_on": f"2020-04-0{day}"}).text for day in (1, 2)]
    assert [("先の 人" in page, "後の 人" in page) for page in listed] == [(True, False), (False, True)]


def test_lists_take_no_more_queries_as_they_grow(desk, pages):
    client, venue = pages(desk.clerk), desk.venue(Kind.SMELL_TEST)
    paths = [
        "applications",
        "licences",
        "licences/lapsing",
        "fees",
        "fees/ledger",
        f"sittings/{venue.sitting_id}/candidates",
    ]

    def queries_with_another_holder(number):
        desk.admit(venue, desk.licence(number, issued_on=date(2021, 8, 1)).person)
        with CaptureQueriesContext(connection) as queries:
            assert [client.get(f"/licensing/{path}/").status_code for path in paths] == [200] * len(paths)
        return len(queries)

    _first, second, third = map(queries_with_another_holder, "123")
    assert second == third


def test_a_day_at_the_end_of_the_calendar_is_refused_in_words(desk, pages):
    client, licence = pages(desk.clerk), desk.licence(is_imported=True)
    for day in ("0001-01-01", "9999-12-31"):
        assert "Ensure this value" in client.get("/licensing/fees/totals/", {"day": day}).text
    path = reverse("licensing:correct_licence", args=[licence.pk])
    assert "too far in the future" in client.post(path, {"issued_on": "2023-04-01", "expires_on": "9999-12-31"}).text
    assert "2028" in client.post(path, {"issued_on": "2023-04-01", "expires_on": "2028-03-31"}, follow=True).text
    assert licence.terms.get().last_day == date(2028, 3, 31)
