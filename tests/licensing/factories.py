from datetime import date, time, timedelta
from functools import cache
from io import BytesIO
from itertools import count

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone
from PIL import Image

from apps.core import exports
from apps.core.models import Organisation
from apps.core.roles import Role
from apps.licensing import rules
from apps.licensing.keys import licence_key
from apps.licensing.models import Account, Body, BodyPaper, Kind, Licence, LicenceCopy, Person, Term
from apps.licensing.selectors import completion
from apps.licensing.services import applications, bodies, ledger, papers, people, results, revocations, sheets, sittings
from apps.licensing.services import office as settings
from apps.licensing.services.accounts import session_stamp
from apps.licensing.views.portal.session import SESSION_KEY
from tests.core.factories import make_user, run_jobs

serial = count(1)


def make_office(**fields):
    defaults = {"name": "試験免状事務局", "code": f"office-{next(serial)}", "address": "架空県中央1-1"}
    return Organisation.objects.create(kind=Organisation.Kind.LICENSING_OFFICE, **defaults | fields)


def make_person(office, name="香川 京子", **fields):
    """Each has a birthday of their own, so that none is taken for another."""
    number = next(serial)
    defaults = {
        "kana": "カガワ キョウコ",
        "born_on": date.fromordinal(date(1970, 1, 1).toordinal() + number),
        "address": "架空県架空市1-2-3",
        "email": f"person{number}@example.org",
        "language": "en",
    }
    return Person.objects.create(organisation=office, name=name, **defaults | fields)


def make_licence(office, number="1234", name="香川 京子", *, issued_on=date(2023, 4, 1), expires_on=None, **fields):
    """As if imported. `revoked_on=` revokes it, and `person=` gives it to someone who exists."""
    person = fields.pop("person", None) or make_person(office, name)
    if revoked_on := fields.pop("revoked_on", None):
        fields |= {"ended_on": revoked_on, "ending": "revoked"}
    dates = {"issued_on": issued_on, "expires_on": expires_on or rules.term_ends(issued_on)}
    licence = Licence.objects.create(
        organisation=office, person=person, number=number, number_key=licence_key(number), **dates, **fields
    )
    Term.objects.create(organisation=office, licence=licence, first_day=issued_on, last_day=licence.expires_on)
    LicenceCopy.objects.create(organisation=office, licence=licence, name=person.name, born_on=person.born_on, **dates)
    return licence


@cache
def _jpeg(size):
    saved = BytesIO()
    Image.new("RGB", size, "steelblue").save(saved, "JPEG")
    return saved.getvalue()


def photo(size=papers.PHOTO_PX):
    return SimpleUploadedFile("写真.jpg", _jpeg(size))


def scan():
    return SimpleUploadedFile("住民票.pdf", b"%PDF-1.4 a scan")


def table(rows, encoding="utf-8-sig"):
    return SimpleUploadedFile("表.csv", exports.as_csv(rows).decode("utf-8-sig").encode(encoding))


def refusal(service, *args, **kwargs):
    """The keys under which the service refused, or its one message where it names none."""
    with pytest.raises(ValidationError) as refused:
        service(*args, **kwargs)
    return sorted(refused.value.error_dict) if hasattr(refused.value, "error_dict") else refused.value.messages[0]


def signed_in_applicant(account, language="en"):
    client = Client(headers={"Accept-Language": language})
    session = client.session
    session[SESSION_KEY] = (account.pk, session_stamp(account))
    session.save()
    return client


