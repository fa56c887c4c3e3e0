from django.urls import reverse

from apps.areas.wording import in_full
from odorcalc import Standards
from tests.areas.factories import make_local_rule

RULE = {"name": "条例", "kind": "limit", "first_day": "2015-04-01", "land": "all", "regime": "index"}


def test_the_second_of_two_editors_is_shown_what_the_first_saved(city, officer, pages):
    rule = make_local_rule(city, index=10)
    url, seen = reverse("areas:edit_local_rule", args=[rule.pk]), rule.updated_at.timestamp()
    assert f'name="seen" value="{seen}"' in pages(officer).get(url).text
    first = pages(officer).post(url, RULE | {"seen": seen, "boundary_index": 12, "effluent_index": 30}, follow=True)
    second = pages(officer).post(url, RULE | {"seen": seen, "boundary_index": 14})
    rule.refresh_from_db()
    assert rule.standards.boundary_index == 12
    assert "Now saved: odor index 12; effluent 30" in second.text
    assert 'value="14"' in second.text
    assert "odor index 10" in first.text.split("History of changes")[1]


def test_every_value_of_a_notice_is_put_into_words():
    cell = {"item": "ammonia", "kind": "ppm", "value": 40, "height_from_m": 5, "height_below_m": 15}
    standards = Standards.parse(
        {
            "regime": "substances",
            "boundary_ppm": {"ammonia": 1.5, "hydrogen-sulfide": 0.02},
            "effluent_mg_l": {"hydrogen-sulfide": [0.1, None, 0.005]},
            "outlet_rules": [cell],
        }
    )
    assert in_full(standards)["en"].lower().split("; ")[1:] == [
        "ammonia 1.5 ppm",
        "hydrogen sulfide 0.02 ppm",
        "effluent hydrogen sulfide 0.1 / — / 0.005 mg/l",
        "outlet ammonia 40 ppm (5 ≤ ho < 15 m)",
    ]
