"""The recommendation, the notice to explain and the two orders."""

from django.utils import timezone

from apps.enforcement.docket import Docket
from apps.enforcement.kinds import Found, Kind, Result, Sent
from apps.enforcement.models import Finding, Measure
from apps.enforcement.papers import parts as p
from apps.letters import content as c
from odorcalc.substances import ITEM_NAMES
from odorcalc.text import text

Passage = list[c.Block | c.Words]

DISOBEYING = text("この命令に違反したとき", "Disobeying this order")
CONSIDERATION = text("事業活動に及ぼす影響への配慮（法第8条第5項）", "The effect on your business (Article 8(5))")


def recommendation(docket: Docket, measure: Measure) -> c.Content:
    opening = p.fill(
        "あなたが設置している下記の事業場における事業活動に伴って発生する悪臭原因物の排出は、規制基準に適合せず、"
        "その不快なにおいにより住民の生活環境が損なわれていると認められます。\n"
        "よって、{act}第8条第1項の規定により、下記の措置を執るべきことを勧告します。",
        "The odor that your business emits at the site below does not meet the standard, and we find that it harms "
        "residents' living environment.\nUnder Article 8(1) of {act}, we recommend that you take the measures below.",
        act=p.ACT,
    )
    notes = [
        text(
            "この勧告に従わないときは、法第8条第2項の規定により、この勧告に係る措置を執るべきことを命ずることがあります。",
            "If you do not follow this recommendation, we may order the same measures under Article 8(2) of the Act.",
        ),
        # No article is cited: Administrative Procedure Act 3(3) leaves this to each municipality's ordinance.
        text(
            "この勧告が法に規定する要件に適合しないと思料するときは、申出書を提出して、"
            "勧告の中止その他必要な措置を求めることができます。",
            "If you think that it does not meet the Act's conditions, you may ask in writing that it be stopped.",
        ),
    ]
    facts: Passage = [*exceedance(measure), *harm(docket.harm()), *p.typed(measure.facts)]
    return c.compose(
        text("改善勧告書", "Recommendation to improve"),
        addressee=p.addressee(measure),
        body=[opening],
        items=[
            *p.site(measure),
            c.section(text("勧告する措置", "The measures"), p.points(measure)),
            *p.deadline(measure.due_on),
            c.section(text("勧告の原因となる事実", "The facts"), *facts),
            *p.optional(CONSIDERATION, measure.consideration),
            c.section(
                text("責任者", "Responsible officer"), c.line(p.officer_line(docket.organisation, measure.officer))
            ),
        ],
        closing=[c.box(text("留意事項", "Please note"), notes)],
        annexes=p.workings(measure.cited),
    )


def exceedance(measure: Measure) -> Passage:
    verdicts = [verdict if measure.is_editable else verdict.latest for verdict in measure.cited]
    if not verdicts:
        return [p.NOT_YET]
    standards = [c.both(each) for each in p.standards(verdicts)]
    sentence = p.fill(
        "次の測定値は、{standards}に適合していません。",
        "These values do not meet the standard. {standards}.",
        standards=text("及び".join(each["ja"] for each in standards), ". ".join(each["en"] for each in standards)),
    )
    return [sentence, *p.results(verdicts)]


def harm(finding: Finding | None) -> Passage:
    if finding is None or finding.result == Result.NOT_HARMED:
        return [p.fill("生活環境への影響　{missing}", "Harm to residents: {missing}", missing=p.NOT_YET)]
    state = (
        text("損なわれている", "harmed")
        if finding.result == Result.HARMED
        else text("損なわれるおそれがある", "at risk")
    )
    sentence = p.fill(
        "{day}、次の理由により、不快なにおいで住民の生活環境が{state}と認めました。",
        "On {day} we found residents' living environment to be {state}, on these grounds.",
        day=finding.found_on,
        state=state,
    )
    return [sentence, *p.typed(finding.grounds)]


