import pytest

from apps.dispersion.reader import read_weather
from odorcalc import Refusal
from tests.shared import shared_file

JMA = """ダウンロードした時刻：2026/06/11 09:00:00

,見本,見本,見本,見本,見本,見本,見本,見本
年月日時,気温(℃),気温(℃),気温(℃),風速(m/s),風速(m/s),風速(m/s),風速(m/s),風速(m/s)
,,,,,,風向,風向,
,,品質情報,均質番号,,品質情報,,品質情報,均質番号
2026/6/10 1:00:00,18.5,8,1,3.2,8,西南西,8,1
2026/6/10 2:00:00,18.1,8,1,0.2,5,静穏,5,1
2026/6/10 3:00:00,17.9,8,1,9.9,2,北,2,1
"""


def winds(data):
    reading = read_weather(data.encode() if isinstance(data, str) else data)
    assert reading.problems == []
    return [(row.at.isoformat(), row.speed_m_s, row.from_deg) for row in reading.rows]


def test_jma_keeps_calm_hours_and_drops_doubtful_values():
    assert winds(JMA.encode("cp932")) == [
        ("2026-06-10T01:00:00+09:00", 3.2, 247.5),
        ("2026-06-10T02:00:00+09:00", 0.2, None),
        ("2026-06-10T03:00:00+09:00", None, None),
    ]


def test_hour_24_is_the_next_midnight():
    table = "日付,時,WD(16Dir),WS(m/s)\n2026/06/30,23,-,-\n2026/06/30,24,NNW,1.5\n"
    assert winds(table) == [("2026-06-30T23:00:00+09:00", None, None), ("2026-07-01T00:00:00+09:00", 1.5, 337.5)]


def test_a_station_table_may_split_the_date_and_number_the_points():
    table = "年,月,日,時,風向(16方位),風速(0.1m/s)\n2026,6,10,1,4,25\n2026,6,10,2,17,2\n"
    assert winds(table) == [("2026-06-10T01:00:00+09:00", 2.5, 90), ("2026-06-10T02:00:00+09:00", 0.2, None)]


def test_a_heading_may_say_utc_and_knots():
    assert winds("time (UTC),speed (kt),direction (deg)\n2026-06-10 01:00,36,360\n") == [
        ("2026-06-10T01:00:00+00:00", 18.52, 0)
    ]


@pytest.mark.parametrize(
    ("table", "cause"),
    {
        "年月日,平均風速(m/s)\n2026/6/10,2.1\n": "hourly values",
        "日時,風速,風向\n2026/6/10 1:00,2.1,北\n": "no unit",
        "日時,風速(m/s),風向\n2026/6/10 1:00,2.1,12\n": "points of the compass or degrees",
        "日時,風速(m/s),風向\n2026/6/10 1:00,999.9,北\n": "outside 0 to 100",
    }.items(),
)
def test_weather_that_would_mislead_is_refused(table, cause):
    with pytest.raises(Refusal, match=cause):
        read_weather(table.encode())


@pytest.mark.slow
def test_real_jma_downloads():
    hours = winds(shared_file("data/weather/jma-tsujido-hourly.csv").read_bytes())
    assert (len(hours), hours[0]) == (14208, ("2025-01-01T01:00:00+09:00", 2.4, 22.5))
    assert sum(direction is None for _, _, direction in hours) == 33
    resaved = read_weather(shared_file("data/weather/jma-hakuba-saved-by-excel.csv").read_bytes()).rows
    assert (len(resaved), resaved[0].calm) == (10, True)
    with pytest.raises(Refusal, match="hourly"):
        read_weather(shared_file("data/weather/jma-tokyo-daily.csv").read_bytes())


@pytest.mark.slow
def test_real_station_tables():
    assert len(winds(shared_file("data/weather/soramame-osaka.csv").read_bytes())) == 31 * 24
    first = winds(shared_file("data/pittsburgh/wind-liberty-2017.csv").read_bytes())[0]
    assert first == ("2017-01-01T14:30:00+09:00", 4.4704, 233)


@pytest.mark.parametrize(
    "table",
    [
        ",,,,見本,見本,見本,見本,見本\n年,月,日,時,風速(m/s),風速(m/s),風速(m/s),風速(m/s),風速(m/s)\n,,,,,,風向,風向,\n"
        ",,,,,品質情報,,品質情報,均質番号\n2026,6,10,24,3.2,8,西,8,1\n",
        ",見本,見本\n年月日時,風速(m/s),風速(m/s)\n,,風向\n2026年6月10日24時,3.2,西\n",
        ",,見本,見本\n年月日時,曜日,風速(m/s),風速(m/s)\n,,,風向\n2026/6/11 0:00:00,木,3.2),西)\n",
        ",,,,見本,見本\n年,月,日,時,風速(m/s),風速(m/s)\n,,,,,風向\n2026,6,10,24,3.2,西\n",
    ],
)
def test_jma_is_read_in_each_of_its_layouts(table):
    download = f"ダウンロードした時刻：2026/06/12 09:00:00\n\n{table}"
    assert winds(download.encode("cp932")) == [("2026-06-11T00:00:00+09:00", 3.2, 270)]


def test_jmas_sun_is_read_with_its_own_quality_flags():
    table = (
        "年月日時,風速(m/s),風速(m/s),日射量(MJ/㎡),日射量(MJ/㎡),日照時間(時間),日照時間(時間),日照時間(時間)\n"
        ",,風向,,,,,\n,,,,品質情報,,現象なし情報,品質情報\n"
        "2026/6/10 11:00,2,北,1.8,8,0.7,0,8\n2026/6/10 12:00,2,北,1.8,2,0.7,0,4\n"
    )
    sun = [(hour.radiation_kw_m2, hour.sunshine_h) for hour in read_weather(table.encode()).rows]
    assert sun == [(0.5, 0.7), (None, None)]
