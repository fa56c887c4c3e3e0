"""Two people open one form. The second to save is told what the first saved, and may then save over it."""

import pytest
from django.urls import reverse

from apps.complaints.models import Desk
from apps.core.roles import Role
from apps.facilities.models import Outlet
from tests.cases.factories import make_case
from tests.contracts.factories import scan
from tests.core.factories import make_user
from tests.facilities.factories import make_facility, make_outlet


def seen_on(page):
    assert 'name="seen"' in page.text
    return {"seen": page.context["form"]["seen"].value()}


@pytest.fixture
def collide(pages):
    def run(user, url, first, second):
        browser = pages(user)
        seen = seen_on(browser.get(url))
        assert browser.post(url, first | seen).status_code == 302
        warned = browser.post(url, second | seen)
        assert "Someone else saved this record" in warned.text
        assert browser.post(url, second | seen_on(warned)).status_code == 302
        return warned.context["form"].errors

    return run


def test_a_role_that_was_taken_away_is_not_given_back_unawares(collide, administrator, officer):
    same = {"name": officer.name, "email": officer.email, "is_active": "on"}
    url = reverse("core:edit_member", args=[officer.pk])
    errors = collide(administrator, url, same | {"roles": ["intake"]}, same | {"roles": ["officer"]})
    assert errors["roles"][0].startswith("Now saved: Intake")
    assert "name" not in errors


def test_the_rules_for_signing_in(collide, administrator):
    errors = collide(administrator, reverse("core:sign_in_rules"), {"idle_minutes": 20}, {"idle_minutes": 45})
    assert errors["idle_minutes"] == ["Now saved: 20"]


def test_an_approval_route(collide, administrator):
    errors = collide(administrator, reverse("letters:route"), {"title_1": "課長"}, {"title_1": "部長"})
    assert errors["title_1"] == ["Now saved: 課長"]


def test_wording_that_nobody_had_saved_before(collide, administrator):
    errors = collide(administrator, reverse("letters:wording"), {"japanese": "甲"}, {"japanese": "乙"})
    assert errors["japanese"] == ["Now saved: 甲"]


def test_the_default_jurisdiction(collide, city, administrator):
    city.runs_installation = True
    city.save()
    Desk.objects.update_or_create(organisation=city, defaults={"serves_open311": True})
    errors = collide(administrator, reverse("complaints:jurisdiction"), {"jurisdiction": city.pk}, {"jurisdiction": ""})
    assert errors["jurisdiction"] == [f"Now saved: {city}"]


def test_a_budget(collide, officer):
    url = reverse("contracts:set_budget")
    assert collide(officer, url, {"total_yen": 500}, {"total_yen": 900})["total_yen"] == ["Now saved: 500"]


def test_who_is_in_charge(collide, city, officer):
    other, url = make_user(city, Role.OFFICER), reverse("cases:assign", args=[make_case(city, by=officer).pk])
    errors = collide(officer, url, {"assignee": other.pk}, {"assignee": ""})
    assert errors["assignee"] == [f"Now saved: {other}"]


def test_fmax_is_not_tied_to_figures_that_the_officer_never_saw(city, officer, pages):
    outlet, browser = make_outlet(make_facility(city), height_m=20), pages(officer)
    url = reverse("facilities:f_max", args=[outlet.pk])
    seen = seen_on(browser.get(url))
    outlet.save_by(officer, height_m=30)
    warned = browser.post(url, {"f_max": "0.000025", "printout": scan()} | seen)
    assert "figures have changed" in warned.context["form"].errors["f_max"][0]
    assert Outlet.objects.get().f_max is None
    assert browser.post(url, {"f_max": "0.000025", "printout": scan()} | seen_on(warned)).status_code == 302
