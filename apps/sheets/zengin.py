"""Banks' fixed-width Zengin files, 振込入金通知 (01) and 入出金取引明細 (03), as a statement with a row a record."""

import re
from dataclasses import dataclass
from datetime import datetime

from apps.sheets.dates import JST
from apps.sheets.grid import Grid
from apps.sheets.limits import check_table_size
from odorcalc.refusal import Refusal
from odorcalc.text import text

RECORD_BYTES = 200
HEADINGS = (
    *("勘定日", "入金額", "出金額", "振込依頼人名", "摘要"),
    *("振込依頼人コード", "照会番号", "仕向銀行名", "仕向店名"),
)
# A header record of a statement or a balance, of an order to pay or collect, or of either in EBCDIC.
_START = re.compile(
    rb"(?:\xef\xbb\xbf)?1(?:0[134]\d{18}|(?:11|12|21|71|72|91)[01]\d{10}[^,;\t\r\n]{40}\d{4})|\xf1[\xf0-\xf9]{13}"
)
_HEADER, _DATA, _TRAILER, _END = b"1", b"2", b"8", b"9"
_NOTICE, _STATEMENT = b"010", b"030"
# Ordinary, current and savings. A time deposit's records have another layout.
_ACCOUNT_KINDS = (b"1", b"2", b"4")
_CORRECTION = b"19"
_YEAR_BEFORE_REIWA = 2018


@dataclass(frozen=True)
class _Transfer:
    yen: int
    is_received: bool
    # It takes back an earlier deposit or withdrawal.
    is_reversal: bool
    cells: list[str]


def is_zengin(data: bytes) -> bool:
    return bool(_START.match(data))


def read_zengin(data: bytes) -> Grid:
    """Each account's trailer must agree with its transfers, so a file that is cut short or shifted is refused."""
    records = _records(data)
    rows: list[list[str]] = []
    kind, transfers = b"", list[_Transfer]()
    for number, record in enumerate(records, 1):
        rows.append([])
        try:
            if len(record) != RECORD_BYTES:
                raise ValueError
            if record.startswith(_HEADER) and not kind:
                kind, transfers = _kind_of(record), []
            elif record.startswith(_DATA) and kind:
                transfers.append(_noticed(record) if kind == _NOTICE else _stated(record))
                rows[-1] = transfers[-1].cells
            elif record.startswith(_TRAILER) and kind and _adds_up(record, kind, transfers):
                kind = b""
            elif kind or not record.startswith(_END):
                raise ValueError
        except Refusal:
            raise
        except ValueError:
            raise _damaged(number) from None
    if kind:
        raise _damaged(len(records))
    note = text(
        "全銀フォーマットとして読み取りました。行番号はレコードの番号です。",
        "Read as a Zengin file. A row's number is its record's.",
    )
    return Grid("", [list(HEADINGS), *rows[1:]], notes=[note])


def _records(data: bytes) -> list[bytes]:
    """An editor may have saved it as UTF-8, or trimmed its lines."""
    try:
        data = data.decode("utf-8-sig").encode("cp932", "replace")
    except UnicodeDecodeError:
        data = data.removeprefix(b"\xef\xbb\xbf")
    data = data.rstrip(b"\x1a\r\n")
    _kind_of(data)
    check_table_size(max(data.count(b"\n"), data.count(b"\r"), len(data) // RECORD_BYTES), 0)
    lines = data.splitlines()
    if len(lines) == 1:
        lines = [data[start : start + RECORD_BYTES] for start in range(0, len(data), RECORD_BYTES)]
    return [line.ljust(RECORD_BYTES) for line in lines]


def _kind_of(header: bytes) -> bytes:
    kind = header[1:4]
    if kind == _NOTICE or (kind == _STATEMENT and header[62:63] in _ACCOUNT_KINDS):
        return kind
    raise _refused(
        "この全銀ファイルは読み取れません。読み取れるのは、普通・当座・貯蓄預金の振込入金通知と入出金取引明細"
        "（JIS コード）です。",
        "Only two Zengin files are read: the notice of transfers and the statement of an ordinary, current or savings "
        "account, in JIS code.",
    )


def _noticed(record: bytes) -> _Transfer:
    # Format B has two further amounts where format A has its EDI text.
    is_b = record[128:152].isdigit()
    yen = _whole(record[19:29]) or (_whole(record[128:140]) if is_b else 0)
    is_reversal = record[127:128] not in {b"0", b" "}
    memo = _words(record[152:172] if is_b else record[128:148])
    amounts = [str(-yen if is_reversal else yen), ""]
    codes, banks = (record[39:49], record[1:7]), (record[97:112], record[112:127])
    cells = [_day(record[7:13]), *amounts, _words(record[49:97]), memo, *map(_code, codes), *map(_words, banks)]
    return _Transfer(yen, True, is_reversal, cells)


def _stated(record: bytes) -> _Transfer:
    if record[21:22] not in {b"1", b"2"}:
        raise ValueError
    yen, is_received, is_reversal = _whole(record[24:36]), record[21:22] == b"1", record[22:24] == _CORRECTION
    # A deposit is corrected by a withdrawal, and a withdrawal by a deposit.
    amount = str(-yen if is_reversal else yen)
    amounts = [amount, ""] if is_received != is_reversal else ["", amount]
    memo = f"{_words(record[159:179])} {_words(record[179:199])}".strip()
    codes, banks = (record[71:81], record[1:9]), (record[129:144], record[144:159])
    cells = [_day(record[9:15]), *amounts, _words(record[81:129]), memo, *map(_code, codes), *map(_words, banks)]
    return _Transfer(yen, is_received, is_reversal, cells)


def _adds_up(trailer: bytes, kind: bytes, transfers: list[_Transfer]) -> bool:
    """Banks differ on whether the total takes in reversals."""
    stated = _whole(trailer[1:7]), _whole(trailer[7:19] if kind == _NOTICE else trailer[7:20])
    received = [each for each in transfers if each.is_received]
    standing = [each for each in received if not each.is_reversal]
    return any(stated == (len(counted), sum(each.yen for each in counted)) for counted in (received, standing))


def _whole(digits: bytes) -> int:
    if not digits.isdigit():
        raise ValueError
    return int(digits)


def _words(field: bytes) -> str:
    return field.decode("cp932").strip()


def _code(field: bytes) -> str:
    return _words(field) if field.strip(b"0 ") else ""


def _day(digits: bytes) -> str:
    year, month, day = (_whole(digits[start : start + 2]) for start in (0, 2, 4))
    if _YEAR_BEFORE_REIWA + year > datetime.now(JST).year:
        raise _refused(
            f"勘定日「{digits.decode()}」の年が令和ではありません。",
            f"The year of the date “{digits.decode()}” is not one of Reiwa.",
        )
    return f"R{year}.{month}.{day}"


def _damaged(number: int) -> Refusal:
    return _refused(
        f"全銀ファイルの {number} 番目のレコードで、桁がずれているか、途中で切れているか、合計が明細と合いません。",
        f"At record {number}, this Zengin file is out of place or cut short, or its total differs from its transfers.",
    )


def _refused(ja: str, en: str) -> Refusal:
    cure_ja = "銀行のサイトから取得し直すか、CSV 形式の明細を選んでください。"
    return Refusal("", text(ja + cure_ja, f"{en} Download it from the bank again, or choose its statement in CSV."))
