"""Text that looks like markup, a formula or a header is found as text wherever it comes out."""

import csv
import html
from email import message_from_bytes, policy
from io import BytesIO, StringIO
from urllib.parse import urlsplit
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core import mail
from django.db import models, transaction
from django.db.models.functions import Concat, Left
from django.utils import timezone
from docx import Document
from icalendar import Calendar
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from apps.cases.models import Case
from apps.cases.services.duties import set_deadline
from apps.complaints.models import Complaint
from apps.complaints.services import desk
from apps.core import mail as outgoing
from apps.core.models import User
from apps.core.roles import Role
from apps.enforcement import reminders
from apps.letters import pdf
from odorcalc.text import text
from tests.core.factories import run_jobs
from tests.letters.factories import make_content, make_letter
from tests.site.crawling import attempt, browser, crawl

TYPED = """=1+1,"<b id='x'>太字</b>&amp;{{ 7 }}%s;]]>"""
TWO_LINES = f"{TYPED}\r\nBcc: other@example.org\r\nEND:VEVENT"


def pdf_words(content):
    return "".join("".join(page.extract_text().split()) for page in PdfReader(BytesIO(content)).pages)


@pytest.fixture
def clerk(officer, pages):
    client = pages(officer)
    client.post("/cases/new/", {"source_kind": "unknown", "title": TYPED})
    return client


def test_in_pages(clerk):
    for url in ("/cases/", Case.objects.get().get_absolute_url()):
        shown = clerk.get(url, {"q": TYPED}).text
        assert html.escape(TYPED) in shown
        assert "<b id" not in shown


def test_in_spreadsheets(clerk):
    book = clerk.get("/cases/?export=xlsx").content
    assert TYPED in CalamineWorkbook.from_filelike(BytesIO(book)).get_sheet_by_index(0).to_python()[1]
    assert b"<f" not in ZipFile(BytesIO(book)).read("xl/worksheets/sheet1.xml")
    assert f"'{TYPED}" in list(csv.reader(StringIO(clerk.get("/cases/?export=csv").text)))[1]


def test_in_a_calendar(clerk, officer):
    case = Case.objects.get()
    case.deadlines.all().delete()
    set_deadline(case, "typed", text(TWO_LINES, TWO_LINES), timezone.localdate())
    [event] = Calendar.from_ical(clerk.get(urlsplit(reminders.make_feed(by=officer)).path).content).walk("VEVENT")
    assert event["summary"].splitlines() == f"{case.number} {TWO_LINES}".splitlines()


def test_in_a_letter_as_pdf_and_in_word(officer, pages):
    url = make_letter(officer, words=make_content(TYPED)).get_absolute_url()
    assert "".join(TYPED.split()) in pdf_words(pages(officer).get(f"{url}pdf/").content)
    assert TYPED in "".join(Document(BytesIO(pages(officer).get(f"{url}word/").content)).element.itertext())


def test_in_xml_and_mail_headers(administrator, pages, client):
    details = {"name": TYPED, "code": "typed", "document_number_pattern": "{number}", "first_response_days": 3}
    pages(administrator).post("/settings/organisation/", details)
    desk.change_desk(by=administrator, serves_open311=True)
    key = {"api_key": desk.create_key("app", by=administrator)}
    sent = {"service_code": "odor", "address_string": "本町1", "description": TYPED, "email": "resident@example.org"}
    client.post("/open311/v2/requests.xml", key | sent)
    answer = ElementTree.fromstring(client.get("/open311/v2/requests.xml", key).content)
    assert answer.findtext("request/description") == Complaint.objects.get().description == TYPED

    outgoing.send(administrator.organisation, "resident@example.org", TWO_LINES, "")
    run_jobs()
    assert len(mail.outbox) == 2
    for each in mail.outbox:
        received = message_from_bytes(each.message().as_bytes(), policy=policy.default)
        assert TYPED in received["Subject"]
        assert (received["Bcc"], each.recipients()) == (None, ["resident@example.org"])


def test_a_pdf_takes_in_no_file_or_address_even_if_markup_reached_it(tmp_path):
    (tmp_path / "own.txt").write_text("private")
    (tmp_path / "own.css").write_text("p::after { content: 'private' }")
    folder = tmp_path.as_uri()
    links = f'<link rel=attachment href="{folder}/own.txt"><link rel=stylesheet href="{folder}/own.css">'
    made = pdf.html_to_pdf(f"<head>{links}</head><p>open</p>")
    assert "open" in pdf_words(made)
    assert "private" not in pdf_words(made)
    assert not PdfReader(BytesIO(made)).attachments


MARK = "=\"'><x-typed>"


def mark_every_text():
    """As if each labelled free text of the demo had been typed with the mark in front."""
    for model in apps.get_models():
        for field in model._meta.concrete_fields:
            is_free = type(field) in {models.CharField, models.TextField} and field.editable and not field.choices
            if is_free and not isinstance(field.verbose_name, str) and (field.max_length or 100) >= 60:
                marked = Left(Concat(models.Value(MARK), field.name), field.max_length or 10_000)
                with transaction.atomic():
                    model._base_manager.exclude(**{field.name: ""}).update(**{field.name: marked})


@pytest.mark.slow
@pytest.mark.once
@pytest.mark.django_db
def test_on_every_page_paper_and_list_of_the_demo(kasumi, monkeypatch):
    pages, papers = {}, []
    monkeypatch.setattr(pdf, "html_to_pdf", lambda html, **options: papers.append(html) or b"%PDF-")
    mark_every_text()
    people = {user.organisation.kind: user for user in User.objects.filter(roles__icontains="officer").order_by("-pk")}
    User.objects.filter(pk__in=[user.pk for user in people.values()]).update(roles=list(Role))
    cells = []
    for client in map(browser, people.values()):
        seen = {}
        crawl(client, read=seen.__setitem__)
        lists = [urlsplit(url).path for url, page in seen.items() if "export=csv" in page]
        tables = [attempt(client, "get", f"{path}?export=csv").getvalue().decode("utf-8-sig") for path in lists]
        cells += [cell for table in tables for row in csv.reader(StringIO(table)) for cell in row]
        pages |= seen
    assert sum("&lt;x-typed&gt;" in page for page in pages.values()) > 100
    assert [url for url, page in pages.items() if "<x-typed" in page] == []
    assert sum("&lt;x-typed&gt;" in paper for paper in papers) > 5
    assert not any("<x-typed" in paper for paper in papers)
    assert f"'{MARK}" in "".join(cells)
    assert [cell for cell in cells if cell.startswith(MARK)] == []
