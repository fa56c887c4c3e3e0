from datetime import date

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from apps.measurements.measurers import Measurer, Qualification
from apps.panels import services
from apps.panels.dosing import Dose, dose_for, draw_bag
from apps.panels.progress import Progress
from tests.core.factories import run_jobs
from tests.measurements.factories import at, make_measurement, make_sample
from tests.panels.factories import make_panel, make_panelist, play, start

# 15 of 18, then 6 of 18: 10 + 10 × (0.833 − 0.58) / 0.5 = 15.07
FIFTEEN = "ooooox ooooxo oooxoo ooxxxx xxooxx xxxxoo"


def test_an_ambient_test_ends_in_a_judged_measurement(sample, officer):
    test = play(start(sample, officer), officer, FIFTEEN)
    run_jobs()
    verdict = test.measurement.verdicts.current().get()
    assert (test.state, verdict.value, verdict.limit, verdict.result) == ("finished", 15, 12, "exceeds")
    assert len(test.measurement.panel) == 6


def test_11_of_18_dilutes_tenfold_and_10_of_18_stops(facility, officer):
    panel = make_panel(officer)
    going, over = (
        play(start(make_sample(facility, point_name=sets), officer, panelists=panel), officer, sets)
        for sets in ("oooooo ooooox xxxxxx", "oooooo ooooxx xxxxxx")
    )
    assert (going.state, Progress(going).dilution) == ("between", 100)
    assert (over.measurement.value, over.measurement.less_than) == (10, True)


@pytest.mark.parametrize(("kind", "sample_kind"), [("outlet", "outlet"), ("effluent", "water")])
def test_a_threshold_test_drops_each_panelist_at_their_first_miss(facility, officer, kind, sample_kind):
    # Thresholds 2.24, 2.24, 2.74, 2.74, 3.24, 3.24
    test = start(make_sample(facility, kind=kind), officer, first_dilution=100)
    measurement = play(test, officer, "oooooo xxoooo xxoo xx").measurement
    assert (measurement.value, measurement.raw["dilutions"]) == (27, [100, 300, 1000, 3000])
    assert measurement.raw["sample"] == sample_kind


def test_a_test_may_end_early_only_with_one_panelist_left(facility, officer):
    test = play(start(make_sample(facility, kind="outlet"), officer), officer, "oooooo xxxxoo")
    with pytest.raises(ValidationError, match="one panelist"):
        services.finish_early(test, by=officer)
    assert services.finish_early(play(test, officer, "xo"), by=officer).measurement.value == 14


def test_two_misses_at_the_first_dilution_stop_the_test_and_another_may_begin(facility, officer):
    sample = make_sample(facility, kind="outlet")
    test = play(start(sample, officer, first_dilution=1000), officer, "xxoooo")
    assert (test.state, test.measurement) == ("stopped", None)
    assert start(sample, officer).is_running


def test_an_odor_that_never_fades_stops_the_test(sample, officer):
    assert play(start(sample, officer, first_dilution=10**6), officer, "oooooo " * 9).state == "stopped"


def test_unsure_is_an_answer_only_before_the_amendment(facility, officer):
    old, new = (start(make_sample(facility, sampled_at=at(2016, 8, day, 10)), officer) for day in (18, 19))
    assert play(old, officer, "?????? " * 3).measurement.worked["rates"] == [0.33]
    with pytest.raises(ValidationError, match="even when unsure"):
        play(new, officer, "??????")


def test_an_answer_sent_twice_is_stored_once_and_never_changed(sample, officer):
    test = services.begin_answers(start(sample, officer), by=officer, set_number=1)
    for _ in range(2):
        services.record_answers(test, dict.fromkeys(range(1, 7), 2), by=officer, set_number=1)
    assert test.trials.count() == 12
    with pytest.raises(ValidationError, match="already answered"):
        services.record_answers(test, {1: 3}, by=officer, set_number=1)


def test_no_answer_is_taken_while_the_draw_is_shown(sample, officer):
    with pytest.raises(ValidationError, match="moved on"):
        services.record_answers(start(sample, officer), {1: 1}, by=officer, set_number=1)


def test_going_back_to_the_draw_draws_anew_for_those_who_have_not_answered(sample, officer, monkeypatch):
    monkeypatch.setattr("apps.panels.services.running.draw_bag", lambda: 1)
    test = services.begin_answers(start(sample, officer), by=officer, set_number=1)
    services.record_answers(test, {1: 1}, by=officer, set_number=1)
    monkeypatch.setattr("apps.panels.services.running.draw_bag", lambda: 3)
    services.draw_bags(test, by=officer)
    assert [trial.odor_bag for trial in test.trials.all()] == [1, 3, 3, 3, 3, 3]


def test_the_draw_uses_all_three_bags():
    assert {draw_bag() for _ in range(300)} == {1, 2, 3}


@pytest.mark.parametrize(
    ("method", "dilution", "dose"),
    [
        ("ambient", 10, Dose("300", 1)),
        ("outlet", 30_000, Dose("0.1", 1)),
        ("outlet", 100_000, Dose("30", 1000)),
        ("water", 300, Dose("0.333", 1)),
    ],
)
def test_the_dose_makes_the_dilution(method, dilution, dose):
    assert dose_for(method, dilution) == dose


def test_a_test_that_would_be_invalid_does_not_start(sample, officer, outsider):
    panel = make_panel(officer)
    lapsed = make_panelist(officer, born_on=date(1970, 1, 1), screened_on=date(2022, 6, 9))
    faults = [
        ("panelists", panel[:5]),
        ("panelists", [*panel[:5], panel[0]]),
        ("panelists", [*panel[:5], lapsed]),
        ("panelists", [*panel[:5], make_panelist(outsider)]),
        ("tested_on", date(2025, 6, 12)),
        ("first_dilution", 3),
    ]
    for field, value in faults:
        with pytest.raises(ValidationError) as refused:
            start(sample, officer, **{"panelists": panel} | {field: value})
        assert list(refused.value.message_dict) == [field]
    with pytest.raises(ValidationError, match="Panelists chosen: 5"):
        start(sample, officer, panelists=panel[:5])
    with pytest.raises(ValidationError, match="odor judge"):
        start(sample, officer, panelists=panel, measurer=Measurer("分析", Qualification.REGISTERED_BUSINESS))


def test_a_sample_is_tested_once_at_a_time_and_has_one_index(sample, officer):
    panel = make_panel(officer)
    test = start(sample, officer, panelists=panel)
    with pytest.raises(ValidationError, match="under way"):
        start(sample, officer, panelists=panel)
    services.stop_test(test, by=officer, reason="袋が破れた")
    make_measurement(sample)
    with pytest.raises(ValidationError, match="already has"):
        start(sample, officer, panelists=panel)


def test_only_an_officer_runs_a_test(sample, officer, approver):
    with pytest.raises(PermissionDenied):
        services.begin_answers(start(sample, officer), by=approver, set_number=1)
