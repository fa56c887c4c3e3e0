"""The PDFs that are no letters: an agreement laid out for signing, a work order, and the year's monitoring."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.conf import settings

from apps.contracts.models import Paper, Work, WorkOrder
from apps.contracts.monitoring import PointYear, summary_rows
from apps.contracts.papers import parts
from apps.core.dates import era_date
from apps.core.models import Organisation
from apps.core.text import both
from apps.letters import content
from apps.letters.content import Block, Words, in_language
from apps.letters.pdf import render_pdf
from apps.letters.sheet import sheet_of


def agreement_pdf(paper: Paper) -> bytes:
    """From the letter's own text, which is frozen once it is issued."""
    letter, office = paper.letter, paper.contract.organisation
    sheet = sheet_of(letter)
    annex = sheet["annexes"][0]
    parties = [
        ("委託者", [office.address, office.name, *sheet["signer"]]),
        ("受託者", in_language(letter.content["addressee"], "ja")),
    ]
    return _pdf(
        annex["heading"],
        annex["blocks"],
        parties=parties,
        signed_on=sheet["date"],
        watermark="" if letter.is_issued else sheet["words"]["draft"],
    )


def order_pdf(order: WorkOrder) -> bytes:
    contract, site, office = order.contract, order.facility.current, order.organisation
    sampling = parts.day(order.planned_on)["ja"] + (f" {order.planned_time:%H:%M}" if order.planned_time else "")
    facts: list[tuple[Words, Words]] = [
        ("発注番号", order.number),
        ("発注日", parts.day(order.ordered_on)),
        ("発注者", " ".join(filter(None, [office.name, office.office, office.phone]))),
        ("受託者", contract.contractor.name),
        ("契約", str(contract)),
        ("測定する事業場", f"{site.name}\n{site.address}"),
        ("測定の種類", both(Work(order.work).label)),
        ("試料の区分", both(order.kind_names)),
        ("採取予定", sampling),
        ("納品期限", parts.day(order.due_on)),
        *([("臭気判定士", str(order.judge))] if order.judge else []),
        *([("指示事項", order.instructions)] if order.instructions else []),
    ]
    table = parts.lines_table(order.lines, None if contract.is_lump_sum else order.price, caption="内訳")
    intro = content.paragraph("委託契約に基づき、次のとおり測定を発注します。")
    return _pdf("発注書", [intro, content.facts(facts), table], watermark="取消" if order.why_cancelled else "")


def monitoring_pdf(organisation: Organisation, year: int, plan: list[PointYear]) -> bytes:
    head, *rows = ([both("%(cell)s", cell=cell) for cell in row] for row in summary_rows(plan))
    intro = f"{organisation.name}が悪臭防止法第11条の規定により行った測定の結果は、次のとおりです。"
    title = f"{era_date(date(year, 12, 31)).partition('年')[0]}年度 悪臭の測定結果"
    return _pdf(title, [content.paragraph(intro), content.table(head, rows)], is_wide=True)


def _pdf(title: str, blocks: Iterable[Block], **context: Any) -> bytes:
    page = {"title": title, "is_fictional": settings.DEMO, "blocks": in_language(list(blocks), "ja"), **context}
    return render_pdf("contracts/print/document.html", page, stylesheets=("css/contracts-print.css",))
