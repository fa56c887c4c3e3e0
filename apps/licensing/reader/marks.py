from dataclasses import dataclass
from functools import partial

from apps.licensing.marking import SUBJECTS
from apps.licensing.reader.rows import Placed, refuse_repeat
from apps.sheets.answers import NO_ANSWERS, Answers
from apps.sheets.headers import Field
from apps.sheets.meanings import Coded
from apps.sheets.numbers import parse_whole_number
from apps.sheets.problems import unreadable
from apps.sheets.reading import Reading, read_rows
from apps.sheets.tables import Row
from apps.sheets.words import by_key, is_nothing, key
from odorcalc.text import text

OTHER_NAMES = {"practice": ("測定の実務", "測定実務", "臭気指数等の測定実務", "臭気指数等の測定の実務", "実務")}
FIELDS = (
    Field("seat", text("受験番号", "seat number"), ("座席番号", "seat", "seat no", "candidate number"), required=True),
    Field("name", text("氏名", "name"), ("受験者名", "受験者氏名", "full name")),
    *(Field(name, label, (name, *OTHER_NAMES.get(name, ())), required=True) for name, label in SUBJECTS.items()),
    Field("total", text("合計点", "total"), ("合計", "総得点", "総合点", "得点合計")),
    Field("attendance", text("出欠", "attendance"), ("出欠席",)),
)
ATTENDANCE = Coded(
    "attendance", text("出欠", "attendance"), {"present": text("出席", "present"), "absent": text("欠席", "absent")}
)
IS_ABSENT = by_key({True: ["欠席", "欠", "absent"], False: ["出席", "出", "present"]})


@dataclass(frozen=True, slots=True)
class ListedMarks(Placed):
    seat: int
    name: str
    is_absent: bool
    # In the order of `marking.SUBJECTS`.
    marks: list[int]
    extras: dict[str, str]

    @property
    def identity(self) -> str:
        return str(self.seat)


def read_marks(data: bytes, answers: Answers = NO_ANSWERS) -> Reading[ListedMarks]:
    return read_rows(data, FIELDS, partial(_marks, seen={}), answers=answers)


def _attendance(typed: str) -> str:
    if key(typed) not in IS_ABSENT:
        raise unreadable(typed, "は「出席」か「欠席」にしてください。", "should be “present” or “absent”.")
    return "absent" if IS_ABSENT[key(typed)] else "present"


def _mark(typed: str, decimal_mark: str | None) -> int:
    if (mark := parse_whole_number(typed.removesuffix("点"), decimal_mark)) < 0:
        raise unreadable(
            typed, "は負の数です。0 以上の得点を入力してください。", "is negative. Give a mark of 0 or more."
        )
    return mark


def _marks(row: Row, seen: dict[object, int]) -> ListedMarks | None:
    seat = row.read_number("seat", parse_whole_number, required=True)
    if seat is not None:
        refuse_repeat(row, "seat", seat, seen)
    marked = [name for name in SUBJECTS if not is_nothing(row.text(name)) and not IS_ABSENT.get(key(row.text(name)))]
    says_absent = any(IS_ABSENT.get(key(row.text(name))) for name in SUBJECTS)
    is_absent = row.coded("attendance", ATTENDANCE, _attendance) == "absent" or says_absent
    if row.has_fault("attendance"):
        return None
    if is_absent and marked:
        message = text(
            "欠席なのに得点があります。一部の科目だけ欠席したときは、その科目を 0 点にしてください。",
            "The candidate is absent, yet has a mark. For a subject that alone was missed, give 0.",
        )
        row.fail(marked[0], message)
    marks = [] if is_absent else [row.read_number(name, _mark, required=True) or 0 for name in SUBJECTS]
    total = None if is_absent or row.problems else row.read_number("total", _mark)
    if total is not None and total != sum(marks):
        message = text(
            f"各科目の和は {sum(marks)} で、合計点と合いません。得点を確認してください。",
            f"The subjects add up to {sum(marks)}, which is not this total. Check the marks.",
        )
        row.fail("total", message)
    if seat is None:
        return None
    extras = row.extras() | row.own_words("attendance", ATTENDANCE)
    return ListedMarks(row.sheet, row.number, seat, row.text("name"), is_absent, marks, extras)
