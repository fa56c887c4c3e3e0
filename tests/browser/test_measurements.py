import pytest
from playwright.sync_api import expect

pytestmark = [pytest.mark.browser, pytest.mark.slow, pytest.mark.once]


def test_a_result_is_entered_judged_by_the_worker_and_corrected(demo_server, new_page):
    page = new_page(demo_server)
    page.goto("/measurements/")
    page.get_by_role("button", name="佐々木 健").click()
    page.goto("/measurements/samples/new/")
    page.get_by_label("Facility").select_option(label="見本食品泉町工場")
    page.get_by_role("button", name="Continue").click()
    page.get_by_role("button", name="I have just taken it").click()
    page.get_by_label("Sampling point").fill("正門")
    site = page.locator("form .leaflet-container")
    site.click(position={"x": site.bounding_box()["width"] / 2 + 30, "y": site.bounding_box()["height"] / 2 + 20})
    page.get_by_role("button", name="Save the sample").click()

    page.get_by_role("link", name="Enter reported results").click()
    page.get_by_role("textbox", name="Odor index").fill("21")
    page.get_by_label("Measured by").fill("環境保全課")
    page.get_by_label("This municipality's own staff").check()
    page.get_by_role("button", name="Save and judge").click()
    expect(page.get_by_role("row", name="Odor index 21 12")).to_contain_text("Exceeds", timeout=20_000)

    page.get_by_role("link", name="Act 4(2)(i)").click()
    expect(page.locator(".working")).to_contain_text("the place where the sample was taken")
    page.get_by_role("link", name="Correct this measurement").click()
    page.get_by_role("textbox", name="Odor index").fill("11")
    page.get_by_label("Why it is corrected").fill("入力の誤り")
    page.get_by_role("button", name="Save and judge").click()
    expect(page.get_by_role("row", name="Odor index 11 12")).to_contain_text("Complies", timeout=20_000)

    page.goto("/")
    change = page.locator("#changed-verdicts li", has_text="見本食品泉町工場")
    expect(change).to_contain_text("Exceeds (limit 12) → Complies (limit 12)")
    change.get_by_role("button", name="Mark as seen").click()
    expect(change).to_have_count(0)
