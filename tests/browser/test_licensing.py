"""From signing up to a licence, and its renewal five years on. The server runs in this process, to share its clock."""

import re
from datetime import datetime, time, timedelta

import pytest
from django.core import mail
from django.test import Client
from django.utils import timezone
from playwright.sync_api import expect

from apps.licensing import rules, tasks
from apps.licensing.models import Kind, Licence
from tests.core.factories import run_jobs
from tests.letters.reading import text_of
from tests.licensing.factories import Desk, photo, scan, table

pytestmark = [pytest.mark.browser, pytest.mark.slow, pytest.mark.once]

EMAIL, PASSWORD = "aoi@example.org", "kiku sakura momiji"


@pytest.fixture
def server(monkeypatch, settings, live_server):
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    settings.BASE_URL = settings.PUBLIC_URL = live_server.url
    return live_server


def press(page, name):
    page.get_by_role("button", name=name).first.click()
    page.wait_for_load_state()


def follow(page, name):
    page.get_by_role("link", name=name).first.click()
    page.wait_for_load_state()


def choose(page, label, file):
    page.get_by_label(label).first.set_input_files({"name": file.name, "mimeType": "text/plain", "buffer": file.read()})


def pdf_behind(page, name):
    return text_of(page.request.get(page.get_by_role("link", name=name).first.get_attribute("href")).body())


class Story:
    def __init__(self, server, new_page):
        self.desk, self.server = Desk(), server
        self.portal = f"/public/{self.desk.office.code}/judges/"
        self.applicant, self.staff = new_page(server, width=390), new_page(server)

    def as_staff(self, user, path):
        client = Client()
        client.force_login(user)
        cookies = [{"name": name, "value": each.value, "url": self.server.url} for name, each in client.cookies.items()]
        self.staff.context.add_cookies(cookies)
        self.staff.goto(f"/licensing/{path}")
        return self.staff

    def sign_up(self):
        page = self.applicant
        page.goto(self.portal)
        follow(page, "Sign up")
        page.get_by_label("Email address").fill(EMAIL)
        press(page, "Mail me a link")
        expect(page.get_by_role("heading", name="Check your mail")).to_be_visible()
        run_jobs()
        page.goto(re.search(r"http\S+", mail.outbox[-1].body)[0])
        typed = {
            "Full name": "花村 葵",
            "Name in kana": "はなむら あおい",
            "Date of birth": "1996-02-29",
            "Home address": "架空県",
        }
        for label, value in (typed | {"New password": PASSWORD, "Repeat the password": PASSWORD}).items():
            page.get_by_label(label).fill(value)
        press(page, "Save and sign in")

    def sign_in(self):
        self.applicant.goto(f"{self.portal}sign-in/")
        self.applicant.get_by_label("Email address").fill(EMAIL)
        self.applicant.get_by_label("Password").fill(PASSWORD)
        press(self.applicant, "Sign in")

    def apply(self, kind, files):
        page = self.applicant
        page.goto(self.portal)
        page.get_by_role("link", name=kind, exact=True).click()
        page.wait_for_load_state()
        for choice in page.locator("input[type=radio], input[type=checkbox]").all():
            choice.check()
        press(page, "Send the application")
        expect(page.locator("[data-condition=fee]")).to_contain_text("is still to be paid")
        if files:
            follow(page, "Send papers")
            for label, file in files.items():
                choose(page, label, file)
            if "Photo, 6" in files:
                page.get_by_label("The photo was taken on").fill(str(timezone.localdate()))
            press(page, "Send papers")
            expect(page.get_by_text("The office has yet to check it.")).to_have_count(len(files))

    def pay_by_transfer(self, yen):
        page = self.as_staff(self.desk.clerk, "fees/bank/import/")
        statement = [["取引日", "入金額", "振込依頼人名"], [timezone.localdate(), yen, "ﾊﾅﾑﾗ ｱｵｲ"]]
        choose(page, "Excel or CSV file", table(statement, "cp932"))
        press(page, "Read the file")
        press(page, "Store these rows")
        page.goto("/licensing/applications/?state=received")
        run_jobs()

    def check_papers(self, count):
        page = self.staff
        page.locator("tbody a").first.click()
        for left in range(count, 0, -1):
            expect(page.get_by_role("button", name="Accept the paper")).to_have_count(left)
            press(page, "Accept the paper")
        return page

    def sit(self, kind, yen):
        sitting = self.desk.venue(kind).sitting
        self.apply(kind.label, {"Photo, 6": photo(), "Proof of age": scan()})
        self.pay_by_transfer(yen)
        page = self.check_papers(2)
        press(page, "Admit the applicant")
        follow(page, "Enter results")
        for box in page.locator("input.number").all():
            box.fill("80")
        for answer in page.get_by_label("Told rightly").all()[:5]:
            answer.check()
        press(page, "Save and go to the next")
        press(self.as_staff(self.desk.clerk, f"sittings/{sitting.pk}/"), "Send the results for approval")
        expect(page.get_by_text("Results await approval").first).to_be_visible()
        press(self.as_staff(self.desk.approver, f"sittings/{sitting.pk}/"), "Approve and publish")
        expect(page.get_by_text("The results are published")).to_be_visible()
        self.applicant.reload()
        assert "花村葵" in pdf_behind(self.applicant, "Certificate of passing")

    def is_valid(self, copy):
        self.applicant.goto(f"/licence/{copy.check_key}/")
        return self.applicant.get_by_text("This licence is valid.").is_visible()


def test_from_application_to_licence_to_renewal(server, new_page, time_machine):
    story = Story(server, new_page)
    story.sign_up()
    story.sit(Kind.EXAMINATION, 18_000)
    story.sit(Kind.SMELL_TEST, 9_000)
    story.apply("First licence", {"Family register": scan()})
    story.pay_by_transfer(3_500)
    press(story.check_papers(1), "Issue the licence")
    assert "臭気判定士免状" in pdf_behind(story.staff, "Odor judge's licence")
    licence = Licence.objects.get()
    first_copy, expired_on = licence.copies.get(), licence.expires_on
    assert story.is_valid(first_copy)

    def go_to(day):
        time_machine.move_to(datetime.combine(day, time(10), timezone.get_current_timezone()).timestamp())

    go_to(expired_on - timedelta(days=60))
    tasks.daily()
    run_jobs()
    assert "Your licence can now be renewed" in mail.outbox[-1].subject
    story.sign_in()
    expect(story.applicant.get_by_text("Due for renewal")).to_be_visible()
    story.sit(Kind.SMELL_TEST, 9_000)
    story.apply("Renewal", {})
    story.pay_by_transfer(3_000)
    page = story.check_papers(0)
    follow(page, "Add papers")
    page.get_by_label("Original received: The present licence").check()
    press(page, "Save")
    press(page, "Issue the licence")
    expect(page.get_by_text("The licence is issued.")).to_be_visible()

    go_to(expired_on + timedelta(days=1))
    renewed = licence.copies.first()
    assert (story.is_valid(renewed), story.is_valid(first_copy)) == (True, False)
    assert renewed.expires_on == rules.term_ends(expired_on)
