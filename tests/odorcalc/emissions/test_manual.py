import re

import pytest

from odorcalc.emissions.guides import AirOrWaterInput, UnitConversionInput, air_or_water, unit_conversion
from odorcalc.emissions.manual import TABLES
from odorcalc.emissions.manual.table import UNREADABLE, Span
from odorcalc.refusal import Refusal

# Read off the manual, apart from the data under test.
PRINTED = [
    ("solvents", "trichloroethylene-solvent", "air", 979),
    ("solvents", "tetrachloroethylene-raw-material", "air", 0.0003),
    ("solvents", "dichloromethane-cleaning", "air", 891),
    ("tanks", "100", "breathing", 14.9),
    ("tanks", "140000", "withdrawal", 0.000472),
    ("tank-transfers", "underground", "refuelling", 1.44),
    ("fuel-contents", "toluene", "premium", 20.8),
    ("gas-stations", "regular-toluene", "refuelling", 0.0135421),
    ("garages", "coolant", "waste", 0.95),
    ("dry-cleaning", "trichloroethane-diatomite", "sludge", 0.0025),
    ("laundries", "nonylphenyl-ether", "sludge", 0.2),
    ("aqueous-washing", "semi-aqueous", "carbon", 0.0225),
    ("solvent-washing", "still", "oil", 50),
    ("carbon-saturation", "hfe", "500", 540),
    ("painting", "oil-booth", "liquid", 0.1),
    ("electroplating", "chromium-6", "sludge", 0.3),
    ("galvanizing", "small-articles", "dust", 5.55),
    ("pickling", "fluoride", "surface", 0.3),
    ("asbestos", "asbestos", "other", 0.002),
    ("cement-board", "adhesive-solvent", "residue", 12),
    ("valves", "painting-xylene", "air", 0.7),
    ("optical-glass", "grinding-metals", "liquid", Span(3, 5)),
    ("aluminium-alloys", "manganese-cans", "dross", 77),
    ("iron-casting", "cupola-chromium", "waste", 15),
    ("iron-painting", "airless-gun-medium", "waste", 45),
    ("nonferrous-casting", "aluminium-bronze-manganese", "dust", 0.7),
    ("die-casting", "fluoride-crucible", "air", 0.0015),
    ("paper", "dimethylformamide", "water", 95.1),
    ("chloroform", "hypochlorite", "slope", 401),
    ("heat-treatment", "no-recovery", "waste-oil", 0.75),
    ("paint-making", "xylene-open", "air", 0.7),
    ("printing-ink", "boils-to-190", "air", Span(25, 45, 35)),
    ("frp-styrene", "gel-spray", "45", 244),
    ("frp-styrene", "spray-low", "55", 119),
    ("frp-covers", "without-rolling", "machine", 0.55),
    ("frp-methacrylate", "gel-methacrylate", "15", 101.25),
    ("car-chemicals-washed", "glycol", "cloth", 95),
    ("car-chemicals-collected", "molybdate", "bag", 2),
    ("fiberboard", "formaldehyde", "reacted", 0.4),
    ("paint-transfer", "electrostatic-bell", "wood", Span(80, 85)),
    ("paint-transfer", "airless", "large-pipe", Span(70, 80)),
    ("plating-baths", "chromium", "efficiency", 13),
    ("gas-devices", "carbon", "organic-removal", Span(30, 99, 87)),
    ("water-devices", "biological", "dissolved-organic-decomposition", Span(40, 70, 40)),
    ("henry", "mostly-air", "to", 25_000),
    ("units", "kgf/cm2", "coefficient", 98_069),
]


def test_cells_of_every_table_are_as_printed():
    assert {table for table, *_ in PRINTED} == set(TABLES)
    assert [(t, r, c, TABLES[t].cell(r, c)) for t, r, c, _ in PRINTED] == PRINTED


def test_all_22_industries_are_held():
    letters = {found[1] for table in TABLES.values() if (found := re.fullmatch(r"4-3-3 (\w)", table.section))}
    assert "".join(sorted(letters)) == "abcdefghijklmnopqrstuv"


def test_every_table_is_whole_and_states_its_limits_and_its_damage():
    for table in TABLES.values():
        assert table.limits, table.key
        assert len({row.key for row in table.rows}) == len(table.rows), table.key
        for row in table.rows:
            assert (len(row.labels), len(row.cells)) == (len(table.headings), len(table.columns)), row.key
            assert table.readings or UNREADABLE not in row.cells, row.key


def test_tank_losses_follow_powers_of_the_capacity():
    for row in TABLES["tanks"].rows:
        breathing, withdrawal = row.cells
        size = int(row.key) / 10_000
        assert breathing is UNREADABLE or breathing == pytest.approx(320.3 * size ** (2 / 3), abs=0.25)
        assert withdrawal == pytest.approx(0.001476 * size**-0.432, rel=0.002)


def test_refuelling_loses_the_same_multiple_of_unloading_for_every_substance():
    for row in TABLES["gas-stations"].rows[:-1]:
        assert row.cells[1] / row.cells[0] == pytest.approx(1.259, abs=0.001)


def test_styrene_rises_with_content_in_every_row():
    for row in TABLES["frp-styrene"].rows:
        figures = [cell for cell in row.cells if cell is not UNREADABLE]
        assert figures == sorted(set(figures))


@pytest.mark.parametrize(
    ("bath", "atomic_mass", "charge"),
    [("zinc-acid", 65.38, 2), ("cadmium", 112.41, 2), ("silver", 107.87, 1), ("chromium", 52.0, 6),
     ("copper-acid", 63.55, 2), ("lead", 207.2, 2), ("nickel", 58.69, 2)],
)  # fmt: skip
def test_electrochemical_equivalents_follow_faradays_law(bath, atomic_mass, charge):
    expected = atomic_mass / charge / 96_485 * 3600
    assert TABLES["plating-baths"].number(bath, "equivalent") == pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize(
    ("pressure", "mass", "solubility", "tendency"),
    [(3790, 92.14, 526, "mostly-air"), (47, 94.11, 82_800, "mostly-water"), (14_500, 53.06, 74_500, "either")],
    ids=["toluene", "phenol", "acrylonitrile"],
)
def test_the_manuals_examples_fall_in_their_bands(pressure, mass, solubility, tendency):
    given = {"vapor_pressure_pa": pressure, "molar_mass_g_mol": mass, "solubility_mg_l": solubility}
    assert air_or_water(AirOrWaterInput.parse(given))["tendency"] == tendency
    assert air_or_water(AirOrWaterInput.parse(given | {"meets_water": False}))["tendency"] == "air"


@pytest.mark.parametrize(
    ("value", "from_unit", "to_unit", "expected"),
    [(52, "μm", "m", 5.2e-5), (2.4, "km²", "m2", 2.4e6), (5700, "mm3", "m3", 5.7e-6), (550, "ug", "kg", 5.5e-7),
     (460, "mg/L", "kg/m3", 0.46), (765, "mmHg", "Pa", 101_990), (121_590, "Pa", "atm", 1.2)],
)  # fmt: skip
def test_the_manuals_conversion_examples(value, from_unit, to_unit, expected):
    given = UnitConversionInput.parse({"value": value, "from_unit": from_unit, "to_unit": to_unit})
    assert unit_conversion(given)["value"] == pytest.approx(expected, rel=1e-5)


def test_a_mass_does_not_convert_to_a_volume():
    with pytest.raises(Refusal, match="to_unit"):
        unit_conversion(UnitConversionInput.parse({"value": 1, "from_unit": "kg", "to_unit": "L"}))
