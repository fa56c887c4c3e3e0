import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from apps.core.models import User
from tests.reports import nation


def queries_by_page(pages, *size):
    counts = {}
    with transaction.atomic():
        nation.build(*size)
        officer = User.objects.get(email="officer1@city-0.example")
        client = pages(officer)
        # The first page loads the zones' outlines, which the process then keeps.
        client.get("/facilities/")
        for page, urls in nation.pages(officer).items():
            with CaptureQueriesContext(connection) as queries:
                nation.show(client, urls)
            counts[page] = len(queries)
        transaction.set_rollback(True)
    return counts


@pytest.mark.slow
def test_each_page_makes_as_many_queries_however_much_it_shows(db, pages):
    assert queries_by_page(pages, 1, 2, 40) == queries_by_page(pages, 2, 3, 240)
