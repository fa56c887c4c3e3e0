"""Finding complainants, and keeping them out of text."""

from collections.abc import Iterable

from django.db.models import Q, QuerySet

from apps.cases.models import Case
from apps.cases.selectors import family_ids
from apps.cases.services.retention import MASK, masking
from apps.complaints.identity import PHONE_OR_EMAIL, phone_key
from apps.complaints.models import Complainant, Complaint
from apps.core.models import User
from apps.core.search import search_key

SHORTEST_NAME = 2


def contact_of(complaint: Complaint) -> Complainant | None:
    return getattr(complaint, "complainant", None)


def spellings(people: Iterable[Complainant | None]) -> set[str]:
    return {word for person in people if person for word in person.spellings}


def masked(typed: str, complaint: Complaint) -> str:
    """Without the complainant's recorded details, or anything shaped like a telephone number or an email address."""
    # Making a pattern is slow, and few texts hold any of the words.
    unspaced = "".join(typed.split()).casefold()
    held = [word for word in spellings([contact_of(complaint)]) if "".join(word.split()).casefold() in unspaced]
    return PHONE_OR_EMAIL.sub(MASK, masking(held)(typed) if held else typed)


def complainants_of(case: Case) -> QuerySet[Complainant]:
    return Complainant.objects.filter(complaint__case__in=family_ids(case.current))


def identifying_words(case: Case) -> set[str]:
    """What must not be in anything that goes to the case's operator."""
    return spellings(complainants_of(case))


def without_complainants(typed: str, case: Case) -> str:
    return masking(identifying_words(case))(typed)


def find_people(user: User, *typed: str, whole: bool = False) -> QuerySet[Complainant]:
    """By name, kana, telephone or email. Unless `whole`, the start of a name is enough. The caller logs the viewing."""
    tests = []
    lookup = "exact" if whole else "startswith"
    for words in typed:
        if "@" in words:
            tests.append(Q(email__iexact=words.strip()))
        elif phone := phone_key(words):
            tests.append(Q(phone_key=phone))
        elif name := search_key(words):
            how = lookup if len(name) >= SHORTEST_NAME else "exact"
            tests.append(Q(**{f"name_key__{how}": name}) | Q(**{f"kana_key__{how}": name}))
    people = Complainant.objects.visible_to(user).select_related("complaint__case").order_by("-complaint__received_at")
    return people.filter(Q(*tests, _connector=Q.OR)) if tests else people.none()


def count_people(people: Iterable[Complainant]) -> int:
    """Those who share a name, a number or an email address, even through a third record, count once."""
    groups: list[set[str]] = []
    for person in people:
        if keys := person.keys:
            groups = [group for group in groups if not group & keys] + [keys.union(*(g for g in groups if g & keys))]
    return len(groups)
