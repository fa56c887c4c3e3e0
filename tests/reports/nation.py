"""Fictional municipalities with years of work, for the query-count tests and benchmarks/national.py.

One municipality is made in Python, and the database copies it. Ids interleave, as they do where many offices work at
once, so one office's rows do not lie together on the disk. A year is the same however many years come before it.
"""

import re
from collections import defaultdict
from datetime import date, timedelta
from random import Random

from django.core.management.color import no_style
from django.db import connection, transaction
from django.utils import timezone

from apps.cases.models import Case, Deadline, Entry, Visit
from apps.complaints.models import Complainant, Complaint
from apps.complaints.smells import Smell
from apps.core import bigrams
from apps.core.dates import fiscal_year
from apps.core.models import Organisation, Searchable, User
from apps.core.search import search_key
from apps.facilities.industries import INDUSTRIES
from apps.facilities.models import Facility, Operation, Operator
from apps.reports.years import midnight
from odorcalc.text import text
from tests.areas.factories import make_zone

PANEL = re.compile(rb'hx-get="([^"]+)" hx-trigger="load"')
OFFICERS = 4
OPEN_FOR_DAYS = 45
MODELS = [Operator, Facility, Operation, Case, Deadline, Visit, Entry, Complaint, Complainant]
PLACES = [f"{side}{name}" for side in "東西南北上下" for name in ("本町", "山田", "川原", "新田", "桜台")]
TRADES = ["豚舎", "鶏舎", "塗装", "食品", "化成", "印刷", "水産", "焼肉", "肥料", "鋳造", "製紙", "牧場"]
WHEN = ["朝から", "夕方に", "夜になると", "雨の前に", "毎日", "昨日から", "週末に"]
HARM = ["窓を開けられない", "頭が痛い", "洗濯物を干せない", "眠れない", "食事がとれない", "のどが痛い"]
SOURCES = ["business"] * 5 + ["open_burning"] * 2 + ["daily_life", "waterway", "unknown"]


