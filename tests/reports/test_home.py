import re
from datetime import timedelta

import pytest
from django.utils import timezone

from apps.core import jobs, mail
from apps.core.models import Job
from apps.core.roles import Role
from apps.core.services import staff
from apps.reports.years import this_year
from odorcalc.text import text
from tests.areas.factories import make_zone
from tests.cases.factories import make_case
from tests.core.factories import make_organisation, make_user
from tests.facilities.factories import make_facility
from tests.letters.factories import approve, make_letter
from tests.measurements.factories import regulate


def menu_of(page):
    menu = page.text.split('<nav class="menu"')[1].split('<div class="menu-account">')[0]
    own, _, folded = menu.partition("<details")
    return [re.findall(r"<a [^>]+>(.+?)</a>", part) for part in (own, folded)]


def test_the_menu_shows_a_role_its_own_work_and_folds_away_the_rest(intake, officer, pages):
    own, folded = menu_of(pages(intake).get("/"))
    assert own == ["Home", "Complaints", "Cases", "Facilities", "Regulated areas", "Guides"]
    assert "Contracts" in folded
    assert "Settings" not in folded
    assert menu_of(pages(officer).get("/"))[1] == []
    assert "<details open>" in pages(intake).get("/measures/").text


def test_a_prefectures_menu_folds_away_what_the_act_gives_to_mayors(db, pages):
    own, folded = menu_of(pages(make_user(make_organisation("試験県", kind="prefecture"), Role.OFFICER)).get("/"))
    assert {"Regulated areas", "Yearly returns"} < set(own)
    assert folded == ["Measurements", "Enforcement", "Contracts", "Dispersion", "Panelists"]


@pytest.mark.parametrize("change", [{"is_active": False}, {"roles": [Role.INTAKE]}])
def test_cases_do_not_drop_out_of_sight_when_their_officer_leaves(city, officer, administrator, pages, change):
    case, browser = make_case(city, by=officer), pages(administrator)
    assert browser.get("/").context["left_behind"] == []
    staff.change_member(officer, by=administrator, **change)
    page = browser.get("/")
    assert page.context["left_behind"] == [case]
    assert "Cases whose officer has left" in page.text


def test_the_address_file_is_recommended_but_does_not_keep_the_first_steps_open(city, administrator, approver, pages):
    assert "Load the address file" in pages(administrator).get("/").text
    regulate(make_facility(city))
    assert "Getting started" not in pages(administrator).get("/").text


def test_an_approved_letter_leads_to_the_page_where_it_is_issued(officer, approver, pages):
    approve(make_letter(officer, page_url="/measures/7/"), approver)
    assert 'href="/measures/7/"' in pages(officer).get("/").text


def test_the_returns_open_at_this_year_until_there_is_an_earlier_one(city, officer, pages):
    make_case(city, by=officer)
    assert pages(officer).get("/returns/").context["year"] == this_year()
    make_case(city, by=officer, opened_on=timezone.localdate().replace(year=this_year() - 1, day=1))
    assert pages(officer).get("/returns/").context["year"] == this_year() - 1


def test_an_administrator_is_told_for_a_week_of_a_mail_that_stopped(city, administrator, officer, pages):
    mail.send(city, "someone@example.org", "Subject", "Body")
    jobs.fail(Job.objects.get(), text("中断", "Stopped"))
    assert "stopped in the last week: 1" in pages(administrator).get("/").text
    assert "stopped in the last week" not in pages(officer).get("/").text
    Job.objects.update(touched_at=timezone.now() - timedelta(days=8))
    assert "stopped in the last week" not in pages(administrator).get("/").text


def test_a_prefecture_is_asked_only_for_its_areas(db, pages):
    prefecture = make_organisation("試験県", kind="prefecture")
    browser = pages(make_user(prefecture, Role.OFFICER))
    assert [step.label for step in browser.get("/").context["set_up_steps"]] == ["Enter the regulated areas"]
    make_zone(prefecture)
    assert browser.get("/").context["set_up_steps"] == []