def disobedience(docket: Docket, recommended: Measure) -> Passage:
    """Administrative Procedure Act 14: the facts, and the rule that they fall under."""
    history = p.fill(
        "この排出により住民の生活環境が損なわれていると認められたため、法第8条第1項の規定により、{letter}"
        "（{served}到達）をもって、{deadline}までに措置を執るべきことを勧告しました。",
        "As this emission was found to harm residents' living environment, we recommended under Article 8(1), "
        "by {letter} (served on {served}), that you take measures by {deadline}.",
        letter=p.cited(recommended),
        served=recommended.paper.served_on,
        deadline=recommended.due_on,
    )
    extended = [
        p.fill(
            "その後、{letter}により、この期限を{deadline}まで延長しました。",
            "By {letter} we extended that deadline to {deadline}.",
            letter=p.cited(each),
            deadline=each.due_on,
        )
        for each in reversed(docket.followers(recommended, Kind.EXTENSION))
        if each.issued_on
    ]
    finding = docket.finding(Found.COMPLIANCE, recommended)
    if finding is None or finding.result != Result.NOT_FOLLOWED:
        return [*exceedance(recommended), history, *extended, p.NOT_YET]
    found = p.fill(
        "しかし、期限後の{day}、次のとおり、この勧告に従っていないことを確認しました。",
        "On {day}, after that deadline, we found that you had not followed it.",
        day=finding.found_on,
    )
    again = p.results(p.still_valid(finding.verdicts.with_sample()), text("勧告後の測定", "Measured since"))
    return [*exceedance(recommended), history, *extended, found, *p.typed(finding.grounds), *again]


def accident(docket: Docket, order: Measure) -> Passage:
    assert order.accident
    emission = docket.finding(Found.EMISSION, order.accident)
    happened = p.fill(
        "{at}頃、この事業場において事故が発生し、悪臭原因物（規制項目：{item}）が排出されました。",
        "At about {at} there was an accident at the site, and odor was emitted (regulated as: {item}).",
        at=order.accident.occurred_at,
        item=ITEM_NAMES[order.item],
    )
    found: Passage = [p.NOT_YET]
    if emission and emission.result != Result.CONTAINED:
        is_breach = emission.result == Result.BREACH
        sentence = p.fill(
            "{day}、次の理由により、この排出は規制基準に{state}と認めました。",
            "On {day} we found that the emission {state} the standard, on these grounds.",
            day=emission.found_on,
            state=text("適合していない", "breaks") if is_breach else text("適合しないおそれがある", "risks breaking"),
        )
        found = [sentence, *p.typed(emission.grounds)]
    harmed = harm(docket.finding(Found.HARM, order.accident))
    return [happened, *standard_at(docket, order), *found, *p.results(order.cited), *harmed, *p.typed(order.facts)]


def standard_at(docket: Docket, order: Measure) -> Passage:
    """The rule that the accident's emission is held against."""
    assert order.accident
    assert order.facility
    applied = docket.atlas.at(order.facility.current.point, timezone.localdate(order.accident.occurred_at))
    if applied.zone is None or applied.designation is None:
        return []
    sentence = p.fill(
        "この事業場には、{notice}に定める{zone}の規制基準（{standards}）が適用されます。",
        "The standard for {zone} in {notice} applies to the site ({standards}).",
        notice=applied.designation.notice_number,
        zone=applied.zone.name,
        standards=applied.zone.summary,
    )
    return [sentence]


def notice(docket: Docket, measure: Measure) -> c.Content:
    """Administrative Procedure Act 30."""
    earlier = measure.earlier
    if earlier.kind == Kind.RECOMMENDATION:
        article, facts = text("第8条第2項", "8(2)"), disobedience(docket, earlier)
    else:
        article, facts = text("第10条第3項", "10(3)"), accident(docket, earlier)
    opening = p.fill(
        "あなたに対し、{act}に基づく下記の不利益処分を予定しています。{procedure}第13条第1項第2号の規定により"
        "弁明の機会を付与しますので、同法第30条の規定により通知します。",
        "We intend to make the order below against you under {act}. Under Articles 13(1)(ii) and 30 of {procedure}, "
        "you may first explain yourself.",
        act=p.ACT,
        procedure=p.PROCEDURE_ACT,
    )
    notes = [
        text(
            "弁明は、弁明書を提出して行ってください。証拠書類又は証拠物を併せて提出することができます（行政手続法第29条）。",
            "Explain in writing. You may send evidence with it (Administrative Procedure Act 29).",
        ),
        text("代理人を選任することができます（同法第31条）。", "You may appoint a representative (Article 31)."),
        text(
            "期限までに弁明書の提出がないときは、弁明を経ずに処分をすることがあります。",
            "If nothing arrives by the deadline, we may make the order without it.",
        ),
    ]
    intended = text("次の措置を執るべきことの命令", "An order to take these measures.")
    return c.compose(
        text("弁明の機会の付与通知書", "Notice of the opportunity to explain"),
        addressee=p.addressee(measure),
        body=[opening],
        items=[
            *p.site(measure),
            c.section(text("予定される不利益処分の内容", "The intended order"), c.line(intended), p.points(measure)),
            c.section(
                text("根拠となる法令の条項", "Its legal basis"),
                c.line(p.fill("悪臭防止法{article}", "Article {article} of the Act", article=article)),
            ),
            c.section(text("不利益処分の原因となる事実", "The facts"), *facts, *p.typed(measure.facts)),
            c.section(text("弁明書の提出先", "Where to send your explanation"), p.where_to_file(docket.organisation)),
            *p.deadline(measure.due_on, text("弁明書の提出期限", "Deadline for your explanation")),
        ],
        closing=[c.box(text("留意事項", "Please note"), notes)],
    )


