"""Random sequences of steps never reach an order without its conditions."""

import os
from contextlib import suppress
from datetime import date
from random import Random

import pytest
from django.core.exceptions import ValidationError
from django.db import transaction

from apps.enforcement import services
from apps.enforcement.models import Finding, Measure, Submission
from apps.letters import services as letters
from apps.measurements import services as measurements
from odorcalc.periods import next_working_day
from tests.enforcement.factories import DAY, OPENED_ON
from tests.enforcement.test_recommendation_conditions import change_hands
from tests.letters.factories import give_pdf

# The day each area took force, and the first day after its year of grace.
AREAS = {date(2015, 4, 1): date(2016, 4, 1), date(2024, 7, 1): date(2025, 7, 1)}
WALKS = int(os.environ.get("ODORCASE_TEST_WALKS", "10"))


def newest(kind):
    return Measure.objects.filter(kind=kind).exclude(letter__state="withdrawn").first()


class Walk:
    """Takes the lawful steps in turn, but skips, repeats and disturbs them at random."""

    def __init__(self, story, chance):
        self.story, self.chance, self.by = story, chance, story.officer
        self.recommendation = newest("recommendation")
        self.is_void = False

    def soon(self):
        return self.story.today + self.chance.randint(1, 12) * DAY

    def wait(self):
        """To either side of the edge of the newest deadline."""
        due_on = Measure.objects.exclude(kind="order").exclude(due_on=None).first().due_on
        self.story.on(max(self.story.today, due_on + self.chance.choice([0, 1, 1, 4]) * DAY))

    def issue(self, kind):
        if measure := newest(kind):
            self.approve(kind)
            give_pdf(services.issue(measure, by=self.by).letter)

    def approve(self, kind):
        if (measure := newest(kind)) and measure.letter.state == "draft":
            letters.approve(services.submit(measure, by=self.by).letter, by=self.story.approver)

    def serve(self, kind):
        if measure := newest(kind):
            services.serve(measure, by=self.by, method="hand")

    def follow(self, kind, basis_kind, **fields):
        if basis := newest(basis_kind):
            self.story.draft(kind, basis, **fields)

    def receive(self, kind, measure_kind):
        if measure := newest(measure_kind):
            self.story.receive(kind, measure)

    def consider(self):
        for sent in Submission.objects.filter(findings=None):
            result = self.chance.choice(["stands", "stands", "accepted"])
            self.story.find("answer" if sent.kind == "answer" else "inquiry", result, submission=sent)

    def check(self, result):
        self.story.find("compliance", result, measure=self.recommendation)

    def extend(self, kind):
        self.follow("extension", kind, due_on=self.soon() + 10 * DAY, reason="申出による。")
        self.issue("extension")

    def withdraw(self, kind):
        self.follow("withdrawal", kind, reason="誤りのため。")
        self.issue("withdrawal")

    def void(self):
        measurements.void_measurement(self.recommendation.cited[0].measurement, by=self.by, reason="取り違え")
        self.is_void = True

    def refresh(self):
        if order := newest("order"):
            self.story.revise(order)

    def steps(self):
        notice, recommendation = "explanation_notice", "recommendation"
        lawful = [
            lambda: self.issue(recommendation),
            lambda: self.serve(recommendation),
            self.wait,
            lambda: self.check("not_followed"),
            lambda: self.follow(notice, recommendation, due_on=self.soon()),
            lambda: self.issue(notice),
            lambda: self.serve(notice),
            self.wait,
            self.consider,
            lambda: self.follow("order", recommendation, due_on=date(2027, 1, 1)),
            lambda: self.approve("order"),
        ]
        upsets = [
            lambda: self.check("followed"),
            lambda: self.receive("answer", notice),
            lambda: self.receive("stop_request", recommendation),
            lambda: self.extend(self.chance.choice([notice, recommendation])),
            lambda: self.withdraw(self.chance.choice([notice, recommendation])),
            lambda: change_hands(self.story, self.story.today),
            self.void,
            self.wait,
        ]
        steps = [step for step in lawful if self.chance.random() > 0.04]
        for _ in range(self.chance.randint(0, 2)):
            steps.insert(self.chance.randint(2, len(steps)), self.chance.choice(upsets + lawful))
        # The last tries come after a fresh text, so that only the law can stand in their way.
        return [*steps, lambda: self.issue("order"), self.refresh, lambda: self.issue("order")]

    def reaches_an_order(self):
        for step in self.steps():
            with suppress(ValidationError), transaction.atomic():
                step()
            if (order := newest("order")) and order.letter.is_issued:
                return order
        return None


def last_day_of(measure):
    extensions = measure.followers.filter(kind="extension", letter__state__in=["issued", "served"])
    return max([measure.due_on, *extensions.values_list("due_on", flat=True)])


def assert_lawful(order, walk, orders_from):
    """Act 8(2) and 8(3), and Administrative Procedure Act 13, 29 and 30, read straight from the rows."""
    day, recommendation = order.letter.issued_on, order.basis
    assert recommendation.letter.state == "served"
    assert order.terms == recommendation.terms
    check = Finding.objects.filter(measure=recommendation).latest("pk")
    assert check.result == "not_followed"
    assert recommendation.letter.served_on < last_day_of(recommendation) < check.found_on <= day
    notice = recommendation.followers.filter(kind="explanation_notice", letter__state="served").latest("pk")
    assert last_day_of(recommendation) < notice.letter.served_on < next_working_day(last_day_of(notice)) < day
    for sent in Submission.objects.all():
        assert sent.findings.exists()
        assert sent.findings.latest("pk").result == "stands" or sent.measure not in (notice, recommendation)
    assert day >= orders_from
    assert not walk.is_void
    assert walk.story.facility.operations.count() == 1


@pytest.mark.slow
@pytest.mark.parametrize("in_force_on", AREAS)
def test_no_sequence_of_steps_reaches_an_order_without_its_conditions(begin, in_force_on):
    story, outcomes = begin(area_in_force=in_force_on), []
    story.recommendation(due_on=OPENED_ON + 10 * DAY)
    for seed in range(WALKS):
        with transaction.atomic():
            walk = Walk(story.on(OPENED_ON), Random(f"{in_force_on} {seed}"))
            if order := walk.reaches_an_order():
                assert_lawful(order, walk, AREAS[in_force_on])
            outcomes.append(order is not None)
            transaction.set_rollback(True)
    assert set(outcomes) == {True, False}
