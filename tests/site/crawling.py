"""Walking through the site as a user, leaving it unchanged."""

from collections import deque

from django.db import transaction
from django.test import Client

from tests.site.routes import Page, is_own, route_name


def browser(user, language="en"):
    client = Client(raise_request_exception=False, headers={"Accept-Language": language})
    if user:
        client.force_login(user)
    return client


def attempt(client, method, url, body=None):
    with transaction.atomic():
        response = getattr(client, method)(url, *([body] if body else []))
        transaction.set_rollback(True)
    return response


def crawl(client, start="/", read=None, skip=()):
    """Follows links, to one address for each route not in `skip`. `read` is given each page's address and HTML."""
    answers, actions, waiting = {}, {}, deque([(start, "")])
    while waiting:
        url, referrer = waiting.popleft()
        if (name := route_name(url) or url) not in answers and (url == start or name not in skip):
            response = attempt(client, "get", url)
            answers[name] = (url, response.status_code, referrer)
            if response.get("Content-Type", "").startswith("text/html") and not response.streaming:
                page = Page(response.text)
                if read:
                    read(url, response.text)
                waiting += [(link, url) for link in [*page.links, response.get("Location", "")] if is_own(link)]
                actions |= {route_name(action): action for action in page.actions if is_own(action)}
    return answers, actions
