import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.enforcement.models import Measure
from apps.measurements.models import Measurement, Verdict
from apps.sheets.files import open_sheets
from apps.uploads.models import Upload
from tests.cases.factories import make_case
from tests.core.factories import run_jobs
from tests.uploads.factories import make_upload, store
from tests.uploads.sheets import boundary, sheet

NEW = reverse("uploads:new")


def send(browser, query, content, name="結果.csv"):
    fields = {"file": SimpleUploadedFile(name, content), "measured_by": "見本分析", "qualification": "public-body"}
    return browser.post(f"{NEW}?{query}", fields, follow=True)


def test_from_a_case_to_its_verdicts(pages, city, officer, facility):
    browser, case = pages(officer), make_case(city, facility)
    preview = send(browser, f"case={case.pk}", sheet(boundary(point="<b>北</b>")))
    assert "1.5 ppm" in preview.text
    assert "&lt;b&gt;北" in preview.text
    page = Upload.objects.get().get_absolute_url()
    assert "This page updates by itself" in browser.post(page, follow=True).text
    run_jobs()
    assert Verdict.objects.get().get_absolute_url() in browser.get(page).text
    assert (Measurement.objects.get().measured_by, Measurement.objects.get().sample.case) == ("見本分析", case)
    assert "uploaded before" in send(browser, f"case={case.pk}", sheet(boundary(point="<b>北</b>"))).text


def test_problems_are_shown_by_cell_and_a_mended_file_takes_the_place(pages, officer, facility):
    browser = pages(officer, "ja")
    bad = sheet(boundary(unit="mg/L"), boundary("ベンゼン"), boundary(at="2026/2/30"))
    preview = send(browser, f"facility={facility.pk}", bad).text
    assert all(words in preview for words in ("G2", "ppm、ppb の値にする", "E3", "B4", "という日付はありません"))
    upload = Upload.objects.get()
    assert b"".join(browser.get(reverse("uploads:original", args=[upload.pk])).streaming_content) == bad
    report = open_sheets(browser.get(reverse("uploads:problems", args=[upload.pk])).content)
    assert [row[0] for row in report[0].rows[1:]] == ["G2", "E3", "B4"]
    send(browser, f"instead_of={upload.pk}", sheet(boundary()))
    assert list(Upload.objects.values_list("state", flat=True)) == ["preview", "discarded"]


def test_the_page_asks_before_it_stores_under_another_name_or_in_part(pages, officer, facility):
    upload = make_upload(officer, facility, sheet(boundary(facility="港水産"), boundary(value="x")))
    browser, page = pages(officer), upload.get_absolute_url()
    assert "name_0" in browser.post(page, {"good_rows_only": "on"}).context["form"].errors
    assert "good_rows_only" in browser.post(page, {"name_0": "yes"}).context["form"].errors
    browser.post(page, {"name_0": "yes", "good_rows_only": "on"})
    run_jobs()
    assert "Rows that were left out" in browser.get(page).text
    assert Measurement.objects.count() == 1


def test_a_refused_file_is_answered_beside_its_field_and_the_rest_is_kept(pages, officer, facility):
    answer = send(pages(officer), f"facility={facility.pk}", b"%PDF-1.7", "scan.pdf")
    assert "PDF" in answer.context["form"].errors["file"][0]
    assert "見本分析" in answer.text
    assert not Upload.objects.exists()


def test_the_preview_warns_when_the_measurer_may_not_measure_the_item(pages, officer, facility):
    fields = {
        "file": SimpleUploadedFile("a.csv", sheet(boundary())),
        "measured_by": "見本 薫",
        "qualification": "judge",
    }
    assert "grounds no recommendation" in pages(officer).post(f"{NEW}?facility={facility.pk}", fields, follow=True).text


def test_a_case_without_a_business_site_has_nothing_to_measure(pages, city, officer):
    case = make_case(city)
    assert pages(officer).get(f"{NEW}?case={case.pk}").url == case.get_absolute_url()


