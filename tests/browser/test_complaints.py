import re

import pytest
from playwright.sync_api import expect

from tests.servers import wait_until

pytestmark = [pytest.mark.browser, pytest.mark.slow, pytest.mark.once]


def sign_in(page, name, path):
    page.goto(path)
    page.get_by_role("button", name=name).click()
    page.goto(path)


def test_intake_by_keyboard_alone_survives_a_reload_and_a_lost_sign_in(demo_server, new_page):
    page = new_page(demo_server)
    sign_in(page, "小川 さくら", "/complaints/new/")
    keys, place = page.keyboard, page.get_by_label("Where it smells")
    expect(page.locator("odor-place[data-ready]")).to_be_visible()
    expect(place).to_be_focused()
    keys.type("北原５")
    expect(page.locator(".place-status")).to_contain_text("農業集落区域")
    expect(page.locator("#cases-nearby")).to_contain_text("化製工場の早朝のにおい")
    for key in ("Enter", "ArrowRight"):
        keys.press(key)
    expect(page.get_by_text("hydrogen sulfide")).to_be_visible()
    for key in ("Enter", "4", "Enter"):
        keys.press(key)
    keys.type("朝からくさい")

    page.reload()
    expect(page.get_by_text("What you had typed is back.")).to_be_visible()
    expect(place).to_be_focused()
    for key in ("Enter", "Enter", "Enter", "Tab", "Enter", "Enter", "Enter"):
        keys.press(key)
    expect(page.get_by_label("Complainant's name")).to_be_focused()
    keys.insert_text("あおきゆみ")
    expect(page.locator("#earlier-calls")).to_contain_text("青木 由美")
    same_person = page.get_by_role("button", name="Same person").first
    for _ in range(4):
        keys.press("Tab")
    expect(same_person).to_be_focused()
    keys.press("Enter")
    expect(page.get_by_label("Telephone", exact=True)).to_have_value("000-0000-0001")
    joins = page.get_by_role("radio", name="化製工場の早朝のにおい")
    expect(joins).to_be_checked()

    page.context.clear_cookies(name="sessionid")
    keys.press("Control+Enter")
    page.get_by_role("button", name="小川 さくら").press("Enter")
    expect(page.get_by_label("What was reported")).to_have_value("朝からくさい")
    expect(joins).to_be_checked()
    keys.press("Control+Enter")
    expect(page.get_by_text("Logged as complaint")).to_be_visible()
    for words in ("化製工場の早朝のにおい", "Rotten eggs or drains", "4: Strong", "朝からくさい", "青木 由美"):
        expect(page.locator("main")).to_contain_text(words)

    expect(page.get_by_role("link", name="Log another")).to_be_focused()
    keys.press("Enter")
    expect(page.locator("odor-place[data-ready]")).to_be_visible()
    expect(place).to_have_value("")


def test_a_resident_reports_from_a_phone_and_hears_of_the_closing(demo_server, new_page):
    position = {"geolocation": {"latitude": 36.0951, "longitude": 139.9752}, "permissions": ["geolocation"]}
    phone = new_page(demo_server, language="ja", width=360, height=740, **position)
    phone.goto("/public/kasumi/report/")
    phone.get_by_role("button", name="現在地を使う").click()
    expect(phone.locator(".place-status")).to_contain_text("区域")
    phone.get_by_role("radio", name="煙").check()
    phone.get_by_role("button", name="たった今").click()
    phone.get_by_label("お名前").fill("綾小路 花子")
    phone.get_by_label("メールアドレス").fill("ayanokoji@example.org")
    assert phone.evaluate("document.documentElement.scrollWidth") == 360
    phone.get_by_role("button", name="この内容で送信する").dblclick()
    expect(phone.get_by_text("送信しました。")).to_be_visible()
    phone.get_by_role("radio", name="3：").check()
    phone.get_by_role("button", name="日記に記録する").click()
    expect(phone.get_by_role("heading", name="これまでの記録")).to_be_visible()

    desk = new_page(demo_server)
    sign_in(desk, "佐々木 健", "/complaints/find/")
    desk.get_by_role("textbox").fill("綾小路")
    desk.locator("main").get_by_role("button", name="Search").click()
    desk.locator("main").get_by_role("link", name=re.compile(r"^\d{4}-\d{4}$")).click()
    desk.get_by_role("link", name="Give it a case").click()
    desk.get_by_role("radio", name="Open a new case").check()
    desk.get_by_role("button", name="Put it in the case").click()
    desk.get_by_role("link", name="Close the case").click()
    desk.get_by_role("radio", name="The source stopped or moved away").check()
    desk.get_by_label("Message to the complainants").fill("焼却は止まりました。")
    desk.get_by_role("button", name="Close the case").click()
    expect(desk.get_by_role("heading", level=1)).to_contain_text("Closed")

    phone.reload()
    expect(phone.get_by_text("焼却は止まりました。")).to_be_visible()
    assert phone.evaluate("document.documentElement.scrollWidth") == 360

    def mail():
        return "".join(path.read_text() for path in (demo_server.data_dir / "mail").iterdir())

    # Sooner than the scheduler would.
    demo_server.shell("from apps.complaints.tasks import tell_of_endings; tell_of_endings()")
    wait_until(lambda: "焼却は止まりました。" in mail(), 40)
    assert mail().count("To: ayanokoji@example.org") == 2
    assert not any(trace in demo_server.log for trace in ("綾小路", "ayanokoji", "/follow/"))
