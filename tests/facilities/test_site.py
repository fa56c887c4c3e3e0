from datetime import date

import pytest

from apps.facilities.selectors import outlet_data, outlet_named
from odorcalc import Outlet
from tests.facilities.factories import make_building, make_facility, make_outlet, place, rectangle

FROM_THE_MAP = {"building_height_m": None, "outlet_to_boundary_m": None, "building_to_boundary_m": None}


@pytest.fixture
def site(city):
    return make_facility(city, outline=rectangle(-100, -40, 200, 60))


@pytest.fixture
def outlet(site):
    return make_outlet(site, **FROM_THE_MAP, **place(0, 0))


def test_a_building_counts_only_within_ten_of_its_own_heights(site, outlet):
    make_building(site, "near", 4, footprint=rectangle(39, -10, 45, 10))
    make_building(site, "taller but 51 m away", 5, footprint=rectangle(51, -10, 70, 10))
    assert outlet_data(outlet)["building_height_m"] == 4


def test_distances_are_the_shortest_to_the_boundary(site, outlet):
    make_building(site, footprint=rectangle(10, 0, 30, 45))
    data = outlet_data(outlet)
    assert (data["outlet_to_boundary_m"], data["building_to_boundary_m"]) == (40, 15)


def test_with_no_building_in_reach_the_height_is_zero(site, outlet):
    make_building(site, height_m=3, footprint=rectangle(150, 0, 160, 10))
    assert outlet_data(outlet)["building_height_m"] == 0


def test_the_height_is_unknown_until_the_buildings_that_could_decide_it_are_drawn(site, outlet):
    assert "building_height_m" not in outlet_data(outlet)
    make_building(site, "drawn", 5, footprint=rectangle(0, 0, 10, 10))
    make_building(site, "not drawn", 20)
    assert "building_height_m" not in outlet_data(outlet)


def test_an_outlet_outside_the_outline_gets_no_distance(site):
    assert "outlet_to_boundary_m" not in outlet_data(make_outlet(site, **FROM_THE_MAP, **place(300, 0)))


def test_a_building_counts_only_on_the_days_it_stood(site, outlet):
    make_building(site, "old", 6, footprint=rectangle(0, 0, 10, 10))
    make_building(site, "new", 18, footprint=rectangle(20, 0, 30, 10), started_on=date(2025, 4, 1))
    assert outlet_data(outlet, date(2025, 3, 31))["building_height_m"] == 6
    assert outlet_data(outlet, date(2025, 4, 1))["building_height_m"] == 18


def test_the_officers_figures_replace_the_maps(site, outlet):
    make_building(site, footprint=rectangle(10, 0, 30, 45))
    outlet.building_height_m, outlet.outlet_to_boundary_m = 12, 35
    data = outlet_data(outlet)
    assert (data["building_height_m"], data["outlet_to_boundary_m"]) == (12, 35)
    assert "building_to_boundary_m" not in data


def test_celsius_and_hourly_flow_reach_the_formulas_as_kelvin_and_per_second(site):
    given = Outlet.parse(outlet_data(make_outlet(site, temperature_c=15, flow_m3n_h=7200)))
    assert (given.temperature_k, given.flow_m3n_s) == (288, 2)


def test_a_name_finds_the_outlet_that_stood_on_that_day(site):
    old = make_outlet(site, "1号煙突", ended_on=date(2025, 3, 31))
    new = make_outlet(site, "1号煙突", started_on=date(2025, 4, 1))
    assert outlet_named(site, "１号 煙突", date(2025, 3, 31)) == old
    assert outlet_named(site, "1号煙突", date(2025, 4, 1)) == new
