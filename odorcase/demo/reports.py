"""A prefecture that sees the totals of the city and of a small town, and a year that the city has closed."""

from datetime import date
from typing import Any

from apps.complaints import services as complaints
from apps.core.models import Organisation
from apps.reports import services
from apps.reports.years import this_year
from odorcase.demo.city import City
from odorcase.demo.people import add_user


def add(city: City) -> None:
    prefecture = Organisation.objects.create(
        kind=Organisation.Kind.PREFECTURE, name="架空県", code="kaku", office="環境部 大気環境課", is_demo=True
    )
    town = Organisation.objects.create(name="朝霧町", code="asagiri", prefecture=prefecture, is_demo=True)
    add_user(prefecture, "prefecture", "松本 亮", "大気環境課 主査")
    clerk = add_user(town, "town", "井上 葵", "住民課 主事")
    for days_ago, source in ((500, "open_burning"), (430, "daily_life"), (330, "open_burning"), (90, "waterway")):
        with city.at(days_ago):
            words = "においの相談があり、対処の方法を案内した。"
            fields: dict[str, Any] = {"source_kind": source, "description": words, "address": "朝霧町大字朝霧"}
            complaints.log_complaint(by=clerk, settlement="answered", **fields)
    services.share_totals(prefecture, by=city.staff["administrator"])


def close_a_year(city: City) -> None:
    """The year before last. Call it once the old cases are closed."""
    year = this_year() - 2
    with city.at((city.today - date(year + 1, 5, 30)).days) as day:
        services.close_year(year, by=city.staff["officer"], sent_on=day, note="県の照会に回答した。")
