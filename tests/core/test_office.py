from datetime import date

import pytest
from django.urls import reverse

from apps.core.calendar import OfficeCalendar
from apps.core.dates import era_date
from apps.core.models import ClosedDay, Mayor, Organisation
from apps.core.numbering import next_number
from apps.core.roles import Role
from apps.core.selectors import signer_on
from tests.core.factories import make_organisation, make_user


@pytest.mark.parametrize(
    ("day", "written"),
    [
        (date(2026, 6, 10), "令和8年6月10日"),
        (date(2019, 5, 1), "令和元年5月1日"),
        (date(2019, 4, 30), "平成31年4月30日"),
        (date(1989, 1, 7), "昭和64年1月7日"),
    ],
)
def test_era_dates(day, written):
    assert era_date(day) == written


def test_numbers_start_again_in_april(city):
    days = [date(2026, 3, 31), date(2026, 4, 1), date(2027, 3, 31)]
    assert [next_number(city, "case", day) for day in days] == ["2025-0001", "2026-0001", "2026-0002"]


def test_a_document_number_follows_the_pattern():
    organisation = Organisation(document_number_pattern="{era_year}見環第{number}号（{year}）")
    assert organisation.document_number(12, 2026) == "8見環第12号（2026）"


def test_working_days_skip_golden_week_the_year_end_and_own_closed_days(city):
    ClosedDay.objects.create(organisation=city, day=date(2026, 5, 7), name="市制記念日")
    calendar = OfficeCalendar(city)
    assert calendar.add_working_days(date(2026, 5, 1), 1) == date(2026, 5, 8)
    assert calendar.add_working_days(date(2026, 12, 28), 1) == date(2027, 1, 4)
    assert calendar.working_days_between(date(2026, 5, 11), date(2026, 4, 30)) == -3


def test_the_signer_is_the_one_for_the_day(city):
    Mayor.objects.create(organisation=city, name="新市長", first_day=date(2026, 6, 1))
    acting = {"first_day": date(2026, 5, 20), "last_day": date(2026, 6, 3), "acting_title": "試験市副市長"}
    Mayor.objects.create(organisation=city, name="代理", **acting)
    days = [date(2026, 5, 19), date(2026, 5, 20), date(2026, 6, 3), date(2026, 6, 4)]
    assert [signer_on(city, day).name for day in days] == ["山田 太郎", "代理", "代理", "新市長"]
    assert signer_on(city, days[1]).title_lines == ["試験市長職務代理者", "試験市副市長"]


@pytest.mark.parametrize("kind", Organisation.Kind.values)
def test_only_a_local_government_is_asked_for_its_days_to_a_first_response(db, pages, kind):
    page = pages(make_user(make_organisation(kind=kind), Role.ADMINISTRATOR)).get(reverse("core:organisation"))
    assert ("first_response_days" in page.text) == (kind in {"municipality", "prefecture"})
