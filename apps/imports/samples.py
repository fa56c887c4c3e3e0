"""Files to start from: a blank form, and for the demo a made-up register."""

import random
from collections.abc import Callable, Sequence
from datetime import date, timedelta

from django.utils.text import capfirst

from apps.core.dates import era_date
from apps.core.text import local
from apps.imports.registers import REGISTERS

LEFT_OFF_THE_FORM = {"epoch", "noticed_time", "received_time", "prefecture", "city"}
FICTIONAL = ["※ デモ用の架空のデータです。"]
COMPLAINT_HEADINGS = (
    *("整理番号", "受付日", "受付方法", "申立人", "電話番号", "発生場所", "発生源", "発生源区分", "臭いの種類"),
    *("苦情内容", "規制地域内外", "現地確認日", "立入検査", "指導", "完結日", "処理結果", "担当"),
)
# The source, its kind, the smell, and what was said.
TROUBLES = (
    ("見本養豚場", "事業場", "畜舎臭", "朝夕に豚舎のにおいが流れてくる。"),
    ("見本魚粉工場", "事業場", "魚臭", "魚の腐ったようなにおいで窓を開けられない。"),
    ("見本塗装工場", "事業場", "シンナー臭", "昼間にシンナーのにおいがして頭が痛い。"),
    ("見本焼肉店", "飲食店", "調理臭", "排気のにおいが洗濯物に付く。"),
    ("", "野焼き", "煙", "畑で何かを燃やしていて煙たい。"),
    ("", "野焼き", "煙", "夕方になると焼却のにおいがする。"),
    ("", "側溝", "下水臭", "側溝からどぶのにおいがする。"),
    ("", "一般家庭", "し尿臭", "近所の浄化槽がにおう。"),
)


def blank_form(kind: str) -> list[list[str]]:
    return [[str(capfirst(local(each.label))) for each in REGISTERS[kind].FIELDS if each.key not in LEFT_OFF_THE_FORM]]


def made_up_complaints(
    places: Sequence[str], first: date, last: date, count: int, written: Callable[[date], str] = era_date
) -> list[list[str]]:
    """Rows under `COMPLAINT_HEADINGS`, the same for the same arguments."""
    chance = random.Random(count)
    rows = []
    for number, days in enumerate(sorted(chance.randint(0, (last - first).days) for _ in range(count)), 1):
        day = first + timedelta(days)
        source, kind, smell, words = chance.choice(TROUBLES)
        rows.append(
            [
                *(f"{day.year % 100}-{number:03}", written(day), chance.choice(["電話", "電話", "来庁", "メール"])),
                *(f"見本 {chance.choice(['一郎', '花子', '次郎', '春子'])}", f"000-0000-{number % 10_000:04}"),
                *(f"{chance.choice(places)}{chance.randint(1, 9)}-{chance.randint(1, 30)}", source, kind, smell, words),
                *(chance.choice("内内内外"), written(day + timedelta(chance.randint(0, 4)))),
                *(chance.choice(["○", "", ""]) if source else "", "○" if source else ""),
                *(written(day + timedelta(chance.randint(5, 60))), chance.choice(["改善", "改善", "解決", "移送"])),
                chance.choice(["佐藤", "鈴木"]),
            ]
        )
    return rows


def complaints_with_slips(places: Sequence[str], last: date, count: int) -> list[Sequence[str]]:
    """As an office keeps it: a title, its own words, a ditto mark and one impossible day."""
    rows = made_up_complaints(places, last - timedelta(300), last, count)
    rows[1][2], rows[2][5], rows[3][8], rows[4][1] = "自治会経由", "同上", "生ごみ臭", "R5.2.30"
    return [["悪臭苦情処理簿"], [], COMPLAINT_HEADINGS, *rows, [], FICTIONAL]


def made_up_facilities(places: Sequence[str]) -> list[Sequence[str]]:
    sites = [
        ("見本養鶏場", "(有)見本たまご", "養鶏"),
        ("見本製パン所", "見本製パン(株)", "パン製造"),
        ("見本鋳造所", "(株)見本鋳造", "鋳物製造工場"),
    ]
    rows = [
        [f"{n:04}", name, operator, f"{places[n % len(places)]}{n}-1", industry, f"{n * 7}人"]
        for n, (name, operator, industry) in enumerate(sites, 1)
    ]
    return [["台帳番号", "事業場名", "事業者", "所在地", "業種", "従業員数"], *rows, [], FICTIONAL]
