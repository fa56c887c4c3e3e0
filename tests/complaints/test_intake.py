from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse
from django.utils import timezone

from apps.cases import services as cases
from apps.cases.models import Case
from apps.complaints import selectors, services
from apps.complaints.models import Complaint
from apps.complaints.smells import Smell, suggested_substances
from odorcalc import SUBSTANCES
from tests.cases.factories import make_case
from tests.complaints.factories import HOME, RESIDENT, make_complaint
from tests.facilities.factories import make_facility

NEW = "/complaints/new/"
LEAST = {"address": "駅の北口", "smell": "smoke"}


def test_only_the_place_and_the_smell_are_required(intake, pages):
    refused = pages(intake).post(NEW, {"name": "山田"})
    assert set(refused.context["form"].errors) == {"address", "smell"}
    assert 'value="山田"' in refused.text

    assert pages(intake).post(NEW, LEAST).status_code == 302
    complaint = Complaint.objects.get()
    assert (complaint.standing, complaint.channel, complaint.noticed_at) == ("waiting", "phone", None)
    assert selectors.contact_of(complaint) is None


def test_a_pin_and_a_description_will_do_instead(intake, pages):
    pages(intake).post(NEW, {"lat": "36.1", "lon": "140.0", "description": "変なにおい"})
    assert Complaint.objects.get().point == (36.1, 140.0)


@pytest.mark.parametrize(
    ("sent", "field"),
    [
        ({"noticed_at": "2999-01-01T10:00"}, "noticed_at"),
        ({"noticed_at": "2020-06-10T10:00", "received_at": "2020-06-09T10:00"}, "noticed_at"),
        ({"received_at": "0008-06-10T10:00"}, "received_at"),
        ({"noticed_at": "0001-01-01T00:00"}, "noticed_at"),
        ({"intensity": "6"}, "intensity"),
        ({"lat": "36.1"}, "lon"),
        ({"email": "hanako"}, "email"),
        ({"filing": "99999"}, "filing"),
        ({"channel": "web"}, "channel"),
    ],
)
def test_bad_input_is_refused_at_its_field(intake, pages, sent, field):
    assert list(pages(intake).post(NEW, LEAST | sent).context["form"].errors) == [field]
    assert not Complaint.objects.exists()


def test_numbers_start_again_in_april(city, intake, pages):
    for day in ("2020-03-31", "2020-04-01", "2020-04-02"):
        pages(intake).post(NEW, LEAST | {"received_at": f"{day}T08:00"})
    assert sorted(Complaint.objects.values_list("number", flat=True)) == ["2019-0001", "2020-0001", "2020-0002"]


def test_a_double_click_makes_one_complaint_and_new_words_make_another(intake, pages):
    sent = LEAST | {"nonce": "abc", "filing": "new"}
    first, second = (pages(intake).post(NEW, sent) for _ in range(2))
    assert first.url == second.url
    assert (Complaint.objects.count(), Case.objects.count()) == (1, 1)
    pages(intake).post(NEW, sent | {"description": "次の電話"})
    assert Complaint.objects.count() == 2


def test_a_later_complaint_about_a_facility_joins_its_open_case_until_that_ends(city, officer, pages):
    facility = make_facility(city)
    for _ in range(2):
        pages(officer).post(NEW, LEAST | {"facility": facility.pk})
    case = Case.objects.get()
    assert (case.facility, case.source_kind, case.complaints.count()) == (facility, "business", 2)
    cases.close(case, by=officer, outcome="improved")
    assert make_complaint(city, facility=facility).case not in {case, None}


def test_a_complaint_can_be_logged_from_its_case(city, intake, pages):
    case = make_case(city)
    assert f'value="{case.pk}" checked' in pages(intake).get(NEW, {"case": case.pk}).text
    pages(intake).post(NEW, LEAST | {"filing": case.pk})
    number = case.complaints.get().number
    assert any(number in entry.summary["en"] for entry in case.entries.all())


def test_a_case_that_ended_meanwhile_is_refused_and_nothing_is_half_stored(city, officer, pages):
    case = make_case(city)
    cases.close(case, by=officer, outcome="improved")
    assert "is not open" in pages(officer).post(NEW, LEAST | {"filing": case.pk}).text
    assert not Complaint.objects.exists()


def test_a_case_and_a_facility_that_disagree_are_refused(city):
    with pytest.raises(ValidationError, match="not about this facility"):
        make_complaint(city, make_case(city), facility=make_facility(city))


def test_a_new_case_does_not_learn_the_complainants_home(city):
    case = make_complaint(city, new_case=True).case
    assert "2番3号" not in case.title + case.address
    # The middle of the square from 36°06′15″ N, 140°00′11.25″ E, which measures 7.5″ by 11.25″.
    assert case.point == pytest.approx((36 + 6 / 60 + 18.75 / 3600, 140 + 16.875 / 3600), abs=1e-6)


