import re

import pytest

from odorcalc.substances import SUBSTANCES

ATOMIC_WEIGHTS = {"H": 1.00794, "C": 12.0107, "N": 14.0067, "O": 15.9994, "S": 32.065}


@pytest.mark.parametrize("substance", SUBSTANCES.values(), ids=SUBSTANCES)
def test_a_molar_mass_is_the_sum_of_its_formulas_atoms(substance):
    flat = re.sub(r"\((\w+)\)(\d?)", lambda group: group[1] * int(group[2] or 1), substance.formula)
    atoms = re.findall(r"([A-Z])(\d*)", flat)
    total = sum(ATOMIC_WEIGHTS[element] * int(count or 1) for element, count in atoms)
    assert substance.molar_mass_g_mol == pytest.approx(total, abs=0.0051)
