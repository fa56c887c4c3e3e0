"""A year that the city has closed."""

from datetime import date

from apps.reports import services
from apps.reports.years import this_year
from odorcase.demo.city import City


def close_a_year(city: City) -> None:
    """The year before last. Call it once the old cases are closed."""
    year = this_year() - 2
    with city.at((city.today - date(year + 1, 5, 30)).days) as day:
        services.close_year(year, by=city.staff["officer"], sent_on=day, note="県の照会に回答した。")
