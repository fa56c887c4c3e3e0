"""Every form, filter and API operation of the demo is given damaged input, and answers with a result or a refusal."""

import re
import traceback
from html.parser import HTMLParser
from random import Random
from urllib.parse import urlencode, urljoin, urlsplit

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.urls import resolve
from django.utils import timezone
from drf_spectacular.generators import SchemaGenerator

from apps.core.models import User
from apps.core.roles import Role
from tests import damage
from tests.site.crawling import attempt, browser, crawl
from tests.site.routes import route_name

pytestmark = [pytest.mark.slow, pytest.mark.django_db, pytest.mark.usefixtures("quick_pdfs")]

FILES = [b"\x00", b"%PDF-", b"\x89PNG\r\n\x1a\n\x00\x00", b"\xff\xd8\xff\xe0", b"PK\x03\x04", b"a,b\n1,\xff"]
WRONG_FOR = {"date": damage.DAYS, "datetime-local": damage.MOMENTS, "number": damage.NUMBERS}
LEAVING = {"core:sign_out", "core:demo_sign_in", "licensing:portal_sign_out"}
PUBLIC_STARTS = ["/sign-in/", "/public/kasumi/report/", "/public/kasumi/areas/", "/public/judges/judges/"]


def plausible(kind):
    now = timezone.localtime()
    known = {
        "date": f"{now:%F}",
        "datetime-local": f"{now:%FT%H:%M}",
        "time": "10:00",
        "number": "1",
        "tel": "000-0000",
    }
    return (known | {"email": "a@example.org", "url": "https://example.org/", "hidden": ""}).get(kind, "テスト")


class Forms(HTMLParser):
    """A page's forms, each with its boxes: their kind, their value and what they offer."""

    def __init__(self, url, html):
        super().__init__()
        self.url, self.found, self.boxes, self.select = url, [], {}, None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = {name: value or "" for name, value in attributes}
        if tag == "form":
            self.boxes = {}
            self.found.append((given.get("method", "get"), urljoin(self.url, given.get("action", "")), self.boxes))
        elif tag == "option" and self.select:
            self.offer(self.select, given.get("value", ""), "selected" in given)
        elif tag in {"input", "select", "textarea", "button"} and given.get("name", "") not in {
            "",
            "csrfmiddlewaretoken",
        }:
            kind = "number" if "inputmode" in given else given.get("type", tag)
            box = self.boxes.setdefault(given["name"], {"kind": kind, "value": "", "offers": []})
            if tag == "select":
                self.select = box
            elif kind in {"radio", "checkbox", "button"}:
                self.offer(box, given.get("value", "on"), "checked" in given)
            else:
                box["value"] = given.get("value", "")

    def offer(self, box, value, is_chosen):
        box["offers"].append(value)
        if is_chosen:
            box["value"] = value


def filled_in(boxes, random):
    """Plausibly, so that the damage gets past the first check, and then with a box or two damaged."""
    sent = {}
    for name, box in boxes.items():
        if box["kind"] == "file":
            if random.random() < 0.3:
                sent[name] = SimpleUploadedFile(random.choice(["a.png", "a.xlsx", "a.csv"]), random.choice(FILES))
        elif box["offers"]:
            sent[name] = box["value"] if box["value"] and random.random() < 0.8 else random.choice(box["offers"])
        else:
            sent[name] = box["value"] or (plausible(box["kind"]) if name not in {"lat", "lon"} else "")
    for name in random.choices(sorted(boxes), k=random.choice([1, 2])):
        sent[name] = random.choice(WRONG_FOR.get(boxes[name]["kind"], damage.ANY_TEXT))
    return sent


class Trials:
    def __init__(self):
        self.statuses, self.faults = [], {}

    def send(self, client, method, url, data, **options):
        with transaction.atomic():
            response = getattr(client, method)(url, data, **options)
            transaction.set_rollback(True)
        self.statuses.append(response.status_code)
        if response.status_code >= 500:
            _, error, trace = response.exc_info or (None, None, None)
            frames = [
                f"{each.filename}:{each.lineno}" for each in traceback.extract_tb(trace) if "/apps/" in each.filename
            ]
            sent = re.sub(r"(.{1,6}?)\1{20,}", r"\1…", str(data))
            self.faults[frames[-1] if frames else url] = f"{error!r:.150} from {method} {url} {sent:.400}"

    def check(self, least):
        assert not self.faults, "\n".join(f"{place}: {fault}" for place, fault in self.faults.items())
        assert len(self.statuses) > least * damage.ROUNDS


