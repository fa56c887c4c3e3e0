"""A licensing office's year at its real size, and at ten times that.

Run: .venv/bin/python -m pytest benchmarks/licensing.py -s

The real size runs before and after the large one, each in an empty database. Times are CPU seconds.
"""

import os
import time
from collections import Counter, defaultdict
from contextlib import contextmanager
from datetime import date, datetime, timedelta
from itertools import product
from statistics import mean
from zoneinfo import ZoneInfo

from django.core.management import call_command
from django.test import Client
from django.utils import timezone

from apps.licensing import rules
from apps.licensing.models import Account, Application, Bill, Kind, Licence, Paper, Person
from apps.licensing.selectors import register
from apps.licensing.services import applications, papers, reminders, results, sheets
from tests.licensing.factories import Desk, photo, scan, table

APPLICANTS = int(os.environ.get("APPLICANTS", 600))
LICENCES_AN_APPLICANT = 5.5
MOST_RATIO = 12
SEATS_AT_A_SMELL_TEST = 30
SYLLABLES = "アカサタナハマヤラワイキシチニヒミリ"
READINGS = ["".join(letters) for letters in product(SYLLABLES, repeat=4)]
PAGES = ["home", "applications", "licences", "licences/lapsing", "fees", "fees/ledger", "fees/totals"]
MARKS = ["受験番号", "嗅覚概論", "悪臭防止行政", "悪臭測定概論", "分析統計概論", "臭気指数等に係る測定の実務"]


def identity(number):
    return f"判定 {number}", READINGS[number], date(1950, 1, 1) + timedelta(days=number * 7 % 18_000)


