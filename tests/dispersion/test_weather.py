import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.dispersion.reader import read_weather
from apps.dispersion.selectors.weather import wind_at
from apps.dispersion.services import files
from tests.cases.factories import make_case
from tests.complaints.factories import make_complaint
from tests.core.factories import run_jobs
from tests.dispersion.factories import after, imported, make_station, station_with, weather_csv
from tests.dispersion.test_weather_reader import JMA
from tests.facilities.factories import LAT, LON, place
from tests.measurements.factories import make_sample
from tests.shared import shared_file

HEADER = "日時,風速(m/s),風向\n"


def wind(city, hours):
    observed = wind_at(city.pk, (LAT, LON), after(hours))
    return observed and observed.wind[:2]


def test_calm_and_missing_hours_are_counted_and_the_gap_is_shown(officer, pages):
    station = make_station(officer)
    client = pages(officer)
    upload = SimpleUploadedFile("jma.csv", JMA.replace("2026/6/10", "2025/6/1").encode("cp932"))
    sent = client.post(reverse("dispersion:import_weather", args=[station.pk]), {"file": upload})
    run_jobs()
    assert "3 in all: 1 with wind, 1 calm, 1 missing" in client.get(sent.url).text
    assert not station.days.exists()
    client.post(f"{sent.url}confirm/")
    run_jobs()
    page = client.get(station.get_absolute_url())
    assert "24 in all: 1 with wind, 1 calm, 22 missing" in page.text
    assert page.context["gaps"] == [(after(2), after(24), 22)]


def test_a_moment_takes_the_hour_that_it_falls_in(city, officer):
    station_with([(90, 1), (180, 2), (0, 0.4)], officer)
    assert [wind(city, hours) for hours in (0.5, 1, 1.01, 2.5, 3.01)] == [(90, 1), (90, 1), (180, 2), (None, 0.4), None]


def test_the_nearest_station_that_knows_the_hour_is_used(city, officer):
    station_with([(10, 1), (20, 1)], officer, east_m=5000)
    station_with([(90, 1)], officer, east_m=900)
    station_with([(270, 1)], officer, east_m=0, is_active=False)
    assert (wind(city, 1), wind(city, 2)) == ((90, 1), (20, 1))


def test_a_later_file_wins_until_it_is_withdrawn_and_a_repeat_adds_nothing(city, officer):
    station = station_with([(90, 1), (90, 1)], officer)
    later = imported(station, weather_csv([(90, 1), (180, 3)]), officer)
    assert (wind(city, 2), later.counts["repeated"], later.counts["differing"]) == ((180, 3), 1, 1)
    assert imported(station, weather_csv([(90, 1), (180, 3)]), officer) == later
    files.withdraw(later, by=officer)
    assert wind(city, 2) == (90, 1)


def test_of_several_rows_in_an_hour_the_last_counts_and_a_contradiction_is_missing(city, officer):
    rows = "2025/6/1 0:50,1,北\n2025/6/1 1:00,2,東\n2025/6/1 2:00,2,東\n2025/6/1 2:00,2,西\n2099/1/1 1:00,1,北"
    file = imported(make_station(officer), HEADER + rows, officer, good_rows=True)
    assert (wind(city, 1), wind(city, 2)) == ((90, 2), None)
    assert [(each["place"], each["message"]["en"][:13]) for each in file.problems] == [
        ("A4", "Given twice w"),
        ("A5", "Given twice w"),
        ("A6", "In the future"),
    ]


@pytest.mark.parametrize(
    ("table", "cause"),
    {
        "年月日,平均風速(m/s)\n2025/6/1,2.1\n": "hourly values",
        "日時,気温(℃)\n2025/6/1 1:00,20\n": "wind speed",
        HEADER + "2025/6/1 1:00,,\n": "No hour in this file has a wind",
        "測定局コード," + HEADER + "1,2025/6/1 1:00,1,北\n2,2025/6/1 1:00,1,南\n": "several stations",
    }.items(),
)
def test_a_useless_file_is_refused_with_its_cause(officer, pages, table, cause):
    file = imported(make_station(officer), table, officer)
    assert (file.state, file.days.count()) == ("refused", 0)
    assert cause in pages(officer).get(file.get_absolute_url()).text


def test_a_file_with_a_bad_row_stores_nothing_until_its_good_rows_are_asked_for(city, officer, pages):
    file = imported(make_station(officer), HEADER + "2025/6/1 1:00,2,東\n2025/6/1 2:00,2,上", officer)
    client = pages(officer)
    assert (file.state, wind(city, 1)) == ("refused", None)
    assert "Store the good rows" in client.get(file.get_absolute_url()).text
    assert "C3," in client.get(file.get_absolute_url(), {"export": "csv"}).text
    client.post(reverse("dispersion:weather_good_rows", args=[file.pk]))
    run_jobs()
    assert wind(city, 1) == (90, 2)


