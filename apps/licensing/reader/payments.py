import hashlib
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from datetime import date
from functools import partial

from apps.licensing.keys import bank_name_key
from apps.licensing.reader.rows import Placed, read_day, typed_under
from apps.sheets.answers import NO_ANSWERS, Answers
from apps.sheets.headers import Field
from apps.sheets.meanings import Coded
from apps.sheets.numbers import parse_whole_number
from apps.sheets.problems import Problem, unreadable
from apps.sheets.reading import Reading, read_rows
from apps.sheets.tables import Row, Table
from apps.sheets.words import by_key, key, narrow
from odorcalc.text import text

FIELDS = (
    Field(
        "paid_on",
        text("取引日", "date"),
        ("入金日", "勘定日", "お取引日", "取引年月日", "取扱日", "振込日", "日付", "年月日", "paid on"),
        required=True,
    ),
    Field(
        "received",
        text("入金額", "received"),
        (
            "入金金額",
            "入金",
            "お預り金額",
            "お預かり金額",
            "預かり金額",
            "お預入れ",
            "受入金額",
            "振込金額",
            "deposit",
            "credit",
        ),
    ),
    Field(
        "withdrawn",
        text("出金額", "withdrawn"),
        ("出金金額", "出金", "お支払金額", "お支払い金額", "支払い金額", "お引出し", "払出金額", "withdrawal", "debit"),
    ),
    Field("amount", text("金額", "amount"), ("取引金額", "入出金額", "入出金", "yen")),
    Field("direction", text("入払区分", "direction"), ("入出金区分",)),
    Field(
        "payer",
        text("振込依頼人名", "payer"),
        ("振込依頼人", "依頼人名", "依頼人", "振込人名", "振込名義", "摘要内容", "詳細2", "name"),
    ),
    Field(
        "memo",
        text("摘要", "memo"),
        ("お取り扱い内容", "お取引内容", "取引内容", "入出金内容", "内容", "詳細1", "description"),
    ),
    Field(
        "reference", text("納付番号", "reference"), ("振込依頼人コード", "依頼人コード", "EDI情報", "payment reference")
    ),
    Field("bank_number", text("照会番号", "transaction number"), ("入出金明細ID", "明細番号", "取引番号")),
    Field("balance", text("残高", "balance"), ("差引残高", "取引後残高", "現在(貸付)高")),
)
DIRECTION = Coded(
    "direction",
    text("入払区分", "direction"),
    {"credit": text("入金", "money received"), "debit": text("出金", "money paid out")},
)
IS_RECEIVED = by_key({True: ["入金", "入", "1", "credit"], False: ["出金", "出", "支払", "2", "debit"]})
MOST_YEN = 999_999_999
NOT_OF_A_FIGURE = re.compile(r"\.00?$|[^0-9A-Z]")
LONGEST = 200


@dataclass(frozen=True, slots=True)
class ListedPayment(Placed):
    paid_on: date
    yen: int
    payer: str
    memo: str
    # Which of the day's transfers of this amount from this payer it is.
    occurrence: int
    extras: dict[str, str]
    # The transaction's number and the balance, as far as the statement gives them.
    bank_figures: dict[str, str]

    @property
    def identity(self) -> str:
        return f"{self.paid_on} ¥{self.yen:,}"

    @property
    def fingerprint(self) -> str:
        """The same in any statement that shows the transfer, whatever other columns that has."""
        parts = (self.paid_on, self.yen, bank_name_key(self.payer), self.occurrence)
        return hashlib.sha256(" ".join(map(str, parts)).encode()).hexdigest()


def read_payments(data: bytes, answers: Answers = NO_ANSWERS) -> Reading[ListedPayment]:
    return read_rows(data, FIELDS, partial(_payment, seen={}, alike=Counter()), _lacking, answers=answers)


def _lacking(table: Table) -> list[str]:
    wanted = {"received": ("received", "amount"), "payer": ("payer", "memo")}
    return [name for name, either in wanted.items() if not any(map(table.has, either))]


