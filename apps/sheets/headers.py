"""Finds the rows that head a table, and which field each column holds."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from apps.sheets.answers import NO_ANSWERS, Answers
from apps.sheets.meanings import Glossary
from apps.sheets.problems import column_letters
from apps.sheets.units import known_unit
from apps.sheets.words import clean, is_nothing, key, narrow
from odorcalc.text import Text

SEARCHED_ROWS = 60
MOST_HEADER_ROWS = 4
LONGEST_HEADING = 200
_BRACKETED = re.compile(r"(?P<name>.*?)\s*[(\[【〔](?P<inside>.*)[)\]】〕][\s*※]*", re.DOTALL)
_DATA = re.compile(r"[<>-]?\s*\d[\d\s.,/:+TEe-]*(未満)?|[RHS令平昭]\D?\s*\d+[年./-]\d+[月./-]\d+.*|\d{4}年\d+月\d+日.*")
_NUMBERED = re.compile(r"(.+?)(\d)")


@dataclass(frozen=True)
class Field:
    """Something that a reader looks for. Where a file has several of its `names`, the earliest wins."""

    key: str
    label: Text
    names: tuple[str, ...] = ()
    required: bool = False
    # May be split over numbered columns (所在地１, 所在地２), which are joined.
    parts: bool = False
    # May be stated once above the table ("事業場名：…") instead of in a column.
    above: bool = False
    # Stated above one table, it holds for the sheet's later tables too.
    lasting: bool = False
    # What stands between the cells, where a person may give the field several columns.
    glue: str | None = None


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    # The unit, or whatever else the heading says in brackets or in a row of units.
    remark: str = ""
    # How many columns to its left have the same heading.
    namesakes: int = 0

    @property
    def name(self) -> str:
        """What tells it from the table's other columns."""
        if not self.heading:
            return f"({self.letters})"
        return f"{self.heading} #{self.namesakes + 1}" if self.namesakes else self.heading

    @property
    def letters(self) -> str:
        return column_letters(self.index)

    @property
    def unit(self) -> str | None:
        return known_unit(self.remark)


@dataclass
class Header:
    """Rows `start` up to `end`. A field has several columns when it is split in parts, or headed twice."""

    start: int
    end: int
    columns: dict[str, list[Column]] = field(default_factory=dict)
    others: list[Column] = field(default_factory=list)
    doubled: list[str] = field(default_factory=list)
    glue: dict[str, str] = field(default_factory=dict)


class Vocabulary:
    def __init__(self, fields: Sequence[Field], answers: Answers = NO_ANSWERS) -> None:
        self.fields = {each.key: each for each in fields}
        self.answers = answers
        self.glossary = Glossary(answers.values)
        self._chosen = {_chosen_key(name): to for name, to in answers.columns.items() if not to or to in self.fields}
        self.names: dict[str, tuple[str, int]] = {}
        for each in fields:
            for preference, name in enumerate((each.label["ja"], each.label["en"], *each.names)):
                self.names.setdefault(key(name), (each.key, preference))

    def find(self, heading: str) -> tuple[str, int, int] | None:
        """The field, how good a name this is for it, and the number of the part."""
        name, remark = split_heading(heading)
        # A logger names a channel by its path: 3.feed_28.SONICWS_MPH.
        for penalty, spelling in enumerate((heading, name, name.rpartition(".")[2])):
            if found := self.names.get(key(spelling)):
                # 住所(カナ) and 測定値(前回) are second to a plain heading.
                return found[0], found[1] + (1000 if penalty and remark and not known_unit(remark) else 0), 0
        numbered = _NUMBERED.fullmatch(key(name))
        if numbered and (found := self.names.get(numbered[1])) and self.fields[found[0]].parts:
            return found[0], found[1], int(numbered[2])
        return None

    def chosen(self, name: str) -> str | None:
        """The field that a person gave to the column of this name. Empty where they chose none."""
        return self._chosen.get(_chosen_key(name)) if self._chosen else None

    def count(self, row: Sequence[str]) -> int:
        cells = [clean(cell) for cell in row if 0 < len(cell) < 80]
        return len({self.chosen(cell) or (self.find(cell) or ("",))[0] for cell in cells} - {""})


def _chosen_key(name: str) -> str:
    return "".join(narrow(name).casefold().split())


def split_heading(heading: str) -> tuple[str, str]:
    """風速(m/s), 風速 m/s and wind_speed_m_s give a name and a unit."""
    words = narrow(heading).strip()
    if len(words) > LONGEST_HEADING:
        return words, ""
    bracketed = _BRACKETED.fullmatch(words)
    if bracketed and (
        (inside := re.sub(r"^(単位|unit)\s*:?", "", bracketed["inside"])).count(")") == inside.count("(")
    ):
        several = re.split(r"\)\s*\(", inside)
        return bracketed["name"], next((each for each in several if known_unit(each)), inside).strip()
    for gap in re.finditer(r"[\s_,/]+|(?<=[ぁ-ヿ一-鿿])(?=[a-zA-Zµμ℃㎎㎥])", words):
        unit = words[gap.end() :].replace("_", "/")
        if gap.start() and known_unit(unit):
            return words[: gap.start()], unit
    return words, ""


def find_header(rows: Sequence[Sequence[str]], vocabulary: Vocabulary, first: int = 0) -> Header | None:
    """The first header from row `first` on. Titles and "name: value" lines name fewer fields, and lose."""
    filled = list(islice((n for n in range(first, len(rows)) if any(map(clean, rows[n]))), SEARCHED_ROWS))
    header = _best_header([rows[n] for n in filled], vocabulary)
    return header and replace(header, start=filled[header.start], end=filled[header.end - 1] + 1)


