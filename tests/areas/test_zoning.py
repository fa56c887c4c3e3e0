"""Districts into zones, and the example notices, through the pages."""

import json
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.areas.models import Designation, District, LocalRule, MapUpload
from apps.areas.selectors import applied_at
from apps.areas.selectors.coverage import coverage_of
from apps.areas.services import designations, uploads, zones
from apps.core.models import Attachment
from odorcalc import Reading, Standards, judge
from tests.areas.factories import INSIDE, NEXT_DOOR, OUTSIDE, add_zone, make_zone
from tests.areas.maps import geojson, shapefile_parts, square, zipped
from tests.shared import shared_file

DAY = date(2026, 6, 1)
SQUARE_HA = 99.91
THIRD = (36.105, 140.025)
USES = ["第一種住居地域", "商業地域", "工業地域"]
DISTRICTS = geojson(
    square(), square(140.01), square(140.02), properties=[{"id": n, "用途": use} for n, use in enumerate(USES)]
)


class Office:
    """An officer at the pages."""

    def __init__(self, client, organisation):
        self.client, self.organisation = client, organisation

    def start(self, content=None, name="map.geojson"):
        files = {"files": SimpleUploadedFile(name, content)} if content else {}
        self.page = self.client.post(reverse("areas:new"), {"purpose": "transcript", **files}, follow=True)
        self.draft = Designation.objects.order_by("pk").last()
        return self.page

    def send(self, url, changes):
        """Sends the page's form as a browser would, with these fields changed. Groups go by their labels."""
        form = self.client.get(url).context["form"]
        names = {field.label: field.name for field in form if field.name.startswith("group-")}
        data = {field.name: field.value() for field in form if field.value() not in (None, False)}
        return self.client.post(url, data | {names.get(key, key): value for key, value in changes.items()})

    def arrange(self, changes):
        return self.send(reverse("areas:edit_zones", args=[self.draft.pk]), changes)

    def detail(self, changes):
        return self.send(reverse("areas:zone", args=[self.draft.zones.first().pk]), changes)

    def put_in_force(self, day="2008-01-01"):
        response = self.send(reverse("areas:announce", args=[self.draft.pk]), {"in_force_on": day})
        assert response.status_code == 302, response.context["form"].errors

    def standards_at(self, point):
        return applied_at(self.organisation, point, DAY).standards

    def limit_at(self, point, **reading):
        return judge(Reading.parse({"item": "odor-index", "value": 1} | reading), self.standards_at(point), DAY).limit


@pytest.fixture
def office(pages, officer, city):
    return Office(pages(officer), city)


@pytest.fixture
def draft(officer):
    return designations.start_designation(by=officer, is_transcript=True)


def test_mitsuke_has_three_zones_from_its_use_districts(office):
    page = office.start(shared_file("data/zoning/mitsuke-use-districts.geojson").read_bytes())
    form = page.context["form"]
    assert form.attribute == "A29_005"
    choices = {group.name: f"new{group.usual_zone + 1}" for group, _ in form.group_rows()}
    office.arrange(choices | {"new1-standard": "index-10", "new2-standard": "index-12", "new3-standard": "index-13"})
    office.put_in_force()
    industrial = [each for each in office.draft.districts.all() if each.properties["A29_005"] == "工業地域"]
    assert {district.zone.standards.boundary_index for district in industrial} == {13}
    assert office.draft.zones.last().area_ha == pytest.approx(173, rel=0.01)


def test_effluent_follows_the_boundary_as_in_mitsuke(office):
    office.start(DISTRICTS)
    choices = dict(zip(USES, ["new1", "new2", "new3"], strict=True))
    office.arrange(choices | {"new1-standard": "index-10", "new2-standard": "index-12", "new3-standard": "index-13"})
    office.put_in_force()
    assert [office.limit_at(point, kind="effluent") for point in (INSIDE, NEXT_DOOR, THIRD, OUTSIDE)] == [
        26,
        28,
        29,
        None,
    ]


def test_sakai_is_one_zone_with_no_map_at_all(office):
    office.start()
    office.arrange({"new1-name": "全域", "new1-standard": "index-10", "new1-rest": "on"})
    assert "No municipal boundary" in office.client.get(reverse("areas:announce", args=[office.draft.pk])).text
    office.put_in_force("2008-01-01")
    assert office.limit_at(OUTSIDE, kind="boundary") == 10


