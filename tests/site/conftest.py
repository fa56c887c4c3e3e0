from unittest.mock import patch

import pytest
from django.db import transaction
from django.test import override_settings
from weasyprint import Document

from odorcase import demo


@pytest.fixture(scope="module")
def kasumi(django_db_setup, django_db_blocker):
    """The demo, for a whole module. Each test's own changes are rolled back."""
    with django_db_blocker.unblock(), override_settings(DEMO=True), transaction.atomic():
        with patch("weasyprint.HTML.write_pdf", return_value=b"%PDF-"):
            city = demo.seed(has_worker=False)
        yield city
        transaction.set_rollback(True)


@pytest.fixture
def quick_pdfs(monkeypatch):
    """Templates are still filled in. Only the layout, which other tests read, is left out."""
    monkeypatch.setattr("weasyprint.HTML.write_pdf", lambda *args, **options: b"%PDF-")
    monkeypatch.setattr(Document, "write_pdf", lambda *args, **options: b"%PDF-")
