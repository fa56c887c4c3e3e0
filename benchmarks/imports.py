"""How long 100,000 complaints take to be imported, against a bare `csv` read with `bulk_create` of the same rows.

Run: .venv/bin/python -m benchmarks.imports [ROWS [ROUNDS]]

Each contender has a process and a fresh SQLite database of its own, with the settings of a real installation. The
import is the upload and both its jobs: it places each address, and writes complainants, history and the search index.
The baseline writes one table, with no index of words.
"""

import csv
import io
import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from datetime import date, datetime, timedelta
from importlib import import_module as module
from pathlib import Path

import django

MOST_RATIO, MOST_MEGABYTES, MOST_GROWTH = 3, 500, 1.25
# Left out, so that the benchmark cannot reach a real installation.
OWN_SETTINGS = ("ODORCASE_", "DATABASE_URL", "REDIS_URL")
TOWNS = [f"{name}町{chome}丁目" for name in "本栄港旭泉緑桜錦幸寿" for chome in "一二三四五"]


def start_django():
    os.environ |= {"DJANGO_SETTINGS_MODULE": "odorcase.settings", "ODORCASE_SECRET_KEY": "only-for-a-benchmark"}
    django.setup()


def prepare(folder, sizes):
    start_django()
    module("django.core.management").call_command("migrate", verbosity=0)
    factories, samples = module("tests.core.factories"), module("apps.imports.samples")
    city = factories.make_organisation()
    factories.make_user(city, "officer")
    point = module("apps.areas.reader.addresses").AddressPoint
    blocks = [
        point("", city.name, town, str(block), 35 + n / 500, 139 + block / 2000)
        for n, town in enumerate(TOWNS)
        for block in range(1, 10)
    ]
    module("apps.areas.services.addresses").store_addresses(city, blocks)
    last = date(2026, 3, 31)
    for size in sizes:
        rows = samples.made_up_complaints(TOWNS, last - timedelta(3650), last, size, written=date.isoformat)
        with (folder / f"{size}.csv").open("w", encoding="cp932", newline="") as file:
            csv.writer(file).writerows([samples.COMPLAINT_HEADINGS, *rows])


def run_import(officer, content):
    services, tasks = module("apps.imports.services"), module("apps.imports.tasks")
    module("apps.core.jobs").send = lambda job: None
    batch = services.receive("complaints", content, "register.csv", by=officer)
    tasks.read_import(batch.job_id)
    tasks.store_import(services.confirm(batch, by=officer).job_id)


def run_baseline(officer, content):
    complaint, zone = module("apps.complaints.models").Complaint, module("apps.sheets.dates").JST
    complaint.objects.bulk_create(
        complaint(
            organisation_id=officer.organisation_id,
            number=str(number),
            former_number=row.pop("整理番号"),
            received_at=datetime.fromisoformat(row.pop("受付日")).replace(tzinfo=zone),
            settled_at=datetime.fromisoformat(row.pop("完結日")).replace(tzinfo=zone),
            address=row.pop("発生場所"),
            description=row.pop("苦情内容"),
            suspected_source=row.pop("発生源"),
            extras=row,
        )
        for number, row in enumerate(csv.DictReader(io.StringIO(content.decode("cp932"))))
    )


def contend(name, path):
    start_django()
    module("apps.imports.services")
    complaint, officer = module("apps.complaints.models").Complaint, module("apps.core.models").User.objects.get()
    if name == "baseline":
        module("django.db").connection.cursor().execute("DROP TRIGGER complaints_complaint_bigrams_insert")
    cpu, wall = time.process_time(), time.perf_counter()
    {"import": run_import, "baseline": run_baseline}[name](officer, path.read_bytes())
    figures = {"cpu": time.process_time() - cpu, "wall": time.perf_counter() - wall}
    figures["megabytes"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    assert complaint.objects.count() == int(path.stem)
    if name == "import":
        assert complaint.history.count() == complaint.objects.exclude(lat=None).count() == int(path.stem)
        holding = module("apps.core.search").found(complaint, officer.organisation_id, "豚舎", "private_search_text")
        assert (
            complaint.objects.filter(holding).count()
            == complaint.objects.filter(description__contains="豚舎").count()
            > 0
        )
    print(json.dumps(figures))


def child(data, *arguments):
    settings = {name: value for name, value in os.environ.items() if not name.startswith(OWN_SETTINGS)}
    settings["ODORCASE_DATA_DIR"] = str(data)
    command = [sys.executable, "-m", "benchmarks.imports", *map(str, arguments)]
    return subprocess.run(command, env=settings, check=True, stdout=subprocess.PIPE).stdout


def main(rows=100_000, rounds=3):
    runs = {("import", rows // 10): [], ("import", rows): [], ("baseline", rows): []}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "empty").mkdir()
        child(folder / "empty", "prepare", folder, rows // 10, rows)
        for _ in range(rounds):
            for (name, size), figures in runs.items():
                data = shutil.copytree(folder / "empty", folder / "data")
                figures.append(json.loads(child(data, name, folder / f"{size}.csv")))
                shutil.rmtree(data)
    small, ours, bare = medians = [sorted(each, key=lambda run: run["cpu"])[rounds // 2] for each in runs.values()]
    for (name, size), run in zip(runs, medians, strict=True):
        print(f"{name:9}{size:8,} rows {run['cpu']:6.1f} s CPU {run['wall']:6.1f} s wall {run['megabytes']:5.0f} MB")
    ratio, growth = ours["cpu"] / bare["cpu"], ours["cpu"] / small["cpu"] / 10
    print(f"The import takes {ratio:.2f} times the baseline's CPU, and {growth:.2f} times as much a row as at a tenth.")
    return ratio <= MOST_RATIO and ours["megabytes"] < MOST_MEGABYTES and growth <= MOST_GROWTH


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["prepare", folder, *sizes]:
            prepare(Path(folder), map(int, sizes))
        case ["import" | "baseline" as name, path]:
            contend(name, Path(path))
        case given:
            sys.exit(not main(*map(int, given)))