def test_a_preview_names_other_columns_and_bad_rows_and_its_good_rows_can_be_taken(city, officer, pages):
    table = "日時,風速(m/s),風向,湿度\n2025/6/1 1:00,2,東,50\n2025/6/1 2:00,2,上,50"
    file = files.receive(make_station(officer), table.encode(), "w.csv", by=officer, wants_preview=True)
    run_jobs()
    client, url = pages(officer), file.get_absolute_url()
    page = client.get(url).text
    assert ("<dt>湿度</dt><dd>Kept as it is" in page, "Store these rows" in page, wind(city, 1)) == (True, False, None)
    assert "C3," in client.get(url, {"export": "csv"}).text
    client.post(f"{url}good-rows/")
    run_jobs()
    assert wind(city, 1) == (90, 2)


def test_columns_and_units_are_mapped_once(city, officer, pages):
    station = make_station(officer)
    file = imported(station, "TS,CH1,CH2\n2025-06-01 00:00,36,4\n", officer)
    assert file.state == "refused"
    said = {"column_0": "at", "column_1": "speed", "column_2": "direction"}
    said |= {"speed": "km/h", "direction": "16-point", "stamps": "start"}
    client, url = pages(officer), reverse("dispersion:weather_layout", args=[file.pk])
    assert "Unit of the wind speed" in client.get(url).text
    client.post(url, said)
    run_jobs()
    assert "<td>2025-06-01 01:00</td><td>From E, 10" in client.get(file.get_absolute_url()).text
    files.confirm(file, by=officer)
    run_jobs()
    assert imported(station, "CH2,TS,CH1\n8,2025-06-01 01:00,18\n", officer).state == "stored"
    assert (wind(city, 1), wind(city, 2)) == ((90, 10), (180, 5))


def test_radiation_is_read_in_any_of_its_units():
    for heading, value in (("全天日射量(MJ/㎡)", 1.8), ("solar (W/m2)", 500)):
        (hour,) = read_weather(f"日時,風速(m/s),風向,{heading}\n2025/6/1 12:00,2,北,{value}".encode()).rows
        assert hour.radiation_kw_m2 == 0.5


def test_a_complaint_and_a_sample_show_their_wind(city, officer, auditor, facility, pages):
    station_with([(0, 2.5)], officer)
    complaint = make_complaint(city, make_case(city, facility), noticed_at=after(1), **place(0, -200))
    url = reverse("dispersion:complaint_panel", args=[complaint.pk])
    assert "試験工場 was upwind, 0° off" in pages(officer).get(url).text
    for_auditor = pages(auditor).get(url).text
    assert ("From N, 2.5 m/s" in for_auditor, "upwind" in for_auditor) == (True, False)
    sample = make_sample(facility, sampled_at=after(1), **place(0, 50))
    assert "was not upwind" in pages(officer).get(reverse("dispersion:sample_panel", args=[sample.pk])).text


def test_the_api_takes_a_file_and_gives_every_hour(officer, api):
    client = api(officer)
    made = client.post("/api/v1/weather-stations/", {"name": "港", "lat": LAT, "lon": LON}).json()
    url = f"/api/v1/weather-stations/{made['id']}/"
    upload = {"file": SimpleUploadedFile("w.csv", weather_csv([(90, 3)]))}
    assert client.post(f"{url}files/", upload, format="multipart").status_code == 202
    run_jobs()
    hours = client.get(f"{url}hours/?first_day=2025-06-01&last_day=2025-06-01").json()
    assert hours[0] == {"at": "2025-06-01T01:00:00+09:00", "from_deg": 90, "speed_m_s": 3, "extras": {}}
    assert (len(hours), hours[1]["speed_m_s"]) == (24, None)
    assert client.get(f"{url}hours/?first_day=2025-06-01&last_day=9999-12-31").status_code == 400


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "hours"),
    {
        "weather/jma-tsujido-hourly": 14208,
        "weather/jma-hakuba-saved-by-excel": 10,
        "weather/jma-tokyo-daily": None,
        "weather/soramame-osaka": 744,
        "pittsburgh/wind-liberty-2017": 8760,
    }.items(),
)
def test_real_files_are_stored_or_refused(officer, name, hours):
    file = imported(make_station(officer), shared_file(f"data/{name}.csv").read_bytes(), officer)
    assert (file.state, file.counts.get("hours")) == ("stored" if hours else "refused", hours)
    assert not hours or file.problems == []
