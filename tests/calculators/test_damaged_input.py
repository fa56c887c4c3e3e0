"""Each calculation's good input, damaged, gets a result or a refusal from the command and from the calculator."""

import json
from random import Random

import pytest

from apps.calculators.forms import FORMS
from odorcalc import CALCULATIONS, calculate
from tests import damage
from tests.odorcalc.dispersion.test_plume import NORTH_WIND, WARM
from tests.odorcalc.emissions.test_advice import CAPPED, STRICT
from tests.odorcalc.emissions.test_estimate import TANK
from tests.odorcalc.test_command import calc  # noqa: F401

HOURS = [{"at": f"2026-06-{day}T09:00:00+09:00", "from_deg": 10 * day, "speed_m_s": 2} for day in (10, 11)]
WITHOUT_A_FORM = {
    "emission-estimate": TANK,
    "compliance-advice": {
        "reading": {"kind": "outlet", "item": "toluene", "value": 430, "unit": "m3N/h", "outlet": CAPPED},
        "standards": STRICT.to_json(),
        "sampled_on": "2026-06-10",
    },
    "plume": {"sources": [WARM], "hours": [NORTH_WIND], "receptors": [[0, -200, 1.5]]},
    "likely-sources": {
        "complaints": [{"at": hour["at"], "lat": 36, "lon": 140} for hour in HOURS],
        "hours": HOURS,
        "candidates": [{"name": "site", "lat": 36.002, "lon": 140}],
    },
}


def good_input(name):
    if name in WITHOUT_A_FORM:
        return WITHOUT_A_FORM[name]
    form = FORMS[name](FORMS[name].example)
    assert form.is_valid()
    return form.given


@pytest.mark.slow
@pytest.mark.parametrize("name", CALCULATIONS)
def test_damaged_json(calc, name):  # noqa: F811
    good, random = good_input(name), Random(name)
    calculate(name, good)
    for _ in range(10 * damage.ROUNDS):
        status, out, error = calc(name, given=damage.damaged_bytes(good, random))
        assert json.loads(out) is not None if status == 0 else (status, out, error[:10]) == (2, "", "odorcase: ")


@pytest.mark.parametrize("name", FORMS)
def test_damaged_boxes(name):
    example, random = FORMS[name].example, Random(name)
    for _ in range(5 * damage.ROUNDS):
        form = FORMS[name](example | {random.choice(sorted(example)): random.choice(damage.ANY_TEXT)})
        assert form.facts() if form.is_valid() else form.errors
