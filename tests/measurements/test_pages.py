import csv
import io
from datetime import date

import pytest
from django.core import mail
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from PIL import Image

from apps.measurements import services
from apps.measurements.models import Measurement, Sample, Verdict
from odorcalc import Standards
from tests.areas.factories import add_zone, make_designation
from tests.core.factories import run_jobs
from tests.facilities.factories import make_facility, make_outlet, rectangle
from tests.letters.reading import text_of
from tests.measurements.factories import TALL_STACK, at, bag_answers, make_sample, make_verdict, regulate

MEASURER = {"measured_by": "試験分析センター", "qualification": "registered-with-judge"}


def url(name, *records):
    return reverse(f"measurements:{name}", args=[record.pk for record in records])


@pytest.fixture
def browser(pages, officer):
    return pages(officer)


def photo():
    saved = io.BytesIO()
    Image.new("RGB", (40, 30), "green").save(saved, "JPEG")
    return SimpleUploadedFile("north.jpg", saved.getvalue())


def test_an_officer_records_an_outlet_sample_and_its_result_by_hand(browser, case, zone):
    outlet = make_outlet(case.facility)
    form_url = browser.post(f"{url('new')}?case={case.pk}", {"kind": "outlet"}).url
    typed = {"sampled_at": "2025-06-10T10:30", "case": case.pk, "outlet": outlet.pk, "temperature_c": "３０"}
    browser.post(form_url, typed | {"flow_m3n_h": "7200"})
    sample = case.samples.get()
    assert sample.outlet_conditions == {"temperature_k": 303, "flow_m3n_s": 2}
    assert "Being judged" in browser.post(url("enter", sample), {"odor-index": "３１", **MEASURER}, follow=True).text
    run_jobs()
    page = browser.get(url("sample", sample)).text
    assert ("Exceeds" in page, "Act 4(2)(ii)" in page, "Being judged" in page) == (True, True, False)


def test_saving_a_sample_unchanged_keeps_what_the_form_cannot_show(browser, facility):
    sample = make_sample(facility, sampled_at=at(2025, 6, 10, 0, 0, 7), has_time=False)
    browser.post(url("edit_sample", sample), {"sampled_at": "2025-06-10T00:00", "weather": "rain"})
    saved = Sample.objects.get()
    assert (saved.weather, saved.has_time, saved.sampled_at) == ("rain", False, sample.sampled_at)


def test_several_substances_are_entered_as_the_laboratory_wrote_them(browser, facility):
    regulate(facility, Standards.for_intensity("2.5"))
    typed = {"ammonia": "1.4", "trimethylamine": "7 ppb", "n-valeric-acid": "0.001未満", "methyl-mercaptan": "<0.0002"}
    browser.post(url("enter", make_sample(facility)), typed | MEASURER)
    run_jobs()
    assert dict(Verdict.objects.values_list("measurement__item", "result")) == {
        "ammonia": "exceeds",
        "trimethylamine": "exceeds",
        "n-valeric-acid": "undecided",
        "methyl-mercaptan": "complies",
    }


@pytest.mark.parametrize("bad", ["7 mg/L", "N.D.", ">5", "-1", "1e999"])
def test_one_bad_value_stores_nothing_and_keeps_what_was_typed(browser, facility, bad):
    typed = {"of": "substances", "ammonia": "1.4", "toluene": bad, **MEASURER}
    response = browser.post(url("enter", make_sample(facility)), typed)
    assert list(response.context["form"].errors) == ["toluene"]
    assert 'value="1.4"' in response.text
    assert not Measurement.objects.exists()


class TestAnInstrumentalResult:
    """A response of 1,200 reads 120 µL, in 10 L at 0 °C and 1 atm: 12 ppm."""

    figures = {
        "substance": "toluene",
        "unit": "uL",
        "gas_volume_l": 10,
        "temperature_c": 0,
        "pressure_kpa": 101.3,
        "p0_amount": 50,
        "p0_response": 500,
        "p1_amount": 200,
        "p1_response": 2000,
        "response": 1200,
    }

    def test_goes_from_a_peak_to_a_verdict_that_shows_its_line(self, browser, facility):
        regulate(facility, Standards.for_intensity("2.5"))
        browser.post(url("analyse", make_sample(facility)), self.figures | MEASURER | {"blank_clear": "True"})
        run_jobs()
        verdict = Verdict.objects.get()
        assert (verdict.value, verdict.result, verdict.has_unchecked) == (12, "exceeds", False)
        assert "Calibration line through 2 points" in browser.get(url("verdict", verdict)).text

    @pytest.mark.parametrize(
        ("wrong", "told"),
        [
            ({"pressure_kpa": 1013}, "If it is in hPa"),
            ({"measured_by": ""}, "This field is required"),
            ({"tested_on": "2025-06-09"}, "cannot be before the sampling"),
        ],
    )
    def test_is_refused_with_the_cure(self, browser, facility, wrong, told):
        assert told in browser.post(url("analyse", make_sample(facility)), self.figures | MEASURER | wrong).text
        assert not Measurement.objects.exists()


