from collections.abc import Iterable
from datetime import date
from typing import Any

from apps.contracts.models import Contract, Contractor, Line, Work
from apps.contracts.money import Price
from apps.core.dates import era_date
from apps.core.text import both
from apps.letters import content
from apps.letters.content import Block, Words
from odorcalc.text import Text, text


def day(on: date | None) -> Text:
    return text(era_date(on), both("%(day)s", day=on)["en"]) if on else text("", "")


def money(amount: int) -> Text:
    return text(f"{amount:,}円", f"¥{amount:,}")


def with_tax(price: Price) -> Text:
    return text(
        f"{price.total:,}円（うち消費税及び地方消費税の額 {price.tax:,}円）",
        f"¥{price.total:,}, including consumption tax of ¥{price.tax:,}",
    )


def term(contract: Contract) -> Text:
    first, last = day(contract.first_day), day(contract.last_day)
    return text(f"{first['ja']}から{last['ja']}まで", f"{first['en']} to {last['en']}")


def to(contractor: Contractor) -> dict[str, Any]:
    is_person = contractor.representative or contractor.kind == Contractor.Kind.JUDGE
    lines = [contractor.address, contractor.name, contractor.representative]
    return {"addressee": lines, "honorific": "様" if is_person else "御中"}


def naming(contract: Contract, *more: tuple[Words, Words]) -> Block:
    return content.facts(
        [
            (text("業務の名称", "Work"), contract.title),
            (text("契約番号", "Contract number"), contract.number),
            (text("契約日", "Concluded on"), day(contract.concluded_on)),
            (text("受託者", "Contractor"), contract.contractor.name),
            *more,
        ]
    )


def lines_table(lines: Iterable[Line], price: Price | None, *, caption: Words = "") -> Block:
    """Without a price, as under a lump sum, it has quantities alone."""
    head = [text("内容", "Item"), text("測定の種類", "Measurement"), text("数量", "Quantity")]
    rows: list[list[Words]] = []
    for line in lines:
        prices = [money(line.unit_yen or 0), money(line.net_yen or 0)] if price else []
        rows.append([line.description, both(Work(line.work).label) if line.work else "", f"{line.quantity:,}", *prices])
    if price:
        head += [text("単価（税抜）", "Unit price before tax"), text("金額", "Amount")]
        totals = [
            (text("小計", "Subtotal"), price.net),
            (text(f"消費税等（{price.percent}%）", f"Consumption tax ({price.percent}%)"), price.tax),
            (text("合計", "Total"), price.total),
        ]
        rows += [[label, "", "", "", money(amount)] for label, amount in totals]
    return content.table(head, rows, caption=caption)
