"""Papers to another authority: a request, and a referral to the police."""

from datetime import date, datetime

from apps.core.text import both
from apps.enforcement.docket import Docket
from apps.enforcement.kinds import Found, Kind, Result
from apps.enforcement.models import Finding, Measure, Submission
from apps.enforcement.papers import parts as p
from apps.letters import content as c
from apps.letters.models import Event
from apps.measurements.models import Verdict
from odorcalc.text import Text, text

Asks = Measure.Asks

REQUESTED: dict[str, Text] = {
    Asks.DESIGNATE: text("規制地域を指定すること", "designate a regulated area"),
    Asks.SET_STANDARD: text("規制基準を設定すること", "set a standard"),
    Asks.TIGHTEN: text("規制基準を強化すること", "tighten a standard"),
    Asks.ENFORCE: text("法第8条第1項又は第2項の規定による措置を執ること", "act under Article 8(1) or 8(2)"),
}
OFFENCES: dict[str, tuple[int, Text]] = {
    Kind.ORDER: (24, text("法第8条第2項の規定による命令に違反した", "disobeyed an order under Article 8(2)")),
    Kind.EMERGENCY_ORDER: (
        27,
        text("法第10条第3項の規定による命令に違反した", "disobeyed an order under Article 10(3)"),
    ),
    Kind.REPORT_DEMAND: (28, text("法第20条第1項の規定による報告をしなかった", "made no report under Article 20(1)")),
    Result.FALSE_REPORT: (
        28,
        text("法第20条第1項の規定による報告において虚偽の報告をした", "reported falsely under Article 20(1)"),
    ),
    Measure.Conduct.REFUSED: (
        28,
        text("法第20条第1項の規定による検査を拒んだ", "refused an inspection under Article 20(1)"),
    ),
    Measure.Conduct.OBSTRUCTED: (
        28,
        text("法第20条第1項の規定による検査を妨げた", "obstructed an inspection under Article 20(1)"),
    ),
    Measure.Conduct.EVADED: (
        28,
        text("法第20条第1項の規定による検査を忌避した", "evaded an inspection under Article 20(1)"),
    ),
}


def request(docket: Docket, measure: Measure) -> c.Content:
    if measure.asks == Asks.COOPERATE:
        title = text("悪臭の防止に関する協力について（依頼）", "Request for cooperation against odor")
        opening = p.fill(
            "{act}第21条第1項の規定により、下記のとおり協力を求めます。",
            "Under Article 21(1) of {act}, we ask for your cooperation as follows.",
            act=p.ACT,
        )
    else:
        title = text("悪臭の防止に関する措置について（要請）", "Request for measures against odor")
        opening = p.fill(
            "{city}の住民の生活環境を保全するため必要があると認めますので、"
            "{act}第9条の規定により、下記のとおり、{what}を要請します。",
            "To protect the living environment of the residents of {city}, we ask you under Article 9 of {act} "
            "to {what}.",
            city=docket.organisation.name,
            act=p.ACT,
            what=REQUESTED[measure.asks],
        )
    results = [c.section(text("測定の結果", "Measurements"), *p.results(measure.cited))] if measure.cited else []
    return c.compose(
        title,
        addressee=p.addressee(measure),
        body=[opening],
        items=[
            *p.site(measure),
            c.section(text("求める事項", "What we ask"), p.points(measure)),
            c.section(text("理由", "Reason"), *p.typed(measure.reason)),
            *results,
        ],
    )


