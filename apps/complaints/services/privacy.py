"""Retention and erasure. Both keep what the yearly returns count, and reach every earlier version."""

from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.areas.selectors import applied_at
from apps.cases import services as cases
from apps.cases.models import Case, Entry
from apps.cases.selectors import family_ids
from apps.cases.services.retention import masking
from apps.complaints.models import (
    Addition,
    AnonymisedCase,
    Complainant,
    Complaint,
    Desk,
    Open311Request,
    PrivateLink,
    Reply,
)
from apps.complaints.selectors import contact_of
from apps.complaints.selectors.people import find_people, spellings
from apps.complaints.services.locks import lock
from apps.complaints.services.viewing import IN_A_SEARCH, log_viewing
from apps.core import attachments, audit, bigrams, mail
from apps.core.models import Organisation, User
from apps.core.roles import Permission
from apps.core.search import search_key
from apps.core.text import both
from apps.letters import services as letters
from odorcalc.periods import ONE_DAY, last_day

FREE_TEXTS = (*Complaint.PRIVATE_TEXTS, "resident_message")


def anonymise(complaint: Complaint, by: User | None) -> None:
    if lock(complaint, by=by).anonymised_at:
        return
    remove_correspondence(complaint, by)
    lat, lon = complaint.rough_point or (None, None)
    blank = dict.fromkeys([*FREE_TEXTS, "private_search_text", "submission_key"], "")
    cleared: dict[str, object] = {**blank, "extras": {}, "health_effects": [], "lat": lat, "lon": lon}
    Complaint.history.filter(id=complaint.pk).update(**cleared)
    if complaint.point and complaint.was_in_regulated_area is None:
        applied = applied_at(complaint.organisation, complaint.point, timezone.localdate(complaint.received_at))
        cleared["was_in_regulated_area"] = applied.is_regulated
    now = timezone.now()
    Complaint.objects.filter(pk=complaint.pk).update(**cleared, anonymised_at=now, updated_at=now)
    complaint.refresh_from_db()
    summary = both(_("The complainant's details in complaint %(number)s"), number=complaint.number)
    audit.record(audit.Action.ERASED, complaint, summary, by=by)


def remove_correspondence(complaint: Complaint, by: User | None) -> None:
    if (contact := contact_of(complaint)) and contact.email:
        mail.discard_unsent(complaint.organisation, contact.email)
    Complainant.objects.filter(complaint=complaint).delete()
    PrivateLink.objects.filter(complaint=complaint).delete()
    Open311Request.objects.filter(complaint=complaint).update(sent={})
    complaint.additions.update(body="", submission_key="")
    complaint.additions.filter(read_at=None).update(read_at=timezone.now())
    for enclosure in complaint.enclosures.select_related("attachment"):
        attachments.remove(enclosure.attachment, by=by)
        enclosure.delete()
    for reply in complaint.replies.select_related("letter"):
        letters.erase(reply.letter, by=by)
    for replies in (complaint.replies.all(), Reply.history.filter(complaint_id=complaint.pk)):
        replies.update(findings="", outlook="")


def mask_in(complaint: Complaint, words: Collection[str]) -> None:
    """Takes one person out of a neighbour's complaint."""
    mask = masking(words)
    for rows in (Complaint.objects.filter(pk=complaint.pk), Complaint.history.filter(id=complaint.pk)):
        for row in rows.values("pk", "extras", *FREE_TEXTS):
            texts = {name: mask(row[name]) for name in FREE_TEXTS}
            key = search_key(*(texts[name] for name in Complaint.PRIVATE_TEXTS))
            extras = {name: mask(each) if isinstance(each, str) else each for name, each in row["extras"].items()}
            rows.filter(pk=row["pk"]).update(**texts, extras=extras, private_search_text=key)
    for addition in complaint.additions.exclude(body=""):
        Addition.objects.filter(pk=addition.pk).update(body=mask(addition.body))
    for request in Open311Request.objects.filter(complaint=complaint):
        request.sent = {name: mask(value) if isinstance(value, str) else value for name, value in request.sent.items()}
        request.save()


