from apps.imports.selectors import report_rows
from tests.areas.factories import INSIDE, make_zone
from tests.imports.factories import imported, preview

LAT, LON = INSIDE


def warned(batch):
    return {row[1]: row[5] for row in list(report_rows(batch))[1:] if len(row) > 4}


def test_a_complaint_far_outside_the_city_is_pointed_out_and_still_imported(officer, city, pages):
    make_zone(city)
    points = [(LAT, LON), (LAT + 0.05, LON), (LAT + 1, LON), (LAT, LON - 100), ("", "")]
    rows = [["受付日", "苦情内容", "緯度", "経度", "完結日"], *(["R5.4.1", "煙", *at, "R5.4.2"] for at in points)]
    page = pages(officer).get(preview(officer, rows).get_absolute_url()).text
    assert "Positions that are far away: 2" in page
    # One degree of latitude is 111 km.
    assert "about 110 km outside" in page
    batch = imported(officer, rows)
    assert (batch.counts["stored"], list(warned(batch))) == (5, [4, 5])


def test_with_no_addresses_or_zones_a_facility_is_set_beside_the_other_rows(officer):
    points = [(40.44, -79.99), (40.45, -79.95), (40.3, -79.88), (-79.99, 40.44)]
    rows = [["事業場名", "緯度", "経度"], *([f"工場{n}", *at] for n, at in enumerate(points))]
    assert list(warned(preview(officer, rows, "facilities"))) == [5]
