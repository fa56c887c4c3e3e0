"""A fictional city with a few years of work, made through the real services."""

import gc

from celery import current_app
from django.core.management import call_command
from django.db import connection
from django.utils import translation

from apps.core.models import Counter, Organisation
from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcase.demo import (
    areas,
    cases,
    complaints,
    contracts,
    dispersion,
    enforcement,
    facilities,
    imports,
    letters,
    licensing,
    measurements,
    panels,
    prefecture,
    reports,
    uploads,
)
from odorcase.demo.city import City
from odorcase.demo.people import found_city

# Each has `add(city)`. Later ones stand on earlier ones.
PARTS = [
    areas,
    facilities,
    cases,
    complaints,
    measurements,
    uploads,
    panels,
    letters,
    enforcement,
    licensing,
    contracts,
    dispersion,
    imports,
    prefecture,
]
COMPLETE = "demo-complete"


def seed(*, has_worker: bool) -> City:
    current_app.loader.import_default_modules()
    with translation.override("ja"):
        city = found_city(has_worker=has_worker)
        for part in PARTS:
            part.add(city)
        city.wait_for_letters()
        for step in city.once_printed:
            step()
        cases.close_finished(city)
        reports.close_a_year(city)
        city.wait_for_letters()
    Counter.objects.create(organisation=city.organisation, series=COMPLETE, fiscal_year=0)
    return city


def ensure() -> None:
    """Makes the demo once. One that was interrupted is made afresh."""
    if Organisation.objects.filter(is_demo=False).exists():
        message = text(
            "このデータベースには実データがあります。デモには別のデータベースを使ってください。",
            "This database holds real data. Give the demo a database of its own.",
        )
        raise Refusal("--demo", message)
    if Counter.objects.filter(series=COMPLETE).exists():
        return
    if Organisation.objects.exists():
        call_command("flush", interactive=False, verbosity=0)
    # For a quick start. This process ends with the work, and a demo that lost its last commits is made afresh.
    gc.disable()
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA synchronous=NORMAL")
    seed(has_worker=True)
