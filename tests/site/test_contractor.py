"""Every URL as a contractor: it reaches its own orders, and learns nothing else."""

import pytest

from apps.complaints.models import Complainant
from apps.contracts.models import WorkOrder
from apps.core.models import User
from apps.core.roles import Permission, Role
from tests.core.factories import make_organisation, make_user
from tests.site.crawling import attempt, browser, crawl
from tests.site.routes import all_routes

pytestmark = [pytest.mark.django_db, pytest.mark.slow, pytest.mark.once, pytest.mark.usefixtures("quick_pdfs")]

# The API's description holds no record, and takes seconds to make.
STAFF_ROUTES = [
    route for route in all_routes() if isinstance(route.access(), Permission) and route.name != "api:schema"
]
MAY = {
    Permission.SIGNED_IN,
    Permission.VIEW_ORDERS,
    Permission.DELIVER_RESULTS,
    Permission.VIEW_LAB_WORK,
    Permission.DO_LAB_WORK,
}


@pytest.fixture
def contractor(kasumi):
    return User.objects.get(email="contractor@mihon-lab.example")


def secrets(kasumi, own_orders):
    """Of residents, cases, other sites and other contractors."""
    sites = {order.facility.name for order in own_orders}
    people = Complainant.objects.filter(organisation=kasumi.organisation)
    words = [word for person in people for word in (person.name, person.phone, person.email) if word]
    words += [case.title for case in kasumi.cases.values()]
    words += [site.name for site in kasumi.facilities.values() if site.name not in sites]
    return [*words, "黒田臭気事務所", "架空県環境科学研究所", "青木 陽菜"]


def answers_to(client, urls):
    for route in STAFF_ROUTES:
        for method in route.methods:
            for url in {route.guessed_url(), urls.get(route.name, route.guessed_url())}:
                response = attempt(client, method, url)
                shown = "" if response.streaming else response.content.decode(errors="replace")
                yield route, method, url, response.status_code, shown


def test_a_contractor_opens_its_own_orders_and_nothing_else(kasumi, contractor):
    client, wrong = browser(contractor), []
    found, actions = crawl(client)
    assert {"contracts:contractor_order", "contracts:contractor_demand", "panels:panelist"} <= found.keys()
    assert [answer for answer in found.values() if answer[1] >= 400] == []
    hidden = secrets(kasumi, WorkOrder.objects.filter(contract__contractor__laboratory=contractor.organisation))
    urls = actions | {name: url for name, (url, _, _) in found.items()}
    for route, method, url, status, shown in answers_to(client, urls):
        leaked = [word for word in hidden if word in shown]
        if leaked or status >= 500 or (route.access(method) not in MAY and status != 403):
            wrong.append((method, url, status, leaked))
    assert wrong == []


def test_another_laboratory_finds_none_of_those_orders(kasumi, contractor):
    found, actions = crawl(browser(contractor))
    urls = actions | {name: url for name, (url, _, _) in found.items()}
    rival = make_user(make_organisation("別の測定機関", kind="laboratory"), Role.OFFICER)
    hidden, wrong = [*secrets(kasumi, []), contractor.name], []
    for route, method, url, status, shown in answers_to(browser(rival), urls):
        leaked = [word for word in hidden if word in shown]
        if leaked or status >= 500 or (route.names_a_record and status not in {403, 404, 405}):
            wrong.append((method, url, status, leaked))
    assert wrong == []
