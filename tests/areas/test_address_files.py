"""An address file's report, other columns, typed layouts and undoing."""

import csv

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.areas.models import Address, AddressFile
from apps.areas.reader.addresses import AddressPoint, read_addresses
from apps.areas.selectors.addresses import locate
from apps.areas.services import address_files
from apps.areas.services.addresses import remove_addresses, store_addresses
from tests.core.factories import run_jobs

HEADER = "都道府県名,市区町村名,大字町丁目名,緯度,経度,コード\n"
FIRST = HEADER + "架空県,試験市,本町,36.1,140,001\n架空県,試験市,港町,36.2,140,002\n架空県,試験市,栄町,36.3,140,003"
SECOND = "町名,緯度,経度,備考\n本町,36.9,140,移転"


def loaded(table, by, **options):
    upload = address_files.upload_addresses(table.encode(), "a.csv", by=by, **options)
    run_jobs(allow_failure=True)
    return AddressFile.objects.get(pk=upload.pk)


def on_record(client):
    listed = client.get("/api/v1/addresses/").json()["results"]
    return {each["town"]: (each["lat"], each["extras"]) for each in listed}


def test_the_report_gives_each_row_its_fate_and_the_preview_what_would_be_lost(administrator, pages):
    loaded(FIRST, administrator)
    rows = [
        "試験市,本町,36.1",
        "試験市,港町,36.5",
        "試験市,緑町,36",
        "試験市,緑町,37",
        "隣市,本町,36",
        "試験市,北町,北",
    ]
    file = loaded(HEADER + "".join(f"架空県,{row},140,\n" for row in rows), administrator, wants_preview=True)
    client, url = pages(administrator), file.get_absolute_url()
    report = list(csv.reader(client.get(url, {"export": "csv"}).text.splitlines()))[1:]
    assert [row[1:4] for row in report] == [
        ["2", "Already on record", "試験市本町"],
        ["3", "On record with another value", "試験市港町"],
        ["4", "New", "試験市緑町"],
        ["5", "Repeated in the file", "試験市緑町"],
        ["6", "Left out", "隣市本町"],
        ["7", "Has a problem", ""],
    ]
    page = client.get(url).text
    assert ("that this file does not have: 1." in page, "has no address of" in page) == (True, False)


def test_a_file_without_our_municipality_is_warned_of_and_can_be_discarded(administrator, pages):
    file = loaded(FIRST.replace("試験市", "隣市"), administrator, wants_preview=True)
    client, url = pages(administrator), file.get_absolute_url()
    assert "This file has no address of 試験市" in client.get(url).text
    client.post(f"{url}discard/")
    assert "was discarded" in client.post(f"{url}confirm/", follow=True).text
    run_jobs()
    assert not Address.objects.exists()


def test_undoing_brings_back_what_was_replaced_the_latest_first(administrator, pages, api):
    first, before = loaded(FIRST, administrator), on_record(api(administrator))
    second, client = loaded(SECOND, administrator), pages(administrator)
    assert before["港町"] == (36.2, {"コード": "002"})
    assert on_record(api(administrator)) == {"本町": (36.9, {"備考": "移転"})}
    assert locate(administrator.organisation, "架空県試験市本町1") == (36.9, 140)
    assert "Undo the import of a.csv first" in client.post(f"{first.get_absolute_url()}undo/").text
    for file, left in ((second, before), (first, {})):
        client.post(f"{file.get_absolute_url()}undo/")
        run_jobs()
        assert on_record(api(administrator)) == left
        assert "This import was undone" in client.get(file.get_absolute_url()).text


def test_an_undo_gives_way_to_a_file_that_was_loaded_while_it_waited(administrator):
    first = loaded(FIRST, administrator)
    address_files.upload_addresses(SECOND.encode(), "b.csv", by=administrator)
    address_files.undo(first, by=administrator)
    run_jobs(allow_failure=True)
    assert (AddressFile.objects.get(pk=first.pk).state, Address.objects.get().lat) == ("stored", 36.9)


def test_an_undo_does_not_bring_back_a_municipality_that_was_removed(administrator):
    loaded(FIRST, administrator)
    second = loaded(FIRST, administrator)
    remove_addresses("架空県", "試験市", by=administrator)
    address_files.undo(second, by=administrator)
    run_jobs()
    assert not Address.objects.exists()


