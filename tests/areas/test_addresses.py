import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.areas.models import Address
from apps.areas.reader.addresses import AddressPoint, read_addresses
from apps.areas.selectors.addresses import locate, look_up
from apps.areas.services.address_files import upload_addresses
from apps.areas.services.addresses import store_addresses
from tests.core.factories import make_organisation, run_jobs
from tests.shared import shared_file

TOWNS = [
    "朝日町一丁目", "朝日町二丁目", "朝日町十二丁目", "宮沢町", "宮沢町三丁目", "緑ヶ丘一丁目", "八丁堀二丁目",
    "一番町", "大字上郷", "本町", "北二十四条西三丁目",
]  # fmt: skip
FILE = "都道府県名,市区町村名,大字町丁目名,緯度,経度\n架空県,試験市,本町,36.1,140\n架空県,隣市,本町,36.2,140\n".encode(
    "cp932"
)


@pytest.fixture
def addresses(city):
    points = [AddressPoint("架空県", "試験市", town, "", 36, 140) for town in TOWNS]
    points += [
        AddressPoint("架空県", "試験市", "朝日町一丁目", "2", 36.5, 140),
        AddressPoint("架空県", "西郡隣町", "本町", "", 37, 140),
    ]
    store_addresses(city, points)


def found(city, typed):
    return next((str(match.address) for match in look_up(city, typed) if match.is_certain), None)


@pytest.mark.parametrize(
    ("expected", "spellings"),
    [
        (
            "試験市朝日町一丁目",
            ["朝日町一丁目", "朝日町1丁目", "朝日町１", "架空県 試験市　朝日町1-9-3", "〒196-0025 朝日町1"],
        ),
        (
            "試験市朝日町一丁目2",
            ["朝日町１－２－３", "朝日町1ー2ー3", "朝日町一丁目二番三号", "朝日町1の2", "朝日町1丁目2番地 荘101"],
        ),
        ("試験市朝日町十二丁目", ["朝日町12-1", "朝日町一二丁目"]),
        ("試験市宮沢町三丁目", ["宮沢町3-1", "宮澤町3丁目"]),
        ("試験市宮沢町", ["宮沢町3番地1", "宮沢町512"]),
        ("試験市緑ヶ丘一丁目", ["緑ケ丘1", "緑が丘1-4"]),
        ("試験市八丁堀二丁目", ["八丁堀2-1"]),
        ("試験市一番町", ["一番町5", "1番町5-1"]),
        ("試験市大字上郷", ["上郷100", "大字上郷100"]),
        ("試験市北二十四条西三丁目", ["北24条西3"]),
        ("試験市本町", ["本町1"]),
        ("西郡隣町本町", ["隣町本町1", "架空県西郡隣町本町"]),
        (None, ["", "朝日町", "朝日町21-3", "宮沢町9丁目", "本町田1", "遠い市本町1", "%"]),
    ],
)
def test_an_address_is_found_however_it_is_typed(city, addresses, expected, spellings):
    assert {typed: found(city, typed) for typed in spellings} == dict.fromkeys(spellings, expected)


def test_the_start_of_a_name_offers_its_towns(city, addresses):
    assert {match.address.town for match in look_up(city, "朝日")} == set(TOWNS[:3])


def test_another_organisations_addresses_are_not_used(addresses, outsider):
    assert look_up(outsider.organisation, "本町") == []


def test_a_file_of_blocks_also_gives_the_town_its_middle(city):
    store_addresses(city, [AddressPoint("", "試験市", "本町", str(n), 36 + n, 140) for n in (1, 2, 3)])
    assert (locate(city, "本町3"), locate(city, "本町9")) == ((39, 140), (38, 140))


def test_an_upload_keeps_the_own_municipality_and_doubles_nothing(administrator):
    for _ in range(2):
        upload_addresses(FILE, "a.csv", by=administrator)
        run_jobs()
    assert [str(address) for address in Address.objects.all()] == ["試験市本町"]
    upload_addresses(FILE, "a.csv", by=administrator, keeps_neighbours=True)
    run_jobs()
    assert Address.objects.count() == 2