def test_moka_has_industry_and_the_other_use_districts(office):
    office.start(DISTRICTS)
    choices = dict(zip(USES, ["new2", "new2", "new1"], strict=True))
    office.arrange(choices | {"new1-standard": "index-18", "new2-standard": "index-15"})
    office.put_in_force()
    assert [office.limit_at(point, kind="effluent") for point in (THIRD, INSIDE, OUTSIDE)] == [34, 31, None]


def test_aichi_has_the_three_presets(office):
    office.start(DISTRICTS)
    presets = {f"new{n}-standard": f"intensity-{intensity}" for n, intensity in enumerate(["2.5", "3.0", "3.5"], 1)}
    office.arrange(dict(zip(USES, ["new1", "new2", "new3"], strict=True)) | presets)
    office.put_in_force()
    found = [office.standards_at(point).boundary_ppm for point in (INSIDE, NEXT_DOOR, THIRD)]
    assert [(len(ppm), ppm["ammonia"]) for ppm in found] == [(22, 1), (22, 2), (22, 5)]


def test_tokushima_has_values_between_the_presets_within_the_national_range(office):
    office.start(DISTRICTS)
    office.arrange({USES[0]: "new1", "new1-standard": "intensity-2.5"})
    refused = office.detail({"boundary_ppm__ammonia": "0.9"})
    assert "from 1 to 5 ppm" in refused.context["form"].errors["boundary_ppm__ammonia"][0]
    office.detail({"boundary_ppm__ammonia": "１．５"})
    office.arrange({})  # saving the grouping again must keep the zone's own values
    office.put_in_force()
    assert office.standards_at(INSIDE).boundary_ppm["ammonia"] == Decimal("1.5")


def test_fussa_has_its_own_table_for_outlets(office):
    office.start(DISTRICTS)
    office.arrange({USES[0]: "new1", "new1-standard": "index-10"})
    rows = {
        0: {"height_below_m": 15, "diameter_below_m": 0.6, "value": 31},
        2: {"height_below_m": 15, "diameter_from_m": 0.5, "value": 25},
        3: {"height_from_m": 15, "building": "under-2.5", "kind": "rate-per-height-squared", "value": 275},
    }
    cells = {f"outlet_rules__{row}__{name}": value for row, rule in rows.items() for name, value in rule.items()}
    assert list(office.detail(cells).context["form"].errors) == ["outlet_rules__2__value"]
    office.detail(cells | {"outlet_rules__2__diameter_from_m": 0.6})
    office.detail({})
    office.put_in_force()
    low = {"height_m": 8, "diameter_m": 0.6, "building_height_m": 10}
    assert office.limit_at(INSIDE, kind="outlet", outlet=low) == 25
    assert office.limit_at(INSIDE, kind="outlet", unit="m3N/min", outlet=low | {"height_m": 20}) == 275 * 20**2


def test_a_zone_with_land_needs_its_standard(office):
    office.start(DISTRICTS)
    assert list(office.arrange({USES[0]: "new2"}).context["form"].errors) == ["new2-standard"]
    assert not office.draft.zones.exists()


def test_one_shape_may_leave_its_group(office):
    office.start(geojson(square(), square(140.01), properties=[{"用途": USES[0]}] * 2))
    first, second = office.draft.districts.all()
    singles = json.dumps({first.pk: "new1", second.pk: "new2"})
    office.arrange({USES[0]: "keep", "singles": singles, "new1-standard": "index-10", "new2-standard": "index-12"})
    office.arrange({})
    office.put_in_force()
    assert [office.limit_at(point, kind="boundary") for point in (INSIDE, NEXT_DOOR)] == [10, 12]


def test_two_people_at_one_draft_are_told(office):
    office.start(DISTRICTS)
    stale = office.page.context["form"]["seen"].value()
    office.arrange({USES[0]: "new1", "new1-standard": "index-10"})
    assert "changed while you worked" in office.arrange({"seen": stale}).text


def test_a_file_without_its_coordinate_system_is_kept_while_the_officer_is_asked(office):
    page = office.start(zipped(shapefile_parts(epsg=None)), "a.zip")
    assert "Which coordinate system" in page.text
    assert not District.objects.exists()
    office.client.post(page.request["PATH_INFO"], {"crs": "EPSG:6677"})
    assert District.objects.get().area_ha == pytest.approx(100.02, abs=0.01)


def test_a_repair_is_shown(office):
    a, b, c, d, _ = square()["coordinates"][0]
    assert "was repaired" in office.start(geojson({"type": "Polygon", "coordinates": [[a, c, b, d, a]]})).text


