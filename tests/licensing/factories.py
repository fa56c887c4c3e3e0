from datetime import date
from itertools import count

from apps.core.models import Organisation
from apps.licensing import rules
from apps.licensing.keys import licence_key
from apps.licensing.models import Licence, LicenceCopy, Person, Term

serial = count(1)


def make_office(**fields):
    defaults = {"name": "試験免状事務局", "code": f"office-{next(serial)}", "address": "架空県中央1-1"}
    return Organisation.objects.create(kind=Organisation.Kind.LICENSING_OFFICE, **defaults | fields)


def make_person(office, name="香川 京子", **fields):
    """Each has a birthday of their own, so that none is taken for another."""
    number = next(serial)
    defaults = {
        "kana": "カガワ キョウコ",
        "born_on": date.fromordinal(date(1970, 1, 1).toordinal() + number),
        "address": "架空県架空市1-2-3",
        "email": f"person{number}@example.org",
        "language": "en",
    }
    return Person.objects.create(organisation=office, name=name, **defaults | fields)


def make_licence(office, number="1234", name="香川 京子", *, issued_on=date(2023, 4, 1), expires_on=None, **fields):
    """As if imported. `revoked_on=` revokes it, and `person=` gives it to someone who exists."""
    person = fields.pop("person", None) or make_person(office, name)
    if revoked_on := fields.pop("revoked_on", None):
        fields |= {"ended_on": revoked_on, "ending": "revoked"}
    dates = {"issued_on": issued_on, "expires_on": expires_on or rules.term_ends(issued_on)}
    licence = Licence.objects.create(
        organisation=office, person=person, number=number, number_key=licence_key(number), **dates, **fields
    )
    Term.objects.create(organisation=office, licence=licence, first_day=issued_on, last_day=licence.expires_on)
    LicenceCopy.objects.create(organisation=office, licence=licence, name=person.name, born_on=person.born_on, **dates)
    return licence
