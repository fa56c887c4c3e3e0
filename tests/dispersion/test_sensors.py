from datetime import timedelta
from random import Random

import pytest
import time_machine
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from rest_framework.test import APIClient

from apps.core.models import Mail
from apps.core.roles import Role
from apps.dispersion.sensor_reader import Logged, read_readings
from apps.dispersion.services import files, sensors
from odorcalc import Refusal
from tests.cases.factories import make_case
from tests.complaints.factories import make_complaint
from tests.core.factories import make_user, run_jobs
from tests.dispersion.factories import after, imported, make_sensor, station_with
from tests.facilities.factories import place

URL = "/api/v1/sensor-readings/"


@pytest.fixture(autouse=True)
def _that_evening():
    with time_machine.travel(after(20).timestamp()):
        yield


@pytest.fixture
def sensor(officer):
    return make_sensor(officer)


def every_ten_minutes(values, start_h=1):
    return [Logged(after(start_h, minutes=10 * n), value) for n, value in enumerate(values)]


def with_token(secret):
    return APIClient(headers={"Authorization": f"Bearer {secret}", "Accept-Language": "en"})


def test_a_token_sends_one_sensors_readings_and_does_nothing_else(sensor, officer, pages):
    secret = pages(officer).post(reverse("dispersion:token", args=[sensor.pk])).context["secret"]
    reading = {"at": "2025-06-01T10:00", "value": 5}
    assert with_token(secret).post(URL, reading).json() == {"stored": 1, "repeated": 0, "problems": []}
    assert sensor.readings.get().at == after(10)
    assert with_token(secret).get("/api/v1/sensors/").status_code == 401
    newer = sensors.make_token(sensor, by=officer)
    assert with_token(secret).post(URL, reading).status_code == 401
    files.save_instrument(sensor, by=officer, is_active=False)
    assert with_token(newer).post(URL, reading).status_code == 401


def test_repeated_and_bad_readings_do_no_harm(sensor, officer):
    client = with_token(sensors.make_token(sensor, by=officer))
    client.post(URL, [{"at": "2025-06-01T10:00+09:00", "value": 5}])
    sent = [("2025-06-01T01:00Z", 5), ("2025-06-01T10:00", 6), ("2025-06-01T09:00", 7), ("2025-06-09T09:00", 1)]
    sent += [("2025-06-01T08:00", "NaN"), ("yesterday", 1), ("0001-01-01T00:00Z", 1)]
    answer = client.post(URL, [*({"at": at, "value": value} for at, value in sent), None, 3]).json()
    assert (answer["stored"], answer["repeated"]) == (1, 1)
    assert any("already stored as 5" in problem for problem in answer["problems"])
    assert list(sensor.readings.values_list("value", flat=True)) == [7, 5]
    assert client.post(URL, {"value": 1}).status_code == 400


@pytest.mark.parametrize("seed", range(3))
def test_a_sustained_level_alerts_once_in_whatever_order_it_arrives(sensor, officer, seed):
    rows = every_ten_minutes([20, 150, 150, 180, 150, 150, 90, 150, 150, 150, 150, 20]) * 2
    Random(seed).shuffle(rows)
    for row in rows:
        sensors.record(sensor, [row])
    alert, mail = sensor.alerts.get(), Mail.objects.get()
    assert (alert.peak, alert.last_at, mail.recipient) == (180, after(1, minutes=100), officer.email)
    assert "法定の測定ではありません" in mail.body


def test_a_spike_or_two_lone_readings_raise_no_alert_and_a_new_spell_does(sensor):
    sensors.record(sensor, [*every_ten_minutes([900, 900, 900, 20]), Logged(after(3), 900), Logged(after(5), 900)])
    assert not sensor.alerts.exists()
    sensors.record(sensor, every_ten_minutes([100] * 4, 8) + every_ten_minutes([100] * 4, 14))
    assert Mail.objects.count() == 2


