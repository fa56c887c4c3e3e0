from datetime import date

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from apps.core import attachments
from apps.facilities import services
from apps.facilities.duplicates import likely_duplicates
from apps.facilities.models import Equipment, Operation, Outlet
from apps.facilities.selectors import facilities_for, family_ids, operator_on, outlet_data, parts_of
from tests.facilities.factories import make_building, make_facility, make_operator, make_outlet, place, rectangle

CHANGE = date(2025, 4, 1)


def test_the_old_operator_has_the_site_until_the_eve_of_the_change(city, officer):
    old, new = make_operator(city, "旧"), make_operator(city, "新")
    site = make_facility(city, operator=old, since=date(2010, 1, 1))
    services.change_operator(site, new, on=CHANGE, by=officer)
    days = [date(2009, 12, 31), date(2010, 1, 1), date(2025, 3, 31), CHANGE]
    assert [operator_on(site, day) for day in days] == [None, old, old, new]


@pytest.mark.parametrize("on", [None, date(2010, 1, 1)])
def test_a_change_needs_a_day_after_the_last_operator_began(city, officer, on):
    site = make_facility(city, since=date(2010, 1, 1))
    with pytest.raises(ValidationError, match="started_on"):
        services.change_operator(site, make_operator(city), on=on, by=officer)


def test_an_operator_does_not_succeed_itself_and_so_lose_its_grace(city, officer):
    site = make_facility(city)
    with pytest.raises(ValidationError, match="already the operator"):
        services.change_operator(site, operator_on(site, CHANGE), on=CHANGE, by=officer)


def test_a_site_has_one_operator_at_a_time(city, officer):
    site = make_facility(city, since=CHANGE)
    with pytest.raises(ValidationError, match="overlaps"):
        services.save_operation(Operation(facility=site), by=officer, operator=make_operator(city), ended_on=CHANGE)
    assert site.operations.count() == 1


def test_only_an_officer_of_the_same_municipality_writes(city, intake, outsider, officer):
    site = make_facility(city)
    for user in (intake, outsider):
        with pytest.raises(PermissionDenied):
            services.save_facility(site, by=user, name="x")
    with pytest.raises(PermissionDenied):
        services.change_operator(site, make_operator(outsider.organisation), on=CHANGE, by=officer)


@pytest.mark.parametrize(
    "outline",
    [
        {"type": "Point", "coordinates": [139, 36]},
        {"type": "Polygon", "coordinates": [[[139, 36], [139.001, 36.001], [139.001, 36], [139, 36.001], [139, 36]]]},
        {"type": "Polygon", "coordinates": [[[36, 139], [36.001, 139], [36, 139.001], [36, 139]]]},
        {"type": "Polygon"},
        "text",
    ],
    ids=["point", "bow-tie", "latitude first", "no coordinates", "text"],
)
def test_an_outline_is_a_sound_polygon_in_japan(officer, outline):
    with pytest.raises(ValidationError, match="outline"):
        services.register_facility(by=officer, name="工場", outline=outline)


def test_two_outlets_in_use_together_have_different_names(city, officer):
    site = make_facility(city)
    make_outlet(site, "1号煙突")
    with pytest.raises(ValidationError, match="name"):
        services.save_part(Outlet(facility=site), by=officer, name="１号煙突", height_m=5)
    assert site.outlets.count() == 1


def test_rebuilding_an_outlet_keeps_the_old_one_for_earlier_days(city, officer):
    site = make_facility(city)
    services.alter_part(make_outlet(site, height_m=8), on=CHANGE, by=officer, height_m=14)
    assert parts_of(site, Outlet, date(2025, 3, 31)).get().height_m == 8
    assert parts_of(site, Outlet, CHANGE).get().height_m == 14


