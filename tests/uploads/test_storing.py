from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from apps.core import jobs
from apps.core.models import Job
from apps.measurements.models import Measurement, Sample, Verdict
from apps.uploads import services, storing
from apps.uploads.models import Upload
from apps.uploads.planning import plan_of
from apps.uploads.tasks import store_upload
from odorcalc import Refusal, Standards
from tests.areas.factories import make_zone
from tests.cases.factories import make_case
from tests.core.factories import run_jobs
from tests.facilities.factories import make_drain, make_outlet
from tests.sheets.files import as_csv
from tests.uploads.factories import make_upload, store
from tests.uploads.sheets import ANSWERS_HEADER, ambient_answers, boundary, sheet

TWO_ROWS = sheet(boundary(), boundary("硫化水素", "20", "ppb"))


def verdicts():
    return list(Verdict.objects.current().order_by("measurement_id").values_list("result", flat=True))


def drain_row(value="0.05", flow="0.004", item="硫化水素"):
    return f"みなと水産,2026/6/10 11:00,排出水,放流口,{item},{value},mg/L,{flow}"


def test_nothing_is_stored_before_the_worker_has_a_confirmed_sheet(officer, facility):
    upload = make_upload(officer, facility, TWO_ROWS)
    services.confirm(upload, by=officer)
    assert not Sample.objects.exists()
    run_jobs()
    sample = Sample.objects.get()
    assert verdicts() == ["exceeds", "complies"]
    assert (sample.source_file.read(), sample.measurements.first().source_place) == (TWO_ROWS, "results.csv F2")


def test_each_row_is_judged_by_the_standard_of_its_own_day(city, officer, facility):
    make_zone(city, standards=Standards.for_intensity("3.0"), in_force_on=date(2026, 4, 1))
    store(
        make_upload(officer, facility, sheet(boundary(at="2026/3/31 23:59"), boundary(at="2026/3/31 24:00"))), officer
    )
    assert verdicts() == ["exceeds", "complies"]


def test_a_bad_row_stops_the_sheet_unless_the_good_rows_are_chosen(officer, facility):
    upload = make_upload(
        officer, facility, sheet(boundary(), boundary("トルエン", unit="mg/L"), boundary(at="2199/1/1"))
    )
    with pytest.raises(ValidationError, match="nothing was stored"):
        services.confirm(upload, by=officer)
    store(upload, officer, good_rows_only=True)
    assert (verdicts(), [problem["cell"] for problem in upload.problems]) == (["exceeds"], ["G3", "B4"])


def test_the_same_file_twice_is_one_upload(officer, facility):
    first = make_upload(officer, facility, TWO_ROWS)
    assert make_upload(officer, facility, TWO_ROWS) == first
    services.confirm(first, by=officer)
    store(first, officer)
    assert make_upload(officer, facility, TWO_ROWS) == first
    assert (Job.objects.count(), Measurement.objects.count()) == (1, 2)


def test_the_same_rows_saved_another_way_add_only_what_is_new(officer, facility):
    store(make_upload(officer, facility, TWO_ROWS), officer)
    rows = [
        ["日時", "区分", "地点", "NH3(ppm)", "H2S(ppm)", "トルエン(ppm)"],
        ["R8.6.10 10時30分", "1号", " 北側", "１．５０", "0.02", "3"],
    ]
    again = store(make_upload(officer, facility, as_csv(rows, "cp932")), officer)
    assert (again.counts, Sample.objects.count(), Measurement.objects.count()) == ({"known": 2, "new": 1}, 1, 3)


def test_two_sheets_confirmed_together_store_their_common_rows_once(officer, facility):
    for upload in [make_upload(officer, facility, content) for content in (TWO_ROWS, sheet(boundary()))]:
        services.confirm(upload, by=officer)
    run_jobs()
    assert Measurement.objects.count() == 2


def test_a_conflict_that_arises_while_waiting_goes_back_to_the_officer(officer, facility):
    first, second = (make_upload(officer, facility, sheet(boundary(value=value))) for value in "12")
    services.confirm(first, by=officer)
    assert store(second, officer).state == Upload.State.PREVIEW
    assert Measurement.objects.get().value == 1


def test_another_value_replaces_a_stored_one_only_as_a_reasoned_correction(officer, facility):
    store(make_upload(officer, facility, sheet(boundary(value="1.5"))), officer)
    upload = make_upload(officer, facility, sheet(boundary(value="0.15")))
    with pytest.raises(ValidationError, match="give the reason"):
        services.confirm(upload, by=officer)
    store(upload, officer, correction_reason="転記の誤り")
    current = Measurement.objects.current().get()
    assert (current.value, current.replaces.value, verdicts()) == (Decimal("0.15"), Decimal("1.5"), ["complies"])


def test_a_flow_that_was_forgotten_can_be_supplied_by_a_mended_sheet(officer, facility):
    first = make_upload(officer, facility, sheet(drain_row(flow="")))
    assert [warning.cell for warning in plan_of(first).warnings] == ["H2"]
    store(first, officer)
    assert verdicts() == ["undecided"]
    store(make_upload(officer, facility, sheet(drain_row())), officer, correction_reason="排出水量の追記")
    assert verdicts() == ["exceeds"]


