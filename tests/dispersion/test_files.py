"""What weather and sensor files share with every import: the report by row, progress, and the other columns."""

import csv

import pytest
from django.urls import reverse

from apps.core.models import Job
from apps.dispersion.layout import Layout
from apps.dispersion.reader import read_weather
from apps.dispersion.services import files
from apps.sheets import progress
from odorcalc import Refusal
from tests.complaints.factories import make_complaint
from tests.core.factories import run_jobs
from tests.dispersion.factories import after, imported, make_sensor, make_station, station_with, weather_csv
from tests.dispersion.test_weather_reader import JMA

DAY = {"first_day": "2025-06-01", "last_day": "2025-06-01"}
WEATHER = """日時,風速(m/s),風向,気温(℃),日照時間(h),備考
2025/6/1 1:00,2,東,18.5,0,=1+1
2025/6/1 2:00,0.2,静穏,18,0.5,007
2025/6/2 0:00,,,,,<b>点検</b>
"""


def table_in(response):
    return list(csv.reader(response.content.decode("utf-8-sig").splitlines()))


def fates(client, file):
    return [(row[1], row[2]) for row in table_in(client.get(file.get_absolute_url(), {"export": "csv"}))[1:]]


def hours_of(client, station):
    return client.get(f"/api/v1/weather-stations/{station.pk}/hours/", DAY).json()


def test_the_report_gives_each_hour_of_weather_its_fate(officer, pages):
    station = station_with([(90, 1), (90, 1)], officer)
    rows = ["1:00,1,東", "2:00,3,南", "2:50,1,北", "3:00,2,北", "4:00,,", "5:00,2,上"]
    table = "\n".join(["日時,風速(m/s),風向", *(f"2025/6/1 {row}" for row in rows), "平均,2,"])
    file, client = files.receive(station, table.encode(), "w.csv", by=officer, wants_preview=True), pages(officer)
    run_jobs()
    assert fates(client, file) == [
        ("2", "Already on record"),
        ("3", "On record with another value"),
        ("4", "Repeated in the file"),
        ("5", "New"),
        ("6", "Missing value"),
        ("7", "Has a problem"),
        ("8", "Not a row of data"),
    ]
    files.take_good_rows(file, by=officer)
    run_jobs()
    report = client.get(file.get_absolute_url(), {"export": "csv"}).text
    for told in ("5,Imported,2025-06-01 03:00", "wind on record (90°, 1 m/s)", "Row 5 is used for this hour"):
        assert told in report


def test_the_report_gives_each_reading_its_fate(officer, pages, api):
    sensor = make_sensor(officer)
    imported(sensor, "日時,指示値\n2025/6/1 1:00,1\n2025/6/1 2:00,2", officer)
    rows = ["1:00,1", "2:00,9", "3:00,3", "3:00,3", "3:00,4"]
    file = imported(sensor, "\n".join(["日時,指示値", *(f"2025/6/1 {row}" for row in rows)]), officer)
    assert (file.state, [each["place"] for each in file.problems]) == ("refused", ["A3", "A6"])
    assert [fate for _row, fate in fates(pages(officer), file)] == [
        *("Already on record", "On record with another value", "New", "Repeated in the file", "Has a problem")
    ]
    client, url = api(officer), f"/api/v1/sensor-files/{file.pk}/"
    assert client.get(url).json()["row_counts"] == dict.fromkeys(["known", "differs", "new", "repeated", "problem"], 1)
    assert len(table_in(client.get(f"{url}report/"))) == 6


def test_withdrawing_names_the_files_that_skipped_its_readings(officer, pages):
    sensor, client = make_sensor(officer), pages(officer)
    first, second, _third = (
        imported(sensor, "\n".join(["日時,指示値", *(f"2025/6/1 {hour}:00,1" for hour in hours)]), officer)
        for hours in ((1, 2), (3,), (2, 4))
    )
    warned = [
        "files skipped readings" in client.get(f"{each.get_absolute_url()}withdraw/").text for each in (first, second)
    ]
    assert warned == [True, False]


def test_a_file_from_an_earlier_release_still_reports_its_problems(officer, pages):
    file = imported(make_sensor(officer), "日時,指示値\n2025/6/1 1:00,1\n2025/6/1 2:00,故障", officer)
    type(file).objects.update(report=b"", row_counts={})
    assert "B3," in pages(officer).get(file.get_absolute_url(), {"export": "csv"}).text


def test_the_page_counts_the_rows_as_they_are_read(officer, pages, monkeypatch):
    monkeypatch.setattr(progress, "EVERY_ROWS", 2)
    content, told = weather_csv([(90, 1)] * 5) + b"\n,,\n", []
    read_weather(content, progress=lambda *count: told.append(count))
    assert told == [(0, 5), (2, 5), (4, 5), (5, 5)]
    file = files.receive(make_station(officer), content, "w.csv", by=officer)
    file.note_progress(2, 5)
    assert "2 of 5 rows" in pages(officer).get(file.get_absolute_url()).text
    run_jobs()
    file.refresh_from_db()
    assert (file.rows_done, file.rows_in_all, Job.objects.count()) == (5, 5, 1)