def test_clearing_a_reported_index_adopts_the_one_from_its_raw_answers(browser, case):
    verdict = make_verdict(case, "16", raw=bag_answers())
    assert "answers give 15" in browser.get(url("sample", verdict.measurement.sample)).text
    browser.post(url("correct", verdict.measurement), {"value": "", "reason": "測定機関が訂正", **MEASURER})
    run_jobs()
    corrected = Measurement.objects.current().get()
    assert (corrected.value, corrected.discrepancy) == (15, None)
    assert "Version 2 has replaced this verdict" in browser.get(url("verdict", verdict)).text


@pytest.mark.parametrize(
    ("kind", "value", "unit"), [("outlet", "12000.0", "m3N/h"), ("effluent", "5", "ug/L"), ("boundary", "7", "ppb")]
)
def test_the_correction_form_reads_back_the_value_that_it_shows(browser, facility, kind, value, unit):
    old = make_verdict(
        facility, value, "hydrogen-sulfide", unit=unit, less_than=True, sample={"kind": kind}
    ).measurement
    shown = browser.get(url("correct", old)).context["form"]["value"].value()
    browser.post(url("correct", old), {"value": shown, "reason": "測定者の誤り", **MEASURER})
    new = Measurement.objects.current().get()
    assert (new.version, str(new.value), new.unit, new.less_than) == (2, value, unit, True)


def test_a_voided_result_leaves_the_list_and_stays_on_its_sample(browser, case):
    measurement = make_verdict(case).measurement
    browser.post(url("void", measurement), {"reason": "<b>取り違え</b>"})
    assert browser.get(url("list")).context["page"].paginator.count == 0
    assert browser.get(url("list"), {"state": "void"}).context["page"].paginator.count == 1
    assert "&lt;b&gt;取り違え" in browser.get(url("sample", measurement.sample)).text


def test_custody_and_photos_are_kept_and_a_mistake_is_struck_out(browser, facility, pages, outsider):
    sample, picture = make_sample(facility), photo()
    browser.post(url("hand_over", sample), {"received_at": "2025-06-10T12:00", "holder": "運搬 一郎"})
    browser.post(url("add_files", sample), {"uploads": [picture], "caption": "北側"})
    browser.post(url("strike_handover", sample.handovers.get()))
    assert "<del>運搬 一郎" in browser.get(url("sample", sample)).text
    assert browser.get(url("file", sample.files.get())).getvalue() == photo().read()
    assert pages(outsider).get(url("file", sample.files.get())).status_code == 404


def test_a_provisional_verdict_says_so_everywhere(browser, case):
    verdict = make_verdict(case, "60", sample={"kind": "outlet", "outlet": make_outlet(case.facility, **TALL_STACK)})
    sample = verdict.measurement.sample
    places = [url("list"), url("sample", sample), url("case_panel", case), url("facility_panel", case.facility)]
    for address in [*places, f"{url('list')}?export=csv"]:
        assert "Provisional" in browser.get(address).getvalue().decode(), address
    assert "Provisional" in case.entries.order_by("pk").last().summary["en"]
    page = browser.get(url("verdict", verdict)).text
    assert ("cannot ground a recommendation" in page, "F(x), the odor at ground level" in page) == (True, True)
    assert "超過(暫定)" in text_of(browser.get(url("report", sample)).content)


