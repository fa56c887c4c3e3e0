"""Seeded properties: how a register is spelled changes nothing."""

import random

import jaconv
import pytest

from apps.complaints.reader import read_complaints
from apps.core import exports
from apps.facilities.reader import read_facilities
from apps.sheets.files import open_sheets
from tests.sheets.files import as_csv, as_ods, as_xls, as_xlsx

# Each column: the spellings of its heading, and then of each of its cells.
COMPLAINTS = [
    [["受付番号", "整理 番号", "Complaint Number", "ＩＤ"], ["007", "００７"], ["008"], ["010"]],
    [
        ["受付日時", "Received At", "received_at"],
        ["2026/6/10 10:30", "令和8年6月10日 10時30分", "R8.6.10 10:30", "46183.4375", "1781055000"],
        ["2019-05-02 0:00", "令和元年5月1日 24:00", "Ｒ１．５．２　０：００"],
        ["1960/2/26", "S35.02.26", "昭和35年2月26日(金)", "21972"],
    ],
    [["所在地１", "発生場所1"], ["本町"], ["本町", "〃", "同上"], ["港町"]],
    [["所在地２", "発生場所2"], ["1-2"], ["3"], [""]],
    [["苦情内容", "苦情の内容", "DESCRIPTION"], ['豚舎, "堆肥"'], ["煙;\n灰"], ["合計3回"]],
    [["緯度", "Latitude", "緯度(度)"], ["35.5", "３５．５", "35度30分"], ["", "-"], ["35.25", "35.2500"]],
    [["経度", "lon"], ["139.75", "139°45′"], ["", "-"], ["139", "139.0"]],
    [["受付方法", "Channel"], ["電話"], ["電話", "〃"], ["電話", "同上"]],
    [["担当"], ["佐藤"], ["佐藤", "〃"], [""]],
]
MEANT = [
    ("007", "2026-06-10T10:30:00+09:00", "本町1-2", '豚舎, "堆肥"', 35.5, 139.75, {"担当": "佐藤"}),
    ("008", "2019-05-02T00:00:00+09:00", "本町3", "煙;\n灰", None, None, {"担当": "佐藤"}),
    ("010", "1960-02-26T00:00:00+09:00", "港町", "合計3回", 35.25, 139.0, {}),
]
FACILITIES = [
    [["事業場名", "名称", "Facility Name"], ["東工場"], ["西工場"]],
    [["事業者", "会社名", "OPERATOR"], ["(株)みなと"], ["(株)みなと", "〃"]],
    [["所在地", "住所", "Address"], ["本町1"], ["港町2"]],
    [["台帳番号", "code"], ["0012", "００１２"], ["13"]],
]


def spelled(columns, chance):
    columns = chance.sample(columns, len(columns))
    if columns[0][0][0] != "苦情内容" and chance.random() < 0.5:
        columns.insert(0, [[""]] * len(columns[0]))
    rows = [
        [chance.choice(["{}", "{}", " {} ", "{}\u3000"]).format(chance.choice(each)) for each in row]
        for row in zip(*columns, strict=True)
    ]
    # The parts of one field share its name.
    rows[0] = [each.replace("発生場所", "所在地") for each in rows[0]]
    if chance.random() < 0.3:
        rows[0] = [each if "担当" in each else jaconv.h2z(each, ascii=True, digit=True) for each in rows[0]]
    rows.insert(chance.randrange(len(rows)), [])
    above = chance.choice([[], [["令和8年度 台帳"], []], [["台帳"], ["作成日", "2026/6/20"]]])
    return above + rows + chance.choice([[], [["※ 速報値"]], [[], ["以上"]], [["合計", "3件"]]])


def as_text(rows, chance):
    encoding = chance.choice(["utf-8", "utf-8-sig", "cp932", "euc_jis_2004", "utf-16", "utf-16-le"])
    return as_csv(rows, encoding, chance.choice(",\t;"), chance.choice(["\n", "\r\n"]))


def complaints_in(data):
    reading = read_complaints(data)
    assert (reading.problems, [each.coded for each in reading.rows]) == ([], [{"channel": "電話"}] * 3)
    return [
        (r.number, r.received_at.isoformat(), r.address, r.description, r.lat, r.lon, r.extras) for r in reading.rows
    ]


def test_complaints_spelled_many_ways_give_the_same_rows():
    for seed in range(200):
        chance = random.Random(seed)
        assert complaints_in(as_text(spelled(COMPLAINTS, chance), chance)) == MEANT, seed


@pytest.mark.parametrize("write", [as_xlsx, as_xls, as_ods])
def test_a_workbook_of_complaints_gives_the_same_rows(write):
    assert complaints_in(write(spelled(COMPLAINTS, random.Random(write.__name__)))) == MEANT


def test_facilities_spelled_many_ways_give_the_same_rows():
    for seed in range(100):
        chance = random.Random(seed)
        reading = read_facilities(as_text(spelled(FACILITIES, chance), chance))
        assert [(each.name, each.operator, each.address, each.code) for each in reading.rows] == [
            ("東工場", "(株)みなと", "本町1", "0012"),
            ("西工場", "(株)みなと", "港町2", "13"),
        ], seed
        assert reading.problems == [], seed


@pytest.mark.parametrize("write", [exports.as_csv, exports.as_xlsx])
def test_exported_text_reads_back_as_it_was(write):
    chance = random.Random(0)
    rows = [
        ["".join(chance.choices("=+-@'\"0012,;＝髙a", k=chance.randint(1, 4))) for _ in range(5)] for _ in range(300)
    ]
    rows += [["007", "131010000001", '="1"', "'=1", "x"]]
    assert open_sheets(write(rows))[0].rows == rows