def test_other_columns_stay_with_their_hour_until_the_file_is_withdrawn(city, officer, pages, api):
    station = make_station(officer)
    imported(station, WEATHER, officer)
    later = imported(station, "日時,風速(m/s),風向,備考\n2025/6/1 1:00,2,東,訂正", officer)
    hours = hours_of(api(officer), station)
    assert [hours[n]["extras"] for n in (0, 2, 23)] == [
        {"気温(℃)": "18.5", "備考": "訂正"},
        {},
        {"備考": "<b>点検</b>"},
    ]
    client, complaint = pages(officer), make_complaint(city, noticed_at=after(1))
    assert "訂正" in client.get(reverse("dispersion:complaint_panel", args=[complaint.pk])).text
    assert "<td>&lt;b&gt;点検" in client.get(reverse("dispersion:hours", args=[station.pk])).text
    files.withdraw(later, by=officer)
    assert hours_of(api(officer), station)[0]["extras"]["備考"] == "=1+1"


@pytest.mark.parametrize(("language", "extension"), [("ja", "xlsx"), ("en", "csv")])
def test_exported_hours_and_readings_are_imported_alike(officer, pages, api, language, extension):
    officer.language = language
    officer.save()
    client, asked = pages(officer), DAY | {"export": extension}
    first, second = make_station(officer), make_station(officer)
    imported(first, WEATHER, officer)
    imported(second, client.get(reverse("dispersion:hours", args=[first.pk]), asked).content, officer)
    assert hours_of(api(officer), second) == hours_of(api(officer), first)
    assert second.days.get().winds[:2] == [[90, 2, 0, None], [None, 0.2, 0.5, None]]

    first, second = make_sensor(officer, unit="ppm"), make_sensor(officer, unit="ppb")
    imported(first, "日時,指示値,備考\n2025/6/1 1:00,0.5,校正\n2025/6/1 1:10,1,", officer)
    assert "<td>校正</td>" in client.get(reverse("dispersion:readings", args=[first.pk])).text
    imported(second, client.get(first.get_absolute_url(), asked).content, officer)
    readings = api(officer).get(f"/api/v1/sensors/{second.pk}/readings/", DAY).json()["results"]
    assert [(each["value"], each["extras"]) for each in readings] == [(500, {"備考": "校正"}), (1000, {})]


def test_a_doubtful_temperature_is_kept_with_its_flag():
    last = read_weather(JMA.replace("17.9,8", "17.9,2").encode()).rows[-1]
    kept = {heading.removeprefix("見本 "): words for heading, words in last.extras.items()}
    assert (last.temperature_c, kept["気温(℃)"], kept["気温(℃) 品質情報"]) == (None, "17.9", "2")


def test_sun_with_no_unit_is_kept_and_said_to_be_unused():
    reading = read_weather("日時,風速(m/s),風向,日射量\n2025/6/1 12:00,2,北,500".encode())
    assert (reading.rows[0].radiation_kw_m2, reading.rows[0].extras) == (None, {"日射量": "500"})
    assert [(note.cell, "no calculation uses it" in note.message["en"]) for note in reading.notes] == [("D1", True)]


def test_a_mark_for_missing_does_not_make_points_pass_for_degrees():
    table = "日時,風速(m/s),風向\n2025/6/1 1:00,2,4\n2025/6/1 2:00,2,{}"
    for mark, layout in (("999", Layout()), ("99", Layout(missing_marks=["99"]))):
        with pytest.raises(Refusal, match="points of the compass or degrees"):
            read_weather(table.format(mark).encode(), layout)


def test_a_stations_own_marks_are_said_once(officer, pages):
    station, header = make_station(officer), "日時,風速(m/s),風向\n"
    file = imported(station, header + "2025/6/1 1:00,999.90,北\n2025/6/1 2:00,0.8,風弱く", officer)
    said = {"column_0": "at", "column_1": "speed", "column_2": "direction", "calm_marks": "風弱く"}
    client, url = pages(officer), reverse("dispersion:weather_layout", args=[file.pk])
    assert "up to 30 characters" in client.post(url, said | {"missing_marks": "9" * 31}).text
    client.post(url, said | {"missing_marks": "９９９．９、欠"})
    assert 'value="９９９．９, 欠"' in client.get(url).text
    later = imported(station, header + "2025/6/1 1:00,2,欠\n2025/6/1 2:00,0.8,風弱く\n2025/6/1 3:00,999.9,北", officer)
    assert (later.state, later.counts["calm"], later.counts["missing"]) == ("stored", 1, 2)


def test_the_api_says_what_a_sensors_columns_and_marks_mean(officer, api):
    sensor = make_sensor(officer)
    file = imported(sensor, "TS,CH1\n2025/6/1 1:00,-9999.0\n2025/6/1 2:00,5", officer)
    client, url = api(officer), f"/api/v1/sensor-files/{file.pk}/"
    assert client.post(f"{url}answers/", {"columns": {"TS": "speed"}}).status_code == 400
    for said in ({"columns": {"TS": "at", "CH1": "value"}}, {"missing_marks": ["-9999"], "units": {"at": "UTC"}}):
        client.post(f"{url}answers/", said)
        run_jobs()
    assert client.get(url).json()["preview"]["rows"][1] == ["2025-06-01 11:00:00", "5"]
    client.post(f"{url}confirm/")
    run_jobs()
    assert list(sensor.readings.values_list("at", "value")) == [(after(11), 5)]
    assert client.get(url).json()["row_counts"] == {"missing": 1, "new": 1}
