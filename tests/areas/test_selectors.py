from datetime import date

import pytest

from apps.areas.models import Zone
from apps.areas.selectors import applied_at, applied_at_many, changes_under, history_at, last_changed_at, zones_across
from odorcalc import Standards
from tests.areas.factories import INSIDE, NEXT_DOOR, OUTSIDE, make_designation, make_local_rule, make_zone
from tests.areas.maps import square
from tests.core.factories import make_organisation

index = Standards.for_index
DAY = date(2026, 6, 1)


def limit(organisation, point=INSIDE, on=DAY):
    standards = applied_at(organisation, point, on).standards
    return standards and standards.boundary_index


def test_a_notice_governs_from_its_day_until_the_next(city):
    make_designation(city, index(15), in_force_on=date(2015, 4, 1))
    make_designation(city, index(12), in_force_on=date(2020, 4, 1))
    make_designation(city, in_force_on=date(2025, 4, 1), kind="lifting")
    days = [date(2015, 3, 31), date(2015, 4, 1), date(2020, 3, 31), date(2020, 4, 1), date(2025, 4, 1)]
    assert [limit(city, on=day) for day in days] == [None, 15, 15, 12, None]
    assert [(period.first_day, period.last_day, bool(period.zone)) for period in history_at(city, INSIDE)] == [
        (date(2015, 4, 1), date(2020, 3, 31), True),
        (date(2020, 4, 1), date(2025, 3, 31), True),
        (date(2025, 4, 1), None, False),
    ]


@pytest.mark.parametrize("state", ["draft", "consulting", "corrected", "withdrawn", "discarded"])
def test_only_an_announced_designation_governs(city, state):
    make_designation(city, index(12), state=state)
    assert limit(city) is None


def test_many_points_are_placed_with_three_queries(city, django_assert_num_queries):
    make_designation(city, index(10), index(13))
    on_the_shared_edge = (36.105, 140.01)
    points = [INSIDE, NEXT_DOOR, OUTSIDE, None, on_the_shared_edge]
    applied_at_many(city, points, DAY)
    with django_assert_num_queries(3):
        found = applied_at_many(city, points, DAY)
    assert [each.zone and each.zone.name for each in found] == ["第1種区域", "第2種区域", None, None, "第1種区域"]


def test_a_prefectures_zones_reach_its_towns_and_no_one_else(city):
    prefecture = make_organisation("試験県", kind="prefecture")
    town = make_organisation("試験町", prefecture=prefecture)
    make_zone(prefecture)
    assert (limit(town), limit(city)) == (12, None)


def test_a_towns_own_record_yields_only_to_a_later_notice_that_names_it(db):
    prefecture = make_organisation("試験県", kind="prefecture")
    town = make_organisation("試験町", prefecture=prefecture)
    make_designation(town, index(15), in_force_on=date(2015, 4, 1))
    later = make_designation(prefecture, index(10), in_force_on=date(2020, 4, 1))
    assert limit(town) == 15
    later.towns.add(town)
    assert limit(town) == 10


def test_local_values_have_their_own_land_and_days(city):
    make_zone(city)
    everywhere = make_local_rule(city, 9, last_day=DAY)
    nearby = make_local_rule(city, 8, geometry=square())
    inside, outside, unknown = applied_at_many(city, [INSIDE, OUTSIDE, None], DAY)
    assert (inside.local_rules, outside.local_rules, unknown.local_rules) == ((everywhere, nearby), (everywhere,), ())
    assert applied_at(city, OUTSIDE, date(2026, 6, 2)).local_rules == ()
    assert everywhere.standards.local_ordinance == "生活環境保全条例"
    assert last_changed_at(city) == nearby.updated_at


def test_the_version_follows_the_standard(city):
    zone = make_zone(city)
    before = applied_at(city, INSIDE, DAY).version
    assert applied_at(city, INSIDE, date(2020, 1, 1)).version == before
    Zone.objects.filter(pk=zone.pk).update(standards_data=index(13).to_json())
    assert applied_at(city, INSIDE, DAY).version != before


def test_a_site_may_reach_into_two_zones_and_beyond(city):
    first, second = make_designation(city, index(10), index(13)).zones.all()
    assert zones_across(city, square(140.001, 36.101, 0.002), DAY) == [first]
    assert zones_across(city, square(140.009, 36.101, 0.002), DAY) == [first, second]
    assert zones_across(city, square(140.019, 36.101, 0.002), DAY) == [second, None]


@pytest.mark.parametrize(
    ("after", "effect"),
    [
        ([index(12)], "none"),
        ([index(10)], "tightened"),
        ([index(13)], "loosened"),
        ([Standards.for_intensity("2.5")], "regime"),
        ([], "lifted"),
    ],
)
def test_a_draft_says_what_it_would_change(city, after, effect):
    make_zone(city)
    draft = make_designation(city, *after, state="draft", in_force_on=None)
    inside, outside = changes_under(draft, city, [INSIDE, OUTSIDE])
    assert (inside.effect, inside.touches, outside.touches) == (effect, effect != "none", False)
