"""Kasumi's contractors: a laboratory at work, a judge whose licence was revoked, and next year's draft."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import partial
from typing import Any

from django.utils import timezone

from apps.contracts.models import Contract, Contractor, Delivery, Line, MonitoringPoint, Paper, Work, WorkOrder
from apps.contracts.services import billing, contractors, contracts, deliveries, orders, papers, review
from apps.contracts.services.monitoring import save_point
from apps.core import exports
from apps.core.dates import fiscal_year
from apps.core.models import Organisation, User
from apps.panels import services as panels
from odorcase.demo.city import City
from odorcase.demo.letters import approve_all_steps
from odorcase.demo.people import add_user

LINES = [
    Line(1, "臭気指数（1検体）", Work.ODOR_INDEX, 16, 42_000),
    Line(2, "特定悪臭物質（1検体1物質）", Work.SUBSTANCES, 20, 18_500),
    Line(3, "試料採取の出張費（1回）", "", 10, 12_000),
]
PANELISTS = ("浅野 葵", "井口 翔", "内田 千尋", "江藤 亮", "大西 結衣", "片山 悟")
BEGAN_DAYS_AGO = 80


def add(city: City) -> None:
    by, year = city.staff["officer"], fiscal_year(city.today)
    with city.at(BEGAN_DAYS_AGO) as day:
        laboratory, user = _laboratory(city)
        judge = _contractor(city, "judge", "黒田臭気事務所（架空）", "revoked")
        rival = _contractor(city, "public-body", "架空県環境科学研究所")
        contracts.set_budget(by=by, fiscal_year=year, total_yen=2_000_000)
        contract = _draft(city, laboratory, max(day, date(year, 4, 1)), title="悪臭測定業務", lines=LINES)
        for contractor, net_yen in ((laboratory, contract.net_yen), (rival, 1_290_000)):
            contracts.record_quotation(contract, by=by, contractor=contractor, quoted_on=day, net_yen=net_yen)
        _issue(city, contract.papers.get())
        points = [
            save_point(by=by, facility=city.facilities[key], name=name, times_a_year=times, first_day=day)
            for key, name, times in (("coffee", "西側", 2), ("restaurant", "店舗前", 4), ("printer", "北側", 1))
        ]
    _revoked_judge(city, judge, points[0])
    contract.refresh_from_db()
    # A contract lies within one fiscal year, so in early April it has no past.
    if (days := (city.today - contract.first_day).days - 6) > 0:
        _billed_order(city, contract, user, points[1], days)
        _delivered_order(city, contract, user, min(days, 4))
    _under_way(city, contract)
    review.review(city.organisation)
    city.once_printed.append(partial(_serve_papers, by))


def _serve_papers(by: User) -> None:
    for paper in Paper.objects.filter(letter__state="issued").select_related("letter"):
        papers.serve(paper, by=by, on=paper.letter.issued_on or timezone.localdate(), method="hand")


def _contractor(city: City, kind: str, name: str, *licences: str, **fields: Any) -> Contractor:
    by = city.staff["officer"]
    contractor = contractors.save_contractor(by=by, kind=kind, name=name, address="架空県香澄市東町二丁目3番", **fields)
    for licence in (city.records["licences"][key] for key in licences):
        contractors.save_credential(contractor, by=by, kind="licence", judge=licence.person.name, number=licence.number)
    return contractor


def _laboratory(city: City) -> tuple[Contractor, User]:
    name, since = "見本臭気ラボ株式会社", date(city.today.year - 12, 4, 1)
    contractor = _contractor(city, "registered", name, "valid", "lapsing", representative="代表取締役 見本 進")
    contractors.save_credential(
        contractor, by=city.staff["officer"], kind="air", number="濃度第001号", valid_from=since
    )
    laboratory = Organisation.objects.create(kind="laboratory", name=name, code="mihon-lab", is_demo=True)
    user = add_user(laboratory, "contractor", "香川 京子", "測定の受託者")
    for number, member in enumerate(PANELISTS):
        panelist = panels.save_panelist(by=user, name=member, born_on=date(city.today.year - 25 - 4 * number, 5, 1))
        panels.record_screening(panelist, by=user, screened_on=timezone.localdate(), examiner=user.name)
    return contractors.grant_sign_in(contractor, laboratory, by=city.staff["administrator"]), user


def _draft(city: City, contractor: Contractor, first_day: date, **terms: Any) -> Contract:
    terms |= {"first_day": first_day, "last_day": date(fiscal_year(first_day) + 1, 3, 31)}
    return contracts.save_contract(by=city.staff["officer"], contractor=contractor, **terms)


def _issue(city: City, paper: Paper) -> None:
    by = city.staff["officer"]
    approve_all_steps(papers.submit(paper, by=by).letter)
    papers.issue(paper, by=by, on=timezone.localdate())


def _order(city: City, contract: Contract, quantities: dict[int, int], *, in_days: int = 0, **given: Any) -> WorkOrder:
    planned_on = min(timezone.localdate() + timedelta(days=in_days), contract.last_day)
    days = {"planned_on": planned_on, "due_on": min(planned_on + timedelta(days=14), contract.last_day)}
    given = {"work": Work.ODOR_INDEX, "kinds": ["boundary"], "quantities": quantities} | days | given
    return orders.place_order(contract, by=city.staff["officer"], **given)


def _deliver(order: WorkOrder, by: User, point: str, *results: Sequence[str]) -> Delivery:
    head = ["発注番号", "採取日時", "区分", "採取地点", "項目", "測定値", "単位"]
    sample = [order.number, f"{timezone.localdate()} 9:30", "敷地境界", point]
    sheet = exports.as_csv([head, *([*sample, *result] for result in results), ["※ デモ用の架空の測定結果です。"]])
    return deliveries.deliver(deliveries.receive(order, sheet, "測定結果.csv", by=by, judge=order.judge), by=by)


def _revoked_judge(city: City, judge: Contractor, point: MonitoringPoint) -> None:
    by = city.staff["officer"]
    with city.at(BEGAN_DAYS_AGO, 15) as day:
        terms = {"pricing": "lump-sum", "net_yen": 160_000, "lines": [Line(1, "臭気指数（1検体）", Work.ODOR_INDEX, 4)]}
        contract = _draft(city, judge, day, title="定点の臭気指数測定業務", reason_for_choice="少額のため。", **terms)
        _issue(city, contract.papers.get())
        order = _order(city, contract, {1: 1}, point=point)
        deliveries.accept(_deliver(order, by, point.name, ["臭気指数", "10未満", ""]), by=by)
    with city.at(2, 15):
        facts = (
            "他の委託者の測定でパネルの回答を書き換えていたことから調査したところ、本契約の測定記録にも書換えがあった。"
        )
        papers.submit(papers.draft_cancellation(contract, by=by, ground="misconduct", body=facts), by=by)


def _billed_order(city: City, contract: Contract, user: User, point: MonitoringPoint, days_ago: int) -> None:
    by = city.staff["officer"]
    with city.at(min(days_ago, 45), 15):
        order = _order(city, contract, {1: 1, 3: 1}, point=point)
        delivery = _deliver(order, user, point.name, ["臭気指数", "10", ""])
    with city.at(min(days_ago, 41), 16) as day:
        deliveries.accept(delivery, by=by)
        bill: dict[str, Any] = {"number": "R-1042", "received_on": day, "total_yen": order.price.total}
        invoice = billing.record_invoice(contract, by=by, orders=[order], **bill)
    with city.at(min(days_ago, 20), 17) as day:
        billing.record_payment(invoice, by=by, paid_on=day)


def _delivered_order(city: City, contract: Contract, user: User, days_ago: int) -> None:
    with city.at(days_ago, 16):
        order = _order(city, contract, {2: 2, 3: 1}, case=city.cases["pig_farm"], work=Work.SUBSTANCES)
        _deliver(order, user, "豚舎の東", ["アンモニア", "0.6", "ppm"], ["プロピオン酸", "0.009", "ppm"])


def _under_way(city: City, contract: Contract) -> None:
    by = city.staff["officer"]
    hours = "昼と夕方の調理中ににおいが強い。風下側の敷地境界で2検体を採取すること。"
    _order(city, contract, {1: 2, 3: 1}, in_days=2, case=city.cases["restaurant"], instructions=hours)
    asked = "パネルの選定試験の実施状況と、におい袋の保管方法。"
    _issue(city, papers.draft_demand(contract, by=by, body=asked, due_on=city.today + timedelta(days=14)))
    first_day = contract.last_day + timedelta(days=1)
    draft = _draft(city, contract.contractor, first_day, title=contract.title, lines=LINES, renews=contract)
    contracts.record_quotation(draft, by=by, contractor=draft.contractor, quoted_on=city.today, net_yen=draft.net_yen)
