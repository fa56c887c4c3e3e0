from django.db.models import Q, QuerySet

from apps.licensing.models import Kind, Licence, Person
from apps.licensing.models.licences import Status


def namesakes(person: Person) -> QuerySet[Person]:
    """Other records with the same birthday and name, which may be the same person: one who is barred, perhaps."""
    same_name = Q(name_key=person.name_key) | (Q(kana_key=person.kana_key) if person.kana_key else Q())
    others = Person.objects.filter(same_name, organisation=person.organisation_id, born_on=person.born_on)
    return others.filter(merged_into=None).exclude(pk=person.pk).exclude(distinct_from=person)


def latest_licence(person: Person) -> Licence | None:
    return person.licences.order_by("-issued_on", "-pk").first()


def offered_kinds(person: Person) -> list[Kind]:
    """What it makes sense to offer in the portal. `eligibility` decides."""
    licence = latest_licence(person)
    if licence and licence.is_current:
        renewal = [Kind.RENEWAL] if licence.status == Status.RENEWABLE else []
        return [Kind.SMELL_TEST, *renewal, Kind.REISSUE, Kind.REWRITING]
    late = [Kind.RENEWAL] if licence and licence.status == Status.EXPIRED else []
    return [Kind.EXAMINATION, Kind.SMELL_TEST, Kind.FIRST_LICENCE, *late]