def test_a_file_with_no_copy_of_what_it_replaced_cannot_be_undone(administrator):
    file = loaded(FIRST, administrator)
    AddressFile.objects.update(row_counts={}, replaced=b"")
    with pytest.raises(ValidationError, match=r"replaced-kept.*No copy of the addresses"):
        address_files.undo(file, by=administrator)


def test_a_town_is_the_same_with_or_without_its_county(city):
    store_addresses(city, [AddressPoint("架空県", "西郡隣町", "本町", "", 36, 140)])
    store_addresses(city, [AddressPoint("", "隣町", "本町", "", 37, 140)])
    assert Address.objects.get().lat == 37


def test_the_list_is_searched_and_its_export_is_loaded_alike(administrator, pages, api):
    loaded(FIRST, administrator)
    client, url, before = pages(administrator), reverse("areas:address_list"), on_record(api(administrator))
    page = client.get(url, {"q": "港"}).text
    assert ("コード: 002" in page, "コード: 001" in page) == (True, False)
    again = loaded(client.get(url, {"export": "csv"}).text, administrator)
    assert (again.row_counts, on_record(api(administrator))) == ({"known": 3}, before)


def test_the_api_previews_maps_loads_and_undoes(administrator, officer, api):
    client, sent = api(administrator), SimpleUploadedFile("a.csv", "CHO,YY,XX,MEMO\n本町,36.1,140,a".encode())
    made = client.post("/api/v1/address-files/", {"file": sent}, format="multipart").json()
    url = f"/api/v1/address-files/{made['id']}/"

    def after(step, said=None):
        assert client.post(f"{url}{step}/", said or {}).status_code == 202
        run_jobs()
        return client.get(url).json()["state"], Address.objects.count()

    run_jobs(allow_failure=True)
    assert (made["state"], client.get(url).json()["state"]) == ("reading", "refused")
    assert client.post(f"{url}answers/", {"columns": {"CHO": "x"}}).status_code == 400
    assert client.post(f"{url}undo/").status_code == 400
    assert after("answers", {"columns": {"CHO": "town", "YY": "lat", "XX": "lon"}}) == ("preview", 0)
    assert after("confirm") == ("stored", 1)
    assert api(officer).get("/api/v1/addresses/find/?q=本町5").json()[0]["address"]["extras"] == {"MEMO": "a"}
    assert "試験市本町" in client.get(f"{url}report/").text
    assert after("undo") == ("undone", 0)


@pytest.mark.parametrize(
    ("typed", "town", "block"),
    [
        ("本町一丁目2番3号", "本町一丁目", "2"),
        ("〒100-0001 架空県 試験市 本町１－２－３ 荘101", "本町1丁目", "2"),
        ("試験市本町1丁目", "本町1丁目", ""),
        ("宮沢町512番地3", "宮沢町", "512"),
        ("宮沢町512", "宮沢町", "512"),
        ("北24条西3丁目1-5", "北24条西3丁目", "1"),
        ("1番町5", "1番町", "5"),
        ("市場町", "市場町", ""),
    ],
)
def test_an_address_in_one_cell_is_split(administrator, typed, town, block):
    loaded(f"住所,緯度,経度\n{typed},36,140", administrator)
    last = Address.objects.order_by("pk").last()
    assert (last.city, last.town, last.block, last.extra_cells) == ("試験市", town, block, [typed])
    assert locate(administrator.organisation, f"{town}{block}") == (36, 140)


def test_a_typed_row_that_could_mean_two_places_is_a_problem(administrator):
    rows = [
        "本町1-2,36,140",
        "隣市本町5,36,140",
        "架空県隣町本町5,36,140",
        "港町,0,0",
        "港町,,",
        ",36,140",
        "港町,36,140",
    ]
    file = loaded("\n".join(["所在地,緯度,経度", *rows]), administrator)
    assert sorted(each["place"] for each in file.problems) == ["A2", "A3", "A4", "A7", "B5", "B6"]
    assert "1丁目2 or 1番地2" in file.problems[0]["message"]["en"]


def test_a_block_is_read_however_a_spreadsheet_wrote_it():
    blocks = ["1200", "1,200", "1 200", "1.200", "1200.0", "１２００番地", "甲12", "1月2日"]
    reading = read_addresses("\n".join(["町名\t地番\t緯度\t経度", *(f"本町\t{n}\t36\t140" for n in blocks)]).encode())
    assert [row.block for row in reading.rows] == ["1200"] * 6 + ["甲12"]
    assert "turned into a date" in reading.problems[0].message["en"]
