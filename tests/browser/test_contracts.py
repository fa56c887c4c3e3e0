import pytest
from django.utils import timezone
from playwright.sync_api import expect

pytestmark = [pytest.mark.browser, pytest.mark.slow, pytest.mark.once]

TITLE = "化製工場の臭気指数測定"


def signed_in(new_page, server, name):
    page = new_page(server)
    page.goto("/")
    page.get_by_role("button", name=name).click()
    return page


def test_from_a_contract_through_the_contractors_upload_to_a_result_on_the_case(demo_server, new_page):
    officer = signed_in(new_page, demo_server, "佐々木 健")
    officer.get_by_role("navigation", name="Menu").get_by_role("link", name="Contracts").click()
    officer.get_by_role("link", name="Draft a contract").click()
    officer.get_by_label("Name of the work").fill(TITLE)
    officer.get_by_role("combobox", name="Contractor").select_option(label="見本臭気ラボ株式会社")
    officer.get_by_label("Why this contractor").fill("緊急のため。")
    officer.get_by_label("Name of the line 1").fill("臭気指数")
    officer.get_by_label("What is measured 1").select_option("odor-index")
    officer.get_by_label("Quantity 1").fill("3")
    officer.get_by_label("Unit price before tax (yen) 1").fill("40,000")
    officer.get_by_role("button", name="Save the draft").click()
    officer.get_by_role("button", name="Send for approval").click()
    contract = officer.url

    approver = signed_in(new_page, demo_server, "髙橋 誠")
    approver.goto(contract)
    approver.get_by_role("button", name="Approve", exact=True).click()
    expect(approver.get_by_text("Your approval is recorded.")).to_be_visible()
    officer.reload()
    officer.get_by_role("button", name="Issue the letter").click()
    expect(officer.get_by_role("heading", level=1)).to_contain_text("Concluded")

    officer.goto("/cases/?state=open")
    officer.get_by_role("row", name="飲食店の排気のにおい").get_by_role("link").first.click()
    case = officer.url
    officer.locator("#work-orders").get_by_role("link", name="Order a measurement").click()
    officer.get_by_label("Odor index and emission rate").check()
    officer.get_by_label("Day of sampling").fill(str(timezone.localdate()))
    officer.get_by_role("button", name="Find who qualifies").click()
    expect(officer.locator("#offers")).not_to_contain_text("黒田")
    officer.locator("#offers li", has_text=TITLE).get_by_role("button").click()
    officer.get_by_role("button", name="Place the order").click()
    order = officer.get_by_role("heading", level=1).inner_text().removesuffix("Ordered").strip()

    contractor = signed_in(new_page, demo_server, "測定の受託者")
    contractor.get_by_role("link", name=order).click()
    contractor.get_by_role("link", name="Upload the results").click()
    sheet = f"採取日,区分,採取地点,項目,測定値\n{timezone.localdate()},敷地境界,勝手口,臭気指数,24\n"
    file = {"name": "results.csv", "mimeType": "text/csv", "buffer": sheet.encode("cp932")}
    contractor.get_by_label("The sheet of results").set_input_files(file)
    contractor.get_by_role("button", name="Read the sheet").click()
    contractor.get_by_role("button", name="Deliver these results").click()
    expect(contractor.get_by_text("wait for the municipality's inspection")).to_be_visible()

    officer.goto("/")
    officer.locator("#entrusted").get_by_role("link", name=order).click()
    officer.get_by_role("link", name="Inspect the results").click()
    officer.get_by_role("button", name="Accept, store and judge").click()
    expect(officer.get_by_role("heading", level=1)).to_contain_text("Accepted")
    officer.goto(case)
    expect(officer.locator("#measurements li", has_text="Odor index 24")).to_contain_text("Exceeds")
    officer.goto(contract)
    expect(officer.locator("#balance .figure")).to_have_text("¥88,000")
