"""Each page at both sizes, in turn, so that whatever else the machine does falls on both alike."""

import gc
import time
from collections import defaultdict
from statistics import median

from django.db import connection
from django.test import Client

from apps.core.models import User
from benchmarks.national.peer import PEERS
from tests.reports import nation

MOST_GROWTH = 3


def signed_in(officer):
    client = Client(headers={"Accept-Language": "ja"})
    client.force_login(officer)
    return client


def cost(database, client, urls):
    """Milliseconds of CPU, the database's too, and the number of queries."""
    database.use()
    queries = []
    gc.collect()
    with connection.execute_wrapper(lambda execute, *statement: queries.append(1) or execute(*statement)):
        began = time.process_time() + database.server_seconds()
        nation.show(client, urls)
        return 1000 * (time.process_time() + database.server_seconds() - began), len(queries)


def measure(databases, rounds, only=""):
    tries = {}
    for database in databases:
        database.use()
        officer = User.objects.get(email="officer1@city-1.example")
        client = signed_in(officer)
        for page, urls in nation.pages(officer).items():
            tries[page, database.size, "ours"] = (database, client, urls)
        for page, url in PEERS.items():
            tries[page, database.size, "admin"] = (database, client, [url])
    pages = list(dict.fromkeys(page for page, _size, _whose in tries if only in page))
    tries = {key: tries[key] for key in sorted(tries) if only in key[0]}
    for each in tries.values():
        cost(*each)
    gc.freeze()
    costs = defaultdict(list)
    for _round in range(rounds):
        for key, each in tries.items():
            costs[key].append(cost(*each))
    return pages, {key: (median(ms for ms, _ in its), median(n for _, n in its)) for key, its in costs.items()}


def report(pages, costs):
    """Prints a table, and returns what fell short."""
    misses = []
    print("| page | queries | small, ms | large, ms | large over small | over admin, small | over admin, large |")
    print("|" + " --- |" * 7)
    for page in pages:
        (small, queries), (large, later_queries) = (costs[page, size, "ours"] for size in ("small", "large"))
        peers = [
            costs[page, size, "ours"][0] / costs[page, size, "admin"][0] for size in ("small", "large") if page in PEERS
        ]
        cells = [
            f"{small:.0f}",
            f"{large:.0f}",
            f"{large / small:.2f}",
            *([f"{each:.2f}" for each in peers] or ["", ""]),
        ]
        print(f"| {page} | {queries:.0f} | {' | '.join(cells)} |")
        shortfalls = {
            f"makes {later_queries:.0f} queries at the large size": queries != later_queries,
            "grows too much": large > MOST_GROWTH * small,
            "is no faster than the admin": any(each >= 1 for each in peers),
        }
        misses += [f"{page} {what}" for what, is_so in shortfalls.items() if is_so]
    return misses
