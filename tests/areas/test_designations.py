"""The way from draft to notice: Act 3, 5, 6 and 9."""

from datetime import date

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from apps.areas.models import AreaRequest, Designation, Opinion
from apps.areas.selectors import Atlas, applied_at, last_changed_at
from apps.areas.selectors.conditions import announcement_conditions, announcement_warnings
from apps.areas.selectors.standing import standing_of
from apps.areas.services import consultation, designations, zones
from apps.core.conditions import unmet
from apps.core.roles import Role
from odorcalc import Standards
from tests.areas.factories import INSIDE, add_zone, make_zone
from tests.core.factories import make_organisation, make_user

index = Standards.for_index
GAZETTE = {"notice_number": "告示第5号", "notice_on": date(2024, 3, 1), "in_force_on": date(2024, 4, 1)}
ASKED, ANSWERED = date(2024, 1, 10), date(2024, 2, 1)


def ready_draft(by, **details):
    draft = designations.start_designation(by=by, **GAZETTE | details)
    if not draft.zones.exists() and draft.kind != "lifting":
        add_zone(draft, index(12))
    return draft


def blocked_by(draft, by):
    keys = unmet(announcement_conditions(draft))
    with pytest.raises(ValidationError) as refused:
        designations.announce(draft, by=by)
    assert list(refused.value.message_dict) == keys
    return keys


def limit(organisation, on):
    standards = applied_at(organisation, INSIDE, on).standards
    return standards and standards.boundary_index


@pytest.fixture
def prefecture_officer(db):
    return make_user(make_organisation("試験県", kind="prefecture"), Role.OFFICER)


@pytest.fixture
def town_officer(prefecture_officer):
    return make_user(make_organisation("試験町", prefecture=prefecture_officer.organisation), Role.OFFICER)


def test_a_city_needs_no_opinion(city, officer):
    designations.announce(ready_draft(officer), by=officer)
    assert (limit(city, date(2024, 3, 31)), limit(city, date(2024, 4, 1))) == (None, 12)


@pytest.mark.parametrize(
    ("details", "key"),
    [
        ({"notice_number": ""}, "gazette"),
        ({"notice_on": None}, "gazette"),
        ({"in_force_on": None}, "day"),
        ({"in_force_on": date(2024, 2, 29)}, "day"),
        ({"notice_on": date(2199, 1, 1), "in_force_on": date(2199, 4, 1)}, "day"),
        ({"notice_on": date(1996, 3, 1), "in_force_on": date(1996, 3, 31)}, "day"),  # before the odor index existed
    ],
)
def test_each_fault_alone_stops_the_notice(officer, details, key):
    assert blocked_by(ready_draft(officer, **details), officer) == [key]


def test_a_zone_without_land_stops_the_notice(officer):
    draft = ready_draft(officer)
    zones.remove_district(draft.districts.get(), by=officer)
    assert blocked_by(draft, officer) == ["zones"]


def test_two_notices_cannot_take_force_on_one_day(city, officer):
    make_zone(city, in_force_on=GAZETTE["in_force_on"])
    assert blocked_by(ready_draft(officer), officer) == ["day"]


def test_a_governor_must_hear_each_town_before_the_gazette(prefecture_officer, town_officer):
    town, draft = town_officer.organisation, ready_draft(prefecture_officer)
    assert blocked_by(draft, prefecture_officer) == ["opinions"]
    designations.update_designation(draft, by=prefecture_officer, towns=[town])
    assert not Designation.objects.visible_to(town_officer).exists()
    [opinion] = consultation.ask_opinions(draft, by=prefecture_officer, on=ASKED)
    assert (opinion.mayor, Designation.objects.visible_to(town_officer).get()) == ("試験町長", draft)
    assert blocked_by(draft, prefecture_officer) == ["opinions"]
    consultation.answer_opinion(opinion, by=town_officer, on=date(2024, 3, 2), answer="異議なし")
    assert blocked_by(draft, prefecture_officer) == ["opinions"]
    consultation.answer_opinion(opinion, by=town_officer, on=date(2024, 3, 1), answer="異議なし")
    designations.announce(draft, by=prefecture_officer)
    assert limit(town, date(2024, 4, 1)) == 12


