"""What a letter says, as plain JSON in both languages. It is text throughout: nothing in it is run or parsed as markup.

Wherever `Words` are asked for, a plain string (what a person typed, a name, a number) stands in both languages.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal

from typing_extensions import TypedDict

from odorcalc.text import Text, text
from odorcalc.trace import MARK_NAMES, Trace

Words = Text | str


class Block(TypedDict, total=False):
    type: Literal["paragraph", "line", "points", "facts", "table", "box"]
    text: Text
    entries: list[Text]
    head: list[Text]
    rows: list[list[Text]]
    is_working: bool


class Section(TypedDict):
    heading: Text
    blocks: list[Block]


class Content(TypedDict):
    title: Text
    addressee: list[Text]
    honorific: str
    signed_by: list[Text]
    body: list[Block]
    items: list[Section]
    closing: list[Block]
    annexes: list[Section]


def both(words: Words) -> Text:
    return text(words, words) if isinstance(words, str) else words


def compose(
    title: Words,
    *,
    addressee: Iterable[Words] = (),
    honorific: str = "様",
    signed_by: Iterable[Words] = (),
    body: Iterable[Block | Words] = (),
    items: Iterable[Section] = (),
    closing: Iterable[Block | Words] = (),
    annexes: Iterable[Section] = (),
) -> Content:
    """`items` are numbered under 記, `closing` follows 以上, and each annex (別紙) starts a page.

    The honorific follows the addressee's last line; empty lines are dropped. `signed_by` is for a paper that
    someone other than the mayor signs, such as an inspector's record; it then carries no seal.
    """
    return Content(
        title=both(title),
        addressee=[line for line in map(both, addressee) if line["ja"].strip()],
        honorific=honorific,
        signed_by=[both(line) for line in signed_by],
        body=_blocks(body),
        items=list(items),
        closing=_blocks(closing),
        annexes=list(annexes),
    )


def section(heading: Words, *blocks: Block | Words) -> Section:
    """One item under 記, or one annex. Bare words become paragraphs."""
    return Section(heading=both(heading), blocks=_blocks(blocks))


def paragraph(words: Words) -> Block:
    """Prose. Each of its lines is set as a paragraph, with the first character indented."""
    return Block(type="paragraph", text=both(words))


def line(words: Words) -> Block:
    """A date, a name or an address: not indented."""
    return Block(type="line", text=both(words))


def points(entries: Iterable[Words]) -> Block:
    """Numbered (1), (2), …"""
    return Block(type="points", entries=[both(entry) for entry in entries])


def facts(pairs: Iterable[tuple[Words, Words]]) -> Block:
    """Labels and their values, side by side."""
    return Block(type="facts", rows=[[both(label), both(value)] for label, value in pairs])


def table(head: Sequence[Words], rows: Iterable[Sequence[Words]], *, caption: Words = "") -> Block:
    cells = [[both(cell) for cell in row] for row in rows]
    return Block(type="table", text=both(caption), head=[both(cell) for cell in head], rows=cells)


def box(heading: Words, paragraphs: Iterable[Words]) -> Block:
    """A framed notice, such as how to appeal (教示). Two or more paragraphs are numbered."""
    return Block(type="box", text=both(heading), entries=[both(each) for each in paragraphs])


def working(trace: Trace, *, caption: Words | None = None) -> list[Block]:
    """A calculation's steps as a table, followed by its warnings: `section(heading, *working(trace))`."""
    title, mark = both(caption or text("計算過程", "Working")), MARK_NAMES[trace["mark"]]
    head = [text("項目", "Step"), text("計算", "Calculation"), text("結果", "Result"), text("根拠", "Basis")]
    rows: list[list[Words]] = [
        [step["label"], "\n".join(filter(None, [step["formula"], step["numbers"]])), step["result"], step["article"]]
        for step in trace["steps"]
    ]
    steps = table(head, rows, caption=text(f"{title['ja']}（{mark['ja']}）", f"{title['en']} ({mark['en']})"))
    steps["is_working"] = True
    return [steps, *(line(text(f"注　{note['ja']}", f"Note: {note['en']}")) for note in trace["warnings"])]


def in_language(part: Any, language: str) -> Any:
    """The same structure, with each bilingual text replaced by its words in one language."""
    if isinstance(part, list):
        return [in_language(each, language) for each in part]
    if not isinstance(part, dict):
        return part
    if part.keys() == {"ja", "en"}:
        return part[language]
    return {key: in_language(value, language) for key, value in part.items()}


def japanese_words(part: Any) -> Iterator[str]:
    if isinstance(part, dict) and "ja" in part:
        yield part["ja"]
    elif isinstance(part, dict | list):
        for each in part.values() if isinstance(part, dict) else part:
            yield from japanese_words(each)


def _blocks(parts: Iterable[Any]) -> list[Block]:
    return [paragraph(part) if isinstance(part, str) or "type" not in part else part for part in parts]
