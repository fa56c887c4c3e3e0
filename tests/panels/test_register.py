from datetime import date

import pytest
import time_machine
from django.core.exceptions import ValidationError
from django.urls import reverse

from apps.panels import services
from odorcalc.olfactory.screening import STANDARD_ODORS
from tests.panels.factories import make_panelist


def test_the_term_follows_the_screening_and_a_corrected_birthday(officer):
    panelist = make_panelist(officer, born_on=date(1995, 1, 1), screened_on=date(2025, 4, 1))
    assert panelist.valid_until == date(2030, 4, 1)
    assert services.save_panelist(panelist, by=officer, born_on=date(1975, 1, 1)).valid_until == date(2028, 4, 1)


def test_a_later_failure_cancels_a_pass_until_it_is_struck_out(officer):
    panelist = make_panelist(officer)
    failed = services.record_screening(panelist, by=officer, screened_on=date(2025, 6, 1), missed=["skatole"])
    assert panelist.why_unfit(date(2025, 5, 31)) is None
    assert panelist.why_unfit(date(2025, 6, 1))
    services.strike_out_screening(failed, by=officer)
    assert panelist.why_unfit(date(2025, 6, 1)) is None


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"screened_on": date(2016, 8, 18), "missed": ["skatole"], "retests": [True, True]}, "retests"),
        ({"missed": ["skatole", "undecalactone"], "retests": [True, True]}, "retests"),
        ({"screened_on": date(2008, 4, 30)}, "screened_on"),
        ({"screened_on": date(2999, 1, 1)}, "screened_on"),
        ({"missed": ["rose"]}, "missed"),
    ],
)
def test_an_impossible_screening_is_refused(officer, changes, field):
    with pytest.raises(ValidationError) as refused:
        services.record_screening(make_panelist(officer), by=officer, **{"screened_on": date(2025, 6, 1)} | changes)
    assert list(refused.value.message_dict) == [field]


def test_a_panelist_is_registered_and_screened_through_the_pages(pages, officer):
    client = pages(officer)
    person = {"name": "香川 すず", "born_on": "9999-01-01", "is_active": "on"}
    assert "18 or older" in client.post(reverse("panels:add_panelist"), person).text
    url = client.post(reverse("panels:add_panelist"), person | {"born_on": "1999-01-01"}).url
    results = dict.fromkeys(STANDARD_ODORS, "right") | {"skatole": "missed", "screened_on": "2025-06-01"}
    assert "Say how they went" in client.post(f"{url}screenings/new/", results).text
    page = client.post(f"{url}screenings/new/", results | {"retests": "both"}, follow=True)
    assert page.context["panelist"].valid_until == date(2030, 6, 1)


@time_machine.travel("2028-03-01")
def test_the_register_filters_by_expiry_and_hides_other_organisations(pages, officer, outsider):
    make_panelist(officer, "期限近い", born_on=date(1970, 1, 1))
    make_panelist(officer, "有効")
    make_panelist(officer, "未受検", screened_on=None)
    make_panelist(outsider, "他市", screened_on=None)
    listed = {
        choice: {
            row.name for row in pages(officer).get(reverse("panels:panelists"), {"screening": choice}).context["page"]
        }
        for choice in ("valid", "expiring", "due")
    }
    assert listed == {"valid": {"期限近い", "有効"}, "expiring": {"期限近い"}, "due": {"未受検"}}


def test_the_register_filters_by_availability(api, officer):
    make_panelist(officer, "在籍")
    services.save_panelist(make_panelist(officer, "異動"), by=officer, is_active=False)
    counts = [
        api(officer).get("/api/v1/panelists/", {"is_active": word}).json()["count"] for word in ("", "true", "false")
    ]
    assert counts == [2, 1, 1]
