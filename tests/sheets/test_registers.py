"""The readers of complaints and of facilities."""

import pytest

from apps.complaints.reader import read_complaints
from apps.facilities.reader import read_facilities
from tests.shared import shared_file


def test_a_citys_register_of_complaints():
    register = "令和8年度 苦情受付簿\n受付番号,受付日,時刻,発生場所,苦情内容,担当\n"
    register += "007,R8.6.10,9時5分,本町1,魚の腐ったにおい,佐藤\n008,,,港町,煙,\n"
    reading = read_complaints(register.encode("cp932"))
    (row,) = (each.as_json() for each in reading.rows)
    assert (row["number"], row["noticed_at"], row["lat"]) == ("007", "2026-06-10T09:05:00+09:00", None)
    assert (row["description"], row["extras"]) == ("魚の腐ったにおい", {"担当": "佐藤"})
    assert [problem.cell for problem in reading.problems] == ["B4"]


def test_epoch_seconds_settle_a_date_that_could_be_read_two_ways():
    table = b"epoch time,date & time,description\n1483363995,01/02/2017 08:33:15 -05:00,tar\n"
    assert read_complaints(table).rows[0].noticed_at.isoformat() == "2017-01-02T08:33:15-05:00"


def test_half_a_position_or_a_swapped_one_is_a_problem():
    reading = read_facilities("名称,緯度,経度\n東工場,,\n西工場,35.1,\n南工場,138.3,34.8\n北工場,0,0\n".encode())
    assert [(row.name, row.lat, row.lon) for row in reading.rows] == [("東工場", None, None)]
    assert [problem.cell for problem in reading.problems] == ["C3", "B4", "B5"]


def test_an_address_takes_in_its_prefecture_and_city_once():
    table = "名称,都道府県,市区町村,住所\n(株)東(本社),見本県,見本市,本町\n西工場,見本県,見本市,見本市港町\n"
    assert [row.address for row in read_facilities(table.encode()).rows] == ["見本県見本市本町", "見本県見本市港町"]


@pytest.mark.slow
def test_real_smell_reports():
    reading = read_complaints(shared_file("data/pittsburgh/reports-2017.csv").read_bytes())
    assert (len(reading.rows), reading.problems) == (8379, [])
    assert (reading.rows[5].lat, reading.rows[5].lon, reading.rows[5].description) == (40.4067, -79.9133, "Tar or coal")


@pytest.mark.parametrize(
    ("name", "first"),
    {
        "facilities/yaizu-factories.csv": ("カネギ東海フーズ（株）", "焼津市石脇下170-1", 34.888802, "0000001"),
        "facilities/takamatsu-environmental.xlsx": ("高松市西部クリーンセンター", "高松市川部町930-1", 34.2623891, ""),
        "pittsburgh/plants.csv": ("Clairton Coke Works", None, 40.305062, ""),
    }.items(),
)
def test_real_lists_of_facilities(name, first):
    reading = read_facilities(shared_file(f"data/{name}").read_bytes())
    row = reading.rows[0]
    assert ((row.name, row.address, row.lat, row.code), reading.problems) == (first, [])
