"""A panel drawn from the city's staff, two past tests, and a fresh sample for a visitor to test."""

from datetime import date

from django.utils import timezone

from apps.measurements.measurers import Measurer, Qualification
from apps.measurements.services import record_sample
from apps.panels import services
from apps.panels.models import Panelist, PanelTest
from apps.panels.progress import Progress
from odorcase.demo.city import City

# Name, age, section, and days since the screening. The last two have nearly run out, and run out.
PANELISTS = [
    ("青木 陽菜", 26, "市民課", 400),
    ("石田 蓮", 31, "税務課", 400),
    ("上野 真理", 45, "健康推進課", 400),
    ("遠藤 大輔", 52, "下水道課", 400),
    ("岡本 さくら", 29, "企画課", 400),
    ("加藤 直樹", 36, "農政課", 400),
    ("木村 恵子", 58, "福祉課", 1050),
    ("久保 修", 49, "道路課", 1200),
]
# A word for each set, and in it a mark for each panelist: o right, x wrong.
AMBIENT_SETS = "ooooxx oxooxo ooxoxo xoxxox oxxxxo xxoxxx"
WATER_SETS = "oooooo oxoooo oxxoo xox x"


def add(city: City) -> None:
    officer = city.staff["second_officer"]
    register = []
    for number, (name, age, section, days_ago) in enumerate(PANELISTS):
        with city.at(days_ago) as day:
            born_on = date(city.today.year - age, number + 1, 10)
            panelist = services.save_panelist(by=officer, name=name, born_on=born_on, affiliation=section)
            retested = number == 1
            services.record_screening(
                panelist,
                by=officer,
                screened_on=day,
                examiner=officer.name,
                missed=["undecalactone"] if retested else [],
                retests=[True, True] if retested else [],
            )
            register.append(panelist)
    _past_test(city, register[:6], 95, "coffee", AMBIENT_SETS, kind="boundary", point_name="東側", duration_s=20)
    _past_test(city, register[1:7], 48, "sewage", WATER_SETS, kind="effluent", point_name="放流口")
    record_sample(
        city.facilities["restaurant"],
        by=city.staff["officer"],
        case=city.cases["restaurant"],
        kind="boundary",
        point_name="裏手の排気口側",
        sampled_at=timezone.now(),
        duration_s=20,
        taken_by=city.staff["officer"].name,
    )


def _past_test(city: City, panel: list[Panelist], days_ago: int, facility: str, sets: str, **sample: object) -> None:
    officer = city.staff["second_officer"]
    with city.at(days_ago, 14) as day:
        taken = record_sample(
            city.facilities[facility], by=officer, sampled_at=city.moment(days_ago), taken_by=officer.name, **sample
        )
        measurer = Measurer(officer.name, Qualification.OWN_STAFF)
        test = services.start_test(
            taken, by=officer, panelists=panel, measurer=measurer, tested_on=day, first_dilution=10
        )
        for marks in sets.split():
            _answer_set(city, test, marks)


def _answer_set(city: City, test: PanelTest, marks: str) -> None:
    officer = city.staff["second_officer"]
    progress = Progress(services.draw_bags(test, by=officer))
    chosen = {
        trial.seat.number: trial.odor_bag if mark == "o" else trial.odor_bag % 3 + 1
        for trial, mark in zip(progress.waiting, marks, strict=True)
    }
    services.begin_answers(test, by=officer, set_number=progress.set_number)
    services.record_answers(test, chosen, by=officer, set_number=progress.set_number)
