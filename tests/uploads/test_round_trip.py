import pytest

from apps.uploads.planning import Status, plan_of
from apps.uploads.reader import read_lab_sheet
from tests.facilities.factories import make_outlet
from tests.uploads.factories import make_upload, store
from tests.uploads.sheets import boundary, sheet


@pytest.mark.slow
@pytest.mark.parametrize("language", ["ja", "en"])
@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_the_exported_results_are_all_known_when_uploaded_again(officer, facility, pages, language, form):
    make_outlet(facility, name="煙突")
    rows = [
        boundary(),
        boundary("硫化水素", "20", "ppb"),
        boundary("メチルメルカプタン", "<0.002"),
        boundary("臭気指数", "14", ""),
        "みなと水産,2026/6/10 11:00,気体排出口,煙突,アンモニア,35,ppm,",
        "みなと水産,2026/6/11,排出水,放流口,硫化水素,0.05,mg/L,0.004",
    ]
    store(make_upload(officer, facility, sheet(*rows)), officer)
    exported = pages(officer, language).get("/measurements/", {"export": form}).getvalue()
    plan = plan_of(make_upload(officer, facility, exported))
    assert (plan.problems, plan.counts) == ([], {Status.KNOWN: 6})


@pytest.mark.parametrize(("headings", "cells"), [("測定値,報告値", "2.04,2"), ("報告値", "2.04")])
def test_a_reported_value_beside_an_item_is_no_odor_index(headings, cells):
    typed = f"採取日,区分,項目,単位,{headings}\n2026/6/10,敷地境界,アンモニア,ppm,{cells}\n"
    found = read_lab_sheet(typed.encode())
    assert [(row.reading.item, str(row.reading.value)) for row in found.rows] == [("ammonia", "2.04")]
    assert found.problems == []