class Year:
    """A fifth of the examination's applicants go on to a licence, and the holders whose terms end in June renew."""

    def __init__(self, applicants, clock):
        self.applicants, self.clock, self.seconds = applicants, clock, Counter()
        self.holders = round(applicants * LICENCES_AN_APPLICANT)
        self.go_to(2026, 6, 1)
        self.desk = Desk()

    def go_to(self, *day):
        self.clock.move_to(datetime(*day, 9, tzinfo=ZoneInfo("Asia/Tokyo")))

    @contextmanager
    def timing(self, name):
        started = time.process_time()
        yield
        self.seconds[name] += time.process_time() - started

    def bring_in(self, kind, rows, sitting=None):
        clerk = self.desk.clerk
        with self.timing(f"file of {kind}"):
            sheets.store(sheets.upload(kind, by=clerk, file=table(rows), sitting=sitting), by=clerk)

    def run(self):
        rows = [["免状番号", "氏名", "フリガナ", "生年月日", "交付年月日", "有効期限", "メールアドレス"]]
        for number in range(self.holders):
            issued_on = date(2021, 6, 2) + timedelta(days=number * 1825 // self.holders)
            rows.append([number + 1, *identity(number), issued_on, rules.term_ends(issued_on), f"{number}@example.org"])
        self.bring_in("judges", rows)
        with self.timing("reminders"):
            reminders.remind(self.desk.office)
        due = register.about_to_lapse(self.desk.office).filter(expires_on__month=6)
        renewing = [licence.person for licence in due]
        self.smell_tests(renewing)
        self.licences(renewing, Kind.RENEWAL)
        self.go_to(2026, 11, 14)
        passed = self.examination()
        self.go_to(2027, 2, 1)
        self.smell_tests(passed)
        self.licences(passed, Kind.FIRST_LICENCE)
        with self.timing("reminders"):
            reminders.remind(self.desk.office)
        self.look_at_pages()
        assert Licence.objects.count() == self.holders + self.applicants // 5
        assert Application.objects.filter(kind=Kind.RENEWAL, state="completed").count() == len(renewing) > 0
        assert not Bill.objects.exclude(balance_yen=0).exists()
        return self.seconds

    def pay(self, made):
        """Every other payer leaves the reference out, and is found by name."""
        rows = [["取引日", "入金額", "振込依頼人名"]]
        for application in made:
            reference = application.bill.reference if application.pk % 2 else ""
            rows.append([timezone.localdate(), application.bill.yen, f"{reference} {application.person.kana}"])
        self.bring_in("payments", rows)

    def examination(self):
        desk, made = self.desk, []
        venue = desk.venue(seats=self.applicants)
        with self.timing("applying"):
            for number in range(self.holders, self.holders + self.applicants):
                name, kana, born_on = identity(number)
                person = desk.person(name, kana=kana, born_on=born_on)
                account = Account.objects.create(organisation=desk.office, person=person, email=person.email)
                made.append(applications.apply(person, Kind.EXAMINATION, by=account, venue=venue))
                sent = {"photo": photo(), "proof_of_age": scan()}
                papers.add_papers(made[-1], by=account, papers=sent, taken_on=timezone.localdate())
        with self.timing("checking and admitting"):
            for paper in Paper.objects.filter(state=Paper.State.SENT):
                papers.accept(paper, by=desk.clerk)
        self.pay(made)
        with self.timing("checking and admitting"):
            while applications.admit_ready(venue.sitting, by=desk.clerk):
                pass
        marks = ([seat, *[50 if seat % 5 else 80] * 5] for seat in range(1, self.applicants + 1))
        self.bring_in("marks", [MARKS, *marks], venue.sitting)
        with self.timing("results"):
            desk.publish(venue.sitting)
        return list(Person.objects.filter(certificates__kind=Kind.EXAMINATION))

    def smell_tests(self, people):
        desk, by_sitting = self.desk, defaultdict(list)
        with self.timing("applying"):
            for place, person in enumerate(people):
                if place % SEATS_AT_A_SMELL_TEST == 0:
                    venue = desk.venue(Kind.SMELL_TEST, seats=SEATS_AT_A_SMELL_TEST)
                by_sitting[venue.sitting].append(application := desk.apply(person, venue=venue))
                desk.hand_in(application)
        self.pay([application for made in by_sitting.values() for application in made])
        for sitting, made in by_sitting.items():
            with self.timing("checking and admitting"):
                applications.admit_ready(sitting, by=desk.clerk)
            with self.timing("results"):
                for application in made:
                    results.record_result(application, by=desk.clerk, odors=[True] * 5)
                desk.publish(sitting)

    def licences(self, people, kind):
        with self.timing("applying"):
            made = [self.desk.apply(person, kind) for person in people]
            for application in made:
                self.desk.hand_in(application)
        self.pay(made)
        with self.timing("issuing licences"):
            for application in made:
                applications.complete(application, by=self.desk.clerk)

    def look_at_pages(self):
        client = Client()
        client.force_login(self.desk.clerk)
        with self.timing("pages"):
            for path, query in product(PAGES, [{}, {"q": READINGS[7]}, {"licensed_on": "2024-02-29"}]):
                assert client.get(f"/licensing/{path}/", query).status_code == 200


def test_ten_times_the_year_takes_at_most_twelve_times_as_long(transactional_db, time_machine):
    runs = []
    # The first is a warm-up.
    for applicants in (15, APPLICANTS, 10 * APPLICANTS, APPLICANTS):
        runs.append(Year(applicants, time_machine).run())
        print(
            f"\n{applicants} applicants, {Application.objects.count()} applications: {runs[-1].total():.1f} s", end=""
        )
        call_command("flush", interactive=False, verbosity=0)
    _warm_up, before, large, after = runs
    print()
    for name in large:
        real = mean([before[name], after[name]])
        print(f"{name:24}{real:8.2f} s{large[name]:9.2f} s{large[name] / real:6.1f} times")
    ratio = large.total() / mean([before.total(), after.total()])
    print(f"ten times the size takes {ratio:.1f} times as long (at most {MOST_RATIO})")
    assert ratio <= MOST_RATIO
