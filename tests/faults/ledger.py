"""Runs in `manage.py shell` on the server's data: sets the office up, and afterwards holds it to its word."""

import json
import time
from collections import Counter
from io import BytesIO
from pathlib import Path

from django.test import Client
from pypdf import PdfReader

from apps.complaints.models import Complaint
from apps.core import delivery, jobs
from apps.core.models import Attachment, Job, Mail
from apps.core.tasks import deliver_mail
from apps.core.text import both
from apps.letters.models import Event, Letter
from apps.measurements.models import Measurement, Verdict
from apps.uploads.models import Upload
from tests.core.factories import make_organisation, make_user
from tests.facilities.factories import make_facility
from tests.faults.clerks import ITEMS


def set_up():
    city = make_organisation()
    staff = {"facility": make_facility(city).pk}
    for role in ("officer", "approver"):
        browser = Client()
        browser.force_login(make_user(city, role))
        staff[role] = browser.cookies["sessionid"].value
    print(json.dumps(staff))


def wait_for_jobs(seconds):
    """A job that was killed five times stops and says so. Its owner would press "Run it again"."""
    give_up_at, run_again = time.monotonic() + seconds, 0
    while True:
        for job in Job.objects.filter(state=Job.State.FAILED, attempts__gt=jobs.MOST_ATTEMPTS):
            jobs.retry(job)
            run_again += 1
        left = Job.objects.filter(state__in=jobs.UNFINISHED).count()
        if not left or time.monotonic() > give_up_at:
            print(left, run_again)
            return
        time.sleep(0.5)


def lost(acknowledged):
    for pk, (number, description) in acknowledged["complaints"].items():
        if not Complaint.objects.filter(pk=pk, number=number, description=description).exists():
            yield f"complaint {number} is lost"
    for pk, sha256 in acknowledged["uploads"].items():
        if not Upload.objects.filter(pk=pk, file__sha256=sha256, state=Upload.State.STORED).exists():
            yield f"upload {pk} is not stored"
    for pk, number in acknowledged["letters"].items():
        letter = Letter.objects.filter(pk=pk, number=number).exclude(pdf=None).first()
        if not letter or not is_well_printed(letter):
            yield f"letter {number} or its PDF is lost"
    for job in Job.objects.exclude(state=Job.State.DONE).exclude(pk__in=mail_jobs_in_doubt()):
        yield f"job {job} is {job.state}: {job.error}"


def mail_jobs_in_doubt():
    return Job.objects.filter(task=deliver_mail.name, state=Job.State.FAILED, error=both(delivery.IN_DOUBT))


def is_well_printed(letter):
    """A font that was copied to a full disk must not be silently replaced."""
    page = PdfReader(BytesIO(letter.pdf.read())).pages[0]
    fonts = [font.get_object()["/BaseFont"] for font in page["/Resources"]["/Font"].values()]
    return letter.number in "".join(page.extract_text().split()) and not any("DejaVu" in font for font in fonts)


def miscounted(acknowledged, held):
    complaints, uploads, letters = (len(acknowledged[kind]) for kind in ("complaints", "uploads", "letters"))
    mails = acknowledged["mails"]
    numbers = sorted(Letter.objects.exclude(serial=None).values_list("fiscal_year", "serial"))
    years = Counter(year for year, _ in numbers)
    found_and_due = {
        "complaints": (Complaint.objects.count(), complaints),
        "uploads": (Upload.objects.count(), uploads),
        "measurements": (Measurement.objects.count(), uploads * len(ITEMS)),
        "verdicts": (Verdict.objects.count(), uploads * len(ITEMS)),
        "issues": (Event.objects.filter(action=Event.Action.ISSUED).count(), letters),
        "files": (Attachment.objects.count(), uploads + letters),
        "mails that arrived": (len(mails), len(set(mails))),
        "mails that arrived or are held": (len({*mails, *held}), Job.objects.filter(task=deliver_mail.name).count()),
        "letter numbers": (numbers, [(year, serial + 1) for year, last in years.items() for serial in range(last)]),
    }
    return [f"{name}: {found}, not {due}" for name, (found, due) in found_and_due.items() if found != due]


def audit(path):
    acknowledged = json.loads(Path(path).read_text())
    held = set(map(delivery.message_id, Mail.objects.filter(pk__in=mail_jobs_in_doubt().values("subject_id"))))
    figures = {
        "jobs": Job.objects.count(),
        "jobs that were interrupted": Job.objects.filter(attempts__gt=1).count(),
        "mails that arrived": len(acknowledged["mails"]),
        "mails held in doubt": len(held),
        "of those, not arrived": len(held - set(acknowledged["mails"])),
    }
    print(json.dumps({"faults": [*lost(acknowledged), *miscounted(acknowledged, held)], "figures": figures}))
