"""How estimates, limits and the manual's cells read on a page."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.translation import gettext as _

from apps.core.text import local
from odorcalc.emissions.estimate import Amount, Estimate
from odorcalc.emissions.limit import Limit
from odorcalc.emissions.manual.table import DESTINATIONS, Cell, Gap, Span
from odorcalc.emissions.processes.base import span_text
from odorcalc.readings import UNIT_SYMBOLS
from odorcalc.substances import ITEM_NAMES, SUBSTANCES
from odorcalc.trace import show

register = template.Library()
FIGURES = 3


@register.filter
def roughly(value: float) -> str:
    """An estimate deserves no more than three figures."""
    return f"{Decimal(show(value, FIGURES)):,f}"


@register.filter
def spread(amount: Amount) -> str:
    low, high = roughly(amount["low"]), roughly(amount["high"])
    return "" if low == high else f"{low} – {high}"


@register.filter
def percent(share: float) -> str:
    return f"{show(100 * share, 2)}%"


@register.filter
def printed(cell: Cell) -> str:
    if cell is None:
        return "—"
    if isinstance(cell, Gap):
        return format_html('<span class="badge warn">{}</span>', _("unreadable"))
    if isinstance(cell, Span):
        ends = span_text(cell.low, cell.high)
        return ends if cell.representative is None else f"{show(cell.representative)} ({ends})"
    return show(cell, 9)


@register.filter
def limit_text(limit: Limit) -> str:
    return (
        ""
        if limit.value is None
        else f"{Decimal(show(limit.value)):,f} {UNIT_SYMBOLS.get(limit.unit, limit.unit)}".strip()
    )


@register.filter
def item_name(key: str) -> str:
    """With a capital, except on the n- of a straight chain, where N- would mean nitrogen."""
    name = local(ITEM_NAMES[key]) if key else ""
    return name if name.startswith("n-") else name[:1].upper() + name[1:]


@register.filter
def substance_names(keys: Iterable[str]) -> str:
    chosen = set(keys)
    return " / ".join(local(substance.name) for key, substance in SUBSTANCES.items() if key in chosen)


@register.inclusion_tag("facilities/_balance.html")
def balance(result: Estimate) -> dict[str, Any]:
    rows = [
        (name, result["kg"][to])
        for to, name in DESTINATIONS.items()
        if to in ("air", "water", "waste") or result["kg"][to]["high"]
    ]
    return {"result": result, "rows": rows, "has_ranges": any(spread(amount) for _name, amount in rows)}