def _yen(typed: str, decimal_mark: str | None) -> int:
    """Yen have no fraction, so 18,000 has one meaning whatever parts the cells."""
    digits = re.sub(r"[¥￥\\円\s]", "", narrow(typed)).replace("▲", "-").replace("△", "-")
    if re.fullmatch(r"-?\d{1,3}(\.\d{3})+", digits):
        raise unreadable(
            typed,
            "は金額として読み取れません。18000 のように入力してください。",
            "is not clear as yen. Type it as 18000.",
        )
    amount = parse_whole_number(
        digits.replace(",", "") if re.fullmatch(r"-?\d{1,3}(,\d{3})+", digits) else digits, decimal_mark
    )
    if abs(amount) > MOST_YEN:
        raise unreadable(
            typed, "は大きすぎます。金額の列を確認してください。", "is too large. Check the column of amounts."
        )
    return amount


def _direction(typed: str) -> str:
    if key(typed) not in IS_RECEIVED:
        raise unreadable(typed, "は「入金」か「出金」にしてください。", "should be “credit” or “debit”.")
    return "credit" if IS_RECEIVED[key(typed)] else "debit"


def _received(row: Row) -> int:
    """Nought for money that went out, and for a line that only carries the balance forward."""
    name = "received" if row.table.has("received") else "amount"
    is_other = bool(row.read_number("withdrawn", _yen)) or "繰越" in row.text("memo") + row.text("payer")
    yen = row.read_number(name, _yen, required=not is_other) or 0
    if yen < 0 and name == "received":
        message = text(
            "入金の取消しは読み込めません。この行を除いて取り込み、該当する収納を画面で取り消してください。",
            "A cancelled deposit cannot be read. Leave this row out, and reverse its payment on the bill.",
        )
        row.fail(name, message)
    is_received = row.coded("direction", DIRECTION, _direction, required=row.table.has("direction")) != "debit"
    return max(yen, 0) if is_received else 0


def _payment(row: Row, seen: dict[object, int], alike: Counter[object]) -> ListedPayment | None:
    if not (yen := _received(row)):
        if not row.problems:
            skipped = text("入金ではないため、読み飛ばしました。", "Skipped, as it is not money received.")
            row.table.notes.append(Problem(skipped, row.sheet, row.number))
        return None
    paid_on = read_day(row, "paid_on", required=True)
    payer, memo, reference = (
        " ".join(unicodedata.normalize("NFKC", row.text(name)).split()) for name in ("payer", "memo", "reference")
    )
    payer, memo = (payer, f"{memo} {reference}".strip()) if payer else (memo, reference)
    if not payer:
        row.missing("payer" if row.table.has("payer") else "memo")
    transfer = (paid_on, yen, bank_name_key(payer))
    line = (transfer, key(row.text("bank_number")), key(row.text("balance")), key(reference))
    if line in seen:
        message = text(
            f"{seen[line]} 行目と同じ明細です。削除し、二重の入金なら 2 回目は画面で記録してください。",
            f"This is the same bank line as row {seen[line]}. Delete it, and record a second payment by hand.",
        )
        row.fail("paid_on", message)
    if paid_on is None or row.problems:
        return None
    seen[line] = row.number
    alike[transfer] += 1
    extras = row.extras() | typed_under(row, "bank_number") | row.own_words("direction", DIRECTION)
    return ListedPayment(
        row.sheet, row.number, paid_on, yen, payer[:LONGEST], memo[:LONGEST], alike[transfer], extras, _figures(row)
    )


def _figures(row: Row) -> dict[str, str]:
    """Without the signs, leading zeros and empty decimals in which one bank's formats differ."""
    typed = {name: narrow(row.text(name)).upper() for name in ("bank_number", "balance")}
    return {name: figure for name in typed if (figure := NOT_OF_A_FIGURE.sub("", typed[name]).lstrip("0"))}
