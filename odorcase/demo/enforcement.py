"""Measures at every stage. Letters are issued in the order of their days, and served once the worker has made them."""

from datetime import date, timedelta
from functools import partial
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.cases import services as cases
from apps.cases.models import Case
from apps.enforcement import services
from apps.enforcement.docket import Docket
from apps.enforcement.kinds import Found, Kind, Result, Sent
from apps.enforcement.models import Measure, Submission
from apps.enforcement.services import cards, operators
from apps.enforcement.services.drafting import begin
from apps.enforcement.suggestions import suggested
from apps.letters.models import Letter
from odorcase.demo.city import City
from odorcase.demo.letters import approve_all_steps

HARM = (
    "周辺の複数の世帯から、窓を開けられない、洗濯物を外に干せないとの申出が続いている。"
    "職員も現地で、容易に感知できるにおいを確認した。"
)
ADVISED = {"fishmeal": 415, "pig_farm": 55, "rendering": 22, "outside": 12, "burning": 6}
PAST_ADVISED = ["past_8", "past_13", "past_16", "past_17", "past_21", "past_23"]


class Office:
    """The officer's steps in the demo's cases, which are named by their keys."""

    def __init__(self, city: City) -> None:
        self.city, self.by, self.verdicts = city, city.staff["officer"], city.records["verdicts"]

    def draft(
        self, key: str, kind: str, basis: Measure | None = None, accident: Submission | None = None, **fields: Any
    ) -> Measure:
        case = self.city.cases[key]
        docket = Docket(case)
        offered = suggested(docket, begin(docket, kind, basis, accident), self.by, fields.get("verdicts"))
        return services.draft(case, kind, by=self.by, basis=basis, accident=accident, **offered | fields)

    def issue(self, measure: Measure) -> Measure:
        approve_all_steps(services.submit(measure, by=self.by).paper)
        return services.issue(measure, by=self.by)

    def serve(self, measure: Measure, days_ago: int) -> None:
        with self.city.at(days_ago, 15):
            services.serve(measure, by=self.by, method=Letter.ServiceMethod.HAND, recipient="工場長")

    def find(self, key: str, kind: str, result: str, grounds: str, **about: Any) -> None:
        services.find(self.city.cases[key], kind, by=self.by, result=result, grounds=grounds, **about)

    def receive(self, key: str, kind: str, measure: Measure | None, body: str, **fields: Any) -> Submission:
        return services.receive(
            self.city.cases[key], kind, by=self.by, measure=measure, sender="工場長", body=body, **fields
        )

    def recommend(self, key: str, due_on: date, **fields: Any) -> Measure:
        self.find(key, Found.HARM, Result.HARMED, HARM)
        return self.draft(key, Kind.RECOMMENDATION, verdicts=[self.verdicts[key]], due_on=due_on, **fields)


def add(city: City) -> None:
    office = Office(city)
    with city.at(1000):
        for holder in ("officer", "second_officer"):
            cards.issue_card(
                city.staff[holder], by=city.staff["administrator"], valid_until=city.today + timedelta(days=460)
            )
    advise(office)
    city.once_printed += [
        partial(after_the_order, office, up_to_an_order(office)),
        partial(after_the_accident, office, accident(office)),
        partial(after_the_latest, office, *lately(office)),
    ]


def after_the_latest(office: Office, recommendation: Measure, guidance: Measure) -> None:
    city = office.city
    office.serve(guidance, 26)
    office.serve(recommendation, 58)
    with city.at(44):
        link, _address = operators.make_link(city.cases["changed_hands"], by=office.by)
        plan = "燻製室の排気に活性炭脱臭装置を設置します。発注済みで、搬入の後に試運転を行います。"
        schedule = SimpleUploadedFile("工程表.txt", "架空の工程表：発注、搬入、据付、試運転".encode())
        finish_on = city.today + timedelta(days=9)
        operators.send(
            link, Sent.PLAN, measure=recommendation, sender="工場長", body=plan, finish_on=finish_on, files=[schedule]
        )


def advise(office: Office) -> None:
    city = office.city
    past = {key: (city.today - city.cases[key].opened_on).days - 5 for key in PAST_ADVISED}
    for key, days_ago in (past | ADVISED).items():
        case = city.cases[key]
        with city.at(days_ago, 15, 30):
            to: dict[str, Any] = {} if case.facility else {"addressee": "畑の耕作者"}
            office.draft(key, Kind.SPOKEN_GUIDANCE, terms=case.visits.get().advice, **to)


