from decimal import Decimal

import pytest

from apps.uploads.reader import read_lab_sheet
from odorcalc import Refusal
from tests.sheets.files import as_xlsx
from tests.uploads.sheets import ANSWERS_HEADER, ambient_answers, boundary, sheet


def values(data):
    reading = read_lab_sheet(data)
    assert reading.problems == []
    return [(r.reading.item, "<" * r.reading.less_than + str(r.reading.value), r.reading.unit) for r in reading.rows]


@pytest.mark.parametrize("name", ["硫化水素", "H2S", "H₂S", "Hydrogen Sulphide", "硫化水素（H2S）", "硫化水素濃度"])
def test_a_substance_by_its_name_or_formula(name):
    assert values(sheet(boundary(name, "0.03"))) == [("hydrogen-sulfide", "0.03", "ppm")]


@pytest.mark.parametrize(
    ("typed", "kind"),
    {"1号": "boundary", "第２号規制": "outlet", "敷地境界（1号）": "boundary", "Stack": "outlet"}.items(),
)
def test_a_kind_by_its_name_or_its_item_in_the_act(typed, kind):
    assert read_lab_sheet(sheet(boundary().replace("敷地境界", typed))).rows[0].sample.kind == kind


@pytest.mark.parametrize(
    ("row", "cell", "cure"),
    [
        (boundary(unit="mg/L"), "G3", "Give the value in ppm or ppb"),
        (boundary(unit=""), "G3", "The unit is missing"),
        (boundary(unit="ppt"), "G3", "not a known unit"),
        (boundary(value="7ppb"), "F3", "both ppb and ppm"),
        (boundary("アンモニヤ"), "E3", "If it means “ammonia”"),
        (boundary("ベンゼン"), "E3", "neither a specified substance"),
        (boundary("臭気濃度", "500", ""), "E3", "Give the odor index"),
        (boundary("臭気指数", "15", "ppm"), "G3", "no unit"),
        (boundary(at="2026/2/30 10:00"), "B3", "not a day of the calendar"),
        (boundary(at=""), "B3", "empty"),
        (boundary(value="N.D."), "F3", "limit of determination"),
        (boundary(value="-1"), "F3", "0 or more"),
        (boundary(value=""), "F3", "empty"),
        (boundary().replace("敷地境界", "屋上"), "C3", "not a kind of sample"),
    ],
)
def test_a_bad_row_is_named_with_its_cell_and_cure_and_the_others_are_read(row, cell, cure):
    reading = read_lab_sheet(sheet(boundary(), row))
    assert len(reading.rows) == 1
    assert [problem.cell for problem in reading.problems] == [cell]
    assert cure in reading.problems[0].message["en"]


def test_every_fault_of_a_row_is_named_at_once():
    reading = read_lab_sheet(sheet(boundary(), boundary("ベンゼン", "高い", at="2026/13/1")))
    assert [problem.cell for problem in reading.problems] == ["B3", "E3", "F3"]


def test_not_detected_is_less_than_the_limit_of_determination():
    header = "採取日,区分,項目,測定値(ppm),定量下限(ppb)"
    assert values(sheet("R8.6.10,1号,硫化水素,不検出,2", header=header)) == [("hydrogen-sulfide", "<0.002", "ppm")]


def test_substances_across_the_columns_with_the_sample_stated_above():
    rows = [
        ["計量証明書"],
        ["事業場名：みなと水産"],
        ["採取年月日", "令和8年6月10日"],
        ["採取地点", "時刻", "測定値（ppm）", "", "臭気指数"],
        ["", "", "アンモニア", "硫化水素", ""],
        ["敷地境界 北", "10時30分", 1.5, "N.D.", "<10"],
        ["敷地境界 南", "11時", "－", 0.03, ""],
        ["定量下限値", "", 0.1, 0.002, ""],
        ["規制基準", "", 1, 0.02, ""],
    ]
    data = as_xlsx(rows, merged=["A4:A5", "B4:B5", "C4:D4", "E4:E5"])
    assert values(data) == [
        ("ammonia", "1.5", "ppm"),
        ("hydrogen-sulfide", "<0.002", "ppm"),
        ("odor-index", "<10", ""),
        ("hydrogen-sulfide", "0.03", "ppm"),
    ]
    last = read_lab_sheet(data).rows[-1]
    assert (last.cell.address, last.sample.facility, last.as_json()["sampled_at"]) == (
        "D7",
        "みなと水産",
        "2026-06-10T11:00:00+09:00",
    )


def test_an_unknown_substance_across_the_columns_is_a_problem():
    reading = read_lab_sheet(sheet("2026/6/10,1号,1.5,0.2", header="採取日,区分,アンモニア(ppm),硫化水索(ppm)"))
    assert [problem.cell for problem in reading.problems] == ["D1"]


def test_rows_under_cells_that_were_merged_belong_to_the_same_sample():
    first, second = read_lab_sheet(sheet(boundary(), ",,,,硫化水素,0.01,ppm,")).rows
    assert first.sample == second.sample


