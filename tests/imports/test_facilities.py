import pytest
from django.core.exceptions import ValidationError

from apps.cases import services as cases
from apps.facilities import services as facilities
from apps.facilities.models import Facility, Operation, Operator
from apps.imports import services
from tests.facilities.factories import make_facility
from tests.imports.factories import imported, preview, settled, statuses
from tests.shared import shared_file

LIST = [
    ["台帳番号", "事業場名", "事業者", "所在地１", "所在地２", "業種", "産業分類", "従業員数"],
    ["0012", "東工場", "(株)みなと", "本町", "1-2", "水産加工", "9", "12人"],
    ["0013", "西工場", "株式会社みなと", "港町", "3", "", "", ""],
    ["0014", "西工場", "有限会社みなと", "旭町", "5", "パン", "", ""],
]


def test_a_list_becomes_facilities_with_their_operators(officer):
    imported(officer, LIST, "facilities")
    east, _west, bakery = Facility.objects.order_by("pk")
    assert (east.address, east.industry, east.jsic) == ("本町1-2", "seafood", "09")
    assert {"台帳番号: 0012", "従業員数: 12人"} <= set(east.notes.splitlines())
    assert (bakery.industry, bakery.notes) == ("", "台帳番号: 0014\n業種: パン")
    assert {each.name: each.operations.count() for each in Operator.objects.all()} == {
        "(株)みなと": 2,
        "有限会社みなと": 1,
    }
    assert [model.history.count() for model in (Facility, Operator, Operation)] == [3, 2, 3]


def test_a_facility_on_record_is_not_added_again(officer, city):
    make_facility(city, "東工場", address="見本市本町1丁目2番")
    assert statuses(imported(officer, [*LIST, LIST[2]], "facilities")) == ["known", "stored", "stored", "repeated"]
    facilities.save_facility(Facility.objects.get(address="港町3"), by=officer, name="港工場")
    assert statuses(preview(officer, LIST, "facilities")) == ["known"] * 3


def test_an_undo_keeps_an_operator_that_is_in_use_elsewhere(officer):
    batch = imported(officer, LIST, "facilities")
    other = facilities.register_facility(by=officer, name="北工場", operator=Operator.objects.get(name="(株)みなと"))
    settled(services.undo(batch, by=officer))
    assert (list(Facility.objects.all()), Operator.objects.get().name) == ([other], "(株)みなと")
    assert [model.history.count() for model in (Facility, Operator, Operation)] == [1, 1, 1]


@pytest.mark.parametrize(
    "use",
    [
        lambda site, by: cases.open_case(by=by, facility=site),
        lambda site, by: facilities.save_facility(site, by=by, notes=""),
        lambda site, by: facilities.delete_operation(site.operations.get(), by=by),
        lambda site, by: imported(by, [["受付日", "発生源"], ["2020/6/1", "東工場"]], unended="finished"),
    ],
)
def test_no_undo_once_a_facility_is_in_use(officer, use):
    batch = imported(officer, LIST, "facilities")
    use(Facility.objects.get(name="東工場"), officer)
    with pytest.raises(ValidationError, match="東工場"):
        services.undo(batch, by=officer)


@pytest.mark.parametrize(
    "name", ["facilities/yaizu-factories.csv", "facilities/takamatsu-environmental.xlsx", "pittsburgh/plants.csv"]
)
@pytest.mark.slow
def test_real_lists_go_in_whole(officer, name):
    batch = imported(officer, shared_file(f"data/{name}").read_bytes(), "facilities")
    assert set(statuses(batch)) == {"stored"}
    assert Facility.objects.exclude(lat=None).count() == batch.counts["stored"] > 3
