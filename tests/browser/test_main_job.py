"""From an empty installation to a served recommendation, with the real server and worker."""

import json
from datetime import timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect
from shapely.geometry import shape

from apps.core.dates import era_date
from tests.areas.maps import geojson, square
from tests.letters.reading import text_of
from tests.shared import SHARED

pytestmark = [pytest.mark.browser, pytest.mark.slow]

PASSWORD = "plum river kettle"
RESIDENTIAL = "第一種住居地域"


@pytest.fixture
def use_districts(tmp_path):
    """Mitsuke's where they are beside the checkout, and otherwise three made-up ones."""
    real = SHARED / "data/zoning/mitsuke-use-districts.geojson"
    if real.exists():
        return real
    names = [{"A29_005": name} for name in (RESIDENTIAL, "商業地域", "工業地域")]
    made_up = tmp_path / "districts.geojson"
    made_up.write_bytes(geojson(square(140.02), square(140.04), square(140.06), properties=names))
    return made_up


def press(page, name):
    page.get_by_role("button", name=name).click()


def follow(scope, name):
    scope.get_by_role("link", name=name).first.click()


def fill(page, values):
    for label, value in values.items():
        page.get_by_label(label).fill(value)


def choose_password(page):
    fill(page, {"New password": PASSWORD, "Repeat the password": PASSWORD})


def set_up(page, link):
    page.goto(link)
    organisation = {"Name of the organisation": "見本市", "Short name": "mihon", "Office in charge": "環境課"}
    fill(page, organisation | {"Name of the mayor": "髙﨑 一郎", "Document-number pattern": "見環第{number}号"})
    fill(page, {"Administrator's name": "担当 花子", "Administrator's email": "hanako@example.org"})
    choose_password(page)
    press(page, "Set up and sign in")


def invite_approver(page, approver):
    follow(page, "Invite an approver")
    fill(page, {"Full name": "課長 次郎", "Email address": "jiro@example.org"})
    page.get_by_label("Approver").check()
    press(page, "Invite")
    approver.goto(page.get_by_role("textbox", name="Link").input_value())
    choose_password(approver)
    press(approver, "Save and sign in")


def enter_zones(page, use_districts):
    follow(page, "Regulated areas")
    follow(page, "Enter the regulated areas")
    page.get_by_label("Map of the use districts").set_input_files(use_districts)
    press(page, "Continue")
    expect(page.locator("odor-zoning[data-ready]")).to_be_visible()
    for zone, index in enumerate([10, 12, 13], 1):
        page.get_by_label(f"Zone {zone}: Site boundary standard").select_option(f"index-{index}")
    press(page, "Divide into residential, commercial and industrial")
    press(page, "Save and continue")
    page.get_by_label("In force from").fill("2012-04-01")
    press(page, "Put in force")
    expect(page.get_by_text("The notice is recorded.")).to_be_visible()


def register_facility(page, use_districts):
    features = json.loads(use_districts.read_bytes())["features"]
    home = next(shape(each["geometry"]) for each in features if each["properties"]["A29_005"] == RESIDENTIAL)
    inside = home.representative_point()
    follow(page, "Home")
    follow(page, "Register a facility")
    fill(page, {"Facility's name": "見本魚粉工場", "Facility's address": "見本市本町1-1"})
    page.get_by_text("Type the coordinates").click()
    fill(page, {"Latitude": f"{inside.y:.6f}", "Longitude": f"{inside.x:.6f}", "Operator's name": "見本水産株式会社"})
    fill(page, {"Representative": "代表取締役 見本 三郎", "Operator's address": "見本市港町2-2"})
    press(page, "Register")
    expect(page.locator("main")).to_contain_text("odor index 10")


def log_complaint(page):
    follow(page, "Home")
    follow(page, "Log a complaint")
    page.get_by_role("combobox", name="Where it smells").fill("本町一丁目の公園")
    page.get_by_role("radio", name="Rotten fish").check()
    page.get_by_label("Complainant's name").fill("近所 静子")
    page.get_by_role("combobox", name="Facility").select_option(label="見本魚粉工場")
    press(page, "Log the complaint")
    page.locator("main a[href^='/cases/']").first.click()


def upload_sheet(page, folder, day):
    sheet = folder / "結果.csv"
    rows = [
        "事業場,採取日時,区分,採取地点,項目,測定値",
        f"見本魚粉工場,{era_date(day)} 10時30分,敷地境界,北側,臭気指数,17",
        f"見本魚粉工場,{era_date(day)} 11時00分,排出水,放流口,臭気指数,26",
    ]
    sheet.write_bytes("\r\n".join(rows).encode("cp932"))
    follow(page, "Upload a")
    page.get_by_label("The laboratory's sheet").set_input_files(sheet)
    page.get_by_label("Measured by").fill("見本市 環境課")
    page.get_by_role("radio", name="own staff").check()
    press(page, "Read the sheet")
    expect(page.get_by_role("row", name="北側")).to_contain_text("17")
    press(page, "Store and judge")
    expect(page.get_by_text("stored and judged")).to_be_visible()
    expect(page.get_by_role("row", name="北側")).to_contain_text("exceeds", ignore_case=True)
    expect(page.get_by_role("row", name="放流口")).to_contain_text("complies", ignore_case=True)
    follow(page, "Go on with the case")


def draft_recommendation(page):
    follow(page.locator("#next-step"), "Draft a recommendation")
    press(page, "Save the draft")
    expect(page.locator(".checklist .unmet")).to_have_count(1)
    follow(page, "Put this right")
    page.get_by_role("radio", name="living environment is harmed").check()
    page.get_by_label("On what grounds").fill("周辺の住宅で窓を開けられない状態が続いている。")
    press(page, "Record the finding")
    press(page, "Send for approval")
    expect(page.get_by_role("button", name="Approve")).to_have_count(0)


def test_from_a_complaint_to_a_served_recommendation(empty_server, new_page, use_districts, tmp_path):
    officer, approver, today = new_page(empty_server), new_page(empty_server), timezone.localdate()
    set_up(officer, empty_server.first_run_link)
    invite_approver(officer, approver)
    enter_zones(officer, use_districts)
    register_facility(officer, use_districts)
    log_complaint(officer)
    upload_sheet(officer, tmp_path, today - timedelta(days=3))
    draft_recommendation(officer)

    follow(approver, "Approvals")
    press(approver, "Approve")
    expect(approver.get_by_role("button", name="Approve")).to_have_count(0)
    officer.reload()
    press(officer, "Issue the letter")
    pdf = officer.request.get(officer.get_by_role("link", name="Open the PDF").get_attribute("href")).body()
    for words in ["改善勧告書", "見環第1号", era_date(today), "見本市長", "髙﨑一郎", "見本水産株式会社", "第8条第1項"]:
        assert words in text_of(pdf)
    assert "静子" not in text_of(pdf)

    officer.get_by_role("radio", name="Handed over").check()
    press(officer, "Record the service")
    press(officer, "日本語")
    follow(officer, "ホーム")
    expect(officer.locator("#queue")).to_contain_text("見環第1号")