def test_only_an_exceedance_that_can_ground_a_recommendation_leads_to_drafting(browser, case):
    unsound = make_verdict(case, panel_size=5)
    panel, drafting = (reverse(f"enforcement:{name}", args=[case.pk]) for name in ("case_panel", "new_recommendation"))
    assert "from the latest exceedance" not in browser.get(panel).text
    assert reverse("enforcement:verdict_offer", args=[unsound.pk]) not in browser.get(url("verdict", unsound)).text
    sound = make_verdict(case)
    assert "from the latest exceedance" in browser.get(panel).text
    assert browser.get(drafting).context["form"].initial["verdicts"] == [sound]
    offer = reverse("enforcement:verdict_offer", args=[sound.pk])
    assert f'"{offer}"' in browser.get(url("verdict", sound)).text
    assert f'"{drafting}?verdict={sound.pk}"' in browser.get(offer).text
    assert browser.get(drafting, {"verdict": sound.pk}).status_code == 200


def test_advice_is_given_on_an_exceedance_only(browser, case):
    statuses = [browser.get(url("advice", make_verdict(case, value))).status_code for value in ("17", "12")]
    assert statuses == [200, 404]


def test_the_officer_is_told_of_a_changed_verdict_until_it_is_seen(browser, case, zone):
    sample = make_verdict(case, "14").measurement.sample
    zone.save_by(None, standards_data=Standards.for_index(15).to_json())
    assert "Judge again now" in browser.get(url("sample", sample)).text
    (changed,) = services.rejudge_stale()
    run_jobs()
    assert [(each.to, changed.get_absolute_url() in each.body) for each in mail.outbox] == [
        ([case.assignee.email], True)
    ]
    assert "Exceeds (limit 12) → <strong>Complies (limit 15)" in browser.get(url("home_panel")).text
    browser.post(url("acknowledge", changed))
    assert browser.get(url("home_panel")).text.strip() == ""
    assert browser.get(url("changes")).context["page"].paginator.count == 1


def test_a_draft_designation_shows_what_would_newly_fail(browser, facility):
    make_verdict(facility, "11")
    draft = make_designation(facility.organisation, state="draft", in_force_on=date(2030, 4, 1))
    add_zone(draft, Standards.for_index(10), rectangle(-500, -500, 500, 500))
    assert "Would newly exceed" in browser.get(url("failing_under", draft)).text


def test_the_chart_follows_a_limit_that_changed_and_leaves_out_invalid_results(browser, facility, zone):
    regulate(facility, Standards.for_index(10), in_force_on=date(2025, 4, 1))
    for year, given in ((2023, {}), (2024, {"panel_size": 5}), (2025, {})):
        make_verdict(facility, "11", sampled_at=at(year, 6, 10), **given)
    response = browser.get(url("trends", facility))
    drawing = next(each for each in response.context if "limits" in each)
    looser, tighter = (line["y"] for line in drawing["limits"])
    assert [looser < y < tighter for _x, y, _verdict in drawing["dots"]] == [True, True]
    assert "Results: 2; over the limit: 1" in response.text


def test_the_list_filters_exports_and_takes_no_query_for_each_row(browser, case):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            browser.get(url("list"))
        return len(captured)

    make_verdict(case, "17", sample={"point_name": "豚舎の風下"})
    few = queries()
    for value in ("10", "11", "13"):
        make_verdict(case, value)
    assert queries() == few
    assert browser.get(url("list"), {"result": "complies", "case": case.pk}).context["page"].paginator.count == 2
    exported = browser.get(url("list"), {"q": "豚舎", "export": "csv"}).getvalue().decode("utf-8-sig")
    (row,) = csv.DictReader(io.StringIO(exported))
    assert (row["Measured value"], row["Limit"], row["Verdict"]) == ("17", "12", "Exceeds")


def test_the_report_has_the_record_the_verdict_and_the_working(browser, case, officer):
    sample = make_verdict(case, None, raw=bag_answers(), sample={"taken_by": "髙﨑 <採取>"}).measurement.sample
    services.add_file(sample, photo(), by=officer, caption="北側の様子")
    report = text_of(browser.get(url("case_report", case)).content)
    for words in ("測定結果報告書", "令和7年6月10日", "髙﨑<採取>", "北側の様子", "14/18", "15>12", "第4条第2項第1号"):
        assert words in report


def test_a_new_sample_assumes_neither_when_it_was_taken_nor_by_whom(city, officer, pages):
    asked = {"facility": make_facility(city).pk, "kind": "boundary"}
    form = pages(officer).get(reverse("measurements:new"), asked).context["form"]
    assert not form["sampled_at"].value()
    assert not form["taken_by"].value()
