"""What only a browser can show: the place picker, clusters, and zones that are grouped and drawn on the map."""

import pytest
from playwright.sync_api import expect

from tests.areas.maps import geojson, square

pytestmark = [pytest.mark.browser, pytest.mark.slow, pytest.mark.once]

IN_THE_FARMING_ZONE = {"latitude": 36.1155, "longitude": 139.9962, "accuracy": 12}
MANY_POINTS = """map => map.showPoints(Array.from({ length: 500 }, (_, n) => (
  { lat: 36.1 + (n % 25) / 5000, lon: 140 + Math.floor(n / 25) / 5000, label: `<b>${n}</b>`, url: "/" }
)))"""


def test_a_place_is_chosen_by_address_keyboard_coordinates_and_position(demo_server, new_page):
    page = new_page(demo_server, width=360, geolocation=IN_THE_FARMING_ZONE, permissions=["geolocation"])
    page.goto("/public/kasumi/areas/")
    expect(page.locator("odor-place[data-ready] odor-map[data-ready]")).to_be_visible()
    status, address = page.locator(".place-status"), page.get_by_role("combobox", name="Address")

    address.fill("桜台２－５－１")
    expect(status).to_have_text("第1種区域: odor index 12")
    address.fill("新港")
    expect(page.get_by_role("option")).to_have_count(3)
    address.press("ArrowDown")
    address.press("Enter")
    expect(address).to_have_value("香澄市新港一丁目")
    expect(status).to_have_text("第3種区域: odor index 18")

    page.get_by_text("Type the coordinates").click()
    page.get_by_label("Latitude").fill("36.2, 140.2")
    page.keyboard.press("Tab")
    expect(status).to_have_text("Outside the regulated area")
    page.get_by_label("Latitude").fill("")
    page.get_by_role("group", name="Map.").press("Enter")
    expect(page.get_by_label("Latitude")).not_to_have_value("")

    page.get_by_role("button", name="Use my position").click()
    expect(status).to_contain_text("intensity 2.5")
    page.get_by_role("button", name="Show the standards").click()
    expect(page.locator("#answer")).to_contain_text("香澄市畜産環境指導指針")

    expect(page.locator("odor-map[data-ready]")).to_be_visible()
    page.locator("odor-map").evaluate(MANY_POINTS)
    assert (
        sum(map(int, page.locator(".map-cluster").all_inner_texts())) + page.locator(".map-icon .map-point").count()
        == 500
    )
    assert page.locator("odor-map b").count() == 0


def test_zones_are_grouped_split_and_drawn_on_the_map(demo_server, new_page, tmp_path):
    districts = tmp_path / "new-town.geojson"
    districts.write_bytes(geojson(square(140.06), square(140.08), properties=[{"用途地域": "準住居地域"}] * 2))
    page = new_page(demo_server)
    page.goto("/areas/new/")
    page.get_by_role("button", name="佐々木 健").click()
    page.get_by_role("button", name="Continue").click()
    page.get_by_role("button", name="Add a map file").click()
    page.get_by_label("Map file").set_input_files(districts)
    page.get_by_role("button", name="Read the file").click()

    expect(page.locator("odor-zoning[data-ready] path.map-colour-none")).to_have_count(2)
    page.get_by_role("button", name="Take the remaining districts").first.click()
    expect(page.locator("path.map-colour-none")).to_have_count(0)
    page.get_by_role("button", name="Add a zone").click()
    page.get_by_label("Zone 5: Name of the zone").fill("新市街")
    page.get_by_label("Zone 5: Site boundary standard").select_option("index-10")
    page.locator("path.zoning-shape").last.click()
    page.get_by_label("Zone of this shape alone").select_option(label="新市街")
    expect(page.get_by_label("準住居地域")).to_have_value("keep")

    page.get_by_role("button", name="Draw a shape").click()
    page.get_by_label("Zone", exact=True).select_option(label="新市街")
    expect(page.locator("odor-outline[data-ready] odor-map[data-ready]")).to_be_visible()
    for x, y in [(300, 100), (380, 100), (380, 180), (300, 180)]:
        page.locator(".map-canvas").click(position={"x": x, "y": y})
    page.get_by_role("button", name="Corner 4").press("Delete")
    expect(page.locator(".outline-status")).to_have_text("3 corners")
    page.get_by_role("button", name="Save", exact=True).click()
    page.get_by_role("button", name="Save and continue").click()
    zone = page.get_by_role("listitem").filter(has=page.get_by_role("heading", name="新市街: odor index 10"))
    expect(zone).to_contain_text("part of 準住居地域、the land shown on the map")

    page.get_by_role("link", name="Discard the draft").click()
    page.get_by_role("button", name="Discard the draft").click()
    expect(page.get_by_text("The draft is discarded.")).to_be_visible()
