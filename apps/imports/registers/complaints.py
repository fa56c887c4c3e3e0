"""Old complaints. They get no case and no private link, so nothing is due and no mail is sent."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db.models import QuerySet
from django.db.models.functions import Length
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from apps.cases.models import Case
from apps.complaints import reader
from apps.complaints.models import Complainant, Complaint
from apps.complaints.selectors import desk_of
from apps.complaints.services.locks import lock_desk
from apps.complaints.services.privacy import last_expired_day
from apps.core import bigrams, numbering
from apps.core.models import Counter as SerialCounter
from apps.core.models import User
from apps.core.text import both, display
from apps.facilities.duplicates import name_key
from apps.facilities.models import Facility
from apps.imports import bulk
from apps.imports.codes import Decoder
from apps.imports.models import Import, ImportedComplaint, Line, Record, Status
from apps.imports.registers.base import Register, check_lengths, fingerprint, heading_of, longest
from apps.imports.registers.words import COMPLAINT_CODES, ENDINGS, Ending
from apps.sheets.dates import JST
from apps.sheets.tables import Row, Table

SERIES = "complaint"
TEXTS = {"number": "former_number", "address": "address", "description": "description", "source": "suspected_source"}
LONGEST = {name: longest(Complaint, field) for name, field in TEXTS.items()}
LONGEST |= {name: longest(Complainant, name) for name in Complainant.DETAILS}
OUTCOMES, SETTLEMENTS = frozenset(Case.Outcome.values), frozenset(Complaint.Settlement.values)
IN_THE_FUTURE = _("This is in the future. Check the date and the time.")
DIFFERS = _(
    "A complaint with this number and day was imported before, and is left as it is. "
    "Edit it by hand, or give this row another number if it is another complaint."
)


class ComplaintRegister(Register):
    FIELDS = reader.FIELDS
    CODES = COMPLAINT_CODES
    IS_PERSONAL = True

    def __init__(self, batch: Import) -> None:
        super().__init__(batch)
        self.now = timezone.now()
        self.today = timezone.localdate()
        self._alike: Counter[int] = Counter()
        self._numbered: set[int] = set()

    def lacking(self, table: Table) -> list[str]:
        return reader.lacking(table)

    def read(self, row: Row, decoder: Decoder) -> Record | None:
        listed = reader.read_complaint(row)
        if listed is None:
            return None
        received = _received_at(listed)
        day = received.astimezone(JST).date()
        texts = {name: getattr(listed, name) for name in TEXTS}
        person, extras = listed.complainant, listed.extras
        check_lengths(row, ((name, words, LONGEST[name]) for name, words in (texts | person).items()))
        self._check_days(row, listed, received, day)
        codes, unsaid = decoder.decode(listed.coded)
        if row.problems:
            return None
        extras |= {heading_of(row, name if row.table.has(name) else "ended_on"): listed.coded[name] for name in unsaid}
        if "email" in person and not _is_email(person["email"]):
            extras[heading_of(row, "email")] = person.pop("email")
        content = fingerprint(
            int(received.timestamp()),
            listed.lat,
            listed.lon,
            listed.address,
            listed.description,
            listed.source,
            person.get("name"),
        )
        if listed.number:
            if (numbered := fingerprint(content, listed.number)) in self._numbered:
                return None
            self._numbered.add(numbered)
        # Two neighbours may say the same on the same day, so rows that are alike are counted.
        self._alike[content] += 1
        if (is_open := Ending.OPEN in (codes.get("state"), codes.get("outcome"))) and listed.ended_on:
            extras[heading_of(row, "ended_on")] = row.text("ended_on")
        return {
            **texts,
            **self._place(listed),
            "received_at": received.isoformat(),
            "noticed_at": listed.noticed_at.isoformat(),
            "has_time": listed.has_time,
            "day": day.isoformat(),
            "ending": Ending.OPEN if is_open else _ending(codes, listed.ended_on),
            "ended_on": None if is_open else _iso(listed.ended_on),
            "first_visit_on": _iso(listed.first_visit_on),
            "codes": codes,
            "person": person,
            "extras": extras,
            "fingerprint": fingerprint(content, self._alike[content]),
            "number_print": fingerprint(listed.number, day) if listed.number else None,
        }

    def _check_days(self, row: Row, listed: reader.ListedComplaint, received: datetime, day: date) -> None:
        if received > self.now:
            row.fail("received_at" if listed.received_at else "noticed_at", both(IN_THE_FUTURE))
        elif listed.noticed_at > received:
            row.fail("noticed_at", both(_("It cannot have been noticed after it was received. Check the two times.")))
        for name, later in (("first_visit_on", listed.first_visit_on), ("ended_on", listed.ended_on)):
            if later and later > self.today:
                row.fail(name, both(IN_THE_FUTURE))
            elif later and later < day:
                row.fail(name, both(_("This is before the complaint was received. Check the two days.")))

    def _place(self, listed: reader.ListedComplaint) -> Record:
        lat, lon = listed.lat, listed.lon
        district, point = self.gazetteer.locate(listed.address) or ("", None)
        if lat is None or lon is None:
            lat, lon = point or (None, None)
        elif not district:
            district = self.gazetteer.district_near((lat, lon))
        return {"lat": lat, "lon": lon, "district": district}

    def recognise(self, lines: Sequence[Line]) -> None:
        records: list[Any] = [line.record for line in lines]
        earlier = ImportedComplaint.objects.exclude(batch=self.batch)
        by_content, by_number = (self._numbers_by(earlier, name, records) for name in ("fingerprint", "number_print"))
        exported = self._exported(records)
        for line, record in zip(lines, records, strict=True):
            known = by_content.get(record["fingerprint"]) or exported.get((record["number"], record["day"]))
            changed = None if known else by_number.get(record["number_print"])
            line.status = Status.KNOWN if known else Status.DIFFERS if changed else Status.NEW
            line.label = known or changed or ""
            line.remarks = [each for each in line.remarks if each[1] != self._differs]
            line.remarks += [("", self._differs)] if changed else []

    @cached_property
    def _differs(self) -> Any:
        return both(DIFFERS)

    def _numbers_by(self, earlier: QuerySet[Any], name: str, records: list[Record]) -> dict[int, str]:
        # The owner is tested here, lest the database walk its index instead of the hash's.
        found = earlier.filter(**{f"{name}__in": bulk.numbers({each[name] for each in records} - {None})})
        rows = found.order_by().values_list("organisation", name, "complaint__number")
        return {value: number for owner, value, number in rows if owner == self.organisation.pk}

    def _exported(self, records: list[Record]) -> dict[tuple[str, str], str]:
        """Our own export has a complaint's number and day, and nothing that anyone typed."""
        numbers = {each["number"] for each in records if not (each["description"] or each["person"])}
        own = Complaint.objects.filter(organisation=self.organisation, number__in=numbers).order_by()
        found = own.exclude(imported__batch=self.batch).values_list("number", "received_at")
        return {(number, at.astimezone(JST).date().isoformat()): number for number, at in found}

    def tallies(self, record: Record) -> Iterator[str]:
        if record["lat"] is None:
            yield "unplaced"
        if record["source"]:
            yield "linked" if self._facility(record) else "unlinked"
        if not record["ending"]:
            yield "unended"
        if record["ending"] == Ending.OPEN:
            yield "open"
        elif (record["ended_on"] or record["day"]) <= self._last_expired_day:
            yield "expired"

    @cached_property
    def _last_expired_day(self) -> str:
        years = desk_of(self.organisation).retention_years
        return last_expired_day(years).isoformat() if years else ""

    @cached_property
    def _facilities(self) -> dict[str, Facility]:
        """By name, where only one facility has that name."""
        named = defaultdict(set)
        for facility in Facility.objects.filter(organisation=self.organisation).only("name", "industry", "merged_into"):
            named[name_key(facility.name)].add(facility.current)
        return {name: each.pop() for name, each in named.items() if len(each) == 1}

    def _facility(self, record: Record) -> Facility | None:
        return self._facilities.get(name_key(record["source"])) if record["source"] and self._facilities else None

    def shown(self, record: Record) -> list[tuple[StrOrPromise, object]]:
        complaint, received = self._complaint(record, ""), datetime.fromisoformat(record["received_at"])
        return [
            (pgettext_lazy("in a file", "Number"), record["number"]),
            (_("Time received"), received.date() if received.time() == time() else received),
            (
                _("Where it smells"),
                record["address"] or ("" if record["lat"] is None else f"{record['lat']}, {record['lon']}"),
            ),
            (_("Smell"), complaint.get_smell_display()),
            (_("What was reported"), record["description"]),
            (
                _("The source"),
                record["source"] or ("source_kind" in record["codes"] and complaint.get_source_kind_display()) or "",
            ),
            (_("Outcome"), f"{ENDINGS.labels.get(record['ending'], '')} {display(_day(record['ended_on']))}".strip()),
        ]

    def lock(self) -> None:
        lock_desk(self.organisation)

    def insert(self, lines: Sequence[Line], by: User) -> None:
        records: list[Any] = [line.record for line in lines]
        numbers = numbering.next_numbers(
            self.organisation, SERIES, [date.fromisoformat(each["day"]) for each in records]
        )
        complaints = list(map(self._complaint, records, numbers))
        bulk.insert_with_history(complaints, by=by, mark=self.batch.history_mark)
        own = {"organisation_id": self.organisation.pk, "created_at": self.now}
        people, handlings = [], []
        for line, record, complaint in zip(lines, records, complaints, strict=True):
            line.label = complaint.number
            handlings.append(
                ImportedComplaint(
                    **own, **self._handling(record), complaint_id=complaint.pk, sheet=line.sheet, row=line.row or 0
                )
            )
            if record["person"]:
                people.append(person := Complainant(**own, **record["person"], complaint_id=complaint.pk))
                person.fill_search_keys()
        bulk.insert(people)
        bulk.insert(handlings)

    def _complaint(self, record: Record, number: str) -> Complaint:
        codes, ending = record["codes"], record["ending"] or self.batch.unended
        received, ended_on = datetime.fromisoformat(record["received_at"]), _day(record["ended_on"])
        complaint = Complaint(
            organisation_id=self.organisation.pk,
            created_at=self.now,
            updated_at=self.now,
            number=number,
            **{field: record[name] for name, field in TEXTS.items()},
            **{name: record[name] for name in ("lat", "lon", "district", "has_time", "extras")},
            received_at=received,
            noticed_at=datetime.fromisoformat(record["noticed_at"]),
            channel=codes.get("channel", "other"),
            smell=codes.get("smell", ""),
            frequency=codes.get("frequency", ""),
            intensity=int(codes["intensity"]) if "intensity" in codes else None,
            source_kind=codes.get("source_kind") or self._implied_source(record),
            was_in_regulated_area=codes["regulated"] == "inside" if "regulated" in codes else None,
        )
        if ending != Ending.OPEN:
            complaint.settlement = ending if ending in SETTLEMENTS else Complaint.Settlement.EARLIER.value
            complaint.settled_at = max(received, datetime.combine(ended_on, time(), JST)) if ended_on else received
        complaint.fill_search_keys()
        return complaint

    def _implied_source(self, record: Record) -> str:
        is_business = self._facility(record) or record["codes"].get("industry", "other") != "other"
        return (Case.Source.BUSINESS if is_business else Case.Source.UNKNOWN).value

    def _handling(self, record: Record) -> dict[str, Any]:
        codes, facility = record["codes"], self._facility(record)
        return {
            "batch_id": self.batch.pk,
            "fingerprint": record["fingerprint"],
            "number_print": record["number_print"],
            "facility_id": facility and facility.pk,
            "industry": codes.get("industry") or (facility.industry if facility else ""),
            "is_repeat": codes.get("is_repeat") == "repeat",
            "first_visit_on": _day(record["first_visit_on"]),
            "ended_on": _day(record["ended_on"]),
            "outcome": record["ending"] if record["ending"] in OUTCOMES else "",
            **{name: int(codes.get(name, 0)) for name in ImportedComplaint.COUNTS},
        }

    def records(self) -> QuerySet[Complaint]:
        return Complaint.objects.filter(pk__in=self.batch.complaints.values("complaint"))

    def in_use(self) -> QuerySet[Complaint]:
        return self.records().filter(self.changed_or_referred_to(self.records(), [Complainant, ImportedComplaint]))

    def remove(self) -> None:
        bulk.remove(Complainant.objects.filter(complaint__in=self.records()))
        bulk.remove(self.records())
        bulk.remove(self.batch.complaints.all())
        bigrams.purge(Complaint)
        # Numbers after the last one left are free again, so that a second attempt starts where the first did.
        left = Complaint.objects.filter(organisation=self.organisation).order_by(Length("number").desc(), "-number")
        for counter in SerialCounter.objects.filter(organisation=self.organisation, series=SERIES):
            last = left.filter(number__startswith=f"{counter.fiscal_year}-").values_list("number", flat=True).first()
            counter.last = int(last.partition("-")[2]) if last else 0
            counter.save(update_fields=["last"])


def _received_at(listed: reader.ListedComplaint) -> datetime:
    """A bare day of receipt takes the time noticed on that day, which it cannot precede."""
    received, noticed = listed.received_at or listed.noticed_at, listed.noticed_at
    return noticed if received.time() == time() and received.date() == noticed.date() else received


def _ending(codes: dict[str, str], ended_on: date | None) -> str:
    """The most telling of the state and the outcome. Empty where the row does not say that it ended."""
    said = [code for name in ("outcome", "state") if (code := codes.get(name))]
    said.sort(key=lambda code: (code not in SETTLEMENTS, code == Ending.FINISHED))
    return said[0] if said else Ending.FINISHED if ended_on else ""


def _is_email(words: str) -> bool:
    try:
        validate_email(words)
    except ValidationError:
        return False
    return True


def _iso(day: date | None) -> str | None:
    return day.isoformat() if day else None


def _day(iso: str | None) -> date | None:
    return date.fromisoformat(iso) if iso else None