class Desk:
    """An office that is set up, with one person in each role. Its steps go through the services, as of today."""

    def __init__(self):
        self.office = make_office()
        self.clerk, self.approver, self.minister, self.administrator = (
            make_user(self.office, role) for role in (Role.OFFICER, Role.APPROVER, Role.MINISTER, Role.ADMINISTRATOR)
        )
        settings.change_settings(by=self.administrator, minister="大空 太郎", pay_to="収入印紙", portal_is_open=True)
        settings.adopt_statutory_fees(by=self.administrator, first_day=date(2012, 4, 1))

    def person(self, name="香川 京子", **fields):
        return make_person(self.office, name, **fields)

    def licence(self, *args, **fields):
        return make_licence(self.office, *args, **fields)

    def account(self, person):
        return Account.objects.create(organisation=self.office, person=person, email=person.email, password="!")

    def venue(self, kind=Kind.EXAMINATION, held_on=None, closes_on=None, seats=50):
        """Of a sitting that was announced yesterday, and is held today unless told otherwise."""
        held_on = held_on or timezone.localdate()
        days = {"held_on": held_on, "closes_on": closes_on or held_on}
        sitting = sittings.add_sitting(by=self.clerk, kind=kind, title="第1回", apply_to="事務局", **days)
        hall = {"name": "東会場", "address": "架空県", "starts_at": time(10), "seats": seats}
        venue = sittings.add_venue(sitting, by=self.clerk, **hall)
        venue.sitting = sittings.announce(sitting, by=self.clerk, announced_on=timezone.localdate() - timedelta(days=1))
        return venue

    def apply(self, person, kind=None, venue=None, **details):
        return applications.apply(person, kind or venue.sitting.kind, by=self.clerk, venue=venue, **details)

    def hand_in(self, application):
        sent = {kind: photo() if kind == "photo" else None for kind in completion.needed_papers(application)}
        papers.add_papers(application, by=self.clerk, papers=sent, taken_on=application.applied_on)

    def pay(self, application, yen=None, method="cash"):
        bill = application.bill
        return ledger.record_payment(bill, by=self.clerk, yen=yen or bill.yen, on=timezone.localdate(), method=method)

    def finish(self, application):
        self.hand_in(application)
        self.pay(application)
        return applications.complete(application, by=self.clerk)

    def admit(self, venue, person=None):
        return self.finish(self.apply(person or self.person(), venue=venue))

    def publish(self, sitting):
        marked = results.submit(sitting, by=self.clerk)
        return results.publish(marked, by=self.approver, version=marked.version)

    def passed(self, person, kind, held_on):
        return people.add_certificate(person, by=self.clerk, kind=kind, number="旧1", held_on=held_on)

    def first_licence(self, person=None):
        person = person or self.person()
        for kind in (Kind.EXAMINATION, Kind.SMELL_TEST):
            self.passed(person, kind, timezone.localdate())
        return self.finish(self.apply(person, Kind.FIRST_LICENCE)).licence

    def call_hearing(self, licence):
        """For two weeks from now."""
        notice = {"ground": "misconduct", "facts": "虚偽の報告", "hearing_place": "会議室", "hearing_office": "環境省"}
        hearing_at = timezone.now() + timedelta(days=14)
        return revocations.call_hearing(licence, by=self.minister, hearing_at=hearing_at, **notice)

    def hear(self, revocation):
        days = {"served_on": revocation.notified_on, "heard_on": timezone.localdate()}
        return revocations.record_hearing(
            revocation, by=self.minister, presided_by="原田", hearing_record="認めた", **days
        )

    def candidate_body(self, name="一般社団法人 におい協会", legal_form=Body.Form.ASSOCIATION):
        """With its papers in, and the standards found to be met."""
        entries = {
            "address": "架空県",
            "representative": "会長 青山 薫",
            "applied_on": date(2020, 1, 1),
            "pay_to": "架空銀行",
        }
        body = bodies.enter_application(by=self.minister, name=name, legal_form=legal_form, **entries)
        bodies.add_papers(body, by=self.minister, papers={kind: [scan()] for kind in BodyPaper.Kind.values})
        return bodies.review(body, by=self.minister, plan_is_sound=True, has_means=True, accounts_are_apart=True)

    def body(self, **terms):
        return bodies.designate(self.candidate_body(), by=self.minister, **{"first_day": timezone.localdate()} | terms)

    def bring_in(self, kind, rows, sitting=None, takes_good_rows=False, encoding="utf-8-sig"):
        sheet = sheets.upload(kind, by=self.clerk, file=table(rows, encoding), sitting=sitting)
        sheets.confirm(sheet, by=self.clerk, takes_good_rows=takes_good_rows)
        run_jobs(allow_failure=True)
        sheet.refresh_from_db()
        return sheet
