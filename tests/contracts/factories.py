from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.contracts.models import Line, Work
from apps.contracts.services import contractors, contracts, deliveries, orders, papers
from apps.core.roles import Role
from tests.core.factories import make_organisation, make_user
from tests.letters.factories import approve, give_pdf
from tests.uploads.sheets import sheet

LINES = [
    Line(1, "臭気指数", Work.ODOR_INDEX, 4, 40_005),
    Line(2, "特定悪臭物質", Work.SUBSTANCES, 2, 15_000),
    Line(3, "出張費", "", 1, 10_000),
]
INDEX_ONLY, SUBSTANCES_ONLY = LINES[:1], LINES[1:2]
HEADER = "事業場,採取日時,区分,採取地点,項目,測定値,単位,試験日,発注番号"


def scan(name="scan.pdf"):
    return SimpleUploadedFile(name, b"%PDF-1.7\n")


def add_credential(contractor, by, kind, **fields):
    defaults = {"number": "濃度第1号", "valid_from": date(2020, 4, 1)}
    if kind == "licence":
        defaults = {"judge": "香川 京子", "number": "1234", "file": scan()}
        defaults |= {"valid_from": date(2023, 4, 1), "valid_until": date(2028, 3, 31)}
    return contractors.save_credential(contractor, by=by, kind=kind, **defaults | fields)


def make_contractor(by, kind, *credentials, name="試験分析センター"):
    contractor = contractors.save_contractor(by=by, kind=kind, name=name, address="試験市1-1", email="lab@example.org")
    for each in credentials:
        add_credential(contractor, by, each)
    return contractor


def sign_in(contractor):
    laboratory = make_organisation(contractor.name, kind="laboratory")
    contractors.grant_sign_in(contractor, laboratory, by=make_user(contractor.organisation, Role.ADMINISTRATOR))
    contractor.refresh_from_db()
    return make_user(laboratory, Role.OFFICER)


def make_contract(by, contractor, lines=LINES, **fields):
    """¥200,020 before tax, and ¥220,022 with it."""
    defaults = {"title": "悪臭測定業務", "first_day": date(2026, 4, 1), "last_day": date(2027, 3, 31)}
    defaults["reason_for_choice"] = "市内で唯一の事業者であるため。"
    return contracts.save_contract(by=by, contractor=contractor, lines=lines, **defaults | fields)


def issue(paper):
    by = paper.letter.drafted_by
    approve(papers.submit(paper, by=by).letter)
    return papers.issue(paper, by=by, on=timezone.localdate())


def serve(paper):
    give_pdf(issue(paper).letter)
    return papers.serve(paper, by=paper.letter.drafted_by, on=timezone.localdate(), method="hand")


def conclude(contract):
    issue(contract.papers.get())
    contract.refresh_from_db()
    return contract


def place(contract, case=None, **given):
    """For sampling on 10 June."""
    defaults = {"work": Work.ODOR_INDEX, "kinds": ["boundary"], "planned_on": date(2026, 6, 10)}
    defaults |= {"due_on": date(2026, 6, 24), "quantities": {2: 1} if given.get("work") == Work.SUBSTANCES else {1: 1}}
    return orders.place_order(contract, by=contract.officer, case=case, **defaults | given)


def row(
    item="臭気指数", value="18", unit="", *, day="6/10", tested="", kind="敷地境界", point="北側", site="", order=""
):
    return f"{site},2026/{day} 10:30,{kind},{point},{item},{value},{unit},{tested and f'2026/{tested}'},{order}"


def upload(order, by, *rows, **given):
    content = sheet(*rows or [row()], header=HEADER)
    return deliveries.receive(order, content, "results.csv", by=by, **{"judge": order.judge} | given)


def deliver(order, by, *rows, **given):
    return deliveries.deliver(upload(order, by, *rows, **given), by=by)


def accept(order, *rows, **choices):
    """Delivered by the officer, on the contractor's behalf. Returns the first measurement."""
    by = order.placed_by
    return deliveries.accept(deliver(order, by, *rows), by=by, **choices).upload.measurements.first()


def refusal(raised):
    return " ".join(raised.value.messages)
