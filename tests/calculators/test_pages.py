from datetime import date
from xml.etree import ElementTree

import pytest
from django.urls import reverse

from apps.calculators.charts import ground_curve_figure, intensity_figure
from apps.calculators.forms import FORMS
from apps.core.models import ClosedDay
from odorcalc import CALCULATIONS, SUBSTANCES, Outlet

# Worked by hand from each form's example.
EXAMPLE_ANSWERS = {
    "verdict": "Exceeds",
    "effluent-limit": "0.02 mg/L",
    "ambient-odor-index": "15",
    "threshold-odor-index": "30",
    "water-concentration": "0.04112 mg/L",
    "odor-intensity": "3.9",
    "treatment": "12 kg",
}


@pytest.fixture
def calculate(pages, intake):
    client = pages(intake)
    return lambda name, **changes: client.get(
        reverse("calculators:calculator", args=[name]), FORMS[name].example | changes
    )


def test_every_calculation_has_a_page_here_except_those_of_the_facility_pages():
    assert CALCULATIONS.keys() - FORMS.keys() == {"emission-estimate", "compliance-advice", "plume", "likely-sources"}


@pytest.mark.parametrize("name", FORMS)
def test_each_example_gives_an_answer_with_its_working(calculate, name):
    response = calculate(name)
    assert response.context["form"].errors == {}
    assert 'class="working"' in response.text
    if name in EXAMPLE_ANSWERS:
        assert str(response.context["facts"][0][1]) == EXAMPLE_ANSWERS[name]


@pytest.mark.parametrize(
    ("name", "changes", "box", "cause"),
    [
        ("effluent-limit", {"preset": "", "boundary_ppm": "5"}, "boundary_ppm", "from 0.02 to 0.2"),
        ("effluent-limit", {"boundary_ppm": "0.05"}, "preset", "not both"),
        ("effluent-limit", {"flow_m3_s": "NaN"}, "flow_m3_s", "number"),
        ("effluent-limit", {"flow_m3_s": "1e999999"}, "flow_m3_s", "digits"),
        ("verdict", {"unit": "mg/L"}, "unit", "ppm, ppb"),
        ("verdict", {"kind": "outlet"}, "height_m", "required"),
        ("outlet-odor-limit", {"temperature_c": ""}, "temperature_c", "gas temperature"),
        ("outlet-odor-limit", {"boundary_index": "２２"}, "boundary_index", "10 to 21"),
        ("ambient-odor-index", {"r1_3_1": ""}, "r1_3_1", "missing"),
        ("ambient-odor-index", {"r0_2_2": "u"}, "r0_2_2", "must choose"),
        ("ambient-odor-index", {"first_dilution": 3}, "first_dilution", "10 or more"),
        ("threshold-odor-index", {"a1_1": ""}, "a1_1", "missing"),
        ("threshold-odor-index", {"a7_0": "x"}, "a6_0", "missing"),
        ("threshold-odor-index", {"a0_0": "x", "a1_0": "x"}, "__all__", "lower one"),
        ("gas-concentration", {"p2_response": ""}, "p2_response", "required"),
        ("gas-concentration", {"pressure_kpa": 1008}, "pressure_kpa", "divide by 10"),
        ("gas-concentration", {"amount": 3}, "amount", "not both"),
        ("water-concentration", {"ph": "4.4"}, "ph", "void"),
        ("treatment", {"s1_decomposition_pct": 99}, "s1_decomposition_pct", "no more than"),
    ],
)
def test_a_refusal_stands_beside_the_box_that_caused_it(name, changes, box, cause):
    assert cause in FORMS[name](FORMS[name].example | changes).errors[box][0]


@pytest.mark.parametrize("name", FORMS)
def test_an_empty_form_is_refused_and_still_shown(name):
    form = FORMS[name]({"tested_on": "2025-06-10", "first_dilution": 10, "sample": "outlet"})
    assert "error-summary" in str(form)


def test_a_filing_deadline_moves_off_the_offices_own_closed_days(calculate, city):
    ClosedDay.objects.create(organisation=city, day=date(2026, 5, 7), name="市制記念日")
    assert calculate("period-end").context["form"].result["last_day"] == "2026-05-08"


def test_a_provisional_limit_says_so_and_plots_its_maximum(calculate):
    page = calculate("outlet-odor-limit").text
    assert "cannot ground a recommendation" in page
    assert "◆ Maximum" in page
    assert "◆ Maximum" not in calculate("outlet-odor-limit", f_max="2e-5").text


def test_the_calibration_line_shows_its_points_and_the_sample(calculate):
    chart = ElementTree.fromstring(calculate("gas-concentration").context["figures"][0].svg)
    assert len(chart.findall("{*}circle")) == 4
    assert "Sample: 43.6" in "".join(chart.itertext())


def test_figures_hold_no_inline_style():
    outlet = {"height_m": 20, "building_height_m": 20, "diameter_m": 1, "velocity_m_s": 8}
    wake = Outlet.parse(outlet | {"outlet_to_boundary_m": 0, "building_to_boundary_m": 0})
    for figure in (ground_curve_figure(wake), *map(intensity_figure, SUBSTANCES)):
        assert "style" not in figure.svg


@pytest.mark.parametrize(
    ("name", "args", "words"),
    [
        ("index", [], "Last day of a period"),
        ("substances", [], "rotten eggs"),
        ("substance", ["hydrogen-sulfide"], "0.005"),
        ("methods", [], "Table 8"),
        ("method", [4], "DNPH: 0.002"),
        ("olfactory_method", [], "skatole"),
    ],
)
def test_the_reference_pages(pages, intake, name, args, words):
    assert words in pages(intake).get(reverse(f"calculators:{name}", args=args)).text
