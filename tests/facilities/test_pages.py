import json
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.areas.models import Designation
from apps.facilities.forms.estimates import EstimateForm
from apps.facilities.models import Estimate, Facility, Operator
from apps.facilities.selectors import operator_on
from apps.facilities.views.advice import advice_page
from odorcalc import Reading, Standards
from odorcalc.emissions.manual import TABLES
from odorcalc.emissions.processes import PROCESSES
from tests.areas.factories import INSIDE, OUTSIDE, make_designation, make_zone
from tests.facilities.factories import make_drain, make_facility, make_operator, make_outlet, rectangle
from tests.letters.reading import text_of

IN_ZONE = dict(zip(("lat", "lon"), INSIDE, strict=True))
NEW = {"name": "北工場", "address": "北町1-1", "operator_name": "北産業株式会社", **IN_ZONE}


def url(name, *args):
    return reverse(f"facilities:{name}", args=args)


@pytest.fixture
def browser(pages, officer):
    return pages(officer)


@pytest.fixture
def site(city):
    return make_facility(city, **IN_ZONE)


def test_one_form_registers_a_facility_with_its_operator_and_its_page_names_the_zone(browser, city):
    zone = make_zone(city)
    page = browser.post(url("create"), NEW | {"is_small": "on", "since": "2020-04-01"}, follow=True)
    operator = operator_on(Facility.objects.get(), date(2020, 4, 1))
    assert (operator.name, operator.is_small) == ("北産業株式会社", True)
    assert zone.name in page.text
    assert "odor index 12" in page.text.lower()


def test_a_refused_registration_stores_nothing_and_keeps_what_was_typed(browser):
    page = browser.post(url("create"), NEW | {"lat": "", "lon": ""})
    assert "Choose the place" in page.text
    assert "北産業株式会社" in page.text
    assert not Operator.objects.exists()


def test_a_lookalike_is_shown_before_a_second_record_is_made(browser, city):
    make_facility(city, "北 工場", **IN_ZONE)
    assert "Already on record?" in browser.post(url("create"), NEW).text
    assert Facility.objects.count() == 1
    browser.post(url("create"), NEW | {"is_another": "on"})
    assert Facility.objects.count() == 2


def test_an_operator_on_record_is_chosen_and_not_typed_again(browser, city):
    known = make_operator(city, "北産業(株)")
    assert "An operator of this name is on record" in browser.post(url("create"), NEW).text
    browser.post(url("create"), NEW | {"operator_name": "", "operator": known.pk})
    assert operator_on(Facility.objects.get(), date(2020, 1, 1)) == known


@pytest.mark.parametrize(
    ("target", "lands"), [("/cases/new/?a=1", "/cases/new/?a=1&facility={}"), ("//example.org/", "/facilities/{}/")]
)
def test_registering_returns_only_to_one_of_our_own_pages(browser, target, lands):
    answer = browser.post(url("create"), NEW, query_params={"next": target})
    assert answer.url == lands.format(Facility.objects.get().pk)


def test_the_list_finds_a_facility_by_its_operator_in_a_fixed_number_of_queries(
    browser, city, django_assert_max_num_queries
):
    make_zone(city)
    for number in range(30):
        make_facility(city, f"工場{number}", operator=make_operator(city, f"会社{number}号"), **IN_ZONE)
    with django_assert_max_num_queries(12):
        assert "30 records" in browser.get(url("list")).text
    assert [each["label"] for each in browser.get(url("points"), {"q": "会社17号"}).json()["points"]] == ["工場17"]


def test_a_facilitys_page_shows_the_limit_of_each_outlet_and_drain(browser, city, site):
    make_zone(city, Standards.for_intensity("2.5"))
    make_outlet(site, height_m=10, capped=True)
    make_drain(site)
    page = browser.get(url("detail", site.pk)).text
    assert "10.8 m³N/h" in page  # ammonia: 0.108 × 10² × 1
    assert "0.02 mg/L" in page  # hydrogen sulfide: 1.2 × 0.02, to one figure


def test_the_site_is_drawn_and_its_outlet_gets_its_surroundings_from_the_map(browser, city):
    site = make_facility(city)
    browser.post(url("outline", site.pk), {"outline": json.dumps(rectangle(-30, -30, 50, 50))})
    browser.post(
        url("add_building", site.pk),
        {"name": "本棟", "height_m": "１２", "footprint": json.dumps(rectangle(5, 5, 40, 20))},
    )
    page = browser.post(
        url("add_outlet", site.pk), {"name": "煙突", "height_m": 20, "lat": site.lat, "lon": site.lon}, follow=True
    )
    assert [(fact.value, fact.source) for fact in page.context["facts"][-3:]] == [
        ("12", "from the map: 本棟"), ("30", "from the map"), ("10", "from the map"),
    ]  # fmt: skip


def test_a_flow_that_contradicts_the_velocity_is_pointed_out(browser, site):
    assert "Check the units" not in browser.get(make_outlet(site).get_absolute_url()).text
    assert "Check the units" in browser.get(make_outlet(site, "2号", flow_m3n_h=85).get_absolute_url()).text


def test_a_drains_flow_may_be_given_by_the_day(browser, site):
    browser.post(url("add_drain", site.pk), {"name": "排水口", "flow": "86.4", "per": "day"})
    assert site.drains.get().flow_m3_s == Decimal("0.001")


