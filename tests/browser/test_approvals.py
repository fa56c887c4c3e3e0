import pytest
from playwright.sync_api import expect

pytestmark = [pytest.mark.browser, pytest.mark.slow, pytest.mark.once]

SUBMIT_A_LETTER = """
from apps.core.models import User
from apps.letters import services
from tests.letters.factories import make_letter

officer = User.objects.get(email__startswith="officer@")
print(services.submit(make_letter(officer, "guidance"), by=officer).pk)
"""


def test_an_approver_returns_a_letter_from_a_phone(demo_server, new_page):
    letter_id = demo_server.shell(SUBMIT_A_LETTER)
    page = new_page(demo_server, width=360)
    page.goto("/approvals/")
    page.get_by_role("button", name="髙橋 誠").click()
    page.goto("/approvals/")
    page.locator(f"#letter-{letter_id}").get_by_role("button", name="Return it").click()
    expect(page.get_by_role("alert")).to_contain_text("Say what the drafter should change")
    page.get_by_role("textbox", name="Comment").fill("期限を見直してください。")
    page.get_by_role("button", name="Return it").click()
    expect(page.get_by_text("Returned to its drafter.")).to_be_visible()
    expect(page.locator(f"#letter-{letter_id}")).to_have_count(0)
    page.goto(f"/letters/{letter_id}/")
    expect(page.get_by_text("期限を見直してください。").first).to_be_visible()
