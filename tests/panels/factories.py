from datetime import date

from apps.measurements.measurers import Measurer, Qualification
from apps.panels import services
from apps.panels.models import PanelTest, Trial
from apps.panels.progress import Progress

OWN_STAFF = Measurer("試験 係員", Qualification.OWN_STAFF)


def make_panelist(officer, name="嗅覚 一郎", born_on=date(1990, 5, 1), screened_on=date(2025, 4, 1)):
    panelist = services.save_panelist(by=officer, name=name, born_on=born_on)
    if screened_on:
        services.record_screening(panelist, by=officer, screened_on=screened_on)
    panelist.refresh_from_db()
    return panelist


def make_panel(officer, **fields):
    return [make_panelist(officer, f"パネル {letter}", **fields) for letter in "ABCDEF"]


def start(sample, officer, **changes):
    given = {"measurer": OWN_STAFF, "tested_on": sample.sampled_on, "first_dilution": 10} | changes
    if "panelists" not in given:
        given["panelists"] = make_panel(officer, screened_on=sample.sampled_on)
    return services.start_test(sample, by=officer, **given)


def bag_for(mark, odor_bag):
    return {"o": odor_bag, "x": odor_bag % 3 + 1, "?": Trial.UNSURE}[mark]


def play(test, officer, sets):
    """Each word of `sets` is a set, with a mark for each panelist in it: o right, x wrong, ? unsure."""
    for marks in sets.split():
        progress = Progress(services.draw_bags(test, by=officer))
        services.begin_answers(test, by=officer, set_number=progress.set_number)
        trials = zip(progress.waiting, marks, strict=True)
        chosen = {trial.seat.number: bag_for(mark, trial.odor_bag) for trial, mark in trials}
        services.record_answers(test, chosen, by=officer, set_number=progress.set_number)
    return PanelTest.objects.get(pk=test.pk)
