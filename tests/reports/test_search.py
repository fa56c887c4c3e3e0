import pytest
from django.apps import apps

from apps.cases import services as cases
from apps.core.models import Searchable, User
from apps.reports.selectors.search import KINDS
from tests.complaints.factories import RESIDENT


@pytest.fixture
def found(api):
    def kinds(user, query):
        groups = api(user).get("/api/v1/search/", {"q": query}).json()
        return {group["kind"]: len(group["hits"]) for group in groups}

    return kinds


def test_one_word_finds_records_of_every_kind(office, officer, outsider, found, pages):
    case = office.case(office.site("pig-farm", name="東ﾄﾝｼｬ"))
    note = cases.add_note(case, by=officer, about="note", body="<b>トンシャ</b>の裏")
    assert found(officer, "とんしゃ") == {"cases": 1, "complaints": 1, "facilities": 1, "notes": 1}
    assert found(outsider, "とんしゃ") == {}
    page = pages(officer).get("/search/", {"q": "とんしゃ"}).text
    assert note.get_absolute_url() in page
    assert "&lt;b&gt;トンシャ" in page


def test_a_role_cannot_test_words_that_it_cannot_read(office, officer, approver, found, pages):
    complaint = office.hear(description="隣の鶏舎です")
    assert (found(officer, "鶏舎"), found(approver, "鶏舎")) == ({"complaints": 1}, {})
    page = pages(approver).get("/search/", {"q": complaint.number}).text
    assert complaint.get_absolute_url() in page
    assert "鶏舎" not in page


def test_a_visit_is_found_by_its_words_until_they_are_corrected_or_erased(office, officer, found):
    case = office.case()
    visit = cases.record_visit(case, by=officer, findings="扉が開放", spoke_to=RESIDENT["name"])
    cases.correct_visit(visit, by=officer, findings="窓が破損")
    assert (found(officer, "開放"), found(officer, "破損 綾小路")) == ({}, {"notes": 1})
    cases.redact(case, [RESIDENT["name"]])
    assert (found(officer, "綾小路"), found(officer, "破損")) == ({}, {"notes": 1})
    cases.remove_free_text(case, by=None)
    assert found(officer, "破損") == {}


def test_a_kind_with_many_hits_opens_whole(office, officer, pages):
    for number in range(7):
        office.site("pig-farm", name=f"第{number}豚舎")
    browser = pages(officer)
    (group,) = browser.get("/search/?q=豚舎").context["groups"]
    assert (len(group.hits), group.has_more) == (5, True)
    assert len(browser.get("/search/?q=豚舎&kind=facilities").context["groups"][0]["hits"]) == 7


@pytest.mark.parametrize("query", ["", " ", "あ" * 201, '" OR *', "%", "゛゜", "あ " * 100])
def test_odd_words_get_an_answer(officer, pages, query):
    answer = pages(officer).get("/search/", {"q": query})
    assert answer.status_code == 200
    assert not answer.context.get("groups")


def test_every_searchable_record_with_a_page_is_in_the_search():
    searchable = {model for model in apps.get_models() if issubclass(model, Searchable)}
    with_a_page = {model for model in searchable if hasattr(model, "get_absolute_url")} - {User}
    assert with_a_page == {kind.rows.model for kind in KINDS.values()}
