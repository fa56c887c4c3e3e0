import re

import pytest
from django.conf import settings

from apps.guides.library import READERS
from scripts.extract_messages import app_names, translations_of

LANGUAGES = ["en", "ja"]


def source(name, language):
    return (settings.GUIDES_DIR / language / f"{name}.md").read_text()


def test_a_person_finds_the_guides_of_their_own_roles_first(intake, pages):
    own, others = pages(intake).get("/guides/").text.split("For other roles")
    assert re.findall(r'href="/guides/(\w+)/"', own) == ["intake", "glossary"]
    assert "/guides/officer/" in others


def test_a_guide_is_shown_in_the_language_of_the_page(officer, pages):
    assert "An officer&#x27;s first steps" in pages(officer).get("/guides/officer/").text
    japanese = pages(officer, "ja").get("/guides/officer/").text
    assert "担当者の手引き" in japanese
    assert 'href="/guides/glossary/"' in japanese
    assert pages(officer).get("/guides/mayor/").status_code == 404


@pytest.mark.parametrize("name", READERS)
def test_both_languages_have_the_same_sections_and_steps(name):
    english, japanese = (re.findall(r"^(#+|\d+\.|-|\|) ", source(name, each), re.MULTILINE) for each in LANGUAGES)
    assert english == japanese


def test_every_button_and_page_that_a_guide_names_exists():
    """English guides put a label in bold, and Japanese ones in 「」."""
    catalog = [pair for app in app_names() for pair in translations_of(app).items()]
    labels = {"en": {english for (_, english, _), _ in catalog}, "ja": {japanese for _, japanese in catalog}}
    named = {"en": r"\*\*(.+?)\*\*", "ja": r"「(.+?)」"}
    unknown = [
        (name, label)
        for language in LANGUAGES
        for name in READERS
        for label in re.findall(named[language], source(name, language), re.DOTALL)
        if " ".join(label.split()) not in labels[language]
    ]
    assert unknown == []