def find_for_erasure(typed: str, *, by: User) -> list[Complainant]:
    """An administrator must know the whole name, number or address, and so cannot browse."""
    by.require(Permission.SET_UP_CASEWORK)
    named = find_people(by, typed, whole=True)
    # The same person may have given only a number another time.
    reachable = {detail for person in named for detail in (person.phone, person.email) if detail}
    people = list(find_people(by, typed, *reachable, whole=True))
    for person in people:
        log_viewing(person.complaint, by, IN_A_SEARCH)
    return people


@transaction.atomic
def erase_person(complaints: Collection[Complaint], *, by: User) -> None:
    """Anonymises the person's complaints, and masks their details in every case that ever held one."""
    by.require(Permission.SET_UP_CASEWORK)
    words = spellings(contact_of(lock(complaint, by=by)) for complaint in complaints)
    versions = Complaint.history.filter(id__in=[complaint.pk for complaint in complaints])
    held_by = Case.objects.filter(pk__in=versions.values("case_id"))
    related = Case.objects.filter(pk__in={pk for case in held_by for pk in family_ids(case.current)})
    for complaint in complaints:
        anonymise(complaint, by)
    for case in related:
        cases.redact(case, words)
    mentions = Q(*(("private_search_text__contains", search_key(word)) for word in words), _connector=Q.OR)
    for other in Complaint.objects.visible_to(by).filter(Q(case__in=related) | mentions, anonymised_at=None):
        mask_in(other, words)
    bigrams.purge(Complaint, Case, Entry)


def last_expired_day(years: int) -> date:
    """The latest day of ending whose retention period has run out. The period starts on the day after."""
    today = timezone.localdate()
    day = date(today.year - years, today.month, 1) + ONE_DAY * today.day
    while last_day(day, years, "years") >= today:
        day -= ONE_DAY
    return day


def expired_cases(organisation: Organisation, years: int) -> QuerySet[Case]:
    done = AnonymisedCase.objects.filter(case=OuterRef("pk"), created_at__gte=OuterRef("ended_at"))
    ended = Case.objects.filter(organisation=organisation, state__in=[Case.State.CLOSED, Case.State.TRANSFERRED])
    return ended.filter(~Exists(done), ended_on__lte=last_expired_day(years))


def expired_complaints(organisation: Organisation, years: int) -> QuerySet[Complaint]:
    """Those that ended with no case."""
    caseless = Complaint.objects.filter(organisation=organisation, case=None, anonymised_at=None)
    return caseless.filter(settled_at__date__lte=last_expired_day(years))


@transaction.atomic
def anonymise_case(case: Case, years: int) -> None:
    # It may have been reopened since it was listed.
    if not expired_cases(case.organisation, years).select_for_update().filter(pk=case.pk).exists():
        return
    family = family_ids(case)
    complaints = list(Complaint.objects.filter(case__in=family).select_related("complainant"))
    words = spellings(map(contact_of, complaints))
    for complaint in complaints:
        anonymise(complaint, None)
    for member in Case.objects.filter(pk__in=family):
        cases.remove_free_text(member, words, by=None)
    AnonymisedCase.objects.create(organisation=case.organisation, case=case)
    cases.write(case, both(_("The retention period ended, and residents' details were removed")), by=None)


def apply_retention() -> None:
    for desk in Desk.objects.select_related("organisation"):
        if not desk.retention_years:
            continue
        for case in expired_cases(desk.organisation, desk.retention_years):
            anonymise_case(case, desk.retention_years)
        for complaint in expired_complaints(desk.organisation, desk.retention_years):
            with transaction.atomic():
                if lock(complaint, by=None).case_id is None:
                    anonymise(complaint, None)
    bigrams.purge(Complaint, Case, Entry)