@pytest.fixture
def clients(kasumi):
    """One person with every role in each kind of organisation."""
    people = {user.organisation.kind: user for user in User.objects.filter(roles__icontains="officer").order_by("-pk")}
    User.objects.filter(pk__in=[user.pk for user in people.values()]).update(roles=list(Role))
    return [browser(user) for user in people.values()]


def test_damaged_forms(clients):
    trials, tried = Trials(), set()
    public = [(browser(None), start) for start in PUBLIC_STARTS]
    for client, start in [*((client, "/") for client in clients), *public]:
        forms = []
        crawl(client, start, read=lambda url, html, forms=forms: forms.extend(Forms(url, html).found))
        for method, url, boxes in forms:
            key = (method, route_name(url), *boxes)
            if boxes and key not in tried and route_name(url) not in LEAVING:
                tried.add(key)
                random = Random(str(key))
                for _ in range(damage.ROUNDS):
                    trials.send(
                        client, method, url if method == "post" else urlsplit(url).path, filled_in(boxes, random)
                    )
    trials.check(least=150)
    assert 302 in trials.statuses


def example(schema, components, random):
    if "$ref" in schema:
        return example(components[schema["$ref"].split("/")[-1]], components, random)
    if choices := schema.get("allOf") or schema.get("oneOf"):
        return example(choices[0], components, random)
    if "enum" in schema:
        return random.choice(schema["enum"])
    if "properties" in schema:
        names = (name for name in schema["properties"] if name in schema.get("required", ()) or random.random() < 0.3)
        return {name: example(schema["properties"][name], components, random) for name in names}
    if schema.get("type") == "array":
        return [example(schema.get("items", {}), components, random)]
    kind = {"date-time": "datetime-local", "decimal": "number"}.get(schema.get("format"), schema.get("format"))
    if kind in WRONG_FOR and random.random() < 0.3:
        return random.choice(WRONG_FOR[kind])
    return {"integer": 1, "number": 1, "boolean": True, "object": {}}.get(schema.get("type"), plausible(kind))


def first_record(clients, listing):
    """Who sees a record at that address, and its id."""
    answers = [(client, attempt(client, "get", f"{listing}?page_size=1")) for client in clients]
    lists = [(client, answer.json()) for client, answer in answers if answer.status_code == 200]
    ids = [(client, body["results"][0].get("id", 1)) for client, body in lists if body.get("results")]
    return ids[0] if ids else ((lists or answers)[0][0], 1)


def test_damaged_api_requests(clients):
    trials, schema, firsts = Trials(), SchemaGenerator().get_schema(public=True), {}
    for path, operations in schema["paths"].items():
        listing = "/".join(path.split("/")[:4]) + "/"
        client, pk = firsts[listing] = firsts.get(listing) or first_record(clients, listing)
        url = re.sub(r"\{\w+\}", str(pk), path)
        assert resolve(url)
        for method, operation in operations.items():
            random = Random(f"{method} {path}")
            filters = [each for each in operation.get("parameters", ()) if each["in"] == "query"]
            bodies = operation.get("requestBody", {}).get("content", {})
            for _ in range(2 * damage.ROUNDS):
                if bodies:
                    good = example(next(iter(bodies.values()))["schema"], schema["components"]["schemas"], random)
                    trials.send(
                        client, method, url, damage.damaged_bytes(good, random), content_type="application/json"
                    )
                elif filters:
                    query = {random.choice(filters)["name"]: random.choice(damage.ANY_TEXT)}
                    trials.send(client, method, f"{url}?{urlencode(query)}", None)
    trials.check(least=200)
    assert {200, 400} <= set(trials.statuses)