def test_readers_see_a_preview_but_cannot_store_it_and_outsiders_see_nothing(
    pages, officer, auditor, outsider, facility
):
    page = make_upload(officer, facility).get_absolute_url()
    assert "Store and judge" not in pages(auditor).get(page).text
    assert pages(auditor).post(page).status_code == 403
    for path in (page, f"{NEW}?facility={facility.pk}", f"{NEW}?instead_of={Upload.objects.get().pk}"):
        assert pages(outsider).get(path).status_code == 404


@pytest.mark.slow
def test_made_up_results_are_offered_in_the_demo_only(pages, officer, facility, settings):
    browser, link = pages(officer), f"{reverse('uploads:sample_sheet')}?facility={facility.pk}"
    assert browser.get(link).url == reverse("uploads:template")
    settings.DEMO = True
    store(make_upload(officer, facility, browser.get(link).content), officer)
    assert Verdict.objects.filter(result="exceeds").count() == 1


@pytest.mark.slow
def test_the_api_goes_the_same_way(api, officer, outsider, facility):
    client, content = api(officer), sheet(boundary(), boundary(value="x"))
    fields = {"facility": facility.pk, "measurer.name": "見本分析", "measurer.qualification": "public-body"}
    created = client.post("/api/v1/uploads/", fields | {"file": SimpleUploadedFile("a.csv", content)}, "multipart")
    url = f"/api/v1/uploads/{created.data['id']}/"
    preview = client.get(f"{url}preview/").json()
    assert ([row["status"] for row in preview["rows"]], preview["problems"][0]["cell"]) == (["new"], "F3")
    assert list(client.post(f"{url}confirm/", {}, "json").data) == ["good_rows_only"]
    assert client.post(f"{url}confirm/", {"good_rows_only": True}, "json").status_code == 202
    run_jobs()
    stored = client.get(url).data
    assert (stored["state"], stored["measurements"]) == ("stored", [Measurement.objects.get().pk])
    assert api(outsider).get(f"{url}preview/").status_code == 404


def test_a_laboratorys_own_heading_is_asked_about_once(pages, officer, facility):
    browser, header = pages(officer), "採取日時,区分,しらべたもの,測定値,単位"
    assert (
        "No column was found"
        in send(browser, f"facility={facility.pk}", sheet("2026/6/10,1号,NH3,1.5,ppm", header=header)).text
    )
    url = reverse("uploads:columns", args=[Upload.objects.get().pk])
    chosen = {field.name: field.initial for field in browser.get(url).context["form"]} | {"column_2": "item"}
    assert "1.5 ppm" in browser.post(url, chosen, follow=True).text
    assert "0.7 ppm" in send(browser, f"facility={facility.pk}", sheet("2026/6/11,1号,NH3,0.7,ppm", header=header)).text


def test_an_undo_voids_the_results_and_lets_the_file_in_again(pages, officer, facility):
    browser, upload = pages(officer), store(make_upload(officer, facility), officer)
    report = open_sheets(browser.get(reverse("uploads:report", args=[upload.pk])).content)
    assert report[0].rows[1][1:4] == ["Already stored", "Ammonia", "1.5 ppm"]
    assert (
        "were voided"
        in browser.post(reverse("uploads:undo", args=[upload.pk]), {"reason": "別の事業場"}, follow=True).text
    )
    assert (Measurement.objects.get().void_reason, Verdict.objects.current().count()) == ("別の事業場", 0)
    assert store(make_upload(officer, facility), officer).measurements.get().is_current


def test_no_undo_of_a_correction_or_of_what_a_measure_relies_on(api, city, officer, facility):
    def refused(upload):
        return list(api(officer).post(f"/api/v1/uploads/{upload.pk}/undo/", {"reason": "誤り"}).json())

    first = store(make_upload(officer, facility), officer)
    mended = make_upload(officer, facility, sheet(boundary(value="1.6", facility="")))
    assert refused(store(mended, officer, correction_reason="再計算")) == refused(first) == ["uncorrected"]
    later = store(make_upload(officer, facility, sheet(boundary(at="2026/6/11", facility=""))), officer)
    measure = Measure.objects.create(organisation=city, case=make_case(city, facility), kind="recommendation")
    measure.verdicts.add(Verdict.objects.get(measurement__uploads=later))
    assert refused(later) == ["unused"]
    assert set(Upload.objects.values_list("state", flat=True)) == {"stored"}