def test_the_effluent_flow_is_converted_from_its_headings_unit():
    data = sheet("2026/6/10,排出水,硫化水素,50,µg/L,864", header="採取日,区分,項目,測定値,単位,排出水量（㎥/日）")
    reading = read_lab_sheet(data).rows[0].reading
    assert (reading.effluent_flow_m3_s, reading.in_legal_unit()) == (Decimal("0.01"), (Decimal("0.05"), "mg/L"))


def test_an_outlets_figures_are_converted_and_checked():
    header = "採取日,区分,項目,測定値,単位,実高さ(m),口径(mm),排出ガス温度(℃),排出ガス量(㎥N/h)"
    reading = read_lab_sheet(
        sheet("2026/6/10,2号,トルエン,80,ppm,12,600,27,7200", "2026/6/10,2号,トルエン,80,ppm,-1,,,", header=header)
    )
    assert reading.rows[0].sample.outlet == {"height_m": 12, "diameter_m": 0.6, "temperature_k": 300, "flow_m3n_s": 2}
    assert [problem.cell for problem in reading.problems] == ["F3"]


def test_a_sampling_time_in_seconds_is_not_taken_for_the_hour():
    row, header = "2026/6/10,20,1号,15", "採取日,採取時間{},区分,臭気指数"
    sample = read_lab_sheet(sheet(row, header=header.format("(秒)"))).rows[0].sample
    assert (sample.duration_s, sample.has_time) == (20, False)
    with pytest.raises(Refusal, match="an hour or a length of time"):
        read_lab_sheet(sheet(row, header=header.format("")))


@pytest.mark.parametrize("header_again", [["項目,測定値(µg/L)"], []])
def test_a_later_block_keeps_the_day_but_not_the_earlier_points_flow(header_again):
    first = ["区分：排出水", "採取地点：A", "排出水量：0.004 m3/s", "項目,測定値(mg/L)", "硫化水素,1"]
    data = sheet(*first, "", "採取地点：B", *header_again, "硫化水素,2", header="採取日：2026/6/10")
    rows = [result.as_json() for result in read_lab_sheet(data).rows]
    assert [(row["sampled_at"], row["point"], row["unit"], row["effluent_flow_m3_s"]) for row in rows] == [
        ("2026-06-10", "A", "mg/L", 0.004),
        ("2026-06-10", "B", "ug/L" if header_again else "mg/L", None),
    ]


@pytest.mark.parametrize(
    ("header", "row", "cause"),
    [
        ("項目,符号,測定値,単位", "アンモニア,<,5,ppm", "Another cell says"),
        ("項目,測定値,単位,備考", "アンモニア,5,ppm,定量下限値未満", "Another cell says"),
        ("項目,測定値(×10⁻³),単位", "アンモニア,5,ppm", "not a known unit"),
        ("硫化水素(ppt),単位", "5,ppm", "not a known unit"),
    ],
)
def test_what_changes_a_values_meaning_from_outside_its_cell_is_not_passed_over(header, row, cause):
    with pytest.raises(Refusal, match=cause):
        read_lab_sheet(sheet(f"2026/6/10,1号,{row}", header=f"採取日,区分,{header}"))


def test_a_sheet_without_kinds_is_refused_rather_than_taken_for_the_boundary():
    with pytest.raises(Refusal, match="“kind”"):
        read_lab_sheet(sheet("2026/6/10,アンモニア,1,ppm", header="採取日,項目,測定値,単位"))


def test_a_panels_answers_give_the_index_and_keep_the_reported_one():
    (result,) = read_lab_sheet(sheet(*ambient_answers(reported="16"), header=ANSWERS_HEADER)).rows
    assert (result.reading.value, result.panel.reported.value, len(result.panel.panelists)) == (15, 16, 6)


def test_an_outlets_answers_give_the_threshold_index():
    # Everyone is right at 300 and wrong at 1000: 10 × (log 300 + log 1000) / 2 is 27.4.
    rows = [
        f"みなと水産,2026/6/10 10:30,2号,煙突,2026/6/10,{dilution}倍,{panelist},{mark},,,"
        for panelist in "ABCDEF"
        for dilution, mark in ((100, "○"), (300, "○"), (1000, "×"))
    ]
    assert values(sheet(*rows, header=ANSWERS_HEADER)) == [("odor-index", "27", "")]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda rows: rows[:-1], "no answer from panelist “F” at a dilution of 100"),
        (lambda rows: [*rows, rows[0]], "two rows"),
        (lambda rows: [*rows, rows[0].replace(",A,○", ",G,まる")], "not an answer"),
        (lambda rows: [*rows, rows[0].replace("2026/6/10 10:30", "6/10").replace(",A,", ",G,")], "not a date"),
    ],
)
def test_no_index_comes_from_a_part_of_the_answers(change, cause):
    with pytest.raises(Refusal, match=cause):
        read_lab_sheet(sheet(*change(ambient_answers()), header=ANSWERS_HEADER))
