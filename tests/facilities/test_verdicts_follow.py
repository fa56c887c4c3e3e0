"""The register feeds verdicts, and its page of advice is reached from one."""

import pytest
from django.urls import reverse

from apps.facilities import services
from apps.measurements.services import rejudge_stale
from tests.facilities.factories import make_building, make_facility, make_outlet, place, rectangle
from tests.measurements.factories import make_verdict


@pytest.fixture
def verdict(city):
    site = make_facility(city)
    make_building(site, height_m=7, footprint=rectangle(5, 5, 20, 20))
    outlet = make_outlet(site, height_m=14, building_height_m=None, **place(0, 0))
    return make_verdict(site, "33", sample={"kind": "outlet", "outlet": outlet})


def test_correcting_a_building_gives_its_outlets_verdict_a_new_version(verdict, officer):
    assert (verdict.result, verdict.limit) == ("exceeds", 30)
    services.save_part(verdict.measurement.sample.facility.buildings.get(), by=officer, height_m=20)
    [new] = rejudge_stale()
    assert (new.result, new.limit) == ("complies", 36)  # 10 × log(0.69 × 20²) + 12


def test_an_exceedance_leads_to_advice(verdict, pages, officer):
    advice_url = reverse("measurements:advice", args=[verdict.pk])
    assert advice_url in pages(officer).get(verdict.get_absolute_url()).text
    assert "Cut the present emission by 49.9% or more" in pages(officer).get(advice_url).text  # 1 − 10^−0.3
