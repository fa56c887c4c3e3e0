"""Seeded properties: how a table is spelled changes nothing, and damage never gives a traceback."""

import contextlib
import random
from datetime import datetime
from decimal import Decimal

import jaconv
import pytest

from apps.complaints.reader import read_complaints
from apps.dispersion.reader import read_weather
from apps.facilities.reader import read_facilities
from apps.uploads.reader import read_lab_sheet
from odorcalc import Refusal
from tests.dispersion.test_weather_reader import JMA
from tests.sheets.files import as_csv, as_ods, as_xls, as_xlsx
from tests.uploads.sheets import ANSWERS_HEADER, ambient_answers, boundary, sheet

HEADINGS = [
    ["事業場", "事業場名", "Facility", "ＦＡＣＩＬＩＴＹ"],
    ["採取日時", "採取 日時", "Sampled At", "sampled_at"],
    ["区分", "試料区分", "KIND"],
    ["採取地点", "測定場所", "Point"],
    ["項目", "物質名", "Item"],
    ["測定値", "分析値", "Value"],
    ["単位", "Unit"],
]
TIMES = [
    "2026/6/10 10:30",
    "令和8年6月10日 10時30分",
    "R8.6.10 10:30",
    "R08.06.10 午前10時半",
    "46183.4375",
    "1781055000",
]
# Each row: the spellings of its kind, item, value and unit, and then what they mean.
ROWS = [
    (["敷地境界", "1号", "boundary"], ["アンモニア", "NH3", "Ammonia"], ["1.4", "1.40", "14E-1"], ["ppm", "volppm"]),
    (["敷地境界", "第1号"], ["硫化水素", "H2S"], ["<0.002", "0.002未満", "ND(<0.002)", "<2×10^-3"], ["ppm", "PPM"]),
    (["排出水", "3号", "Effluent"], ["硫化メチル", "DMS"], ["1200", "1.2E+03", "1200.0"], ["ug/L", "μg/l"]),
]
MEANT = [
    ("boundary", "ammonia", Decimal("1.4"), False, "ppm"),
    ("boundary", "hydrogen-sulfide", Decimal("0.002"), True, "ppm"),
    ("effluent", "dimethyl-sulfide", Decimal(1200), False, "ug/L"),
]


def spelled(chance):
    def typed(spellings):
        words = chance.choice(spellings)
        words = jaconv.h2z(words, ascii=True, digit=True).replace("－", "-") if chance.random() < 0.2 else words
        return chance.choice(["{}", "{}", " {} ", "{}\u3000"]).format(words)

    rows = [[typed(each) for each in HEADINGS]]
    for kind, *result in ROWS:
        again = ["〃", "同上"] if len(rows) > 1 else []
        sample = [
            chance.choice(["みなと水産", *again]),
            typed(TIMES + again),
            typed(kind),
            chance.choice(["北側", *again]),
        ]
        rows.append(sample + [typed(each) for each in result])
    order = chance.sample(range(len(HEADINGS)), len(HEADINGS))
    margin = [""] * chance.randrange(3)
    rows = [margin + [row[index] for index in order] for row in rows]
    rows.insert(chance.randrange(len(rows)), [])
    above = chance.choice([[], [["悪臭測定結果報告書"], []], [["報告書"], ["発行日", "2026/6/20"], ["担当", "佐藤"]]])
    return above + rows + chance.choice([[], [["※ 分析は告示の方法による"]], [[], ["以上"]], [["合計", "3"]]])


def meaning(data):
    reading = read_lab_sheet(data)
    assert reading.problems == []
    at = datetime.fromisoformat("2026-06-10T10:30+09:00")
    assert {(r.sample.facility, r.sample.sampled_at, r.sample.point) for r in reading.rows} == {
        ("みなと水産", at, "北側")
    }
    return [
        (r.reading.kind, r.reading.item, r.reading.value, r.reading.less_than, r.reading.unit) for r in reading.rows
    ]


@pytest.mark.slow
def test_the_same_text_table_spelled_many_ways_gives_the_same_rows():
    for seed in range(300):
        chance = random.Random(seed)
        encoding = chance.choice(["utf-8", "utf-8-sig", "cp932", "euc_jis_2004", "utf-16"])
        data = as_csv(spelled(chance), encoding, chance.choice(",\t;"), chance.choice(["\n", "\r\n", "\r"]))
        assert meaning(data) == MEANT, seed


@pytest.mark.parametrize("write", [as_xlsx, as_xls, as_ods])
def test_the_same_workbook_spelled_many_ways_gives_the_same_rows(write):
    for seed in range(3):
        assert meaning(write(spelled(random.Random(seed)))) == MEANT, seed


JUNK = [
    "",
    ",",
    '"',
    "\n",
    "\0",
    ";",
    "〃",
    "-",
    "<",
    "9" * 30,
    "1e99",
    "²",
    "٣",
    "(",
    "N.D.",
    "24:00",
    "0",
    "合計",
    "/",
    ".",
]


def damaged(data, chance):
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(data) + 1)
        junk = chance.choice(JUNK).encode() if chance.random() < 0.9 else chance.randbytes(2)
        if chance.random() < 0.8:
            start = data.find(b",", start) + 1
        end = start + chance.choice([0, 0, 1, 3]) if chance.random() < 0.5 else max(start, data.find(b",", start))
        data = data[:start] + junk + data[end:]
    return data[: chance.randrange(len(data) + 1)] if chance.random() < 0.1 else data


SAMPLES = [
    (read_lab_sheet, sheet(boundary(), boundary("臭気指数", "<10", ""), "みなと水産,R8.6.10,3号,口,H2S,5,mg/L,0.1")),
    (read_lab_sheet, sheet(*ambient_answers("15"), header=ANSWERS_HEADER)),
    (
        read_lab_sheet,
        "日付,時刻,区分,NH3(ppm),臭気指数,高さ(m)\n2026/6/10,9:00,2号,1,ND,10\n定量下限,,,1,10,\n".encode(),
    ),
    (read_weather, JMA.encode()),
    (read_weather, "年,月,日,時,風向,風速(m/s)\n2026,6,10,1,270,2.5\n2026,6,10,2,CALM,0\n".encode()),
    (read_complaints, b"epoch,date,lat,lon,description\n1483363995,01/02/2017 08:33:15 -05:00,40.4,-79.9,tar\n"),
    (read_facilities, "id,名称,所在地1,所在地2,緯度,経度\n01,東工場,本町,1,35度30分,139.1\n".encode()),
]


@pytest.mark.slow
@pytest.mark.parametrize(("read", "data"), SAMPLES, ids=range(len(SAMPLES)))
def test_damaged_text_gives_rows_or_a_refusal(read, data):
    outcomes = set()
    for seed in range(100):
        try:
            outcomes.add(bool([row.as_json() for row in read(damaged(data, random.Random(seed))).rows]))
        except Refusal as refusal:
            outcomes.add(bool(refusal.message["ja"] and refusal.message["en"]))
    assert outcomes == {True}


@pytest.mark.parametrize("write", [as_xlsx, as_xls, as_ods])
def test_a_damaged_workbook_gives_no_other_rows_than_its_own_or_a_refusal(write):
    data = write(spelled(random.Random(0)))
    for cut in (len(data) // 8, len(data) // 2, len(data) - 10):
        with contextlib.suppress(Refusal):
            assert meaning(data[:cut]) == MEANT
