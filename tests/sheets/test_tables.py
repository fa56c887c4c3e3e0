from datetime import datetime

import pytest

from apps.sheets import limits
from apps.sheets.files import open_sheets
from apps.sheets.headers import Field
from apps.sheets.reading import read_rows
from odorcalc import Refusal
from odorcalc.text import text
from tests.sheets.files import as_csv, as_ods, as_xls, as_xlsx, as_zip

FIELDS = (
    Field("name", text("名称", "name"), required=True, above=True),
    Field("address", text("所在地", "address"), parts=True),
    Field("height", text("煙突高さ", "height")),
)
HEADER = ["名称", "所在地", "煙突高さ(m)"]
TABLE = [HEADER, ["東工場", "本町1-2", 12.5], ["西工場", "港町3", 8]]
EXPECTED = [("東工場", "本町1-2", 12.5), ("西工場", "港町3", 8)]


def read(data):
    return read_rows(data, FIELDS, lambda row: (row.text("name"), row.text("address"), row.quantity("height", "m")))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932", "euc_jp", "utf-16", "utf-16-be", "utf-16-le"])
@pytest.mark.parametrize("delimiter", ",\t;")
def test_every_encoding_and_separator(encoding, delimiter):
    assert read(as_csv(TABLE, encoding, delimiter)).rows == EXPECTED


@pytest.mark.parametrize("write", [as_xlsx, as_xls, as_ods, lambda rows: as_zip({"a/list.csv": as_csv(rows)})])
def test_every_workbook_format(write):
    assert read(write(TABLE)).rows == EXPECTED


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Café Müller", "cp1252"), ("Завод", "cp1251"), ("北京化工厂", "gbk"), ("서울 공장", "cp949")],
)
def test_a_foreign_code_page_is_refused_not_garbled(name, encoding):
    with pytest.raises(Refusal, match="encoding near line 2"):
        read(as_csv([["name", "address"], [name, "x"]], encoding))


def test_titles_gaps_totals_and_footnotes_are_skipped_and_noted():
    rows = [
        ["事業場一覧"],
        [],
        ["", *HEADER],
        ["", *TABLE[1]],
        [],
        ["", *TABLE[2]],
        ["", "合計", "", 20.5],
        ["※ 令和8年4月現在"],
    ]
    reading = read(as_csv(rows))
    assert (reading.rows, reading.problems) == (EXPECTED, [])
    assert [note.row for note in reading.notes] == [7, 8]


def test_a_name_that_begins_like_a_footnote_is_data():
    assert [row[0] for row in read(as_csv([HEADER, ["(仮称)"], ["資料館"], ["注文家具店"], ["計器製作所"]])).rows] == [
        "(仮称)",
        "資料館",
        "注文家具店",
        "計器製作所",
    ]


@pytest.mark.parametrize(
    "header",
    [
        [["名称", "所在地", "煙突高さ"], ["", "", "(m)"]],
        [["事業場", "", "煙突"], ["名称", "所在地", "高さ（ｍ）"]],
        [["名称", "所在地", "煙突高さ"], ["  "], ["", "", "m"]],
        [HEADER, ["Name", "Address", "Height"]],
        [[" NAME ", "Ａｄｄｒｅｓｓ", "height_m"]],
    ],
)
def test_headers_of_two_rows_and_in_either_language(header):
    reading = read(as_csv([*header, *TABLE[1:]]))
    assert (reading.rows, reading.problems) == (EXPECTED, [])


def test_numbered_columns_are_parts_of_one_field():
    assert read(as_csv([["所在地２", "名称", "所在地１"], ["1-2", "東工場", "本町"]])).rows == [
        ("東工場", "本町1-2", None)
    ]