def test_a_drain_in_the_register_supplies_its_flow(officer, facility):
    make_drain(facility, name="放流口", flow_m3_s=Decimal("0.0005"))
    store(make_upload(officer, facility, sheet(drain_row(flow=""))), officer)
    assert Verdict.objects.get().limit == Decimal("0.1")  # 5.6 × 0.02 ppm, to one figure


@pytest.mark.parametrize(
    ("rows", "counts"),
    [
        ([boundary(), boundary(value="1500", unit="ppb")], {"new": 1, "repeated": 1}),
        ([boundary(), boundary(value="0.5")], {"refused": 2}),
        ([drain_row(), drain_row(flow="0.4", item="硫化メチル")], {"refused": 2}),
    ],
)
def test_rows_of_one_file_that_repeat_or_contradict_each_other(officer, facility, rows, counts):
    assert plan_of(make_upload(officer, facility, sheet(*rows))).counts == counts


def test_another_name_in_the_sheet_is_asked_about(officer, facility):
    rows = [
        boundary(facility="(株)みなと水産"),
        boundary(facility="港水産", point="南"),
        boundary(facility="山田畜産", value="9"),
    ]
    upload = make_upload(officer, facility, sheet(*rows))
    with pytest.raises(ValidationError, match="港水産"):
        services.confirm(upload, by=officer)
    store(upload, officer, names={"港水産": True, "山田畜産": False})
    assert upload.counts == {"new": 2, "elsewhere": 1}


def test_an_outlet_row_is_judged_with_the_registered_outlet(city, officer, facility):
    make_zone(city, in_force_on=date(2026, 1, 1))
    outlet = make_outlet(facility)  # its limit is 30 where the boundary's is 12
    store(make_upload(officer, facility, sheet(f",2026/6/10,2号,{outlet.name},臭気指数,31,,")), officer)
    verdict = Verdict.objects.get()
    assert (verdict.result, verdict.limit, verdict.measurement.sample.outlet) == ("exceeds", 30, outlet)


def test_raw_answers_are_kept_and_a_reported_index_that_differs_is_said(officer, facility):
    rows = [f"{row},30,2025/4/1" for row in ambient_answers(reported="17")]
    store(make_upload(officer, facility, sheet(*rows, header=f"{ANSWERS_HEADER},年齢,嗅覚検査日")), officer)
    measurement = Measurement.objects.get()
    assert (measurement.value, measurement.worked["index"], len(measurement.panel)) == (17, 15, 6)
    assert measurement.discrepancy
    assert plan_of(make_upload(officer, facility, sheet(*ambient_answers(), header=ANSWERS_HEADER))).counts == {
        "known": 1
    }


def interrupt_second_sample(monkeypatch, error):
    record_sample = storing.measurements.record_sample

    def record(*args, **fields):
        if Sample.objects.exists():
            raise error
        return record_sample(*args, **fields)

    monkeypatch.setattr(storing.measurements, "record_sample", record)


def test_a_worker_that_dies_half_way_leaves_nothing_and_the_next_finishes_once(officer, facility, monkeypatch):
    upload = services.confirm(make_upload(officer, facility, sheet(boundary(), boundary(point="南"))), by=officer)
    with monkeypatch.context() as patch:
        interrupt_second_sample(patch, SystemExit)
        with pytest.raises(SystemExit):
            jobs.run(upload.job_id, lambda job: storing.store(job.subject_id, officer), in_transaction=True)
    assert (Sample.objects.count(), Job.objects.get().state) == (0, Job.State.RUNNING)
    store_upload(upload.job_id)
    store_upload(upload.job_id)
    assert verdicts() == ["exceeds", "exceeds"]


def test_a_row_that_the_records_refuse_undoes_the_others_and_is_named(officer, facility, monkeypatch):
    upload = services.confirm(make_upload(officer, facility, sheet(boundary(), boundary(point="南"))), by=officer)
    interrupt_second_sample(monkeypatch, ValidationError("Not this one."))
    store_upload(upload.job_id)
    assert (Sample.objects.count(), Job.objects.get().error["en"]) == (
        0,
        "Nothing was stored, because of F3: Not this one.",
    )
    assert services.discard(upload, by=officer).state == Upload.State.DISCARDED


def test_results_join_the_case_that_they_were_uploaded_from(officer, facility):
    case = make_case(officer.organisation, facility)
    store(make_upload(officer, case=case), officer)
    assert Sample.objects.get().case == case


def test_a_stored_upload_is_not_discarded_nor_a_discarded_one_stored(officer, facility):
    with pytest.raises(ValidationError):
        services.discard(store(make_upload(officer, facility), officer), by=officer)
    with pytest.raises(ValidationError):
        services.confirm(services.discard(make_upload(officer, facility, TWO_ROWS), by=officer), by=officer)


def test_a_file_that_is_no_sheet_is_refused_at_once(officer, facility):
    with pytest.raises(Refusal, match="file: This PDF"):
        make_upload(officer, facility, b"%PDF-1.7")


def test_only_the_municipalitys_officers_upload(intake, outsider, facility):
    for user in (intake, outsider):
        with pytest.raises(PermissionDenied):
            make_upload(user, facility)
