"""Tags and filters that every template has, with no `load`."""

from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django import template
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext as _

from apps.core.conditions import Condition
from apps.core.dates import era_date
from apps.core.history import versions
from apps.core.text import display
from odorcalc.trace import MARK_NAMES, Trace, show

register = template.Library()
MARK_TONES = {"statutory": "plain", "interpretation": "info", "provisional": "warn"}


@register.filter
def say(sentence: object) -> str:
    return display(sentence)


@register.filter
def era(day: date | None) -> str:
    return era_date(timezone.localdate(day) if isinstance(day, datetime) else day) if day else ""


@register.filter
def number(value: float | Decimal | str | None, figures: int = 6) -> str:
    """Never with an exponent or trailing zeros."""
    if value is None or value == "":
        return ""
    return show(Decimal(value) if isinstance(value, str) else value, figures)


@register.simple_tag
def badge(label: object, tone: str = "plain") -> str:
    return format_html('<span class="badge {}">{}</span>', tone, display(label))


@register.simple_tag
def mark(name: Any) -> str:
    return badge(MARK_NAMES[name], MARK_TONES[name])


@register.simple_tag
def panel(name: str, *args: object) -> str:
    """Shows a higher app's fragment in this page, by loading its URL."""
    return format_html(
        '<div class="loading" hx-get="{}" hx-trigger="load" hx-swap="outerHTML">{}</div>',
        reverse(name, args=args),
        _("Loading…"),
    )


@register.inclusion_tag("core/kit/trace.html")
def working(trace: Trace, marked: bool = True) -> dict[str, object]:
    """An estimate, which is no rule of law, is not `marked`."""
    return {"trace": trace, "marked": marked}


@register.inclusion_tag("core/kit/checklist.html")
def checklist(conditions: Iterable[Condition]) -> dict[str, object]:
    return {"conditions": conditions}


@register.inclusion_tag("core/kit/history.html")
def history(record: object, *hidden_fields: str) -> dict[str, object]:
    return {"versions": versions(record, hidden_fields)}


@register.inclusion_tag("core/kit/nav_link.html", takes_context=True)
def tab(context: template.Context, label: str, name: str, *args: object) -> dict[str, object]:
    url = reverse(name, args=args)
    return {"label": label, "url": url, "is_current": context["request"].path == url}
