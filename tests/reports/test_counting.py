"""Each expected figure is counted by hand from the story above it."""

from datetime import date

import pytest

from apps.cases import services as cases
from apps.complaints import services as complaints
from apps.complaints.services import privacy
from apps.facilities.models import Facility
from apps.measurements import services as measurements
from apps.reports.selectors.counting import Count, time_row
from tests.areas.factories import INSIDE, NEXT_DOOR, OUTSIDE, make_zone
from tests.areas.maps import square
from tests.enforcement.factories import Story
from tests.measurements.factories import make_measurement, make_sample
from tests.reports.factories import make_imported


def figures(organisation, year=2025, table=""):
    found = Count(organisation, year).tally.figures
    return {key.removeprefix(f"{table}.").removesuffix(".all"): n for key, n in found.items() if key.startswith(table)}


def lacks(organisation, year=2025):
    return {key.split(".")[1]: count for key, count in Count(organisation, year).lacks.figures.items()}


def test_a_small_year(office, city, officer, outsider):
    farm, diner = office.site("pig-farm"), office.site("restaurant", OUTSIDE)
    # Before the year: one is settled, and one is carried in and settled after 14 months.
    office.on(2024, 5, 1).hear(settlement="answered")
    old = office.on(2024, 6, 1).case(farm)
    late = office.on(2025, 3, 31, 23, 59).case(source_kind="daily_life")
    office.on(2025, 4, 20).hear(old)
    office.on(2025, 8, 1).close(old)
    # New in the year.
    fire = office.on(2025, 4, 1, 0, 0).case(source_kind="open_burning")
    office.on(2025, 4, 8).close(fire, "stopped")
    meal = office.on(2025, 5, 10).case(diner)
    office.on(2025, 5, 11).hear(meal)
    twin = office.on(2025, 5, 12).case(source_kind="business")
    cases.merge(twin, into=meal, by=officer)
    office.on(2025, 6, 10).close(meal, "settled")
    office.on(2025, 7, 1).hear(settlement="answered", source_kind="daily_life", point=None)
    office.hear(settlement="referred", source_kind="waterway")
    office.hear(settlement="duplicate")
    ditch = office.on(2025, 9, 1).case(source_kind="waterway", point=OUTSIDE)
    cases.transfer(ditch, by=officer, note="河川です。", office="河川事務所")
    theirs = cases.open_case(by=outsider, source_kind="open_burning", lat=INSIDE[0], lon=INSIDE[1])
    cases.transfer(theirs, by=outsider, note="そちらの区域です。", recipient=city)
    office.open(farm, title="苦情のない監視")
    office.on(2026, 3, 31, 23, 59).hear()
    # After the year.
    office.on(2026, 4, 1, 0, 0).hear()
    office.close(late)

    assert figures(city, table="sources") == {
        "open_burning.inside": 2, "open_burning": 2,
        "services.outside": 1, "services": 1,
        "daily_life.unknown": 1, "daily_life": 1,
        "waterway.inside": 1, "waterway.outside": 1, "waterway": 2,
        "unknown.inside": 1, "unknown": 1,
        "all.inside": 4, "all.outside": 2, "all.unknown": 1, "all": 7,
    }  # fmt: skip
    assert figures(city, table="intake") == {"direct": 6, "transferred": 1, "carried": 2, "all": 9}
    assert figures(city, table="handling") == {"settled": 4, "transferred": 2, "carried": 3, "all": 9}
    assert figures(city, table="time") == {"week": 2, "month": 1, "longer": 1, "all": 4}
    assert figures(city, table="outcomes") == {"improved": 1, "stopped": 1, "settled": 1, "answered": 1, "all": 4}
    assert figures(city, table="left_out") == {"further": 3, "uncounted": 1}
    assert lacks(city) == {"case": 1, "source": 1, "place": 1}
    assert figures(city, 2024, "handling") == {"settled": 1, "carried": 2, "all": 3}
    assert figures(city, 2026, "intake") == {"direct": 1, "carried": 3, "all": 4}


def test_a_complaint_after_a_case_ended_is_new_though_the_case_is_reopened(office, city, officer):
    case = office.on(2025, 2, 1).case(office.site("pig-farm"))
    office.on(2025, 3, 1).close(case)
    before = figures(city, 2024)
    office.on(2025, 7, 1)
    office.hear(cases.reopen(case, by=officer, reason="再発"))
    office.on(2025, 7, 2).hear(case)
    assert figures(city, 2024) == before
    assert figures(city, table="intake") == {"direct": 1, "all": 1}
    assert figures(city, table="left_out") == {"further": 1}


