import hashlib
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

from django.db.models import Model, Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core.dependents import referred_to
from apps.core.models import User
from apps.core.text import both
from apps.imports.codes import Codes, Decoder
from apps.imports.models import Import, Line, Record
from apps.imports.places import Gazetteer
from apps.sheets.headers import Field
from apps.sheets.tables import Row, Table


class Register(ABC):
    """One kind of record, as one import reads, recognises, stores and removes it."""

    FIELDS: ClassVar[Sequence[Field]]
    CODES: ClassVar[Mapping[str, Codes]]
    # A file of residents' details is removed once it has been used, as an erasure could not reach into it.
    IS_PERSONAL: ClassVar[bool] = False

    def __init__(self, batch: Import) -> None:
        self.batch, self.organisation = batch, batch.organisation

    @cached_property
    def gazetteer(self) -> Gazetteer:
        return Gazetteer(self.organisation)

    @abstractmethod
    def lacking(self, table: Table) -> list[str]: ...

    @abstractmethod
    def read(self, row: Row, decoder: Decoder) -> Record | None:
        """Called for each row in the file's order. None where an earlier row says the same. Problems go to the row."""

    @abstractmethod
    def recognise(self, lines: Sequence[Line]) -> None:
        """Sets each line's status by what is stored now."""

    @abstractmethod
    def tallies(self, record: Record) -> Iterable[str]:
        """What a person should know of a new record before importing it."""

    @abstractmethod
    def shown(self, record: Record) -> list[tuple[StrOrPromise, object]]:
        """The preview's columns."""

    @abstractmethod
    def lock(self) -> None:
        """Holds the register until the transaction ends."""

    @abstractmethod
    def insert(self, lines: Sequence[Line], by: User) -> None:
        """Stores the records, and labels their lines."""

    @abstractmethod
    def records(self) -> QuerySet[Any]:
        """Those that this import stored."""

    @abstractmethod
    def in_use(self) -> QuerySet[Any]:
        """Those of them that were changed, or that something else refers to."""

    @abstractmethod
    def remove(self) -> None: ...

    def changed_or_referred_to(self, rows: QuerySet[Any], own: Sequence[type[Model]]) -> Q:
        later = rows.model.history.filter(id__in=rows).exclude(history_change_reason=self.batch.history_mark)
        uses = [later.values("id"), *(ids for ids in referred_to(rows) if ids.model not in own)]
        return Q(*(Q(pk__in=ids) for ids in uses), _connector=Q.OR)


def fingerprint(*parts: object) -> int:
    """Stored, so it must never change."""
    words = "\0".join("" if part is None else str(part) for part in parts)
    return int.from_bytes(hashlib.blake2b(words.encode(), digest_size=8).digest(), signed=True)


def heading_of(row: Row, name: str) -> str:
    column = row.table.column(name)
    return column.name if column else name


def check_lengths(row: Row, texts: Iterable[tuple[str, str, int]]) -> None:
    """Each is a field, its text, and the most characters that it may have."""
    for name, words, longest in texts:
        if len(words) > longest:
            message = _(
                "This has %(length)s characters, and %(longest)s is the most. Shorten it, or move some to a new column."
            )
            row.fail(name, both(message, length=len(words), longest=longest))


def longest(model: type[Model], name: str) -> int:
    return getattr(model._meta.get_field(name), "max_length")  # noqa: B009
