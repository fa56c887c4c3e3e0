"""Where a panel test stands, worked out from its trials alone."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from apps.panels.dosing import dilution_after
from apps.panels.models import PanelTest, Seat, Trial
from odorcalc.olfactory.ambient import TRIALS, another_round_is_due, correct_rate
from odorcalc.olfactory.method import Answer


@dataclass(frozen=True)
class NextSet:
    dilution: int
    seats: list[Seat]


class Progress:
    def __init__(self, test: PanelTest) -> None:
        self.test = test
        self.seats = list(Seat.objects.filter(test=test))
        self.trials = list(Trial.objects.filter(test=test).select_related("seat"))
        self.set_number = self.trials[-1].set_number
        self.dilution = self.trials[-1].dilution
        self.current = [trial for trial in self.trials if trial.set_number == self.set_number]
        self.waiting = [trial for trial in self.current if trial.chosen_bag is None]

    @cached_property
    def settled(self) -> list[Trial]:
        """The trials of whole sets. Only these may be shown as right or wrong."""
        return [trial for trial in self.trials if not self.waiting or trial.set_number < self.set_number]

    @cached_property
    def dilutions(self) -> list[int]:
        return sorted({trial.dilution for trial in self.settled})

    @property
    def repeat(self) -> int:
        """Which of an ambient round's three sets this is."""
        return (self.set_number - 1) % TRIALS + 1

    @property
    def is_first_at_dilution(self) -> bool:
        return not self.test.is_ambient or self.repeat == 1

    @property
    def may_finish_early(self) -> bool:
        """The one panelist left has the highest threshold, which is dropped whatever it turns out to be."""
        return self.test.state in (PanelTest.State.BETWEEN, PanelTest.State.PREPARING) and len(self.current) == 1

    def answers(self, dilution: int | None = None) -> list[list[Answer]]:
        """A row for each seat."""
        chosen = [trial for trial in self.settled if dilution in (None, trial.dilution)]
        return [[trial.answer for trial in chosen if trial.seat_id == seat.pk and trial.answer] for seat in self.seats]

    def rate(self, dilution: int) -> float | None:
        """The mean score of an ambient round, once it is whole."""
        answers = self.answers(dilution)
        return float(correct_rate(answers)) if self.test.is_ambient and len(answers[0]) == TRIALS else None

    @property
    def began_too_dilute(self) -> bool:
        missed = sum(trial.answer != "correct" for trial in self.current)
        return not self.test.is_ambient and self.set_number == 1 and missed > 1

    def next_set(self) -> NextSet | None:
        """What follows a whole set. None when the test is over."""
        further = dilution_after(self.test.method, self.dilution)
        if not self.test.is_ambient:
            still_right = [trial.seat for trial in self.current if trial.answer == "correct"]
            return NextSet(further, still_right) if still_right else None
        if self.repeat < TRIALS:
            return NextSet(self.dilution, self.seats)
        return NextSet(further, self.seats) if another_round_is_due(self.answers(self.dilution)) else None

    def as_calculation(self) -> tuple[str, dict[str, Any]]:
        """The name and the input of the calculation that gives the index."""
        day = {"tested_on": self.test.tested_on.isoformat()}
        if self.test.is_ambient:
            rounds = [{"dilution": each, "answers": self.answers(each)} for each in self.dilutions]
            return "ambient-odor-index", day | {"rounds": rounds}
        series = {"sample": self.test.method, "dilutions": self.dilutions, "answers": self.answers()}
        return "threshold-odor-index", day | series