def test_a_refused_file_leaves_nothing_and_the_zones_in_force_stay(office, city, officer):
    assert "no polygon" in office.start(geojson({"type": "Point", "coordinates": [140, 36]})).text
    assert not Designation.objects.exists()
    make_zone(city)
    change = designations.start_designation(by=officer)
    sent = {"purpose": "districts", "files": SimpleUploadedFile("a.shp", b"x")}
    assert "lacks its .shx, .dbf" in office.client.post(reverse("areas:add_map", args=[change.pk]), sent).text
    assert (MapUpload.objects.count(), Attachment.objects.count(), office.limit_at(INSIDE, kind="boundary")) == (
        0,
        0,
        12,
    )


def test_everything_else_is_the_boundary_less_the_other_zones(draft, officer):
    add_zone(draft, Standards.for_index(13))
    rest = add_zone(draft, Standards.for_index(10))
    zones.save_zone(rest, by=officer, covers_rest=True)
    upload = uploads.add_map(draft, {"city.json": geojson(square(size=0.02))}, by=officer, purpose="boundary")
    rest.refresh_from_db()
    assert rest.area_ha == pytest.approx(3 * SQUARE_HA, rel=0.001)
    uploads.remove_map(upload, by=officer)
    rest.refresh_from_db()
    assert rest.geometry is None


def test_an_overlap_is_reported_and_goes_to_the_first_zone(draft, officer):
    first, second = (add_zone(draft, Standards.for_index(index)) for index in (10, 12))
    zones.save_district(second.districts.get(), by=officer, outline=square(140.005), zone=second)
    [overlap] = coverage_of(draft)
    assert (overlap.kind, overlap.area_ha) == ("overlap", pytest.approx(SQUARE_HA / 2, rel=0.001))
    assert [zone.area_ha for zone in draft.zones.all()] == pytest.approx([first.area_ha, SQUARE_HA / 2], rel=0.001)


def test_a_crack_between_zones_is_reported(draft):
    add_zone(draft, Standards.for_index(10))
    add_zone(draft, Standards.for_index(12), square(140.01001))
    [crack] = coverage_of(draft)
    assert (crack.kind, crack.area_ha) == ("crack", pytest.approx(SQUARE_HA / 1000, rel=0.02))


def test_a_drawn_shape_in_no_zone_cuts_a_hole_which_is_reported(office, officer):
    office.start(DISTRICTS)
    office.arrange({USES[0]: "new1", "new1-standard": "index-10"})
    office.client.post(
        reverse("areas:draw", args=[office.draft.pk]), {"outline": json.dumps(square(140.004, 36.104, 0.002))}
    )
    left_out, hole = coverage_of(office.draft)
    assert (left_out.kind, left_out.area_ha) == ("unassigned", pytest.approx(2 * SQUARE_HA, rel=0.001))
    assert (hole.kind, hole.area_ha) == ("hole", pytest.approx(SQUARE_HA * 0.04, rel=0.001))
    office.put_in_force()
    assert office.standards_at(INSIDE) is None


def test_the_export_can_be_read_back(office, city):
    url = reverse("areas:designation_zones", args=[make_zone(city).designation_id])
    office.draft = designations.start_designation(by=city.users.get())
    upload = uploads.add_map(office.draft, {"zones.geojson": office.client.get(url).content}, by=city.users.get())
    district = upload.districts.get()
    assert (district.properties["boundary_index"], district.area_ha) == (12, pytest.approx(SQUARE_HA, rel=0.001))


def test_a_local_value_may_lie_outside_the_national_range_and_grounds_no_recommendation(office, city):
    zone = make_zone(city)
    typed = {"name": "環境条例", "kind": "guideline", "first_day": "2020-04-01", "boundary_index": 8}
    office.send(reverse("areas:new_local_rule"), typed | {"land": "zones", "zones": [zone.pk]})
    office.send(reverse("areas:edit_local_rule", args=[LocalRule.objects.get().pk]), {"boundary_index": 9})
    [rule] = applied_at(city, INSIDE, DAY).local_rules
    verdict = judge(Reading.parse({"kind": "boundary", "item": "odor-index", "value": 11}), rule.standards, DAY)
    assert (verdict.verdict, verdict.limit, verdict.can_ground_recommendation) == ("exceeds", 9, False)
    assert applied_at(city, OUTSIDE, DAY).local_rules == ()
