"""Damaged or oversized input gives a result or a refusal, never a traceback."""

import io
import json
import random
import struct
import subprocess
import zipfile

import pytest

from apps.areas.reader import read_map
from apps.areas.reader.addresses import read_addresses
from apps.complaints.reader import read_complaints
from apps.dispersion.sensor_reader import read_readings
from apps.licensing.reader import marks, read_judges, read_marks, read_payments
from apps.sheets import limits
from apps.sheets.files import open_sheets
from odorcalc import Refusal
from tests.areas.maps import geojson, shapefile_parts, square
from tests.sheets.files import as_zip
from tests.uploads.test_spellings import damaged

MARKS = ",".join(each.label["ja"] for each in marks.FIELDS if each.key not in {"total", "attendance"})
REGISTER = "受付番号,受付日,時刻,申立人,電話,内容,完結日\n7,R2.6.1,9:00,山田,000,煙,R2.6.3\n8,2020/6/2,,,,灰,継続中\n"
TABLES = [
    (read_complaints, REGISTER),
    (read_addresses, "市区町村名,大字町丁目名,緯度,経度\n試験市,本町,36.1,140\n試験市,港町,36.2,140\n"),
    (read_judges, "免状番号,氏名,生年月日,交付年月日,有効期限\n12,山田 太郎,S45.2.26,2022/6/13,2027/6/12\n"),
    (read_marks, f"{MARKS}\n1,山田 太郎{',5' * (MARKS.count(',') - 1)}\n"),
    (read_payments, "日付,金額,振込依頼人名,残高\n2026/6/13,18000,ヤマダ,118000\n2026/7/4,3500,スズキ,121500\n"),
    (read_readings, "日時,測定値\n2026/6/10 10:00,12\n2026/6/10 10:10,14.5\n"),
]


def outcomes(read, make_input, seeds=100):
    found = set()
    for seed in range(seeds):
        try:
            json.dumps([each.as_json() for each in read(make_input(random.Random(seed)))], allow_nan=False)
            found.add("read")
        except Refusal as refusal:
            found.add("refused" if refusal.message["ja"] and refusal.message["en"] else "silent")
    return found


def with_other_bytes(data, chance):
    changed = bytearray(data)
    for _ in range(chance.randint(1, 3)):
        changed[chance.randrange(len(changed))] = chance.choice([0, 127, 255, chance.randrange(256)])
    return bytes(changed)


@pytest.mark.parametrize(("read", "table"), TABLES, ids=[read.__name__ for read, _ in TABLES])
def test_a_damaged_table(read, table):
    assert outcomes(lambda data: read(data).rows, lambda chance: damaged(table.encode(), chance)) == {"read", "refused"}


@pytest.mark.slow
def test_a_damaged_archive():
    archive = as_zip({"a.csv": REGISTER})
    found = outcomes(lambda data: read_complaints(data).rows, lambda chance: with_other_bytes(archive, chance), 300)
    assert found == {"read", "refused"}


@pytest.mark.parametrize("files", [{"a.geojson": geojson(square())}, shapefile_parts()])
@pytest.mark.slow
def test_a_damaged_map(files):
    def one_damaged(chance):
        name = chance.choice([name for name in files if not name.endswith(".prj")])
        return files | {name: with_other_bytes(files[name], chance)}

    assert outcomes(lambda given: read_map(given).shapes, one_damaged, 200) == {"read", "refused"}


def test_too_many_columns_or_tables_are_refused(monkeypatch):
    with pytest.raises(Refusal, match="1,000 columns"):
        open_sheets(b"a," * 1001)
    assert len(open_sheets(b"a" + b"," * 2000)[0].rows[0]) == 1000
    monkeypatch.setattr(limits, "MAX_TABLES", 2)
    with pytest.raises(Refusal, match="2 tables"):
        read_complaints(REGISTER.encode() * 3)


@pytest.mark.parametrize(
    ("cells", "times"),
    [("<c></c></row>", 500_100), ('<c r="A600000"><v>1</v></c>', 1), ('<c r="EA400000"><v>1</v></c>', 1)],
)
def test_too_many_cells_are_refused_before_the_workbook_is_parsed(monkeypatch, cells, times):
    monkeypatch.delattr(subprocess, "run")
    book = as_zip({"xl/workbook.xml": "", "xl/worksheets/sheet1.xml": cells * times})
    with pytest.raises(Refusal, match="500,000 rows"):
        open_sheets(book)


def test_an_archive_that_cannot_be_unpacked_by_parts_is_refused():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("a.csv", REGISTER)
    with pytest.raises(Refusal, match="damaged"):
        open_sheets(packed.getvalue())


def test_too_many_corners_are_refused_before_the_map_is_parsed():
    parts = shapefile_parts()
    shapes = bytearray(parts["用途.shp"])
    struct.pack_into("<I", shapes, 148, 2_000_001)
    for given in (parts | {"用途.shp": bytes(shapes)}, {"a.geojson": b"{" + b"[0,0]," * 2_300_000}):
        with pytest.raises(Refusal, match="2,000,000 corners"):
            read_map(given)
