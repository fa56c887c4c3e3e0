from datetime import date

import pytest

from apps.sheets.files import open_sheets
from apps.uploads.reader import read_lab_sheet
from apps.uploads.workbooks import TEMPLATES, blank_form, made_up_results
from odorcalc import Standards, judge
from tests.sheets.files import as_csv

EXAMPLES = {"boundary": ["15", "0.8", "0.002", "0.01"], "outlet": ["27", "450"], "panel": ["15", "29"]}


@pytest.mark.parametrize("language", ["ja", "en"])
@pytest.mark.parametrize("name", TEMPLATES)
def test_a_template_filled_in_like_its_example_is_read_whole(name, language):
    form, example, _ = open_sheets(blank_form(TEMPLATES[name], language))
    reading = read_lab_sheet(as_csv(form.rows + example.rows[1:]))
    assert [str(result.reading.value) for result in reading.rows] == EXAMPLES[name]
    assert reading.problems == []
    assert all(not result.sample.extras for result in reading.rows)


def test_the_example_is_never_taken_for_results():
    with pytest.raises(ValueError, match="no rows"):
        read_lab_sheet(blank_form(TEMPLATES["boundary"], "ja"))


@pytest.mark.parametrize("standards", [Standards.for_index(13), Standards.for_intensity("3.0")])
def test_the_demos_sheet_has_one_exceedance_under_either_regime(standards):
    day = date(2026, 6, 10)
    results = read_lab_sheet(made_up_results("=みなと水産", standards, day, "ja")).rows
    verdicts = [judge(result.reading, standards, day).verdict for result in results]
    assert (verdicts[0], set(verdicts[1:]), results[0].sample.facility) == ("exceeds", {"complies"}, "=みなと水産")