def test_a_file_that_is_no_address_file_fails_and_leaves_the_addresses(administrator, addresses):
    before = Address.objects.count()
    upload = upload_addresses(b"a,b\n1,2\n", "a.csv", by=administrator)
    run_jobs(allow_failure=True)
    upload.job.refresh_from_db()
    assert "No header row" in upload.job.error["en"]
    assert Address.objects.count() == before


def test_only_an_administrator_uploads(officer):
    with pytest.raises(PermissionDenied):
        upload_addresses(FILE, "a.csv", by=officer)


@pytest.mark.slow
def test_mlits_file_for_tokyo_finds_every_town_under_its_own_name(db):
    reading = read_addresses(shared_file("data/addresses/tokyo-13000-15.0b.zip").read_bytes())
    akishima = [row for row in reading.rows if row.city == "昭島市"]
    assert (len(akishima), reading.problems) == (80, [])
    city = make_organisation("昭島市")
    store_addresses(city, reading.rows)
    assert [locate(city, row.town) for row in akishima] == [(row.lat, row.lon) for row in akishima]
    assert locate(city, "東京都昭島市朝日町２－１－３") == (35.709385, 139.371387)


def test_a_file_with_a_bad_row_loads_nothing_unless_the_good_rows_are_chosen(administrator):
    damaged = FILE + "架空県,試験市,港町,北,140\n".encode("cp932")
    upload = upload_addresses(damaged, "a.csv", by=administrator)
    run_jobs(allow_failure=True)
    upload.refresh_from_db()
    assert (Address.objects.count(), [each["place"] for each in upload.problems]) == (0, ["D4"])
    upload_addresses(damaged, "a.csv", by=administrator, good_rows_only=True)
    run_jobs(allow_failure=True)
    assert Address.objects.count() == 1


def sent(client, content):
    url = client.post("/areas/addresses/", {"file": SimpleUploadedFile("a.csv", content)}).url
    run_jobs(allow_failure=True)
    return url


def test_the_preview_tells_what_would_be_replaced_and_stores_nothing_until_confirmed(pages, administrator, addresses):
    client, before = pages(administrator), Address.objects.count()
    url = sent(client, FILE)
    page = client.get(url).text
    for told in ("They replace the places on record (12)", "other municipalities are left out: 1", "<td>36.1</td>"):
        assert told in page
    assert Address.objects.count() == before
    client.post(f"{url}confirm/")
    run_jobs()
    assert Address.objects.filter(city="試験市").get().lat == 36.1
    assert "already loaded" in client.post(f"{url}confirm/", follow=True).text


def test_a_bad_row_is_in_the_report_and_stops_a_plain_confirmation(pages, administrator):
    client = pages(administrator)
    url = sent(client, FILE + "架空県,試験市,港町,北,140\n".encode("cp932"))
    assert "D4," in client.get(url, {"export": "csv"}).text
    client.post(f"{url}confirm/")
    run_jobs(allow_failure=True)
    assert not Address.objects.exists()
    assert "Import the good rows" in client.get(url).text


def test_columns_are_named_once_and_the_other_ones_are_shown(pages, administrator):
    client = pages(administrator)
    url = sent(client, "SHI,CHO,YY,XX,MEMO\n試験市,本町,36.1,140,a\n".encode())
    assert "kept with the record" in client.get(f"{url}columns/").text
    client.post(f"{url}columns/", {f"column_{n}": key for n, key in enumerate(["city", "town", "lat", "lon"])})
    run_jobs()
    assert "<dt>MEMO</dt><dd>Kept as it is" in client.get(url).text
    url = sent(client, "XX,YY,SHI,CHO\n140,36.2,試験市,港町\n".encode())
    client.post(f"{url}confirm/")
    run_jobs()
    assert [(str(each), each.lat) for each in Address.objects.all()] == [("試験市港町", 36.2)]


def test_a_file_that_cannot_be_opened_has_no_columns_to_name(pages, administrator):
    client = pages(administrator)
    url = sent(client, b"PK\x03\x04 damaged")
    assert client.get(f"{url}columns/").url == url
    assert "Upload a mended file" in client.get(url).text


def test_a_municipalitys_addresses_can_be_removed(pages, administrator, addresses):
    pages(administrator).post("/areas/addresses/remove/?prefecture=架空県&city=試験市")
    assert {address.city for address in Address.objects.all()} == {"西郡隣町"}
