"""No English on the Japanese pages, and none of our Japanese on the English ones."""

import re
from html.parser import HTMLParser
from pathlib import Path

import pytest

from apps.core.models import User
from apps.imports import samples
from odorcase import demo
from scripts.extract_messages import app_names, translations_of
from tests.site.crawling import browser, crawl

pytestmark = [pytest.mark.slow, pytest.mark.once, pytest.mark.django_db, pytest.mark.usefixtures("quick_pdfs")]

ENGLISH_WORD = re.compile(r"(?<![\w./@#={「-])(?:[A-Z][a-z]{2,}|[a-z]{4,})(?![\w./@=-]*[\d/@=_]|\.\w|\w|://)")
SAME_IN_JAPANESE = {
    *("odorcase", "Excel", "Word", "Shapefile", "Connect", "Briggs"),
    *("English",),  # among the choices of a language
    *("Enter", "Ctrl", "Delete", "Tab"),  # keys
    *("Fmax", "erfc"),  # symbols
    *("kasumi", "judges", "mihon", "kaku", "asagiri"),  # the demo's web addresses
}
JAPANESE_SENTENCE = re.compile(r"[ぁ-龥]{3}(?:ください|です|ます|ません)。")
UNSPOKEN = {"script", "style", "code", "pre", "kbd", "textarea"}
EMPTY_TAGS = {"input", "br", "img", "meta", "link", "hr", "col"}


class Words(HTMLParser):
    """What a page says, apart from code, what people typed, and what is marked as another language."""

    def __init__(self, html):
        super().__init__()
        self.said, self.is_foreign = [], [False]
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        is_typed = "typed" in (found.get("class") or "").split()
        is_foreign = self.is_foreign[-1] or is_typed or tag in UNSPOKEN or (tag != "html" and "lang" in found)
        if not is_foreign:
            self.said += [found[name] for name in ("alt", "title", "aria-label", "placeholder") if found.get(name)]
        if tag not in EMPTY_TAGS:
            self.is_foreign.append(is_foreign)

    def handle_endtag(self, tag):
        if tag not in EMPTY_TAGS and len(self.is_foreign) > 1:
            self.is_foreign.pop()

    def handle_data(self, data):
        if data.strip() and not self.is_foreign[-1]:
            self.said.append(" ".join(data.split()))


def found_on_pages(language, is_stray):
    """A line for each stray text on any page of any role."""
    said, seen = {}, set()

    def read(url, html):
        said.update(dict.fromkeys(Words(html).said, url))

    # A town's staff would otherwise stand in for the city's, who have most of the records.
    one_for_each_role = {
        (user.organisation.kind, user.organisation.prefecture_id, *user.roles): user
        for user in User.objects.order_by("pk")
    }
    for user in [None, *sorted(one_for_each_role.values(), key=lambda user: "officer" not in user.roles)]:
        answers, _ = crawl(browser(user, language), read=read, skip=seen)
        seen |= answers.keys()
    assert len(said) > 2000
    return "\n".join(f"{url}: {text}" for text, url in said.items() if is_stray(text) and not url.startswith("/api/"))


def test_the_japanese_pages_have_no_english(kasumi):
    stray = found_on_pages("ja", lambda text: set(ENGLISH_WORD.findall(text)) - SAME_IN_JAPANESE)
    assert not stray, stray


def test_the_english_pages_have_japanese_only_in_the_records(kasumi):
    catalog = [pair for app in app_names() for pair in translations_of(app).items()]
    ours = {japanese for (_, english, _), japanese in catalog if japanese != english}
    typed = "".join(path.read_text() for path in [Path(samples.__file__), *Path(demo.__file__).parent.rglob("*.py")])

    def is_ours(text):
        return any(words not in typed for words in ([text] if text in ours else JAPANESE_SENTENCE.findall(text)))

    stray = found_on_pages("en", is_ours)
    assert not stray, stray