def up_to_an_order(office: Office) -> Measure:
    city = office.city
    with city.at(870):
        note = "従業員が少ないため、設備の更新ではなく活性炭の交換と運用の改善を求め、期限を長めに定めた。"
        painting = office.issue(office.recommend("paint_shop", city.day(735), consideration=note))
    with city.at(385):
        recommendation = office.issue(office.recommend("fishmeal", city.day(215)))
    city.wait_for_letters()
    office.serve(painting, 868)
    office.serve(recommendation, 383)
    with city.at(722):
        grounds, again = (
            "活性炭を交換し、塗装ブースの扉を改修した。再測定の結果も適合した。",
            [office.verdicts["paint_shop_recheck"]],
        )
        office.find("paint_shop", Found.COMPLIANCE, Result.FOLLOWED, grounds, measure=painting, verdicts=again)
    with city.at(192):
        grounds, again = (
            "原料は屋外に置かれたままで、脱臭装置の改良にも着手していない。",
            [office.verdicts["fishmeal_recheck"]],
        )
        office.find("fishmeal", Found.COMPLIANCE, Result.NOT_FOLLOWED, grounds, measure=recommendation, verdicts=again)
        notice = office.issue(office.draft("fishmeal", Kind.EXPLANATION_NOTICE, recommendation, due_on=city.day(168)))
    with city.at(185):
        reason = "周辺で強いにおいが続いており、改善勧告の要否を判断するため。"
        demand = office.issue(office.draft("changed_hands", Kind.REPORT_DEMAND, reason=reason, due_on=city.day(160)))
    city.wait_for_letters()
    office.serve(notice, 190)
    office.serve(demand, 183)
    with city.at(174):
        office.receive(
            "changed_hands", Sent.REPORT, demand, "燻製室は平日の6時から15時まで稼働しています。脱臭装置はありません。"
        )
        answer = office.receive(
            "fishmeal", Sent.ANSWER, notice, "資金の手当てがつかず、着工できていません。来期まで待ってください。"
        )
    with city.at(152):
        grounds = "資金の事情は、原料の屋内保管など費用の小さい措置も執っていない理由にはならない。"
        office.find("fishmeal", Found.ANSWER, Result.STANDS, grounds, submission=answer)
        return office.issue(office.draft("fishmeal", Kind.ORDER, recommendation, due_on=city.day(80)))


def after_the_order(office: Office, order: Measure) -> None:
    office.serve(order, 150)
    with office.city.at(130):
        request = office.receive(
            "fishmeal", Sent.REVIEW_REQUEST, order, "履行期限が短すぎるため、命令の取消しを求めます。"
        )
    with office.city.at(62):
        office.find(
            "fishmeal",
            Found.REVIEW,
            Result.REJECTED,
            "勧告からの期間を考えると、期限は相当である。",
            submission=request,
        )
        grounds, again = "原料の屋内保管は始めたが、脱臭装置は改良されていない。", [office.verdicts["fishmeal_latest"]]
        office.find("fishmeal", Found.COMPLIANCE, Result.NOT_FOLLOWED, grounds, measure=order, verdicts=again)


def accident(office: Office) -> Measure:
    city = office.city
    with city.at(100, 9):
        city.cases["accident"] = cases.open_case(
            by=office.by, facility=city.facilities["plastics"], title="脱臭装置の故障による漏出"
        )
        happened = office.receive(
            "accident",
            Sent.ACCIDENT,
            None,
            "脱臭装置の送風機が故障し、未処理の排気が漏れています。",
            occurred_at=timezone.now() - timedelta(minutes=40),
            response="部品を手配中です。生産は続けています。",
            reported=Submission.Reported.DIRECTLY,
        )
        grounds = "未処理の排気が出続けており、敷地境界で強いにおいを確認した。"
        office.find("accident", Found.EMISSION, Result.BREACH_RISK, grounds, submission=happened)
        office.find("accident", Found.HARM, Result.AT_RISK, "風下の約100メートルに住宅地がある。", submission=happened)
        urgency = "排出が続いており、弁明を待つ間に住宅地へ被害が及ぶ。"
        return office.issue(office.draft("accident", Kind.EMERGENCY_ORDER, accident=happened, urgency=urgency))


def after_the_accident(office: Office, order: Measure) -> None:
    office.serve(order, 100)
    with office.city.at(95):
        office.find("accident", Found.COMPLIANCE, Result.FOLLOWED, "命令の当日に運転を停止した。", measure=order)
        office.find(
            "accident", Found.EMISSION, Result.CONTAINED, "送風機を交換し、復旧を確認した。", submission=order.accident
        )
        cases.close(office.city.cases["accident"], by=office.by, outcome=Case.Outcome.IMPROVED)


def lately(office: Office) -> tuple[Measure, Measure]:
    city = office.city
    with city.at(60):
        recommendation = office.issue(office.recommend("changed_hands", city.today + timedelta(days=16)))
    with city.at(45, 11):
        seen: dict[str, Any] = {"conduct": Measure.Conduct.CARRIED_OUT, "card_shown": True, "witness": "農場長"}
        facts = "堆肥舎の側面が開放されており、切り返しの際に強いアンモニア臭があった。脱臭設備はない。"
        office.issue(
            office.draft("pig_farm", Kind.INSPECTION, reason="改善勧告の要否を判断するため。", facts=facts, **seen)
        )
    with city.at(28):
        terms = "排気フードのフィルターを週に1回清掃すること。\n排気口の向きを、住宅のない道路側に変えること。"
        guidance = office.issue(
            office.draft("restaurant", Kind.GUIDANCE, terms=terms, due_on=city.today + timedelta(days=4))
        )
    with city.at(2):
        note = "家族経営であることを考え、費用の小さい措置を中心とし、県の補助制度を案内した。"
        terms = "堆肥舎の側面を覆い、切り返しの際の臭気の拡散を防ぐこと。\n豚舎のふん尿を毎日搬出すること。"
        services.submit(
            office.recommend("pig_farm", city.today + timedelta(days=120), terms=terms, consideration=note),
            by=office.by,
        )
    return recommendation, guidance
