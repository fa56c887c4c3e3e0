"""The licensing office, and the judges in its register."""

from datetime import date, timedelta

from apps.core.models import Organisation
from apps.licensing.models import Licence, Person, Term
from odorcase.demo.city import City

# By key: the licence's number, its holder, and the days from today to its expiry.
JUDGES = {
    "valid": ("1201", "香川 京子", 900),
    "lapsing": ("1202", "森 修一", 25),
    "revoked": ("1203", "黒田 隆", 700),
    "expired": ("1204", "早川 由美", -120),
}


def add(city: City) -> None:
    office = Organisation.objects.create(
        kind=Organisation.Kind.LICENSING_OFFICE, name="臭気判定士試験事務局", code="judges", is_demo=True
    )
    licences = city.records["licences"] = {}
    for key, (number, name, days_left) in JUDGES.items():
        expires_on = city.today + timedelta(days=days_left)
        issued_on = expires_on - timedelta(days=3652)
        person = Person.objects.create(organisation=office, name=name, born_on=date(1975, 5, 10))
        ending = {"ending": key, "ended_on": city.day(30)} if key == "revoked" else {}
        licences[key] = Licence.objects.create(
            organisation=office,
            person=person,
            number=number,
            number_key=number,
            issued_on=issued_on,
            expires_on=expires_on,
            **ending,
        )
        Term.objects.create(organisation=office, licence=licences[key], first_day=issued_on, last_day=expires_on)
