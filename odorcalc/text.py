from typing_extensions import TypedDict


class Text(TypedDict):
    """A sentence in both languages. It is plain JSON, so it can be stored and shown later in either."""

    ja: str
    en: str


def text(ja: str, en: str) -> Text:
    return {"ja": ja, "en": en}


def say(sentence: Text, language: str) -> str:
    return sentence["ja"] if language.startswith("ja") else sentence["en"]
