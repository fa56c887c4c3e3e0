from django import template

from apps.core import text

register = template.Library()


@register.filter
def yen(amount: int | None) -> str:
    return "—" if amount is None else text.yen(amount)
