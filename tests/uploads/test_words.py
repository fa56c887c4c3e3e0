"""A laboratory's own words: asked about, remembered, shown, and kept with the result."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.measurements.models import Measurement, Sample
from apps.sheets.answers import Answers
from apps.sheets.mapping import remembered
from apps.uploads import services
from apps.uploads.models import Upload
from apps.uploads.planning import plan_of, read_sheet
from tests.uploads.factories import make_upload, store
from tests.uploads.sheets import ANSWERS_HEADER, HEADER, ambient_answers, boundary, sheet
from tests.uploads.test_pages import send

OWN = "みなと水産,2026/6/10 10:30,周辺,北側,硫水,30,十億分率,"
MEANT = {"kind": {"周辺": "boundary"}, "item": {"硫水": "hydrogen-sulfide"}, "unit": {"十億分率": "ppb"}}


def read(content, **values):
    return read_sheet(content, Answers(values=values))


def results(reading):
    return [(row.reading.item, str(row.reading.value), row.reading.unit) for row in reading.rows]


def choose(browser, upload, **codes):
    url = reverse("uploads:words", args=[upload.pk])
    boxes = {word.coded.key: field.name for word, field in browser.get(url).context["form"].rows()}
    return browser.post(url, {boxes[name]: code for name, code in codes.items()}, follow=True)


def test_all_the_unknown_words_of_a_row_are_asked_at_once_and_none_is_guessed():
    reading = read(sheet(OWN, boundary()))
    assert results(reading) == [("ammonia", "1.5", "ppm")]
    assert [(word.typed, word.code) for word in reading.words] == [("周辺", None), ("硫水", None), ("十億分率", None)]


def test_an_answer_never_changes_a_known_word_or_makes_another_quantity_an_item():
    said = {"アンモニア": "toluene", "臭気濃度": "odor-index", "o-キシレン": "xylene", "総キシレン": "xylene"}
    rows = [boundary(), boundary("臭気濃度", "32", ""), boundary("o-キシレン"), boundary("総キシレン")]
    reading = read(sheet(*rows), item=said)
    assert [row.reading.item for row in reading.rows] == ["ammonia", "xylene"]
    assert [problem.cell for problem in reading.problems] == ["E3", "E4"]


def test_an_answered_unit_must_still_suit_the_sample_and_signs_are_told_apart():
    reading = read(sheet(boundary(unit="‰"), boundary(unit="※"), boundary(unit="§")), unit={"‰": "mg/L", "※": "ppm"})
    assert ([row.cell.row for row in reading.rows], [each.cell for each in reading.problems]) == ([3], ["G2", "G4"])


def test_an_item_that_is_not_regulated_is_skipped_with_a_note():
    reading = read(sheet(boundary(), boundary("気温", "晴れ", "度C")), item={"気温": "not-judged"})
    assert (len(reading.rows), reading.problems, [note.cell for note in reading.notes]) == (1, [], ["E3"])


def test_an_answer_that_skips_every_row_can_still_be_changed():
    reading = read(sheet(boundary("硫水")), item={"硫水": "not-judged"})
    assert ([word.code for word in reading.words], len(reading.problems)) == (["not-judged"], 1)


def test_words_in_headings_are_asked_about_too():
    content = sheet("2026/6/10,1号,1.5,30", header="採取日,区分,アンモニア(v-ppm),硫水(ppb)")
    assert {word.typed for word in read(content).words} == {"v-ppm", "硫水"}
    reading = read(content, item={"硫水": "hydrogen-sulfide"}, unit={"Ｖ-PPM": "ppm"})
    assert results(reading) == [("ammonia", "1.5", "ppm"), ("hydrogen-sulfide", "30", "ppb")]
    assert [row.own_words for row in reading.rows] == [("v-ppm",), ("硫水",)]
    assert "Column C is" in read(content, item={"硫水": "ammonia"}).problems[0].message["en"]


def test_a_limit_of_determination_in_an_unknown_unit_does_not_take_the_values():
    content = sheet("2026/6/10,1号,H2S,N.D.,ppm,2", header="採取日,区分,項目,測定値,単位,定量下限(v-ppb)")
    assert [problem.cell for problem in read(content).problems] == ["F2"]
    assert results(read(content, unit={"v-ppb": "ppb"})) == [("hydrogen-sulfide", "0.002", "ppm")]


def test_a_panels_own_marks_can_be_named():
    content = sheet(*(row.replace("○", "◎") for row in ambient_answers()), header=ANSWERS_HEADER)
    (result,) = read(content, answer={"◎": "correct"}).rows
    assert (result.reading.value, result.own_words) == (15, ("◎",))


@pytest.mark.slow
def test_an_answer_is_remembered_shown_on_the_next_preview_and_can_be_changed(pages, officer, facility):
    browser = pages(officer)
    assert "Some words are not known" in send(browser, f"facility={facility.pk}", sheet(OWN)).text
    first = Upload.objects.get()
    assert "30 ppb" in choose(browser, first, kind="boundary", item="hydrogen-sulfide", unit="ppb").text
    stored = store(first, officer).measurements.get()
    assert (stored.verdicts.get().result, stored.source_place) == (
        "exceeds",
        "結果.csv F2 「周辺」 「硫水」 「十億分率」",
    )
    assert "硫水 → hydrogen sulfide" in browser.get(first.get_absolute_url()).text

    later = send(browser, f"facility={facility.pk}", sheet(OWN.replace("6/10", "6/11")))
    assert "remembered answers" in later.text
    assert [word.code for word in later.context["said"]["words"]] == ["boundary", "hydrogen-sulfide", "ppb"]
    second = Upload.objects.first()
    assert "30 ppm" in choose(browser, second, unit="ppm").text
    assert "Some words are not known" in choose(browser, second, item="").text
    assert remembered(officer.organisation_id, "measurements").values == MEANT | {
        "item": {},
        "unit": {"十億分率": "ppm"},
    }
    assert Upload.objects.get(pk=first.pk).values == MEANT


def test_rows_that_were_left_out_for_a_word_can_come_in_from_the_same_file(officer, facility):
    content = sheet(OWN, boundary())
    store(make_upload(officer, facility, content), officer, good_rows_only=True)
    again = services.answer(make_upload(officer, facility, content), by=officer, values=MEANT)
    assert plan_of(again).counts == {"new": 1, "known": 1}


def test_the_api_answers_and_remembers_for_its_own_office_only(api, officer, outsider, facility):
    client = api(officer)

    def upload(content, **more):
        fields = {"facility": facility.pk, "measurer.name": "見本分析", "measurer.qualification": "public-body", **more}
        return client.post("/api/v1/uploads/", fields | {"file": SimpleUploadedFile("a.csv", content)}, "multipart")

    header = HEADER.replace("項目", "しらべたもの")
    assert upload(sheet(OWN, header=header)).status_code == 400
    url = f"/api/v1/uploads/{upload(sheet(OWN, header=header), keeps_unknown_headings=True).data['id']}/"
    assert {"name": "しらべたもの", "field": ""} in client.get(f"{url}preview/").json()["columns"]
    client.post(f"{url}answers/", {"columns": {"しらべたもの": "item"}}, "json")
    asked = client.get(f"{url}preview/").json()["values"]
    assert [(each["words"], each["code"]) for each in asked] == [("周辺", None), ("硫水", None), ("十億分率", None)]
    for wrong in ({"item": {"硫水": "benzene"}}, {"item": {"アンモニア": "toluene"}}, {"point": {"北側": "ppm"}}):
        assert list(client.post(f"{url}answers/", {"values": wrong}, "json").data) == ["values"]
    assert client.post(f"{url}answers/", {"values": MEANT}, "json").data["values"] == MEANT
    assert "30 ppb" in client.get(f"{url}report/").text
    assert upload(sheet(OWN.replace("6/10", "6/11"), header=header)).data["values"] == MEANT
    assert remembered(outsider.organisation_id, "measurements").values == {}


@pytest.mark.parametrize("is_sample_stored", [False, True])
def test_other_columns_stay_with_the_sample_and_name_their_item(officer, facility, is_sample_stored):
    if is_sample_stored:
        store(make_upload(officer, facility, sheet(boundary("トルエン"))), officer)
    rows = [f"{boundary()},晴,吸光光度法", f"{boundary('H2S')},晴,GC"]
    store(make_upload(officer, facility, sheet(*rows, header=f"{HEADER},天候,方法")), officer)
    assert Sample.objects.get().notes.splitlines() == [
        "天候: 晴",
        "方法 (アンモニア): 吸光光度法",
        "方法 (硫化水素): GC",
    ]
    assert Measurement.objects.count() == 2 + is_sample_stored
