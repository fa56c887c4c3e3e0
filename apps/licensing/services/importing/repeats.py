"""Which of a statement's rows are bank lines on record, where one payer may send one amount twice in a day."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from apps.licensing.keys import bank_name_key, references_in
from apps.licensing.models import BankLine
from apps.licensing.reader.payments import ListedPayment

Transfer = BankLine | ListedPayment


@dataclass
class Repeats:
    """Rows by their sheet and number."""

    # Each is a line on record, and has True where the bank's own figures prove it.
    known: dict[tuple[str, int], bool] = field(default_factory=dict)
    # Each is like a line on record that no row accounts for, but the two disagree.
    doubtful: set[tuple[str, int]] = field(default_factory=set)
    # Each is a further transfer, numbered after those on record.
    further: dict[tuple[str, int], ListedPayment] = field(default_factory=dict)


def find(rows: Sequence[ListedPayment], lines: Iterable[BankLine]) -> Repeats:
    """A line accounts for one row at most, so a day's second transfer is never taken for its first."""
    alike: dict[object, tuple[list[ListedPayment], list[BankLine]]] = defaultdict(lambda: ([], []))
    for row in rows:
        alike[_transfer(row)][0].append(row)
    for line in lines:
        alike[_transfer(line)][1].append(line)
    found = Repeats()
    for listed, recorded in alike.values():
        if listed and recorded:
            _pair(listed, recorded, found)
    return found


def _pair(rows: list[ListedPayment], lines: list[BankLine], found: Repeats) -> None:
    left = {line.pk for line in lines}
    pairs = [(agreed, row, line) for row in rows for line in lines if (agreed := _agreed(row, line)) is not None]
    for agreed, row, line in sorted(pairs, key=lambda pair: -len(pair[0])):
        if line.pk in left and (row.sheet, row.row) not in found.known:
            left.remove(line.pk)
            # One bill may be paid twice, so its reference proves nothing.
            found.known[row.sheet, row.row] = bool(agreed - {"reference"})
    taken = {line.fingerprint for line in lines}
    free = (number for number in count(1) if replace(rows[0], occurrence=number).fingerprint not in taken)
    for row in rows:
        if (place := (row.sheet, row.row)) in found.known:
            continue
        if left:
            found.doubtful.add(place)
        else:
            found.further[place] = replace(row, occurrence=next(free))


def _transfer(each: Transfer) -> object:
    return each.paid_on, each.yen, bank_name_key(each.payer)


def _agreed(row: ListedPayment, line: BankLine) -> set[str] | None:
    """The figures that both give, or None if they differ in one."""
    ours, theirs = (each.bank_figures | {"reference": references_in(each.memo)} for each in (row, line))
    shared = {name for name in ours if ours[name] and theirs.get(name)}
    return shared if all(ours[name] == theirs[name] for name in shared) else None