class Municipality:
    """For every ten complaints: four cases, one complaint with no case, and one facility with its operator."""

    def __init__(self, stride, years, a_year):
        self.stride, self.rows, self.sites = stride, defaultdict(list), {}
        for years_ago in reversed(range(years)):
            self.sites[years_ago] = [self.site(Random(f"{years_ago} {n}")) for n in range(a_year // 10)]
            for n in reversed(range(a_year // 10)):
                self.ten_complaints(years_ago, years_ago * 365 + 2 + n * 3600 // a_year, Random(f"{n} {years_ago}"))

    def add(self, model, **fields):
        row = model(pk=(len(self.rows[model]) + 1) * self.stride, organisation_id=self.stride, **fields)
        if hasattr(row, "number"):
            day = fields.get("opened_on") or fields["received_at"].date()
            row.number = f"{fiscal_year(day)}-{len(self.rows[model]):05d}"
        if isinstance(row, Searchable):
            row.fill_search_keys()
        self.rows[model].append(row)
        return row

    def site(self, dice):
        name, address = dice.choice(PLACES) + dice.choice(TRADES), f"{dice.choice(PLACES)}{dice.randint(1, 999)}"
        site = self.add(Facility, name=name, address=address, industry=dice.choice(list(INDUSTRIES)), **point(dice))
        self.add(Operation, facility=site, operator=self.add(Operator, name=f"株式会社{name}", address=address))
        return site

    def ten_complaints(self, years_ago, days_ago, dice):
        day = timezone.localdate() - timedelta(days=days_ago)
        self.complaint(dice, day, None, settlement="answered", settled_at=midnight(day) + timedelta(hours=17))
        for count, source in zip((1, 1, 3, 4), [*dice.choices(SOURCES, k=3), "business"], strict=True):
            site = dice.choice(self.sites[years_ago]) if source == "business" else None
            case = self.case(dice, day, source, site, is_open=days_ago < OPEN_FOR_DAYS)
            for _ in range(count):
                self.complaint(dice, day, case)

    def case(self, dice, day, source, site, *, is_open):
        ended_on = day + timedelta(days=dice.randint(1, OPEN_FOR_DAYS - 1))
        ending = {"state": "closed", "outcome": "improved", "ended_on": ended_on, "ended_at": midnight(ended_on)}
        officer = (len(self.rows[Case]) // 4 % OFFICERS + 1) * self.stride
        about = {"facility": site, "title": site.name} if site else {"title": dice.choice(PLACES), **point(dice)}
        case = self.add(
            Case, source_kind=source, opened_on=day, assignee_id=officer, **about, **{} if is_open else ending
        )
        due = {"due_on": day + timedelta(days=21), "met_on": None if is_open else ended_on}
        self.add(Deadline, case=case, key="reminder:1", title=text("再確認", "Check again"), **due)
        at = midnight(day) + timedelta(days=dice.randint(0, 1), hours=14)
        visit = self.add(Visit, case=case, visited_at=at, findings=f"{dice.choice(TRADES)}の周りを確認")
        self.add(Entry, case=case, at=at, kind="visit", visit=visit, summary=text("現地確認", "Visit"), by_id=officer)
        return case

    def complaint(self, dice, day, case, **fields):
        place = dice.choice(PLACES)
        fields |= {
            "received_at": midnight(day) + timedelta(minutes=dice.randint(540, 1000)),
            "district": place,
            "address": f"{place}{dice.randint(1, 99)}",
            "smell": dice.choice(Smell.values),
            "intensity": dice.randint(2, 5),
            "description": f"{dice.choice(WHEN)}{dice.choice(TRADES)}のにおいで{dice.choice(HARM)}",
        }
        complaint = self.add(Complaint, case=case, **fields, **point(dice))
        name, phone = f"見本 {dice.choice(PLACES)}", f"000{dice.randint(0, 10**7):07d}"
        self.add(Complainant, complaint=complaint, name=name, phone=phone, name_key=search_key(name), phone_key=phone)


def point(dice):
    return {"lat": round(dice.uniform(36.08, 36.13), 6), "lon": round(dice.uniform(139.98, 140.03), 6)}


def copy_for_each(cursor, model, count):
    table, fields = model._meta.db_table, model._meta.concrete_fields
    names = ", ".join(f'"{field.column}"' for field in fields)
    values = ", ".join(f'"{f.column}"' + (" + shift" if f.primary_key or f.is_relation else "") for f in fields)
    shifts = " UNION ALL ".join(f"SELECT {shift} AS shift" for shift in range(count))
    cursor.execute(f"CREATE TEMPORARY TABLE original AS SELECT * FROM {table}")
    cursor.execute(f"DELETE FROM {table}")
    cursor.execute(f"INSERT INTO {table} ({names}) SELECT {values} FROM original, ({shifts}) shifts ORDER BY id, shift")
    cursor.execute("DROP TABLE original")


def record_first_versions(cursor, model):
    names = ", ".join(f'"{field.column}"' for field in model._meta.concrete_fields)
    into = f"{model.history.model._meta.db_table} ({names}, history_date, history_type)"
    cursor.execute(f"INSERT INTO {into} SELECT {names}, created_at, '+' FROM {model._meta.db_table}")


def drop_search_index(cursor):
    """It is quicker made afterwards, in one pass."""
    for index in map(bigrams.index_of, filter(bigrams.is_indexed, MODELS)):
        if connection.vendor == "sqlite":
            for trigger in index.triggers():
                cursor.execute(f"DROP TRIGGER {trigger}")
        else:
            cursor.execute(f"DROP INDEX {index.table}_bigrams")


@transaction.atomic
def build(municipalities, years, a_year):
    """In an empty database. `a_year` is each municipality's complaints a year, in tens."""
    for shift in range(municipalities):
        city = Organisation.objects.create(pk=municipalities + shift, name=f"第{shift}市", code=f"city-{shift}")
        make_zone(city, in_force_on=date(1972, 6, 1))
        for number in range(1, OFFICERS + 1):
            who = {"email": f"officer{number}@{city.code}.example", "name": f"職員 {number}", "roles": ["officer"]}
            User.objects.create(pk=number * municipalities + shift, organisation=city, **who)
    rows = Municipality(municipalities, years, a_year).rows
    with connection.cursor() as cursor:
        drop_search_index(cursor)
        for model in MODELS:
            model.objects.bulk_create(rows[model], batch_size=2000)
            copy_for_each(cursor, model, municipalities)
        record_first_versions(cursor, Case)
        for statement in connection.ops.sequence_reset_sql(no_style(), [Organisation, User, *MODELS]):
            cursor.execute(statement)
    if connection.vendor == "postgresql":
        connection.check_constraints()
    bigrams.install(connection)


def pages(officer):
    """Each page, as every address that a browser asks for to show it."""
    case = Case.objects.visible_to(officer).open().exclude(facility=None).order_by("-pk")[0].pk
    a_year = f"received_from={timezone.localdate() - timedelta(days=365)}"
    return {
        "queue": ["/"],
        "complaint list": ["/complaints/"],
        "case list": ["/cases/"],
        "facility list": ["/facilities/"],
        "complaint search": ["/complaints/?q=豚舎"],
        "case search": ["/cases/?q=豚舎"],
        "search of everything": ["/search/?q=豚舎"],
        "case page": [f"/cases/{case}/", f"/complaints/of-case/{case}/points/"],
        "map of a year": [f"/complaints/map/?{a_year}", f"/complaints/map/points/?{a_year}"],
        "map of all years": ["/complaints/map/", "/complaints/map/points/"],
        "dashboard": ["/dashboard/"],
        "yearly returns": ["/returns/"],
        "API: complaints": ["/api/v1/complaints/"],
        "API: cases": ["/api/v1/cases/"],
        "API: facilities": ["/api/v1/facilities/"],
        "API: search": ["/api/v1/complaints/?q=豚舎"],
    }


def show(client, urls):
    """Fetches them, and the panels that they load."""
    for url in urls:
        response = client.get(url)
        assert response.status_code == 200, (url, response.status_code)
        for panel in PANEL.findall(response.content):
            assert client.get(panel.decode(), headers={"HX-Request": "true"}).status_code == 200, panel
