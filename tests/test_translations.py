import re
from collections import defaultdict

import pytest

from scripts.extract_messages import app_names, messages_of, translations_of

PLACEHOLDER = re.compile(r"%\(\w+\)")


@pytest.mark.parametrize("app", app_names())
def test_every_message_has_its_japanese(app):
    translated = {message for message, japanese in translations_of(app).items() if japanese}
    assert messages_of(app) == translated, "Run scripts/extract_messages.py, and translate what it lists."


def test_translations_keep_their_placeholders():
    for app in app_names():
        for (_, singular, plural), japanese in translations_of(app).items():
            assert set(PLACEHOLDER.findall(japanese)) == set(PLACEHOLDER.findall(plural or singular)), singular


def test_apps_agree_on_a_message_because_django_merges_their_catalogs():
    wordings = defaultdict(set)
    for app in app_names():
        for message, japanese in translations_of(app).items():
            wordings[message].add(japanese)
    assert {message: found for message, found in wordings.items() if len(found) > 1} == {}
