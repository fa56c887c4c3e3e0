"""A panel test from its first set to its measurement. Every answer is stored as it is given."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.models import User
from apps.core.roles import Permission
from apps.core.text import both, display, local
from apps.measurements.measurers import Measurer
from apps.measurements.models import Measurement, Sample
from apps.measurements.services import record_measurement
from apps.panels.dosing import HIGHEST_DILUTION, draw_bag, first_dilutions
from apps.panels.models import Panelist, PanelTest, Seat, Trial
from apps.panels.progress import NextSet, Progress
from apps.panels.selectors import has_index
from apps.panels.workflow import PANEL_TEST_WORKFLOW, State
from odorcalc import ODOR_INDEX
from odorcalc.olfactory.method import LARGEST_PANEL, SMALLEST_PANEL, check_day
from odorcalc.text import text
from odorcalc.validity import PanelMember

MOVED_ON = _("The test has moved on since this page was loaded. This is where it stands now.")
ALREADY_MEASURED = _("This sample already has an odor index. Void that measurement first if it is wrong.")
TOO_DILUTE = _("Two or more panelists missed the first dilution. Start a new test from a lower one.")
NEVER_FADED = _("The odor did not fade at the highest dilution. Check the odorless air or water, and test again.")


@transaction.atomic
def start_test(
    sample: Sample,
    *,
    by: User,
    panelists: Sequence[Panelist],
    measurer: Measurer,
    tested_on: date,
    first_dilution: int,
) -> PanelTest:
    by.require(Permission.HANDLE_CASES)
    sample = Sample.objects.visible_to(by).select_for_update().get(pk=sample.pk)
    _check_untested(sample)
    test = PanelTest(sample=sample, method=PanelTest.METHOD_FOR_KIND[sample.kind], tested_on=tested_on)
    return open_test(
        test, by=by, sampled_on=sample.sampled_on, panelists=panelists, measurer=measurer, first_dilution=first_dilution
    )


@transaction.atomic
def open_test(
    test: PanelTest,
    *,
    by: User,
    sampled_on: date,
    panelists: Sequence[Panelist],
    measurer: Measurer,
    first_dilution: int,
) -> PanelTest:
    """Saves a new test. It refuses whatever would make the measurement invalid, before any of the sample is used."""
    by.require(Permission.DO_LAB_WORK)
    tested_on = test.tested_on
    _check_day(sampled_on, tested_on)
    if first_dilution not in first_dilutions(test.method):
        raise ValidationError({"first_dilution": _("Choose a dilution from the series 10, 30, 100, 300 and so on.")})
    _check_panel(panelists, tested_on, by)
    measurer.check()
    if why := measurer.why_unqualified(ODOR_INDEX, sampled_on, tested_on):
        raise ValidationError({"qualification": local(why)})
    test.save_by(by, organisation=by.organisation, measurer=measurer.to_json())
    seats = Seat.objects.bulk_create(
        Seat(
            organisation=test.organisation,
            test=test,
            number=number,
            panelist=panelist,
            name=panelist.name,
            born_on=panelist.born_on,
            screened_on=panelist.screened_on(tested_on) or tested_on,
        )
        for number, panelist in enumerate(panelists, 1)
    )
    _draw_set(test, 1, NextSet(first_dilution, seats))
    return test


@transaction.atomic
def begin_answers(test: PanelTest, *, by: User, set_number: int) -> PanelTest:
    """From here until the set is whole, nothing shows which bag holds the odor."""
    test = _locked(test, by)
    if Progress(test).set_number != set_number:
        raise ValidationError(MOVED_ON)
    if test.state != State.ANSWERING:
        PANEL_TEST_WORKFLOW.move(test, State.ANSWERING, by=by)
    return test


@transaction.atomic
def draw_bags(test: PanelTest, *, by: User) -> PanelTest:
    """Shows the draw, made anew for those who have not answered, so that an earlier look at it tells nothing."""
    test = _locked(test, by)
    if test.state == State.PREPARING:
        return test
    PANEL_TEST_WORKFLOW.move(test, State.PREPARING, by=by)
    for trial in Progress(test).waiting:
        trial.odor_bag = draw_bag()
        trial.save(update_fields=["odor_bag"])
    return test


@transaction.atomic
def record_answers(test: PanelTest, chosen: Mapping[int, int], *, by: User, set_number: int) -> PanelTest:
    """`chosen` is a bag for each of some seats, by number. An answer that is sent twice is stored once."""
    test = _locked(test, by)
    trials = {trial.seat.number: trial for trial in Progress(test).trials if trial.set_number == set_number}
    if not chosen.keys() <= trials.keys():
        raise ValidationError(_("That panelist has no trial in this set."))
    new = [(trials[seat], bag) for seat, bag in chosen.items() if trials[seat].chosen_bag != bag]
    for trial, bag in new:
        if trial.chosen_bag is not None:
            raise ValidationError(
                _("%(name)s has already answered. An answer cannot be changed."), params={"name": trial.seat.name}
            )
        if test.state != State.ANSWERING:
            raise ValidationError(MOVED_ON)
        if bag not in Trial.BAGS and not (bag == Trial.UNSURE and test.allows_unsure):
            raise ValidationError(_("Choose 1, 2 or 3, even when unsure."))
        trial.chosen_bag, trial.answered_at, trial.entered_by = bag, timezone.now(), by
        trial.save()
    if new and not (progress := Progress(test)).waiting:
        _go_on(progress, by)
    return test


@transaction.atomic
def finish_early(test: PanelTest, *, by: User) -> PanelTest:
    test = _locked(test, by)
    progress = Progress(test)
    if not progress.may_finish_early:
        raise ValidationError(_("A test can end early only when one panelist is left."))
    _finish(progress, by)
    return test


@transaction.atomic
def stop_test(test: PanelTest, *, by: User, reason: str) -> PanelTest:
    test = _locked(test, by)
    if not reason.strip():
        raise ValidationError({"reason": _("Say why the test is stopped.")})
    PANEL_TEST_WORKFLOW.move(test, State.STOPPED, by=by, why_stopped=text(reason, reason))
    return test


@transaction.atomic
def record_paper_test(
    sample: Sample,
    *,
    by: User,
    panelists: Sequence[Panelist],
    measurer: Measurer,
    calculation: str,
    raw: dict[str, Any],
) -> Measurement:
    """A test that has already taken place is recorded as it was. The measurement then says if it is invalid."""
    by.require(Permission.HANDLE_CASES)
    _check_untested(sample)
    rows = raw["rounds"][0]["answers"] if "rounds" in raw else raw["answers"]
    if len(panelists) != len(rows):
        raise ValidationError(
            {"panelists": _("Choose %(count)s panelists: one for each row of answers.") % {"count": len(rows)}}
        )
    tested_on = date.fromisoformat(raw["tested_on"])
    panel = [PanelMember(each.name, each.born_on, each.screened_on(tested_on)) for each in panelists]
    return record_measurement(
        sample,
        by=by,
        item=ODOR_INDEX,
        measurer=measurer,
        tested_on=tested_on,
        calculation=calculation,
        raw=raw,
        panel=panel,
    )


def _locked(test: PanelTest, by: User) -> PanelTest:
    by.require(Permission.DO_LAB_WORK)
    return PanelTest.objects.visible_to(by).select_for_update().get(pk=test.pk)


def _check_untested(sample: Sample) -> None:
    if has_index(sample):
        raise ValidationError(ALREADY_MEASURED)
    if PanelTest.objects.running().filter(sample=sample).exists():
        raise ValidationError(_("A test of this sample is under way. Go on with it, or stop it first."))


def _check_day(sampled_on: date, tested_on: date) -> None:
    check_day(tested_on)
    if tested_on > timezone.localdate():
        raise ValidationError({"tested_on": _("Enter today or an earlier day.")})
    if (tested_on - sampled_on).days not in (0, 1):
        told = _(
            "A test is valid only on the day of sampling, %(day)s, or the next. Later than that, take a new sample."
        )
        raise ValidationError({"tested_on": told % {"day": display(sampled_on)}})


def _check_panel(panelists: Sequence[Panelist], tested_on: date, by: User) -> None:
    visible = Panelist.objects.visible_to(by).filter(pk__in=[panelist.pk for panelist in panelists])
    if visible.count() != len(panelists):
        raise ValidationError({"panelists": _("Choose from 6 to 30 different panelists.")})
    if not SMALLEST_PANEL <= len(panelists) <= LARGEST_PANEL:
        told = _("Panelists chosen: %(count)s. A test needs from 6 to 30.")
        raise ValidationError({"panelists": told % {"count": len(panelists)}})
    unfit = [
        _("%(name)s %(why)s.") % {"name": panelist.name, "why": local(why)}
        for panelist in panelists
        if (why := panelist.why_unfit(tested_on))
    ]
    if unfit:
        raise ValidationError({"panelists": unfit})


def _draw_set(test: PanelTest, number: int, following: NextSet) -> None:
    Trial.objects.bulk_create(
        Trial(
            organisation_id=test.organisation_id,
            test=test,
            seat=seat,
            set_number=number,
            dilution=following.dilution,
            odor_bag=draw_bag(),
        )
        for seat in following.seats
    )


def _go_on(progress: Progress, by: User) -> None:
    test, following = progress.test, progress.next_set()
    if progress.began_too_dilute:
        PANEL_TEST_WORKFLOW.move(test, State.STOPPED, by=by, why_stopped=both(TOO_DILUTE))
    elif following is None:
        _finish(progress, by)
    elif following.dilution > HIGHEST_DILUTION:
        PANEL_TEST_WORKFLOW.move(test, State.STOPPED, by=by, why_stopped=both(NEVER_FADED))
    else:
        _draw_set(test, progress.set_number + 1, following)
        PANEL_TEST_WORKFLOW.move(test, State.BETWEEN, by=by)


def _finish(progress: Progress, by: User) -> None:
    test = progress.test
    if test.sample is None:
        PANEL_TEST_WORKFLOW.move(test, State.FINISHED, by=by)
        return
    calculation, raw = progress.as_calculation()
    measurement = record_measurement(
        test.sample,
        by=by,
        item=ODOR_INDEX,
        measurer=Measurer.from_json(test.measurer),
        tested_on=test.tested_on,
        calculation=calculation,
        raw=raw,
        panel=[PanelMember(seat.name, seat.born_on, seat.screened_on) for seat in progress.seats],
    )
    PANEL_TEST_WORKFLOW.move(test, State.FINISHED, by=by, measurement=measurement)
