import pytest
from playwright.sync_api import expect

pytestmark = [pytest.mark.browser, pytest.mark.slow, pytest.mark.once]

TAKE_A_SAMPLE = """
from django.utils import timezone
from apps.core.models import User
from apps.facilities.models import Facility
from apps.measurements.services import record_sample

officer = User.objects.get(email__startswith="officer@")
works = Facility.objects.visible_to(officer).get(name="見本魚粉工場")
sample = record_sample(works, by=officer, kind="boundary", point_name="門前", sampled_at=timezone.now())
print(sample.get_absolute_url())
"""
PANEL = ["青木 陽菜", "石田 蓮", "上野 真理", "遠藤 大輔", "岡本 さくら", "加藤 直樹"]


def read_the_draw(page, dose):
    expect(page.get_by_text(f"Inject {dose} mL")).to_be_visible()
    return [int(bag) for bag in page.locator(".draw td").all_inner_texts()]


def choices(draw, marks):
    return [str(bag if mark == "o" else bag % 3 + 1) for bag, mark in zip(draw, marks, strict=True)]


def pass_the_tablet_round(page, bags):
    page.get_by_role("button", name="hand the tablet").click()
    expect(page.get_by_text("Which bag smells?")).to_be_visible()
    page.go_back()
    expect(page.get_by_text("The draw is hidden")).to_be_visible()
    page.go_forward()
    for seat, bag in enumerate(bags, 1):
        if seat == 4:
            page.reload()
        expect(page.get_by_role("heading", level=1)).to_contain_text(f"{seat}. ")
        page.get_by_role("radio", name=bag).check()
        page.get_by_role("button", name="Give this answer").click()
        expect(page.get_by_role("heading", level=1)).not_to_contain_text(f"{seat}. ")
    page.get_by_role("link", name="Operator: go on").click()


def enter_the_slips(page, bags):
    page.get_by_role("button", name="I will enter their answers").click()
    for seat, bag in enumerate(bags):
        page.locator(".slip").nth(seat).get_by_role("radio", name=bag).check()
    page.get_by_role("button", name="Save the answers").click()


def test_a_whole_panel_test_on_a_tablet_ends_in_a_verdict(demo_server, new_page):
    sample_url = demo_server.shell(TAKE_A_SAMPLE)
    page = new_page(demo_server, width=768, height=1024, has_touch=True)
    page.goto(sample_url)
    page.get_by_role("button", name="佐々木 健").click()
    page.get_by_role("link", name="Start a panel test").click()
    for name in PANEL:
        page.get_by_role("checkbox", name=name).check()
    page.get_by_role("button", name="Start the test").click()

    # 15 of 18, then 6 of 18: 10 + 10 × (0.833 − 0.58) / 0.5 = 15, in a zone whose standard is 12.
    for number, marks in enumerate(["ooooox", "ooooxo", "oooxoo", "ooxxxx", "xxooxx", "xxxxoo"], 1):
        if number == 4:
            expect(page.get_by_text("Dilute ten times more")).to_be_visible()
        if number > 1:
            page.get_by_role("button", name="Draw this set").click()
        bags = choices(read_the_draw(page, 300 if number <= 3 else 30), marks)
        if number == 1:
            page.reload()
            assert choices(read_the_draw(page, 300), marks) == bags
        (pass_the_tablet_round if number == 6 else enter_the_slips)(page, bags)

    expect(page.locator("#outcome .figure")).to_have_text("15")
    expect(page.locator("#outcome .badge.bad")).to_have_text("exceeds", ignore_case=True)
    page.get_by_role("link", name="Open the verdict").click()
    expect(page.get_by_role("main")).to_contain_text("15 > 12")