def test_a_town_sees_only_its_own_opinion_and_cannot_change_the_draft(prefecture_officer, town_officer):
    other = make_user(make_organisation("別町", prefecture=prefecture_officer.organisation), Role.OFFICER)
    draft = ready_draft(prefecture_officer)
    designations.update_designation(draft, by=prefecture_officer, towns=[town_officer.organisation])
    [opinion] = consultation.ask_opinions(draft, by=prefecture_officer, on=ASKED)
    assert not Opinion.objects.visible_to(other).exists()
    with pytest.raises(PermissionDenied):
        consultation.answer_opinion(opinion, by=other, on=ANSWERED, answer="反対")
    with pytest.raises(ValidationError, match="Only the organisation"):
        designations.discard(draft, by=town_officer)


def test_a_town_enters_the_governors_notice_but_makes_none(town_officer):
    assert blocked_by(ready_draft(town_officer), town_officer) == ["authority"]
    assert designations.announce(ready_draft(town_officer, is_transcript=True), by=town_officer).state == "announced"


def test_a_draft_that_changed_after_an_opinion_warns(officer):
    draft = ready_draft(officer)
    [opinion] = consultation.ask_opinions(draft, by=officer, on=ASKED, mayor="隣町長")
    consultation.answer_opinion(opinion, by=officer, on=ANSWERED, answer="異議なし")
    assert announcement_warnings(draft) == []
    zones.save_zone(draft.zones.get(), by=officer, standards=index(10))
    assert "changed since an opinion" in announcement_warnings(draft)[0]


def test_a_change_is_a_copy_and_leaves_the_past_alone(city, officer):
    old = make_zone(city, index(15))
    draft = ready_draft(officer)
    zones.save_zone(draft.zones.get(), by=officer, standards=index(12))
    assert limit(city, date(2024, 4, 1)) == 15
    designations.announce(draft, by=officer)
    assert (limit(city, date(2024, 3, 31)), limit(city, date(2024, 4, 1))) == (15, 12)
    assert [standing_of(each, Atlas(city)).key for each in (old.designation, draft)] == ["changed", "in-force"]
    with pytest.raises(ValidationError, match="no longer a draft"):
        zones.save_zone(old, by=officer, standards=index(10))


def test_a_lifting_ends_the_regulation_from_its_day(city, officer):
    old = make_zone(city).designation
    designations.announce(ready_draft(officer, lifting=True), by=officer)
    assert (limit(city, date(2024, 3, 31)), limit(city, date(2024, 4, 1))) == (12, None)
    assert standing_of(old, Atlas(city)).key == "lifted"


def test_a_correction_replaces_the_entry_on_all_its_days(city, officer):
    wrong = make_zone(city, index(21)).designation
    before = last_changed_at(city)
    draft = designations.start_correction(wrong, by=officer)
    zones.save_zone(draft.zones.get(), by=officer, standards=index(12))
    assert last_changed_at(city) == before
    designations.announce(draft, by=officer)
    wrong.refresh_from_db()
    assert (limit(city, date(2015, 4, 1)), wrong.state, wrong.zones.get().standards) == (12, "corrected", index(21))
    assert last_changed_at(city) > before


def test_a_withdrawn_notice_gives_way_to_the_one_before(city, officer):
    make_zone(city, index(15))
    mistake = make_zone(city, index(10), in_force_on=date(2020, 4, 1)).designation
    designations.withdraw(mistake, by=officer, reason="二重に登録した")
    assert limit(city, date(2021, 1, 1)) == 15


def test_only_officers_and_administrators_draft(intake):
    with pytest.raises(PermissionDenied):
        designations.start_designation(by=intake)


def test_a_towns_request_reaches_its_prefecture_which_answers(prefecture_officer, town_officer, outsider):
    fields = {"requester": "試験町長", "asks": "designate", "content": "指定されたい", "requested_on": ASKED}
    request = consultation.record_request(by=town_officer, addressee="試験県知事", **fields)
    consultation.record_request(by=town_officer, addressee="隣市長", **fields)
    assert list(AreaRequest.objects.visible_to(prefecture_officer)) == [request]
    assert not AreaRequest.objects.visible_to(outsider).exists()
    with pytest.raises(ValidationError, match="before the question"):
        consultation.answer_request(request, by=prefecture_officer, on=date(2024, 1, 9), answer="検討する")
    consultation.answer_request(request, by=prefecture_officer, on=ANSWERED, answer="検討する")
    assert AreaRequest.objects.visible_to(town_officer).get(pk=request.pk).answer == "検討する"
    with pytest.raises(ValidationError, match="stays as it is"):
        consultation.change_request(request, by=town_officer, content="別の要請")