def test_merged_cells_and_ditto_marks_repeat_the_value():
    rows = [HEADER, ["東工場", "本町", 5], ["", "〃", 6]]
    expected = [("東工場", "本町", 5), ("東工場", "本町", 6)]
    assert read(as_xlsx(rows, merged=["A2:A3"])).rows == expected
    assert read(as_ods(rows, spans={(1, 0): 2})).rows == expected


def test_a_value_may_be_stated_once_above_the_table():
    for title in (["名称：東工場"], ["名称", "東工場"]):
        assert read(as_csv([title, HEADER[1:], TABLE[1][1:]])).rows == EXPECTED[:1]


def test_a_second_table_on_the_sheet_has_its_own_columns_and_units():
    rows = [*TABLE[:2], [], ["西地区"], ["煙突高さ(cm)", "名称", "所在地"], [800, "西工場", "港町3"]]
    assert read(as_csv(rows)).rows == EXPECTED


def test_every_sheet_is_read_but_covers_examples_and_hidden_ones():
    sheets = {"表紙": [["報告書"]], "東": TABLE[:2], "記入例": TABLE, "旧": TABLE, "西": [HEADER, TABLE[2]]}
    reading = read(as_xlsx(sheets, hidden=["旧"]))
    assert reading.rows == EXPECTED
    assert [note.sheet for note in reading.notes] == ["表紙", "記入例", "旧"]


def test_a_problem_names_its_sheet_and_cell():
    reading = read(as_xlsx({"一覧": [[], ["", *HEADER], ["", *TABLE[1]], ["", "西工場", "", "高い"]]}))
    assert [problem.place for problem in reading.problems] == ["一覧!D4"]
    assert reading.rows == EXPECTED[:1]


def test_a_missing_unit_is_asked_for():
    with pytest.raises(Refusal, match=r"B2: “12” has no unit"):
        read(b"name,height\nEast,12\n")


def test_a_separator_inside_a_value_does_not_shift_the_row_silently():
    reading = read(b"name,height (cm),address\nA,500,\nB,1,200,\nC,800,\n")
    assert [row[0] for row in reading.rows] == ["A", "C"]
    assert [problem.row for problem in reading.problems] == [3]


def test_one_decimal_comma_casts_doubt_on_the_thousands_commas_of_a_workbook():
    reading = read(as_xlsx([HEADER, ["A", "", "1,200"], ["B", "", "0,5"], ["C", "", 1.234]]))
    assert ([row[0] for row in reading.rows], [problem.cell for problem in reading.problems]) == (["C"], ["C2", "C3"])


def test_what_a_cell_shows_is_read_where_its_value_would_mislead():
    def finish(book, sheet):
        sheet.write_number("A1", 0.002, book.add_format({"num_format": '"<"0.000'}))
        sheet.write_formula("B1", "=1/0", None, "#DIV/0!")

    grid = open_sheets(
        as_xlsx([["", "", 0.1 + 0.2, 131010001001, datetime.fromisoformat("2026-06-10 10:45")]], finish=finish)
    )
    assert grid[0].rows == [["<0.002", "#DIV/0!", "0.3", "131010001001", "2026-06-10 10:45:00"]]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"a,b\n1,2\n", "No header row"),
        (b"address,height\nx,2\n", "No column was found for “name”"),
        (b"name,address\n", "no rows"),
        (b"name,name\nA,B\n", "Columns A and B are both"),
        (b'name,address\nA,"open\nB,x\n', "row 2 is not closed"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(data, cause):
    with pytest.raises(Refusal, match=cause):
        read(data)


@pytest.mark.parametrize("limit", ["MAX_UNPACKED_BYTES", "MAX_ROWS", "MAX_CELLS"])
def test_limits_are_enforced(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(Refusal, match="too large"):
        read(as_xlsx(TABLE))


def test_a_stray_cell_in_the_far_corner_is_refused_without_taking_the_memory():
    with pytest.raises(Refusal, match="too large"):
        read(as_xlsx(TABLE, finish=lambda book, sheet: sheet.write("XFD1048576", "x")))
