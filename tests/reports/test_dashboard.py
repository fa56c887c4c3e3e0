from datetime import date

import pytest

from apps.cases import services as cases
from apps.complaints.models import Complaint
from tests.areas.factories import INSIDE, OUTSIDE
from tests.complaints.factories import RESIDENT
from tests.reports.factories import make_imported


@pytest.fixture
def farm(office, officer):
    """Seen from 20 August 2025."""
    farm = office.site("pig-farm", name="東豚舎")
    first = office.on(2024, 7, 1).case(farm)
    office.on(2024, 7, 3).close(first)
    office.on(2024, 8, 21).hear(settlement="answered")
    second = office.on(2025, 7, 1).case(farm)
    office.on(2025, 7, 2).hear(second, contact=RESIDENT)
    cases.record_visit(second, by=officer)
    office.on(2025, 7, 11).close(second)
    office.hear(settlement="duplicate")
    office.on(2025, 8, 1).case(office.site("restaurant"), point=OUTSIDE)
    office.on(2025, 8, 20)
    make_imported(office.city, date(2025, 5, 1), first_visit_on=date(2025, 5, 5), ended_on=date(2025, 5, 21))
    Complaint.objects.filter(case=second).update(district="本町1.2")
    return farm


def test_the_year_stands_beside_the_same_days_of_the_last(farm, approver, api):
    found = api(approver).get("/api/v1/dashboard/figures/").json()
    assert found["figures"] == {
        "received.all.this": 4, "received.all.last": 1, "new.all.this": 3, "new.all.last": 1,
        "month.5.this": 1, "month.7.this": 2, "month.8.this": 1, "month.7.last": 1, "month.8.last": 1,
        "source.livestock.this": 2, "source.livestock.last": 1, "source.services.this": 1, "source.business.this": 1,
        "district.本町1.2.this": 2, "district..this": 2, "district..last": 1,
        f"facility.{farm.pk}.this": 2, f"facility.{farm.pk}.last": 1, f"facility.{farm.pk + 1}.this": 1,
        "visit.next_day.this": 1, "visit.week.this": 1, "visit.none.this": 1, "visit.none.last": 1,
        "closing.month.this": 2, "closing.week.last": 1,
    }  # fmt: skip
    assert found["median_days"] == {"visit.this": 2.5, "visit.last": None, "closing.this": 15, "closing.last": 2}
    assert found["returning"] == [{"facility": farm.pk, "name": "東豚舎", "months": 2, "latest": "2025-07-02"}]
    assert found["overdue_cases"] == 1
    assert [spot["complaints"] for spot in found["hot_spots"]] == [2, 1]
    assert (found["hot_spots"][0]["lat"], found["hot_spots"][0]["lon"]) != INSIDE


def test_the_page_names_no_resident_and_its_numbers_open_their_records(farm, approver, pages):
    browser = pages(approver, "ja")
    page = browser.get("/dashboard/")
    assert "東豚舎" in page.text
    assert "綾小路" not in page.text
    assert str(INSIDE[1]) + "," not in page.text
    for row in page.context["comparisons"][1]["rows"]:
        assert len(browser.get(row["pair"].this_url).context["records"]) == row["pair"].this == 2


def test_an_empty_office_has_a_dashboard_on_a_leap_day(time_machine, approver, pages):
    time_machine.move_to("2028-02-29 03:00 +0000")
    assert "Nothing is overdue" in pages(approver).get("/dashboard/").text
