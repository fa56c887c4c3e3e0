import pytest
from playwright.sync_api import expect

pytestmark = [pytest.mark.browser, pytest.mark.slow, pytest.mark.once]


def click_the_map(page, *offsets):
    """Each offset is in pixels from the middle."""
    canvas = page.locator("form .leaflet-container")
    canvas.scroll_into_view_if_needed()
    box = canvas.bounding_box()
    for right, down in offsets:
        canvas.click(position={"x": box["width"] / 2 + right, "y": box["height"] / 2 + down})


def test_an_officer_draws_a_site_and_reads_its_outlets_limit(demo_server, new_page):
    page = new_page(demo_server)
    page.goto("/facilities/new/")
    page.get_by_role("button", name="佐々木 健").click()
    page.goto("/facilities/new/")
    page.get_by_label("Facility's name").fill("作図試験の工場")
    page.get_by_label("Facility's address").fill("桜台二丁目5-1")
    page.get_by_label("Operator's name").fill("作図試験株式会社")
    page.get_by_role("button", name="Register").click()
    expect(page.locator(".card.lead")).to_contain_text("odor index 12")

    page.get_by_role("link", name="Site and outlets").click()
    page.get_by_role("link", name="Draw the site's outline").click()
    click_the_map(page, (-50, -40), (50, -40), (50, 40), (-50, 40))
    page.get_by_role("button", name="Save").click()

    page.get_by_role("link", name="Add a building").click()
    page.get_by_role("textbox", name="Name").fill("本棟")
    page.get_by_label("Height (m)").fill("7")
    click_the_map(page, (-30, -30), (30, -30), (30, 30), (-30, 30))
    page.get_by_role("button", name="Save").click()

    page.get_by_role("link", name="Add an outlet").click()
    page.get_by_role("textbox", name="Name").fill("排気口")
    page.get_by_label("Height above the ground").fill("8")
    page.get_by_label("Diameter").fill("0.5")
    click_the_map(page, (10, 10))
    page.get_by_role("button", name="Save").click()

    # A building under 10 m counts as 10 m: 10 × log(0.69 × 10²) + 12 = 30.4
    expect(page.locator(".figure")).to_contain_text("Odor index 30")
    expect(page.get_by_text("from the map: 本棟")).to_be_visible()