def referral(docket: Docket, measure: Measure) -> c.Content:
    earlier, operator = measure.earlier, measure.operator
    keys = (docket.result(Found.COMPLIANCE, earlier), earlier.conduct, earlier.kind)
    article, offence = next((OFFENCES[key] for key in keys if key in OFFENCES), (28, p.NOT_YET))
    opening = p.fill(
        "被告発人の下記の行為は、{act}第{article}条及び第30条に該当すると思料しますので、"
        "刑事訴訟法第239条第2項の規定により告発し、処罰を求めます。",
        "We believe the conduct below to be an offence under Articles {article} and 30 of {act}. "
        "Under Article 239(2) of the Code of Criminal Procedure we report it, and ask that it be punished.",
        act=p.ACT,
        article=str(article),
    )
    accused = [
        (label, value)
        for label, value in [
            (text("氏名又は名称", "Name"), operator.name if operator else ""),
            (text("代表者", "Representative"), operator.representative if operator else ""),
            (text("住所", "Address"), operator.address if operator else ""),
        ]
        if value
    ]
    charge = p.fill(
        "被告発人は、{offence}ものです（{letter}）。",
        "The accused {offence} ({letter}).",
        offence=offence,
        letter=p.cited(earlier),
    )
    return c.compose(
        text("告発状", "Referral for prosecution"),
        addressee=p.addressee(measure),
        body=[opening],
        items=[
            c.section(text("被告発人", "The accused"), c.facts(accused)),
            *p.site(measure),
            c.section(text("告発事実", "The offence"), charge, *p.typed(measure.facts)),
            c.section(
                text("罰条", "Penal provisions"),
                c.line(
                    p.fill(
                        "悪臭防止法第{article}条、第30条", "Articles {article} and 30 of the Act", article=str(article)
                    )
                ),
            ),
            c.section(
                text("経緯及び証拠", "Chronology and evidence"), c.line(text("別紙のとおり", "See the annexes."))
            ),
        ],
        annexes=[chronology(docket, measure), evidence(docket, measure)],
    )


def papers_before(docket: Docket, referral: Measure) -> list[Measure]:
    taken = (each for each in reversed(docket.measures) if each.taken_on and each.kind != Kind.REFERRAL)
    return [each for each in taken if each.operator_id == referral.operator_id]


def chronology(docket: Docket, referral: Measure) -> c.Section:
    """Within a day, in the order of recording: a finding must not seem to follow the paper that rests on it."""
    events: list[tuple[date | None, datetime, Text]] = []
    verdicts: dict[int, Verdict] = {}
    for each in papers_before(docket, referral):
        name = p.fill("{kind} {number}", "{kind} {number}", kind=both(Kind(each.kind).label), number=each.number)
        steps = [(each.taken_on, Event.Action.ISSUED, name)]
        recorded = {}
        if letter := each.letter:
            recorded = dict(letter.events.values_list("action", "created_at"))
            steps += [
                (letter.served_on, Event.Action.SERVED, p.fill("{name} の到達", "{name} was served", name=name)),
                (
                    letter.withdrawn_on,
                    Event.Action.WITHDRAWN,
                    p.fill("{name} の撤回", "{name} was withdrawn", name=name),
                ),
            ]
        events += [(day, recorded.get(action, each.created_at), what) for day, action, what in steps]
        verdicts |= {verdict.pk: verdict for verdict in p.still_valid(each.cited)}
    for sent in reversed(docket.submissions):
        kind = both(Submission.Kind(sent.kind).label)
        events.append((sent.received_on, sent.created_at, p.fill("受付：{kind}", "Received: {kind}", kind=kind)))
    for finding in reversed(docket.findings):
        names = {"kind": both(Finding.Kind(finding.kind).label), "result": both(Result(finding.result).label)}
        events.append((finding.found_on, finding.created_at, p.fill("{kind}：{result}", "{kind}: {result}", **names)))
        verdicts |= {verdict.pk: verdict for verdict in p.still_valid(finding.verdicts.with_sample())}
    dated = sorted(((day, at, what) for day, at, what in events if day), key=lambda event: event[:2])
    table = c.table(
        [text("年月日", "Day"), text("経過", "What happened")], [[p.when(day), what] for day, _at, what in dated]
    )
    return c.section(
        text("経緯", "Chronology"), table, *p.results(list(verdicts.values()), text("測定の結果", "Measurements"))
    )


def evidence(docket: Docket, referral: Measure) -> c.Section:
    rows: list[list[c.Words]] = [
        [
            p.fill(
                "{title}（{letter}）", "{title} ({letter})", title=each.letter.content["title"], letter=p.cited(each)
            ),
            pdf.sha256,
        ]
        for each in papers_before(docket, referral)
        if each.letter and (pdf := each.letter.pdf)
    ]
    rows += [
        [
            p.fill(
                "{kind}の添付資料（{day}）",
                "File with: {kind} ({day})",
                kind=both(Submission.Kind(sent.kind).label),
                day=sent.received_on,
            ),
            file.sha256,
        ]
        for sent in reversed(docket.submissions)
        for file in sent.attachments.all()
    ]
    head = [text("証拠", "Evidence"), text("ファイルの SHA-256", "SHA-256 of the file")]
    return c.section(text("証拠の目録", "List of evidence"), c.table(head, rows))