def test_the_simulators_f_max_makes_a_provisional_limit_firm(browser, city, site):
    make_zone(city, Standards.for_index(10))
    outlet = make_outlet(site, height_m=60, building_height_m=20)
    before = browser.get(outlet.get_absolute_url())
    assert before.context["part_limits"][0].is_provisional
    assert "<svg" in before.text
    given = {"f_max": "2E-05", "printout": SimpleUploadedFile("run.pdf", b"%PDF-run")}
    [limits] = browser.post(url("f_max", outlet.pk), given, follow=True).context["part_limits"]
    assert not limits.is_provisional
    assert float(limits.known[0].value) == pytest.approx(60 * 10 ** (1 - 0.2255) / 2e-5, rel=1e-5)
    assert b"".join(browser.get(url("printout", outlet.pk)).streaming_content) == b"%PDF-run"


def test_the_history_holds_alterations_deletions_and_changes_of_operator(browser, site):
    outlet, drain = make_outlet(site), make_drain(site, "誤登録")
    browser.post(url("alter_outlet", outlet.pk), {"name": outlet.name, "height_m": 14, "started_on": "2025-04-01"})
    browser.post(url("delete_drain", drain.pk))
    browser.post(url("change_operator", site.pk), {"operator_name": "後継株式会社", "started_on": "2025-04-01"})
    events = browser.get(url("history", site.pk)).context["events"]
    assert [event.name for event in events if event.is_deletion] == ["誤登録"]
    assert "後継株式会社" in {event.name for event in events}
    assert sorted(site.outlets.values_list("height_m", "ended_on")) == [(8, date(2025, 3, 31)), (14, None)]


def test_two_records_are_merged_and_parted_through_the_pages(browser, city, site):
    twin = make_facility(city, **IN_ZONE)
    assert f"?other={twin.pk}" in browser.get(url("duplicates")).text
    assert browser.get(url("duplicates"), {"export": "csv"}).text.splitlines()[1].startswith(f"{site},{site.address},")
    browser.post(url("merge", site.pk), {"keep": site.pk}, query_params={"other": twin.pk})
    assert "This record is a duplicate" in browser.get(twin.get_absolute_url()).text
    browser.post(url("unmerge", twin.pk))
    assert Facility.objects.unmerged().count() == 2


def test_a_draft_names_the_facilities_whose_standards_it_changes(browser, city, site):
    make_zone(city)
    make_facility(city, "遠方工場", lat=OUTSIDE[0], lon=OUTSIDE[1])
    make_facility(city, "位置不明", lat=None, lon=None)
    draft = make_designation(city, Standards.for_index(10), state=Designation.State.DRAFT, in_force_on=date(2030, 4, 1))
    page = browser.get(url("touched_by", draft.pk))
    assert [(facility, change.effect) for facility, change, _ in page.context["touched"]] == [(site, "tightened")]
    assert page.context["unplaced"] == 1


PAINT = {
    "name": "塗装", "fiscal_year": 2025, "substance": "toluene", "amount": "10", "unit": "t", "content_pct": "30",
    "quantities-paint_scum_kg": "0", "rest_to": "air", "gas_form": "organic", "gas_devices-0-device": "carbon",
}  # fmt: skip
DRY_BOOTH = {"process": "painting", "row": "dry-booth"}


def test_an_estimate_is_saved_with_its_range_and_opens_again_as_it_was_typed(browser, site):
    page = browser.post(url("add_estimate", site.pk), PAINT, query_params=DRY_BOOTH, follow=True)
    assert "<strong>390</strong>" in page.text
    assert "30 – 2,100" in page.text
    saved = Estimate.objects.get()
    form = browser.get(url("edit_estimate", saved.pk)).context["form"]
    again = {field.name: field.value() for field in form if field.value() is not None}
    assert browser.post(url("edit_estimate", saved.pk), again).status_code == 302
    assert Estimate.objects.get().activity == saved.activity


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"gas_form": ""}, "gas_form"),
        ({"quantities-paint_scum_kg": "-1"}, "quantities-paint_scum_kg"),
        ({"gas_devices-0-removal_pct": "120"}, "gas_devices-0-removal_pct"),
        ({"gas_devices-1-removal_pct": "50"}, "gas_devices-1-device"),
        ({"unit": "L"}, "density_kg_l"),
    ],
)
def test_the_estimator_shows_a_refusal_beside_its_field(browser, change, field):
    page = browser.post(url("estimator"), PAINT | change, query_params=DRY_BOOTH)
    assert list(page.context["form"].errors) == [field]


@pytest.mark.slow
def test_the_form_of_every_row_shows_every_field_that_it_needs(site):
    for process in PROCESSES.values():
        for row in process.rows:
            form = EstimateForm(facility=site, process=process, row=row)
            parts = [fields for fields in form.layout().values() if isinstance(fields, list)]
            shown = {getattr(field, "name", "") for fields in parts for field in fields}
            assert {name for name, field in form.fields.items() if field.required} <= shown | {"rest_to"}


def test_every_table_has_a_page_with_its_limits_and_its_unreadable_cells(browser):
    found = {key: browser.get(url("table", key)).text for key in TABLES}
    assert all(table.limits[0]["en"][:12] in found[key] for key, table in TABLES.items())
    assert found["tanks"].count(">unreadable<") == 2
    assert [table.key for table in browser.get(url("tables"), {"q": "ｾﾚﾝ"}).context["tables"]] == ["valves"]


def test_the_advice_prints_for_the_operator(rf, officer, site):
    request = rf.get("/", {"pdf": "ja", "substances": "ammonia"})
    request.user = officer
    reading = Reading.parse({"kind": "boundary", "item": "odor-index", "value": 22})
    paper = advice_page(request, site, reading, Standards.for_index(12), date(2026, 6, 10), back_url="/")
    words = text_of(paper.content)
    for expected in ("株式会社試験産業", "令和8年6月10日", "90%以上", "水洗法適する", "改善命令ではありません"):
        assert expected in words
