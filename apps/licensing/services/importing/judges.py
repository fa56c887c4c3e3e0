import re
from collections.abc import Sequence
from datetime import date

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from simple_history.utils import bulk_create_with_history

from apps.core.conditions import Condition
from apps.core.models import Organisation, User
from apps.core.search import search_key
from apps.core.text import both
from apps.licensing import rules
from apps.licensing.keys import licence_key
from apps.licensing.models import Licence, LicenceCopy, Person, RenewalReminder, Term
from apps.licensing.models.licences import Status
from apps.licensing.reader.judges import ListedJudge
from apps.licensing.selectors.register import latest_expiry
from apps.licensing.services.access import begin
from apps.licensing.services.importing.sifting import Sifted, sift
from apps.sheets.reading import Reading
from odorcalc.text import Text

PERSONAL = ("name", "kana", "born_on", "domicile", "postal_code", "address", "phone", "email", "extras")
ROWS_A_QUERY = 500
EARLIEST_BIRTH = date(1900, 1, 1)


def check(reading: Reading[ListedJudge], organisation: Organisation) -> Sifted[ListedJudge]:
    """A licence that came in before is skipped, so that a file can be mended and brought in again."""
    today = timezone.localdate()
    longest = latest_expiry(today)
    copies = LicenceCopy.objects.filter(organisation=organisation).order_by("-pk")
    columns = ("licence__number_key", "born_on", "expires_on", "licence__ending")
    first_copies = {number: tuple(rest) for number, *rest in copies.values_list(*columns)}

    def is_known(judge: ListedJudge) -> bool:
        born_on, expires_on, ending = first_copies.get(licence_key(judge.number), (None, None, ""))
        return (born_on, expires_on) == (judge.born_on, judge.expires_on) and (not judge.ended_on or bool(ending))

    def fault_of(judge: ListedJudge) -> Text | None:
        if is_known(judge):
            return None
        if licence_key(judge.number) in first_copies:
            return both(_("The register has this number with other entries. Correct the row, or the licence's page."))
        if max(judge.issued_on, judge.ended_on or today) > today or judge.expires_on > longest:
            return both(_("A date lies too far in the future. Check its era and its year."))
        if judge.born_on < EARLIEST_BIRTH or judge.issued_on < rules.of_age_from(judge.born_on):
            return both(_("The holder would not be of a possible age. Check the date of birth."))
        if judge.status == Status.EXPIRED and judge.expires_on >= today:
            return both(_("It is listed as expired, but its term has not ended. Correct one or the other."))
        return None

    return sift(reading, fault_of, is_known)


@transaction.atomic
def store(judges: Sequence[ListedJudge], *, by: User) -> list[int]:
    """Rows with one name and birthday are one person. No mail is sent, and nothing is due to be returned."""
    begin(by)
    owner = {"organisation": by.organisation}
    people: dict[tuple[str, date], Person] = {}
    for judge in sorted(judges, key=lambda judge: judge.expires_on):
        person = Person(**owner, **{name: getattr(judge, name) for name in PERSONAL})
        person.died_on = judge.ended_on if judge.status == Status.DEATH else None
        person.fold_names()
        if earlier := people.get((person.name_key, person.born_on)):
            person.extras = _joined(earlier.extras, person.extras)
        people[person.name_key, person.born_on] = person
    _create(list(people.values()), by)
    licences = [_licence(judge, people[search_key(judge.name), judge.born_on]) for judge in judges]
    _create(licences, by)
    _create([Term(**owner, licence=each, first_day=each.issued_on, last_day=each.expires_on) for each in licences], by)
    printed = ("name", "born_on", "domicile", "issued_on", "expires_on")
    copies = [
        LicenceCopy(**owner, licence=licence, **{name: getattr(judge, name) for name in printed})
        for licence, judge in zip(licences, judges, strict=True)
    ]
    _create(copies, by)
    return [licence.pk for licence in licences]


def undo_condition(licence_ids: Sequence[int]) -> Condition:
    label = _("None of its licences or holders has been changed or dealt with since")
    uses = ("person__applications", "person__certificates", "person__account", "person__joined", "revocations")
    is_used = Q(*((f"{path}__isnull", False) for path in (*uses, "copies__return_due_on")), _connector=Q.OR)
    for start in range(0, len(licence_ids), ROWS_A_QUERY):
        licences = Licence.objects.filter(pk__in=licence_ids[start : start + ROWS_A_QUERY])
        edited = Licence.history.filter(id__in=licences, history_type="~").values("id")
        moved = Person.history.filter(id__in=licences.values("person"), history_type="~").values("id")
        if used := licences.filter(is_used | Q(pk__in=edited) | Q(person__in=moved)).first():
            message = _("Licence %(number)s or its holder has been dealt with since, so this cannot be undone.")
            detail = message % {"number": used.number}
            return Condition("unused", label, False, detail=detail, mend_url=used.get_absolute_url())
    return Condition("unused", label, True)


def undo(licence_ids: Sequence[int], *, by: User) -> None:
    """Removes the licences and their holders. The history keeps what they were."""
    person_ids: set[int] = set()
    for start in range(0, len(licence_ids), ROWS_A_QUERY):
        licences = Licence.objects.visible_to(by).filter(pk__in=licence_ids[start : start + ROWS_A_QUERY])
        person_ids.update(licences.values_list("person", flat=True))
        for model in (RenewalReminder, LicenceCopy, Term):
            model.objects.filter(licence__in=licences).delete()
        licences.delete()
    ordered = sorted(person_ids)
    for start in range(0, len(ordered), ROWS_A_QUERY):
        Person.objects.filter(pk__in=ordered[start : start + ROWS_A_QUERY], licences=None).delete()


def _joined(earlier: dict[str, str], later: dict[str, str]) -> dict[str, str]:
    """The other columns of one person's several licences."""
    return {
        heading: " / ".join(dict.fromkeys(each[heading] for each in (earlier, later) if heading in each))
        for heading in earlier | later
    }


def _licence(judge: ListedJudge, person: Person) -> Licence:
    key = licence_key(judge.number)
    digits = re.match(r"[0-9]{1,9}(?![0-9])", key)
    return Licence(
        organisation=person.organisation,
        person=person,
        number=judge.number,
        number_key=key,
        serial=int(digits[0]) if digits else 0,
        issued_on=judge.issued_on,
        expires_on=judge.expires_on,
        ending=judge.status if judge.ended_on else "",
        ended_on=judge.ended_on,
        is_imported=True,
    )


def _create(rows: Sequence[Person | Licence | Term | LicenceCopy], by: User) -> None:
    for start in range(0, len(rows), ROWS_A_QUERY):
        bulk_create_with_history(rows[start : start + ROWS_A_QUERY], type(rows[0]), default_user=by)
