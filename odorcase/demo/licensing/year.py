"""Sittings at each stage, with their applicants and fees."""

from datetime import date, time, timedelta
from typing import Any

from django.utils import timezone

from apps.core.text import local
from apps.licensing.marking import SUBJECTS
from apps.licensing.models import Account, Application, Kind, Paper, Person, Sitting, Venue
from apps.licensing.services import applications, bodies, papers, people, results, sittings
from odorcase.demo.city import City
from odorcase.demo.licensing.office import Office, scan

# The name, its reading, and the reading as a bank writes it.
APPLICANTS = {
    "passes": ("小林 翔太", "コバヤシ ショウタ", "ｺﾊﾞﾔｼ ｼﾖｳﾀ"),
    "fails": ("花村 葵", "ハナムラ アオイ", "ﾊﾅﾑﾗ ｱｵｲ"),
    "overpays": ("髙木 純", "タカギ ジュン", "ﾀｶｷﾞ ｼﾞﾕﾝ"),
}
MARKS = {"passes": [85, 78, 80, 64, 82], "fails": [80, 75, 72, 30, 95]}
STATEMENT = ["取引日", "入金額", "振込依頼人名"]
ONE_MISS = [True, True, False, True, True]


def add(city: City, office: Office) -> None:
    clerk = office.staff["clerk"]
    with city.at(150) as day:
        known = {
            key: people.add_person(
                by=clerk,
                name=name,
                kana=kana,
                born_on=date(1990 + place, 4 * place, 10),
                domicile="架空県",
                address=f"架空県香澄市桜台{place}番地",
            )
            for place, (key, (name, kana, _bank)) in enumerate(APPLICANTS.items(), 1)
        }
        hall = _announce(office, Kind.EXAMINATION, "第30回 臭気判定士試験", day, city.day(100))
        sat = {key: _apply(office, known[key], hall) for key in MARKS}
        # A smell test passed before these records began.
        people.add_certificate(known["passes"], by=clerk, kind=Kind.SMELL_TEST, number="A-118", held_on=city.day(210))
        office.bring_in("payments", "入金明細.csv", [STATEMENT, *([day, 18_000, APPLICANTS[key][2]] for key in MARKS)])
        seats = {key: applications.complete(sat[key], by=clerk).seat for key in MARKS}
    with city.at(80):
        rows: list[Any] = [
            ["受験番号", *map(local, SUBJECTS.values()), "答案番号"],
            *([seats[key], *marks, f"A-{seats[key]:03}"] for key, marks in MARKS.items()),
        ]
        office.bring_in("marks", "採点結果.csv", rows, hall.sitting)
        marked = results.submit(hall.sitting, by=clerk)
        results.publish(marked, by=office.staff["examiner"], version=marked.version)
        bodies.report_results(office.body, by=clerk, sitting=marked)
    _this_month(city, office, known)


def _this_month(city: City, office: Office, known: dict[str, Person]) -> None:
    clerk = office.staff["clerk"]
    with city.at(20) as day:
        first = applications.apply(known["passes"], Kind.FIRST_LICENCE, by=clerk)
        papers.add_papers(first, by=clerk, papers={Paper.Kind.REGISTER_RECORD: None})
        room = _announce(office, Kind.SMELL_TEST, "第41回 嗅覚検査", day, city.day(3))
        tested = _apply(office, city.records["licences"]["lapsing"].person, room)
        _announce(office, Kind.SMELL_TEST, "第42回 嗅覚検査", day, city.today + timedelta(days=18))
        hall = _announce(office, Kind.EXAMINATION, "第31回 臭気判定士試験", day, city.today + timedelta(days=75))
        overpaid = _apply(office, known["overpays"], hall)
        lines = [
            [day, 3_500, APPLICANTS["passes"][2]],
            [day, 9_000, "ﾓﾘ ｼﾕｳｲﾁ"],
            [day, 20_000, f"{overpaid.bill.reference} {APPLICANTS['overpays'][2]}"],
            [day, 18_000, "ｶ)ｶｸｳｶﾝｷﾖｳﾌﾞﾝｾｷ"],
        ]
        office.bring_in("payments", "入金明細.csv", [[*STATEMENT, "仕向銀行"], *([*line, "ｶｸｳｷﾞﾝｺｳ"] for line in lines)])
        for application in (first, tested, overpaid):
            applications.complete(application, by=clerk)
    with city.at(2) as day:
        results.record_result(tested, by=clerk, odors=ONE_MISS, retests=[True, True])
        results.submit(room.sitting, by=clerk)
        herself = Account(organisation=office.organisation, person=known["fails"])
        again = applications.apply(known["fails"], Kind.EXAMINATION, by=herself, venue=hall)
        papers.add_papers(again, by=herself, papers={Paper.Kind.PHOTO: scan(is_portrait=True)}, taken_on=day)


def _announce(office: Office, kind: Kind, title: str, today: date, held_on: date) -> Venue:
    clerk, is_examination = office.staff["clerk"], kind == Kind.EXAMINATION
    sitting: Sitting = sittings.add_sitting(
        by=clerk,
        kind=kind,
        title=title,
        held_on=held_on,
        closes_on=held_on - timedelta(days=30 if is_examination else 5),
        apply_to=f"{office.organisation.address} {office.organisation.name}",
        guidance="鉛筆と電卓を持参してください。" if is_examination else "香水や整髪料をつけずにお越しください。",
    )
    name, seats = ("架空会館 大ホール", 400) if is_examination else ("協会 検査室", 12)
    venue = sittings.add_venue(
        sitting, by=clerk, name=name, address="架空都中央区港町", starts_at=time(10), seats=seats
    )
    sittings.announce(sitting, by=clerk, announced_on=today, gazette="第0000号")
    return venue


def _apply(office: Office, person: Person, venue: Venue) -> Application:
    clerk = office.staff["clerk"]
    application = applications.apply(person, venue.sitting.kind, by=clerk, venue=venue)
    sent = {Paper.Kind.PHOTO.value: scan(is_portrait=True), Paper.Kind.PROOF_OF_AGE.value: None}
    papers.add_papers(application, by=clerk, papers=sent, taken_on=timezone.localdate())
    return application
