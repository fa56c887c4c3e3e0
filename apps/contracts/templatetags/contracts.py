from django import template

from apps.contracts import money

register = template.Library()


@register.filter
def yen(amount: int | None) -> str:
    return "—" if amount is None else money.yen(amount)
