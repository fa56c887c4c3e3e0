import pytest
from playwright.sync_api import expect

pytestmark = [pytest.mark.browser, pytest.mark.slow, pytest.mark.once]


def as_officer(server, new_page):
    page = new_page(server)
    page.goto("/dispersion/")
    page.get_by_role("button", name="佐々木 健").click()
    page.goto("/dispersion/")
    return page


def test_an_officer_maps_a_wind_and_compares_a_taller_stack(demo_server, new_page):
    page = as_officer(demo_server, new_page)
    page.get_by_role("link", name="Draw an odor map").click()
    page.get_by_label("Facility").select_option(label="見本木工所")
    page.get_by_role("button", name="Next").click()
    page.get_by_label("Emission rate").first.fill("9000000")
    page.get_by_label("A wind that you choose").check()
    expect(page.get_by_label("First day")).to_be_hidden()
    page.get_by_label("Wind from").select_option(label="NW")
    page.get_by_role("button", name="Draw the map").click()
    expect(page.locator(".map-legend")).to_contain_text("15 or more")

    page.get_by_role("link", name="Try a what-if").click()
    page.get_by_label("What is different").fill("30 m")
    page.get_by_label("Height above the ground").first.fill("30")
    page.get_by_role("button", name="Draw and compare").click()
    expect(page.locator("odor-map")).to_have_count(2)
    before, after = page.get_by_role("row", name="Highest outside the site").get_by_role("cell").all_inner_texts()
    assert int(before) > int(after)


def test_an_officer_adds_a_station_and_ranks_the_facilities(demo_server, new_page):
    page = as_officer(demo_server, new_page)
    page.goto("/dispersion/weather/new/")
    page.get_by_role("textbox", name="Name").fill("試験観測所")
    page.locator("form .leaflet-container").click()
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Import hourly weather").first.click()
    table = "日時,風速(m/s),風向\n2020/6/1 1:00,2,北\n2020/6/1 3:00,0.2,静穏\n".encode("cp932")
    page.get_by_label("File").set_input_files({"name": "wind.csv", "mimeType": "text/csv", "buffer": table})
    page.get_by_role("button", name="Read the file").click()
    page.get_by_role("button", name="Store these rows").click()
    expect(page.get_by_role("link", name="See the weather")).to_be_visible()
    expect(page.locator("main")).to_contain_text("3 in all: 1 with wind, 1 calm, 1 missing")

    page.goto("/complaints/?smell=rotten_fish")
    page.get_by_role("link", name="Find likely sources").click()
    page.get_by_role("button", name="Find likely sources").click()
    expect(page.locator(".card.lead")).to_contain_text("見本魚粉工場")
    expect(page.locator(".map-legend")).to_contain_text("The likeliest place")
