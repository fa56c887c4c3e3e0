import re
import unicodedata
from dataclasses import dataclass
from datetime import date
from functools import partial

from apps.licensing.keys import licence_key
from apps.licensing.reader.rows import Placed, read_day, refuse_repeat, typed_under
from apps.sheets.answers import NO_ANSWERS, Answers
from apps.sheets.headers import Field
from apps.sheets.meanings import Coded
from apps.sheets.numbers import parse_code
from apps.sheets.problems import unreadable
from apps.sheets.reading import Reading, read_rows
from apps.sheets.tables import Row, Table
from apps.sheets.words import by_key, key
from odorcalc.text import text

FIELDS = (
    Field(
        "number",
        text("免状番号", "licence number"),
        ("免状の番号", "交付番号", "登録番号", "判定士番号", "license number", "licence no", "license no", "licence"),
        required=True,
    ),
    Field("name", text("氏名", "name"), ("名前", "漢字氏名", "full name"), parts=True),
    Field("family_name", text("姓", "family name"), ("surname", "last name")),
    Field("given_name", text("名", "given name"), ("first name",)),
    Field(
        "kana", text("フリガナ", "kana"), ("氏名カナ", "カナ氏名", "氏名フリガナ", "カナ", "よみがな", "name in kana")
    ),
    Field("born_on", text("生年月日", "date of birth"), ("誕生日", "born on", "born", "birthday"), required=True),
    Field(
        "first_issued_on",
        text("初回交付年月日", "first issued on"),
        ("初回交付日", "当初交付年月日", "新規交付年月日", "取得年月日", "登録年月日", "first issued"),
    ),
    Field(
        "issued_on",
        text("交付年月日", "issued on"),
        ("交付日", "免状交付年月日", "免状交付日", "発行日", "更新年月日", "issued", "date of issue", "issue date"),
    ),
    Field(
        "expires_on",
        text("有効期限", "valid until"),
        ("有効期間満了日", "有効期限日", "満了日", "満了年月日", "expires on", "expires", "expiry", "expiry date"),
        required=True,
    ),
    Field("status", text("状態", "status"), ("状況", "免状の状態", "失効事由", "state")),
    Field("ended_on", text("失効年月日", "ended on"), ("失効日", "ceased to hold on")),
    Field("revoked", text("取消年月日", "revoked on"), ("取消日", "取消し年月日")),
    Field("death", text("死亡年月日", "died on"), ("死亡日",)),
    Field("given_up", text("返納年月日", "returned on"), ("返納日",)),
    Field(
        "domicile",
        text("本籍地", "domicile"),
        ("本籍", "本籍地(都道府県)又は国籍", "prefecture of the family register, or nationality"),
    ),
    Field("postal_code", text("郵便番号", "postal code"), ("postcode", "zip")),
    Field("address", text("住所", "address"), ("現住所", "自宅住所", "home address"), parts=True),
    Field("phone", text("電話番号", "phone"), ("電話", "tel", "telephone")),
    Field("email", text("メールアドレス", "email"), ("メール", "email address", "mail")),
)
ENDINGS = ("revoked", "death", "given_up")
VALID = "valid"
STATUS = Coded(
    "status",
    text("状態", "status"),
    {
        VALID: text("有効", "valid"),
        "expired": text("期間満了", "expired"),
        "revoked": text("取消し", "revoked"),
        "death": text("死亡・失踪", "holder dead or missing"),
        "given_up": text("自主返納", "given up"),
    },
)
STATUSES = by_key(
    {
        VALID: ["有効", "更新期間中", "valid", "active", "due for renewal"],
        "expired": ["失効", "期限切れ", "期間満了", "満了", "expired", "lapsed"],
        "revoked": ["取消", "取消し", "取り消し", "revoked"],
        "death": ["死亡", "失踪", "死亡・失踪", "dead", "died", "deceased", "holder dead or missing"],
        "given_up": ["返納", "自主返納", "returned", "given up", "surrendered"],
    }
)
LONGEST = {"number": 30, "name": 60, "kana": 100, "domicile": 60, "postal_code": 10, "address": 200, "phone": 30}
_SPEAKS_OF_AN_ENDING = re.compile("取り?消|死亡|失踪|失そう|返納|revoked|deceased|died", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class ListedJudge(Placed):
    number: str
    name: str
    kana: str
    born_on: date
    # The earliest day that the file gives for this licence.
    issued_on: date
    expires_on: date
    # Empty, or expired, revoked, death or given_up.
    status: str
    ended_on: date | None
    domicile: str
    postal_code: str
    address: str
    phone: str
    email: str
    extras: dict[str, str]

    @property
    def identity(self) -> str:
        return self.number


def read_judges(data: bytes, answers: Answers = NO_ANSWERS) -> Reading[ListedJudge]:
    return read_rows(data, FIELDS, partial(_judge, seen={}), _lacking, answers=answers)


def _lacking(table: Table) -> list[str]:
    has_name = table.has("name") or (table.has("family_name") and table.has("given_name"))
    has_issue = table.has("issued_on") or table.has("first_issued_on")
    return [name for name, found in {"name": has_name, "issued_on": has_issue}.items() if not found]


def _number(typed: str) -> str:
    """A spreadsheet that takes it for a quantity writes 1201 as 1,201 or 1201.0."""
    number = unicodedata.normalize("NFKC", parse_code(typed)).removeprefix("第").removesuffix("号").strip()
    if whole := re.fullmatch(r"(\d{1,3}(?:[, ]\d{3})+|\d+)(?:\.00?)?", number):
        return re.sub("[, ]", "", whole[1])
    if re.fullmatch(r"[\d., ]+", number):
        raise unreadable(
            typed,
            "は免状番号として読み取れません。1201 のように入力してください。",
            "is not clear as a number. Type it as 1201.",
        )
    return number


def _status(typed: str) -> str:
    if key(typed) not in STATUSES:
        raise unreadable(
            typed,
            "の意味が分かりません。有効、失効、取消、死亡、返納のいずれかにしてください。",
            "is not a known status. Write valid, expired, revoked, died or returned.",
        )
    return STATUSES[key(typed)]


def _kana(typed: str) -> str:
    wide = " ".join(unicodedata.normalize("NFKC", typed).replace("-", "ー").split())
    if not re.fullmatch("[ぁ-ゖァ-ヺー・ ]+", wide):
        raise unreadable(typed, "はかなで入力してください。", "is not in kana. Write it in katakana or hiragana.")
    return wide


def _email(typed: str) -> str:
    plain = unicodedata.normalize("NFKC", typed)
    if not re.fullmatch(r"[\w.+'-]{1,64}@(?:[A-Za-z\d-]{1,40}\.){1,4}[A-Za-z]{2,20}", plain, re.ASCII):
        raise unreadable(
            typed,
            "はメールアドレスではありません。直すか空欄にしてください。",
            "is no email address. Correct or clear it.",
        )
    return plain


def _ending(row: Row, expires_on: date | None) -> tuple[str, date | None]:
    """A licence that had ended must never come in as valid."""
    said, ended_on = row.coded("status", STATUS, _status), read_day(row, "ended_on")
    status = "" if said is None or said == VALID else said
    days = {ending: day for ending in ENDINGS if (day := read_day(row, ending))}
    ending = status if status in ENDINGS else next(iter(days), "")
    if ending:
        if not (day := days.get(ending) or ended_on):
            row.missing(ending if row.table.has(ending) else "ended_on")
        return ending, day
    if row.has_fault("status"):
        return "", None
    hinted = not status and any(map(_SPEAKS_OF_AN_ENDING.search, row.extras().values()))
    if hinted or (ended_on and expires_on and ended_on < expires_on):
        message = text(
            "この免状は満了前に失効したようです。「状態」（取消、死亡、返納）と「失効年月日」を入力してください。",
            "This licence seems to have ended early. Give its “status” (revoked, died or returned) and “ended on”.",
        )
        row.fail("status", message)
    return status, None


def _judge(row: Row, seen: dict[object, int]) -> ListedJudge | None:
    parts = ["name"] if row.table.has("name") else ["family_name", "given_name"]
    words = {
        "number": row.read("number", _number, required=True),
        "name": " ".join(" ".join(row.read(part, str, required=True) or "" for part in parts).split()),
        "kana": row.read("kana", _kana),
        "email": row.read("email", _email),
        **{name: row.read(name, parse_code) for name in ("postal_code", "phone")},
        **{name: row.read(name, str) for name in ("domicile", "address")},
    }
    for name, most in LONGEST.items():
        if len(words[name] or "") > most:
            row.fail(name, text(f"{most} 文字以内にしてください。", f"Shorten this to {most} characters."))
    if number := words["number"]:
        refuse_repeat(row, "number", licence_key(number), seen)
    born_on, expires_on = (read_day(row, name, required=True) for name in ("born_on", "expires_on"))
    issued_on = read_day(row, "first_issued_on") or read_day(row, "issued_on", required=True)
    status, ended_on = _ending(row, expires_on)
    if not (born_on and issued_on and expires_on):
        return None
    if not born_on < issued_on <= min(expires_on, ended_on or expires_on):
        message = text(
            "日付の順序が合いません。生年月日、交付年月日、有効期限・失効年月日の順になるよう直してください。",
            "The dates are out of order. Birth comes first, then the issue, then expiry or any ending.",
        )
        row.fail("issued_on", message)
    latest_issue = typed_under(row, "issued_on") if row.text("first_issued_on") else {}
    return ListedJudge(
        row.sheet,
        row.number,
        born_on=born_on,
        issued_on=issued_on,
        expires_on=expires_on,
        status=status,
        ended_on=ended_on,
        extras=row.extras() | row.own_words("status", STATUS) | latest_issue,
        **{name: value or "" for name, value in words.items()},
    )
