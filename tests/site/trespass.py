"""Trying every route as one user. Each function gives what went wrong."""

from unittest.mock import patch

from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.core.roles import Permission
from tests.site.crawling import attempt, browser, crawl
from tests.site.routes import all_routes

ROUTES = list(all_routes())
STAFF_ROUTES = [route for route in ROUTES if isinstance(route.access(), Permission)]
OPEN_API_ROUTES = {"api:schema", "api:docs"}
WRITES = ("INSERT", "UPDATE", "DELETE")


def crawl_as_each(staff, roles, *, in_japanese):
    with patch("weasyprint.HTML.write_pdf", return_value=b"%PDF-"):
        return {role: crawl(browser(staff[role], "ja" if role == in_japanese else "en")) for role in roles}


def url_of_each_route(crawls):
    """One that a crawl found, or else a guess."""
    found = {route.name: route.guessed_url() for route in ROUTES}
    for answers, actions in crawls.values():
        found |= actions | {name: url for name, (url, _, _) in answers.items()}
    return found


def wrongly_answered(client, routes, urls, permissions, opened=()):
    """Pages that a crawl has `opened` by right are not fetched again."""
    for route in routes:
        for method in route.methods:
            may = route.access(method) in permissions
            if not (may and method == "get" and route.name in opened):
                status = attempt(client, method, urls[route.name]).status_code
                if status >= 500 or (not may and status != 403):
                    yield method, urls[route.name], status


def not_sent_to_sign_in(client, urls):
    for route in STAFF_ROUTES:
        for method in route.methods if route.name not in OPEN_API_ROUTES else ():
            response = attempt(client, method, urls[route.name])
            if response.status_code != 401 and not response.get("Location", "").startswith("/sign-in/?next="):
                yield method, urls[route.name], response.status_code


def found_by_outsider(client, routes, urls, own_words):
    for route in routes:
        for method in route.methods:
            response = attempt(client, method, urls[route.name])
            shown = "" if response.streaming else response.content.decode(errors="replace")
            is_found = route.names_a_record and response.status_code not in {403, 404, 405}
            leaked = [word for word in own_words if word in shown]
            if is_found or leaked or response.status_code >= 500:
                yield method, urls[route.name], response.status_code, leaked


def writes_made(client, routes, urls, permissions, body=None):
    """By the routes that change things and that the user may call. The audit log and the session do not count."""
    for route in routes:
        for method in route.methods:
            if method != "get" and route.access(method) in permissions:
                connection.queries_log.clear()
                with CaptureQueriesContext(connection) as queries:
                    attempt(client, method, urls[route.name], body)
                for sql in (query["sql"][:60] for query in queries):
                    if sql.startswith(WRITES) and "core_auditentry" not in sql and "session" not in sql:
                        yield route.name, sql