def test_the_cases_officer_is_alerted_and_marks_it_seen(city, officer, facility, pages):
    in_charge = make_user(city, Role.OFFICER)
    make_case(city, facility, by=in_charge)
    sensor, panel = make_sensor(officer, facility=facility), reverse("dispersion:home_panel")
    sensors.record(sensor, every_ten_minutes([200] * 4))
    assert Mail.objects.get().recipient == in_charge.email
    assert ["南境界" in pages(user).get(panel).text for user in (in_charge, officer)] == [True, False]
    pages(in_charge).post(reverse("dispersion:alert_seen", args=[sensor.alerts.get().pk]))
    assert "南境界" not in pages(in_charge).get(panel).text


def test_an_old_file_sends_no_mail_and_can_be_withdrawn(sensor, officer):
    file = imported(
        sensor, "日時,指示値\n2025/5/1 1:00,200\n2025/5/1 1:30,210\n2025/5/1 2:00,故障\n", officer, good_rows=True
    )
    assert (file.counts["stored"], file.problems[0]["place"]) == (2, "B4")
    assert (sensor.alerts.get().is_told, Mail.objects.count()) == (False, 0)
    files.withdraw(file, by=officer)
    assert (sensor.readings.count(), sensor.alerts.count()) == (0, 0)


def test_a_preview_alerts_no_one_until_it_is_confirmed(sensor, officer, api, mailoutbox):
    table = "日時,指示値\n2025/6/1 1:00,200\n2025/6/1 1:30,210\n2025/6/1 2:00,220\n"
    client, sent = api(officer), {"file": SimpleUploadedFile("s.csv", table.encode()), "preview": True}
    made = client.post(f"/api/v1/sensors/{sensor.pk}/files/", sent, format="multipart").json()
    run_jobs()
    url = f"/api/v1/sensor-files/{made['id']}/"
    file = client.get(url).json()
    assert (file["state"], file["counts"]["stored"]) == ("preview", 3)
    assert file["preview"]["rows"][0] == ["2025-06-01 01:00:00", "200"]
    assert (sensor.readings.count(), sensor.alerts.count(), len(mailoutbox)) == (0, 0, 0)
    client.post(f"{url}confirm/")
    run_jobs()
    assert (sensor.readings.count(), sensor.alerts.count(), len(mailoutbox)) == (3, 1, 1)


def test_a_files_unit_is_converted_or_refused(officer):
    table = "日付,時刻,濃度(ppb)\n2025/6/1,24:00,30\n".encode()
    assert read_readings(table, unit="ppm").rows == [Logged(after(24), 0.03)]
    with pytest.raises(Refusal, match="wrong unit"):
        read_readings(table, unit="mg/m3")
    with pytest.raises(Refusal, match="time"):
        read_readings("日付,指示値\n2025/6/1,30\n".encode())
    sensor = make_sensor(officer, unit="ppm")
    sensors.record(sensor, every_ten_minutes([1]))
    with pytest.raises(ValidationError, match="in this unit"):
        files.save_instrument(sensor, by=officer, unit="ppb")


def test_the_chart_sets_readings_beside_wind_and_complaints(city, sensor, officer, pages, api):
    station_with([(90, 2)] * 12, officer)
    make_complaint(city, noticed_at=after(2), **place(0, -300))
    make_complaint(city, noticed_at=after(2), **place(0, -3000))
    sensors.record(sensor, [*every_ten_minutes([1, 7]), Logged(after(1) - timedelta(days=30), 99)])
    page = pages(officer).get(sensor.get_absolute_url()).text
    assert "Readings: 2. The highest: 7" in page
    assert "Complaints within about 1 km: 1." in page
    assert "rotate(90)" in page
    assert "2025-06-01 01:10:00,7" in pages(officer).get(sensor.get_absolute_url(), {"export": "csv"}).text
    listed = api(officer).get(f"/api/v1/sensors/{sensor.pk}/readings/?first_day=2025-06-01&last_day=2025-06-01")
    assert listed.json()["count"] == 2
