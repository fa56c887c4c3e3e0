import re
from datetime import date

import pytest
from django.urls import reverse

from apps.calculators.forms import FORMS
from apps.measurements.validity import checks_of
from apps.panels import services
from tests.letters.reading import text_of
from tests.measurements.factories import make_sample
from tests.panels.factories import make_panel, make_panelist, play, start

OWN_STAFF = {"measured_by": "試験 係員", "qualification": "own-staff"}


def without_tokens(response):
    return re.sub(r"[A-Za-z0-9]{64}", "", response.text)


@pytest.mark.parametrize("name", ["panels:test", "panels:answer", "api:paneltest-detail"])
def test_while_answers_are_taken_nothing_depends_on_the_draw(pages, sample, officer, name):
    test = services.begin_answers(start(sample, officer), by=officer, set_number=1)
    services.record_answers(test, {1: 1}, by=officer, set_number=1)
    client, seen = pages(officer), set()
    for bag in (1, 2):
        test.trials.update(odor_bag=bag)
        response = client.get(reverse(name, args=[test.pk]))
        assert response.status_code == 200
        seen.add(without_tokens(response))
    assert len(seen) == 1


def test_the_draw_is_shown_only_to_an_officer_and_only_once_drawn(pages, sample, officer, auditor):
    test = start(sample, officer)
    assert 'class="draw"' in pages(officer).get(test.get_absolute_url()).text
    assert 'class="draw"' not in pages(auditor).get(test.get_absolute_url()).text
    assert 'class="draw"' not in pages(officer).get(play(test, officer, "oooooo").get_absolute_url()).text


def test_the_operator_may_enter_the_answers_and_a_stale_page_changes_nothing(pages, sample, officer):
    test, client = start(sample, officer), pages(officer)
    client.post(reverse("panels:begin", args=[test.pk]), {"set_number": 1, "slips": ""})
    slips = {"set_number": 1, "slips": ""} | {f"seat_{seat}": 1 for seat in range(1, 7)}
    assert (
        "Repeat at the same dilution" in client.post(reverse("panels:answer", args=[test.pk]), slips, follow=True).text
    )
    assert "moved on" in client.post(reverse("panels:begin", args=[test.pk]), {"set_number": 1}, follow=True).text


@pytest.mark.parametrize(
    ("kind", "calculation", "index"), [("boundary", "ambient-odor-index", 15), ("effluent", "threshold-odor-index", 30)]
)
def test_a_paper_test_is_recorded_as_it_was_even_if_invalid(pages, facility, officer, kind, calculation, index):
    sample = make_sample(facility, kind=kind)
    panel = [*make_panel(officer)[:5], make_panelist(officer, "未受検", screened_on=None)]
    sent = FORMS[calculation].example | OWN_STAFF | {"panelists": [panelist.pk for panelist in panel]}
    url = reverse("panels:paper", args=[sample.pk])
    assert "Choose 6 panelists" in pages(officer).post(url, sent | {"panelists": sent["panelists"][:5]}).text
    assert pages(officer).post(url, sent).status_code == 302
    measurement = sample.measurements.get()
    assert measurement.value == index
    assert [check["key"] for check in checks_of(measurement) if check["met"] is False] == ["panel-fitness"]


@pytest.mark.slow
def test_the_printed_sheets_give_the_doses_and_when_to_go_on(pages, officer):
    chosen = {"method": "ambient", "first_dilution": 10, "size": 6}
    words = text_of(pages(officer).get(reverse("panels:sheets"), chosen).content)
    assert "thereare11ormore" in words
    assert words.count("Answerslip") == 6


@pytest.mark.slow
def test_a_whole_test_through_the_api(api, facility, officer, auditor):
    client, panel = api(officer), []
    for number in range(6):
        made = client.post("/api/v1/panelists/", {"name": f"P{number}", "born_on": "1990-01-01"}).json()
        screened = client.post(
            f"/api/v1/panelists/{made['id']}/screenings/", {"screened_on": "2025-01-10", "missed": []}
        )
        assert screened.json()["valid_until"] == str(date(2029, 12, 31))
        panel.append(made["id"])
    given = {
        "sample": make_sample(facility, kind="outlet").pk,
        "panelists": panel,
        "measurer": {"name": "係員", "qualification": "own-staff"},
        "tested_on": "2025-06-10",
        "first_dilution": 300,
    }
    assert api(auditor).post("/api/v1/panel-tests/", given).status_code == 403
    url = f"/api/v1/panel-tests/{client.post('/api/v1/panel-tests/', given).json()['id']}/"
    for number in (1, 2):
        trials = client.post(f"{url}draw/").json()["trials"][-6:]
        client.post(f"{url}begin/", {"set_number": number})
        for trial in trials:
            bag = trial["odor_bag"] if number == 1 else trial["odor_bag"] % 3 + 1
            test = client.post(f"{url}answers/", {"set_number": number, "seat": trial["seat"], "bag": bag}).json()
    assert test["state"] == "finished"
    assert facility.samples.get().measurements.get(pk=test["measurement"]).value == 27
