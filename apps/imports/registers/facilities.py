"""A list of facilities, with their operators. A facility that is on record is never changed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core.models import Organisation, User
from apps.core.search import search_key
from apps.core.text import both
from apps.facilities import reader
from apps.facilities.duplicates import NEAR_M, address_key, name_key
from apps.facilities.models import Facility, Operation, Operator
from apps.facilities.site import distance_m
from apps.imports import bulk
from apps.imports.codes import Decoder
from apps.imports.models import Import, ImportedFacility, Line, Record, Status
from apps.imports.registers.base import Register, check_lengths, fingerprint, heading_of, longest
from apps.imports.registers.words import FACILITY_CODES
from apps.sheets.tables import Row, Table

STORED_FIELDS = ("name", "address", "lat", "lon", "industry", "jsic", "notes")
SHORT_FORMS = {"(株)": "株式会社", "(有)": "有限会社", "(同)": "合同会社", "(資)": "合資会社"}


class FacilityRegister(Register):
    FIELDS = reader.FIELDS
    CODES = FACILITY_CODES

    def __init__(self, batch: Import) -> None:
        super().__init__(batch)
        self._seen: set[int] = set()

    def lacking(self, table: Table) -> list[str]:
        return reader.lacking(table)

    def read(self, row: Row, decoder: Decoder) -> Record | None:
        listed = reader.read_facility(row)
        address = listed.address or ""
        codes, unsaid = decoder.decode({"industry": listed.industry, "jsic": listed.jsic})
        kept = {heading_of(row, name): words for name in ("code", "phone", *unsaid) if (words := row.text(name))}
        notes = "\n".join(f"{heading}: {words}" for heading, words in (kept | listed.extras).items())
        texts = {"name": listed.name, "address": address}
        check_lengths(row, [*((name, words, longest(Facility, name)) for name, words in texts.items())])
        check_lengths(row, [("operator", listed.operator, longest(Operator, "name"))])
        if len(notes) > (most := longest(Facility, "notes")):
            message = _("The other columns of this row hold more than %(longest)s characters. Shorten them.")
            row.fail("", both(message, longest=most))
        own = fingerprint(name_key(listed.name), address_key(address) or (listed.lat, listed.lon))
        if row.problems or own in self._seen:
            return None
        self._seen.add(own)
        lat, lon = listed.lat, listed.lon
        if lat is None and (found := self.gazetteer.locate(address)):
            lat, lon = found[1]
        return {
            **texts,
            "lat": lat,
            "lon": lon,
            "is_rough": listed.lat is None and lat is not None,
            "industry": codes.get("industry", ""),
            "jsic": codes.get("jsic", ""),
            "notes": notes,
            "operator": listed.operator,
            "fingerprint": own,
        }

    def recognise(self, lines: Sequence[Line]) -> None:
        named: dict[str, list[Facility]] = defaultdict(list)
        others = Facility.objects.filter(organisation=self.organisation).exclude(pk__in=self.records())
        for facility in others.only("name", "address", "lat", "lon"):
            named[name_key(facility.name)].append(facility)
        earlier = ImportedFacility.objects.filter(organisation=self.organisation).exclude(batch=self.batch)
        imported = dict(earlier.values_list("fingerprint", "facility__name"))
        for line in lines:
            record: Any = line.record
            alike = (each.name for each in named.get(name_key(record["name"]), ()) if _is_same_site(each, record))
            line.label = imported.get(record["fingerprint"]) or next(alike, "")
            line.status = Status.KNOWN if line.label else Status.NEW

    def tallies(self, record: Record) -> Iterator[str]:
        if record["lat"] is None:
            yield "unplaced"
        elif record["is_rough"]:
            yield "rough"

    def shown(self, record: Record) -> list[tuple[StrOrPromise, object]]:
        return [
            (_("Facility"), record["name"]),
            (_("Operator"), record["operator"]),
            (_("Address"), record["address"]),
            (_("Industry"), FACILITY_CODES["industry"].labels.get(record["industry"], "")),
            (_("Latitude"), record["lat"]),
            (_("Longitude"), record["lon"]),
        ]

    def lock(self) -> None:
        Organisation.objects.select_for_update(no_key=True).get(pk=self.organisation.pk)

    @cached_property
    def _own(self) -> dict[str, Any]:
        return {"organisation_id": self.organisation.pk, "created_at": timezone.now()}

    def insert(self, lines: Sequence[Line], by: User) -> None:
        records: list[Any] = [line.record for line in lines]
        tracked = {**self._own, "updated_at": self._own["created_at"]}
        facilities = [Facility(**tracked, **{name: each[name] for name in STORED_FIELDS}) for each in records]
        operators = {_operator_key(each.name): each for each in Operator.objects.filter(organisation=self.organisation)}
        for name in filter(None, (each["operator"] for each in records)):
            operators.setdefault(_operator_key(name), Operator(**tracked, name=name))
        new_operators = [each for each in operators.values() if each.pk is None]
        for rows in (facilities, new_operators):
            for row in rows:
                row.fill_search_keys()
            bulk.insert_with_history(rows, by=by, mark=self.batch.history_mark)
        operations, origins = [], []
        for line, record, facility in zip(lines, records, facilities, strict=True):
            line.label = facility.name
            origin = {"sheet": line.sheet, "row": line.row, "fingerprint": record["fingerprint"]}
            origins.append(ImportedFacility(**self._own, **origin, batch=self.batch, facility=facility))
            if record["operator"]:
                operations.append(
                    Operation(**tracked, facility=facility, operator=operators[_operator_key(record["operator"])])
                )
        bulk.insert_with_history(operations, by=by, mark=self.batch.history_mark)
        bulk.insert(origins)

    def records(self) -> QuerySet[Facility]:
        return Facility.objects.filter(pk__in=self.batch.facilities.values("facility"))

    def in_use(self) -> QuerySet[Facility]:
        mark, records = self.batch.history_mark, self.records()
        operated = Operation.history.filter(facility__in=records).exclude(history_change_reason=mark)
        used = self.changed_or_referred_to(records, [Operation, ImportedFacility])
        operations = Operation.objects.filter(facility__in=records)
        relied_on = operations.filter(self.changed_or_referred_to(operations, []))
        return records.filter(used | Q(pk__in=operated.values("facility")) | Q(pk__in=relied_on.values("facility")))

    def remove(self) -> None:
        bulk.remove(Operation.objects.filter(facility__in=self.records()))
        bulk.remove(self.records())
        bulk.remove(self.batch.facilities.all())
        # An operator that has since been edited, or given another facility, stays.
        made = Operator.history.filter(organisation=self.organisation, history_change_reason=self.batch.history_mark)
        operators = Operator.objects.filter(pk__in=made.values("id"))
        bulk.remove(operators.exclude(self.changed_or_referred_to(operators, [])))


def _operator_key(name: str) -> str:
    """(株)東 is 株式会社東, but not 有限会社東."""
    key = search_key(name)
    for short, full in SHORT_FORMS.items():
        key = key.replace(short, full)
    return key


def _is_same_site(facility: Facility, record: Record) -> bool:
    """Of two that have one name. One address may leave out the municipality."""
    if facility.address and record["address"]:
        shorter, longer = sorted(map(address_key, (facility.address, record["address"])), key=len)
        if longer.endswith(shorter):
            return True
    elif facility.point is None or record["lat"] is None or record["is_rough"]:
        return True
    is_exact = record["lat"] is not None and not record["is_rough"]
    return bool(is_exact and facility.point and distance_m(facility.point, (record["lat"], record["lon"])) <= NEAR_M)
