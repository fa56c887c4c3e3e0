"""Guidance, the demand for a report and the inspection record."""

from apps.core.text import both
from apps.enforcement.docket import Docket
from apps.enforcement.models import Measure
from apps.enforcement.papers import parts as p
from apps.enforcement.selectors import card_of
from apps.letters import content as c
from odorcalc.text import text


def guidance(docket: Docket, measure: Measure) -> c.Content:
    """Administrative Procedure Act 35: its purpose, its content and who is responsible."""
    opening = text(
        "悪臭の防止について、下記のとおり対応をお願いします。", "We ask you to take the following steps against odor."
    )
    if measure.basis:
        opening = p.fill(
            "{day}に口頭で行った悪臭の防止に関する行政指導について、下記のとおり書面を交付します。",
            "This puts in writing the guidance on odor that we gave you by word of mouth on {day}.",
            day=measure.basis.held_on,
        )
    results = [c.section(text("測定の結果", "Measurements"), *p.results(measure.cited))] if measure.cited else []
    voluntary = text(
        "この指導は行政指導であり、任意の協力をお願いするものです。",
        "This is administrative guidance. It asks for your voluntary cooperation.",
    )
    return c.compose(
        text("悪臭の防止について（指導）", "Guidance on preventing odor"),
        addressee=p.addressee(measure),
        body=[opening, voluntary],
        items=[
            *p.site(measure),
            c.section(text("指導の趣旨", "Purpose"), *p.typed(measure.reason)),
            *results,
            c.section(text("指導の内容", "What we ask"), p.points(measure)),
            *p.deadline(measure.due_on, text("対応の期限", "By when")),
            c.section(
                text("責任者", "Responsible officer"), c.line(p.officer_line(docket.organisation, measure.officer))
            ),
        ],
    )


def report_demand(docket: Docket, measure: Measure) -> c.Content:
    opening = p.fill(
        "{act}第20条第1項の規定により、下記のとおり報告を求めます。",
        "Under Article 20(1) of {act}, we require you to report as follows.",
        act=p.ACT,
    )
    offence = text("報告をせず、又は虚偽の報告をしたとき", "Failing to report, or reporting falsely,")
    return c.compose(
        text("悪臭の防止に関する報告の徴収について", "Demand for a report"),
        addressee=p.addressee(measure),
        body=[opening],
        items=[
            *p.site(measure),
            c.section(text("報告を求める理由", "Why it is needed"), *(p.typed(measure.reason) or [p.NOT_YET])),
            c.section(text("報告を求める事項", "What to report"), p.points(measure)),
            *p.deadline(measure.due_on, text("報告の期限", "Deadline")),
            c.section(text("提出先", "Where to send it"), p.where_to_file(docket.organisation)),
        ],
        closing=[p.penalty(28, offence)],
    )


def inspection_record(docket: Docket, measure: Measure) -> c.Content:
    inspector = p.officer_line(docket.organisation, measure.officer)
    card = card_of(measure.officer, measure.held_on) if measure.officer and measure.held_on else None
    shown = text("携帯し、関係人に提示した。", "Carried, and shown to those concerned.")
    unshown = text("提示していない。", "Not shown.") if measure.conduct else p.NOT_YET
    facts: list[tuple[c.Words, c.Words]] = [
        (text("事業者", "Operator"), measure.operator.name if measure.operator else p.NOT_YET),
        (text("検査日", "Day"), p.when(measure.held_on)),
        (text("検査員", "Inspector"), inspector),
        (
            text("身分証明書", "Identity card"),
            p.fill(
                "第{number}号　{shown}",
                "No. {number}. {shown}",
                number=card.number if card else p.NOT_YET,
                shown=shown if measure.card_shown else unshown,
            ),
        ),
        (text("立会人", "Present for the operator"), measure.witness or "—"),
        (
            text("実施状況", "How it went"),
            both(Measure.Conduct(measure.conduct).label) if measure.conduct else p.NOT_YET,
        ),
    ]
    opening = p.fill(
        "{act}第20条第1項の規定による立入検査について、下記のとおり記録します。"
        "この立入検査の権限は、犯罪捜査のために認められたものではありません（同条第4項）。",
        "This records an inspection under Article 20(1) of {act}. "
        "The power to inspect is not one of criminal investigation (Article 20(4)).",
        act=p.ACT,
    )
    offence = text("検査を拒み、妨げ、又は忌避したとき", "Refusing, obstructing or evading an inspection")
    return c.compose(
        text("立入検査記録書", "Inspection record"),
        signed_by=[
            p.office_of(docket.organisation),
            p.fill("検査員　{name}", "Inspector {name}", name=str(measure.officer)),
        ],
        body=[opening],
        items=[
            *p.site(measure),
            c.section(text("検査の概要", "The inspection"), c.facts(facts)),
            c.section(text("検査を必要とした理由", "Why it was needed"), *(p.typed(measure.reason) or [p.NOT_YET])),
            c.section(text("検査の対象", "What was to be inspected"), p.points(measure)),
            c.section(text("確認した事実", "What was found"), *(p.typed(measure.facts) or [p.NOT_YET])),
        ],
        closing=[p.penalty(28, offence)],
    )
