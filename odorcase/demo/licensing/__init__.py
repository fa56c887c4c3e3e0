"""The licensing office: its designated body, its register, and a year of sittings."""

from odorcase.demo.city import City
from odorcase.demo.licensing import register, year
from odorcase.demo.licensing.office import found_office


def add(city: City) -> None:
    office = city.records["licensing"] = found_office(city)
    city.records["licences"] = register.bring_in(city, office)
    year.add(city, office)
    register.add_events(city, office)
