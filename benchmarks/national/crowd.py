"""Fifty users at once against a real `odorcase serve` on loopback, reading and writing with no pause."""

import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from random import Random
from statistics import median, quantiles
from threading import Barrier
from urllib.parse import quote, urlencode
from uuid import uuid4

from django.conf import settings

from apps.cases.models import Entry
from apps.complaints.models import Complaint
from apps.core.models import User
from benchmarks.national.timing import signed_in
from tests.reports import nation
from tests.servers import Server

USERS = 50
CSRF_SECRET = "b" * 32
PATIENCE_S = 300


def errands(officer, mark):
    """Every page, with a complaint and a note somewhere among them."""
    pages = nation.pages(officer)
    steps = [("GET", url, None, 200) for urls in pages.values() for url in urls]
    complaint = {
        "channel": "phone",
        "address": "本町1",
        "smell": "smoke",
        "source_kind": "unknown",
        "description": mark,
    }
    steps.append(("POST", "/api/v1/complaints/", complaint, 201))
    steps.append(("POST", f"{pages['case page'][0]}notes/new/", {"about": "note", "body": mark}, 302))
    Random(officer.pk).shuffle(steps)
    return steps


def work(port, session, steps, start):
    headers = {
        "Cookie": f"{settings.SESSION_COOKIE_NAME}={session}; {settings.CSRF_COOKIE_NAME}={CSRF_SECRET}",
        "X-CSRFToken": CSRF_SECRET,
        "Content-Type": "application/x-www-form-urlencoded",
    }
    answers = []
    start.wait()
    for method, url, fields, expected in steps:
        began, link = time.monotonic(), HTTPConnection("127.0.0.1", port, timeout=PATIENCE_S)
        try:
            link.request(method, quote(url, safe="/?=&"), fields and urlencode(fields), headers)
            response = link.getresponse()
            response.read()
            fault = None if response.status == expected else response.status
        except OSError as error:
            fault = repr(error)
        link.close()
        answers.append((time.monotonic() - began, fault and f"{method} {url}: {fault}"))
    return answers


def crowd(database, folder):
    """Prints its figures, and returns what went wrong. It leaves fifty complaints and notes in the data."""
    database.use()
    mark = uuid4().hex
    # The timed municipality is left as it is.
    officers = User.objects.exclude(organisation__code="city-1").order_by("organisation", "pk")[:USERS]
    users = [(signed_in(each).cookies[settings.SESSION_COOKIE_NAME].value, errands(each, mark)) for each in officers]
    with Server(folder) as server, ThreadPoolExecutor(USERS) as threads:
        server.env |= {"DATABASE_URL": database.url, "ODORCASE_SECRET_KEY": settings.SECRET_KEY}
        server.start()
        start, began = Barrier(len(users)), time.monotonic()
        answers = [each for its in threads.map(lambda user: work(server.port, *user, start), users) for each in its]
        took = time.monotonic() - began
    waits, faults = [wait for wait, _fault in answers], [fault for _wait, fault in answers if fault]
    kept = [
        rows.filter(organisation__in={each.organisation_id for each in officers}).count()
        for rows in (Complaint.objects.filter(description=mark), Entry.objects.filter(body=mark))
    ]
    print(
        f"{len(users)} users, {len(answers)} requests, {len(faults)} errors, {sum(kept)} of {2 * len(users)} "
        f"writes kept; {len(answers) / took:.1f} a second, "
        f"median {median(waits):.1f} s, 95% within {quantiles(waits, n=20)[-1]:.1f} s"
    )
    return faults + ["a write was lost"] * (kept != [len(users)] * 2)
