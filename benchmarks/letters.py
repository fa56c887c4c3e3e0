"""How long the worker takes over a letter, against a bare warm WeasyPrint render of the same HTML.

Run: .venv/bin/python -m pytest benchmarks/letters.py -s
"""

import time
from datetime import date
from statistics import median

from django.core.files.storage import FileSystemStorage
from weasyprint import HTML

from apps.core.models import Attachment
from apps.core.roles import Role
from apps.letters import content, pdf, sheet
from apps.letters.tasks import render_letter
from odorcalc import Reading, Standards, judge
from tests.core.factories import make_organisation, make_user
from tests.letters.factories import issue, make_content, make_letter

ROUNDS = 21
MOST_RATIO = 1.5


def recommendation():
    reading = Reading.parse({"kind": "boundary", "item": "odor-index", "value": 17})
    trace = judge(reading, Standards.for_index(12), date(2026, 6, 1)).trace
    results = content.table(["採取日", "項目", "測定値", "基準値"], [["令和8年6月1日", "臭気指数", "17", "12"]] * 3)
    items = [
        content.section("測定の結果", results),
        content.section("理由", "不快なにおいにより、住民の生活環境が損なわれていると認められる。" * 8),
        content.section("勧告の内容", content.points(["脱臭装置を設置すること。"] * 3)),
    ]
    return make_content(items=items, annexes=[content.section("判定の根拠", *content.working(trace))])


def seconds(work, *arguments):
    started = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - started


def bare_render(html):
    stylesheets = [pdf.stylesheet(name) for name in pdf.SHARED_STYLESHEETS]
    HTML(string=html).write_pdf(stylesheets=stylesheets, font_config=pdf.font_configuration(), pdf_variant=pdf.VARIANT)


def test_a_letter_costs_little_more_than_its_rendering(transactional_db, tmp_path, monkeypatch):
    monkeypatch.setattr(Attachment._meta.get_field("file"), "storage", FileSystemStorage(tmp_path))
    officer = make_user(make_organisation(), Role.OFFICER)
    letters = [issue(make_letter(officer, words=recommendation())) for _ in range(ROUNDS + 1)]
    html = pdf.render_html(sheet.TEMPLATE, sheet.print_context(letters[0]))
    _warm_up, *pairs = [(seconds(render_letter, letter.job_id), seconds(bare_render, html)) for letter in letters]
    job, bare = map(median, zip(*pairs, strict=True))
    ratio = median(ours / theirs for ours, theirs in pairs)
    print(
        f"\nwhole job {job * 1000:.0f} ms, bare render {bare * 1000:.0f} ms, ratio {ratio:.2f} (at most {MOST_RATIO})"
    )
    assert Attachment.objects.count() == len(letters)
    assert ratio <= MOST_RATIO
