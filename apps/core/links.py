from functools import cache

from django.urls import reverse


@cache
def around_id(name: str) -> tuple[str, str]:
    before, after = reverse(name, args=[0]).rsplit("0", 1)
    return before, after


def record_url(name: str, pk: int) -> str:
    """As `reverse`, for a route that takes one id. Lists and maps ask for hundreds."""
    before, after = around_id(name)
    return f"{before}{pk:d}{after}"