def test_a_case_closed_by_mistake_goes_on(office, city, officer):
    case = office.on(2025, 2, 1).case()
    office.on(2025, 3, 1).close(case)
    cases.reopen(case, by=officer, reason="誤り")
    office.on(2025, 7, 1).hear(case)
    assert figures(city, table="intake") == {"carried": 1, "all": 1}
    assert figures(city, table="left_out") == {"further": 1}


def test_a_complaint_filed_years_later_counts_in_its_own_year(office, city, officer):
    complaint = office.on(2023, 5, 1).hear()
    complaints.file_complaint(complaint, by=officer, case=office.on(2025, 6, 1).open())
    assert figures(city, 2023, "intake") == {"direct": 1, "all": 1}


def test_the_area_is_that_of_the_day_and_a_merged_facility_gives_way(office, city):
    make_zone(city, geometry=square(140.01), in_force_on=date(2025, 10, 1))
    site, twin = office.site("pig-farm", NEXT_DOOR), office.site("", None)
    office.on(2025, 9, 30).case(twin)
    office.on(2025, 10, 1).case(site)
    assert lacks(city) == {"industry": 1}
    Facility.objects.filter(pk=twin.pk).update(merged_into=site)
    found = figures(city, table="sources")
    assert (found["livestock.outside"], found["livestock.inside"], lacks(city)) == (1, 1, {})


def test_erasure_leaves_the_figures_as_they_were(office, city, officer, administrator):
    # In the zone, but the middle of its 250 m cell is not.
    edge = (36.10005, 140.00995)
    complaint = office.hear(point=edge, source_kind="daily_life")
    complaints.file_complaint(complaint, by=officer)
    before = figures(city)
    assert before["sources.daily_life.inside"] == 1
    privacy.erase_person([complaint], by=administrator)
    assert figures(city) == before


def test_days_before_any_notice_count_as_outside_and_are_named(office, city):
    office.on(2014, 6, 1).hear(settlement="answered", source_kind="business")
    assert figures(city, 2014, "sources")["business.outside"] == 1
    assert lacks(city, 2014) == {"notice": 1, "facility": 1}


def test_imported_complaints_bring_their_own_counts(office, city):
    office.on(2026, 5, 1)
    make_imported(city, date(2025, 5, 1), ended_on=date(2025, 7, 1), industry="pig-farm", inside=False, guidance=2)
    make_imported(city, date(2025, 5, 2), is_repeat=True, inspections=1)
    make_imported(city, date(2025, 6, 1), inside=True, outcome="stopped")
    assert figures(city, table="measures") == {"guidance": 2, "inspections": 1}
    assert figures(city, table="time") == {"quarter": 1, "unknown": 1, "all": 2}
    assert figures(city, table="outcomes") == {"stopped": 1, "unknown": 1, "all": 2}
    assert figures(city, table="sources")["livestock.outside"] == 1
    assert lacks(city) == {"ending": 1, "facility": 1}


@pytest.mark.slow
def test_measures_count_once_they_are_taken(time_machine, officer, approver, city):
    story = Story(time_machine, officer, approver)
    story.card()
    spoken = story.guidance("spoken_guidance")
    story.receive("writing_request", spoken)
    story.issue(story.draft("guidance", spoken, reason="書面の求め", terms="扉を閉めること。"))
    story.guidance()
    story.issue(story.inspection())
    story.inspection(conduct="", card_shown=False, facts="")
    story.issue(story.demand())
    story.measure("11")
    order = story.order()
    story.on(date(2026, 4, 1)).issue(order)
    assert figures(city, table="measures") == {
        "guidance": 1, "inspections": 1, "reports_demanded": 1, "measurements": 2, "exceedances": 1,
        "recommendations": 1,
    }  # fmt: skip
    assert lacks(city) == {"inspection": 1}
    assert figures(city, 2026, "measures") == {"orders": 1}


def test_a_sample_is_one_measurement_and_a_voided_one_none(office, city, officer):
    site = office.on(2025, 6, 11).site("pig-farm")
    sample = make_sample(site)
    make_measurement(sample)
    make_measurement(sample, "0.5", "ammonia")
    measurements.void_measurement(make_measurement(make_sample(site)), by=officer, reason="取り違え")
    assert (figures(city, table="measures"), lacks(city)) == ({"measurements": 1}, {"verdict": 1})


@pytest.mark.parametrize(
    ("ended_on", "row"),
    [("2025-02-07", "week"), ("2025-02-08", "month"), ("2025-02-28", "month"), ("2025-03-01", "quarter"),
     ("2025-07-31", "half"), ("2026-01-31", "year"), ("2026-02-01", "longer")],
)  # fmt: skip
def test_time_taken_runs_from_the_day_after(ended_on, row):
    assert time_row(date(2025, 1, 31), date.fromisoformat(ended_on)) == row