def test_advice_on_the_spot_ends_it_and_a_case_takes_it_up_again(city, intake, pages):
    pages(intake).post(NEW, LEAST | {"filing": "answered"})
    complaint = Complaint.objects.get()
    assert (complaint.standing, complaint.settlement) == ("finished", "answered")
    pages(intake).post(reverse("complaints:file", args=[complaint.pk]), {"filing": "new", "source_kind": "waterway"})
    complaint.refresh_from_db()
    assert (complaint.standing, complaint.settlement, complaint.case.source_kind) == ("in_hand", "", "waterway")


def test_open_cases_within_a_kilometre_are_offered(city, officer, outsider, pages):
    make_case(city, title="近い", lat=36.1051 + 0.0045, lon=140.0052)
    make_case(city, title="遠い", lat=36.1051 + 0.018, lon=140.0052)
    make_case(outsider.organisation, title="隣市の", **HOME)
    offered = pages(officer).post(reverse("complaints:nearby"), HOME).text
    assert ("近い" in offered, "about 500 m" in offered, "遠い" in offered, "隣市の" in offered) == (
        True,
        True,
        False,
        False,
    )


@pytest.mark.parametrize(
    "typed",
    [{"phone": "０９０１２３４５６７８"}, {"phone": "+81 90 1234 5678"}, {"name": "綾小路花子"}, {"name": "ｱﾔﾉｺｳｼﾞ"}],
)
def test_earlier_calls_are_found_however_the_details_are_typed(city, intake, outsider, pages, typed):
    earlier = make_complaint(city, contact=RESIDENT | {"kana": "あやのこうじ はなこ"})
    assert earlier.number in pages(intake).post(reverse("complaints:earlier_calls"), typed).text
    assert earlier.number not in pages(outsider).post(reverse("complaints:earlier_calls"), typed).text


def test_smells_suggest_the_textbooks_substances():
    assert [each.key for each in suggested_substances("rotten_fish")] == ["trimethylamine"]
    assert [each.key for each in suggested_substances("gasoline")] == ["toluene", "xylene"]
    assert sorted(each.key for smell in Smell for each in suggested_substances(smell)) == sorted(SUBSTANCES)


def test_two_editors_are_told_and_see_both_texts(city, intake, officer, pages):
    complaint = make_complaint(city, contact=RESIDENT)
    url = reverse("complaints:edit", args=[complaint.pk])
    form = pages(intake).get(url).context["form"]
    received = timezone.localtime(complaint.received_at).strftime("%Y-%m-%dT%H:%M")
    sent = LEAST | RESIDENT | {"seen": form["seen"].value(), "received_at": received}

    assert pages(officer).post(url, sent | {"description": "先の文", "phone": "03-1111-2222"}).status_code == 302
    clash = pages(intake).post(url, sent | {"description": "後の文"})
    assert all(words in clash.text for words in ("Someone else saved", "先の文", "後の文", "03-1111-2222"))

    combined = {"description": "先の文 後の文", "seen": clash.context["form"]["seen"].value()}
    assert pages(intake).post(url, sent | combined).status_code == 302
    saved = Complaint.objects.get()
    assert (saved.description, saved.received_at) == ("先の文 後の文", complaint.received_at)


def test_a_split_moves_the_chosen_complaints_and_says_so_on_both_cases(city, officer, pages):
    case = make_case(city, by=officer)
    stays, moves = (make_complaint(city, case) for _ in range(2))
    sent = {"complaints": [moves.pk], "source_kind": "open_burning"}
    pages(officer).post(reverse("complaints:split", args=[case.pk]), sent)
    new = Case.objects.exclude(pk=case.pk).get()
    assert (case.complaints.get(), new.complaints.get(), new.source_kind) == (stays, moves, "open_burning")
    assert f"Complaint {moves.number} was taken out of this case" in [str(entry) for entry in case.entries.all()]
    with pytest.raises(ValidationError, match="no longer in this case"):
        services.split_case(case, by=officer, complaints=[moves])


def test_a_complaint_follows_its_case_through_a_merge_and_its_undoing(city, officer, pages):
    first, second = make_case(city), make_case(city)
    complaint = make_complaint(city, first)
    panel = reverse("complaints:case_panel", args=[second.pk])
    cases.merge(first, into=second, by=officer)
    assert complaint.get_absolute_url() in pages(officer).get(panel).text
    assert Complaint.objects.with_standing("in_hand").get() == complaint
    cases.undo_merge(first, by=officer)
    assert complaint.get_absolute_url() not in pages(officer).get(panel).text
    cases.close(cases.merge(first, into=second, by=officer), by=officer, outcome="improved")
    assert Complaint.objects.with_standing("finished").get() == complaint


def test_the_home_page_shows_a_waiting_complaint_as_late(city, intake, pages):
    complaint = make_complaint(city, received_at=timezone.now() - timedelta(days=20))
    panel = pages(intake).get(reverse("complaints:home_panel")).text
    assert complaint.number in panel
    assert "working days late" in panel


def test_an_approver_logs_no_complaint(city, approver):
    with pytest.raises(PermissionDenied):
        make_complaint(city, by=approver)