def test_an_alteration_recorded_late_reaches_the_samples_taken_after_it(city, officer):
    old = make_outlet(make_facility(city), height_m=8)
    new = services.alter_part(old, on=CHANGE, by=officer, name="新煙突", height_m=14)
    for outlet in (Outlet.objects.get(pk=old.pk), new):
        assert [outlet_data(outlet, day)["height_m"] for day in (date(2025, 3, 31), CHANGE)] == [8, 14]


def test_the_day_of_an_alteration_can_be_corrected_and_the_alteration_undone(city, officer):
    site = make_facility(city)
    new = services.alter_part(make_outlet(site, height_m=8), on=CHANGE, by=officer, height_m=14)
    services.save_part(new, by=officer, started_on=date(2025, 2, 1))
    assert site.outlets.get(height_m=8).ended_on == date(2025, 1, 31)
    with pytest.raises(ValidationError, match="ended_on"):
        services.save_part(site.outlets.get(height_m=8), by=officer, ended_on=None)
    services.delete_part(new, by=officer)
    assert list(site.outlets.values_list("height_m", "ended_on")) == [(8, None)]


def test_the_simulators_f_max_lapses_when_what_it_was_run_on_changes(city, officer):
    site = make_facility(city)
    outlet = make_outlet(site, height_m=30, building_height_m=None)
    building = make_building(site, footprint=rectangle(5, 5, 20, 20))
    services.save_part(outlet, by=officer, **place(0, 0))
    printout = attachments.store(b"%PDF-", "run.pdf", organisation=city, by=officer)
    services.enter_f_max(outlet, 2e-5, printout, by=officer)
    outlet.refresh_from_db()
    assert outlet_data(outlet)["f_max"] == 2e-5
    services.save_part(building, by=officer, height_m=25)
    assert "f_max" not in outlet_data(outlet)


def test_an_outlet_that_other_records_name_is_not_deleted(city, officer):
    outlet = make_outlet(make_facility(city))
    services.save_part(Equipment(facility=outlet.facility), by=officer, name="塔", kind="carbon", outlet=outlet)
    with pytest.raises(ValidationError, match="cannot be deleted"):
        services.delete_part(outlet, by=officer)


def test_a_merge_gathers_the_records_and_can_be_undone(city, officer):
    first, second, kept = (make_facility(city) for _ in range(3))
    outlet = make_outlet(first)
    services.merge(first, into=second, by=officer)
    services.merge(second, into=kept, by=officer)
    assert list(facilities_for(officer)) == [kept]
    assert list(parts_of(kept, Outlet)) == [outlet]
    services.unmerge(second, by=officer)
    assert (family_ids(kept), family_ids(second)) == ([kept.pk], [second.pk, first.pk])


def test_merges_make_no_loop_and_lose_no_operator(city, officer):
    one, other = make_facility(city), make_facility(city)
    with pytest.raises(ValidationError, match="no operator"):
        services.merge(one, into=make_facility(city, operator=None), by=officer)
    services.merge(one, into=other, by=officer)
    for duplicate, into in ((other, one), (other, other)):
        with pytest.raises(ValidationError):
            services.merge(duplicate, into=into, by=officer)


def test_duplicates_are_alike_in_name_and_place(city, officer, outsider):
    def site(name, address="", **at):
        return make_facility(city, name, address=address, operator=None, **at)

    original = site("株式会社みどり食品", "本町2丁目3番4号", **place(0, 0))
    retyped = site("(株)ﾐﾄﾞﾘ食品", **place(300, 0))
    longer = site("みどり食品 第一工場", "本町２－３－４", lat=None, lon=None)
    site("みどり食品", "山手9-9", **place(5000, 0))  # another branch
    site("青木塗装", "本町2-3-4", **place(10, 0))  # a neighbour
    make_facility(outsider.organisation, "みどり食品")
    assert [(pair.one, pair.other) for pair in likely_duplicates(officer)] == [(original, retyped), (original, longer)]
    services.mark_distinct(retyped, original, by=officer)
    assert [pair.other for pair in likely_duplicates(officer)] == [longer]