def explanation(docket: Docket, order: Measure) -> Passage:
    given = docket.notice_for(order)
    if given is None or not given.issued_on:
        return [p.fill("弁明の機会の付与　{missing}", "Notice to explain: {missing}", missing=p.NOT_YET)]
    names = {"letter": p.cited(given), "deadline": docket.deadline(given)}
    answers = docket.sent(given, Sent.ANSWER)
    if not answers:
        return [
            p.fill(
                "{letter}により弁明の機会を付与しましたが、提出期限の{deadline}までに弁明書の提出はありませんでした。",
                "By {letter} we let you explain by {deadline}. No explanation arrived.",
                **names,
            )
        ]
    passage: Passage = [p.fill("{letter}により弁明の機会を付与しました。", "By {letter} we let you explain.", **names)]
    for answer in reversed(answers):
        considered = docket.finding(Found.ANSWER, answer)
        sentence = p.fill(
            "{day}に提出された弁明を検討した結果は、次のとおりです。",
            "We considered your explanation of {day}, with this result.",
            day=answer.received_on,
        )
        passage += [sentence, *(p.typed(considered.grounds) if considered else [p.NOT_YET])]
    return passage


def order(docket: Docket, measure: Measure) -> c.Content:
    recommended = measure.earlier
    opening = p.fill(
        "あなたは、{letter}による改善勧告に従っていません。\n"
        "よって、{act}第8条第2項の規定により、下記のとおり、その勧告に係る措置を執るべきことを命じます。",
        "You have not followed the recommendation in our {letter}.\n"
        "Under Article 8(2) of {act}, we order you to take the measures that it recommended.",
        letter=p.cited(recommended),
        act=p.ACT,
    )
    conclusion = text(
        "以上の事実は、法第8条第2項の「勧告を受けた者がその勧告に従わないとき」に該当します。",
        "These facts fall under Article 8(2): a person who received a recommendation has not followed it.",
    )
    reasons = [*disobedience(docket, recommended), *explanation(docket, measure), *p.typed(measure.reason), conclusion]
    return c.compose(
        text("改善命令書", "Order to improve"),
        addressee=p.addressee(measure),
        body=[opening],
        items=[
            *p.site(measure),
            c.section(text("命ずる措置", "The measures"), p.points(measure)),
            *p.deadline(measure.due_on),
            c.section(text("命令の理由", "Reasons"), *reasons),
            *p.optional(CONSIDERATION, measure.consideration),
        ],
        closing=[p.penalty(24, DISOBEYING), p.how_to_appeal(docket.organisation)],
    )


def emergency_order(docket: Docket, measure: Measure) -> c.Content:
    opening = p.fill(
        "{act}第10条第3項の規定により、下記のとおり、引き続く悪臭原因物の排出の防止のための応急措置を講ずべきことを命じます。",
        "Under Article 10(3) of {act}, we order you to take the emergency measures below to stop further emission.",
        act=p.ACT,
    )
    conclusion = text("以上の事実は、法第10条第3項に該当します。", "These facts fall under Article 10(3) of the Act.")
    urgent = text(
        "次の理由により、公益上、緊急に処分をする必要があるため、弁明の手続を経ずにこの処分をします"
        "（行政手続法第13条第2項第1号）。",
        "The public interest makes this too urgent to wait for your explanation, for this reason "
        "(Administrative Procedure Act 13(2)(i)).",
    )
    hearing = [urgent, *p.typed(measure.urgency)] if measure.urgency.strip() else explanation(docket, measure)
    at_once = [c.section(text("履行期限", "Deadline"), c.line(text("直ちに", "At once")))]
    return c.compose(
        text("応急措置命令書", "Emergency order"),
        addressee=p.addressee(measure),
        body=[opening],
        items=[
            *p.site(measure),
            c.section(text("命ずる応急措置", "The emergency measures"), p.points(measure)),
            *(p.deadline(measure.due_on) or at_once),
            c.section(text("命令の理由", "Reasons"), *accident(docket, measure), conclusion),
            c.section(text("弁明の機会の付与", "The opportunity to explain"), *hearing),
        ],
        closing=[p.penalty(27, DISOBEYING), p.how_to_appeal(docket.organisation)],
        annexes=p.workings(measure.cited),
    )