def unknown_header(rows: Sequence[Sequence[str]], vocabulary: Vocabulary) -> Header | None:
    """Where no heading is known: the first of the fullest rows that hold no date or number."""
    labelled = islice((n for n, row in enumerate(rows) if any(row)), SEARCHED_ROWS)
    at = max((n for n in labelled if not holds_data(rows[n])), key=lambda n: len(set(rows[n]) - {""}), default=None)
    return None if at is None else _match(rows, at, at + 1, at, vocabulary)


def _best_header(rows: Sequence[Sequence[str]], vocabulary: Vocabulary) -> Header | None:
    counts = dict(enumerate(map(vocabulary.count, rows)))
    if not any(counts.values()):
        return None
    labelled = [n for n, count in counts.items() if count and not holds_data(rows[n])]
    # The first of several tables on a sheet need not be the widest.
    anchor = next((n for n in labelled if counts[n] >= 3 and _next_holds_data(rows, n)), None)
    if anchor is None:
        anchor = max(labelled or counts, key=lambda n: counts[n])
    spans = [
        (start, end)
        for start in range(max(0, anchor - 2), anchor + 1)
        for end in range(anchor + 1, min(len(rows), start + MOST_HEADER_ROWS) + 1)
        if all(n == anchor or not holds_data(rows[n]) for n in range(start, end))
    ]
    headers = [_match(rows, start, end, anchor, vocabulary) for start, end in spans]
    best = max(headers, key=lambda each: _merit(each, starts_with_a_name=bool(counts.get(each.start))))
    end = best.end
    while end < min(len(rows), best.start + MOST_HEADER_ROWS) and _continues_header(
        rows[end], rows[anchor], vocabulary
    ):
        end += 1
    return _match(rows, best.start, end, anchor, vocabulary)


def _merit(header: Header, *, starts_with_a_name: bool) -> tuple[int, ...]:
    """A further row belongs to the header when it names more fields, tells two apart, or gives units."""
    units = sum(bool(columns[0].unit) for columns in header.columns.values()) if starts_with_a_name else 0
    return len(header.columns), -len(header.doubled), units, header.start - header.end


def holds_data(row: Sequence[str]) -> bool:
    return any(_DATA.fullmatch(narrow(cell).strip()) for cell in row if cell)


def _next_holds_data(rows: Sequence[Sequence[str]], index: int) -> bool:
    return index + 1 < len(rows) and holds_data(rows[index + 1])


def _is_unit(label: str) -> bool:
    return not key(label) or bool(known_unit(label)) or bool(re.fullmatch(r"[(\[][^()]*[)\]]", narrow(label)))


def _continues_header(row: Sequence[str], anchor: Sequence[str], vocabulary: Vocabulary) -> bool:
    """A row of units, the lower half of merged headings, or the same headings in the other language."""
    labels = [label for cell in row if (label := clean(cell))]
    if not labels or holds_data(row):
        return False
    above = {clean(cell) for cell in anchor}
    plain = [
        label for label in labels if not _is_unit(label) and label not in above and key(label) not in {"単位", "unit"}
    ]
    if not plain:
        return any(known_unit(label) or label in above or not key(label) for label in labels)
    return vocabulary.count(plain) >= 2 and vocabulary.count(plain) * 2 > len(plain)


def _match(rows: Sequence[Sequence[str]], start: int, end: int, anchor: int, vocabulary: Vocabulary) -> Header:
    width = max(len(row) for row in rows[start:end])
    lines = [[clean(cell) for cell in row] + [""] * (width - len(row)) for row in rows[start:end]]
    # A merged heading that was saved as text stands over its first column only.
    if len(lines) > 1:
        upper, lower = lines[:2]
        for index in range(1, width):
            if not upper[index] and lower[index] and lower[index - 1] and not _is_unit(lower[index]):
                upper[index] = upper[index - 1]
    header = Header(start, end)
    claims: dict[str, list[tuple[tuple[int, int], int, Column]]] = defaultdict(list)
    headings: Counter[str] = Counter()
    for index in range(width):
        labels = list(dict.fromkeys(line[index] for line in lines if not is_nothing(line[index])))
        names = [label for n, label in enumerate(labels) if n == 0 or not _is_unit(label)]
        remarks = [split_heading(label)[1] if label in names else label.strip("()（）[]") for label in reversed(labels)]
        remark = next((each for each in remarks if known_unit(each)), next(iter(filter(None, remarks)), ""))
        heading = " ".join(" ".join(labels).split())
        column = Column(index, heading, remark, headings[heading])
        headings[heading] += 1
        if (chosen := vocabulary.chosen(column.name)) is not None:
            if not chosen:
                header.others.append(column)
                continue
            glue = vocabulary.fields[chosen].glue
            header.glue[chosen] = glue or ""
            claims[chosen].append(((-1, 0), 0 if glue is None else index, column))
            continue
        bare = [split_heading(name)[0] for name in names]
        spellings = [" ".join(bare) if len(bare) > 1 else "", " ".join(bare[-2:]) if len(bare) > 2 else ""]
        spellings += [*names[-1:], clean(rows[anchor][index]) if index < len(rows[anchor]) else ""]
        for rank, spelling in enumerate(spellings):
            if spelling and (found := vocabulary.find(spelling)):
                claims[found[0]].append(((rank == 3, found[1]), found[2], column))
                break
        else:
            header.others.append(column)
    for name, claimants in claims.items():
        best = min(rank for rank, _, _ in claimants)
        winners = sorted((claim for claim in claimants if claim[0] == best), key=lambda claim: claim[1])
        header.columns[name] = [column for _, _, column in winners]
        header.others += [column for rank, _, column in claimants if rank != best]
        if len({part for _, part, _ in winners}) < len(winners):
            header.doubled.append(name)
    header.others.sort(key=lambda column: column.index)
    return header
