"""A draft as a Word file, for offices that circulate those. Nothing changed in it comes back."""

import re
from io import BytesIO
from typing import Any

import docx
from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml.ns import qn
from docx.shared import Mm, Pt
from docx.text.paragraph import Paragraph

from apps.letters.models import Letter
from apps.letters.sheet import Sheet, sheet_of

CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
FONT = "游明朝"
CHARACTER_PT = 10.5
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def word_copy(letter: Letter) -> bytes:
    sheet = sheet_of(letter)
    document = _blank_document(sheet)
    _add_opening(document, sheet)
    _add_blocks(document, sheet["body"])
    if sheet["items"]:
        _add(
            document, sheet["words"]["items"], align=WD_ALIGN_PARAGRAPH.CENTER, before=1
        ).paragraph_format.keep_with_next = True
        for item in sheet["items"]:
            heading = _add(document, f"{item['number']}\t{item['heading']}", left=2, first=-2, before=0.6)
            heading.paragraph_format.keep_with_next = True
            _add_blocks(document, item["blocks"], left=2)
        _add(document, sheet["words"]["end"], align=WD_ALIGN_PARAGRAPH.RIGHT)
    _add_blocks(document, sheet["closing"])
    _add(document, sheet["contact"], left=22, before=1).paragraph_format.keep_together = True
    for annex in sheet["annexes"]:
        _add(document, annex["number"]).paragraph_format.page_break_before = True
        _add(document, annex["heading"], align=WD_ALIGN_PARAGRAPH.CENTER)
        _add_blocks(document, annex["blocks"])
    file = BytesIO()
    document.save(file)
    return file.getvalue()


def _blank_document(sheet: Sheet) -> Document:
    document = docx.Document()
    document.core_properties.author = document.core_properties.comments = ""
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin, page.right_margin, page.top_margin, page.bottom_margin = Mm(25), Mm(22), Mm(25), Mm(24)
    page.header.paragraphs[0].text = f"（{sheet['words']['draft']}）"
    page.header.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.CENTER
    normal: Any = document.styles["Normal"]
    normal.font.name, normal.font.size = FONT, Pt(CHARACTER_PT)
    normal.element.rPr.rFonts.set(qn("w:eastAsia"), FONT)
    normal.paragraph_format.space_after, normal.paragraph_format.line_spacing = Pt(0), Pt(18)
    return document


def _add_opening(document: Document, sheet: Sheet) -> None:
    if sheet["letterhead"]:
        _add(document, sheet["letterhead"], align=WD_ALIGN_PARAGRAPH.CENTER)
    _add(document, f"{sheet['number']}\n{sheet['date']}", align=WD_ALIGN_PARAGRAPH.RIGHT)
    _add(document, "\n".join(sheet["addressee"]), left=1, before=1)
    signer = _add(document, "\n".join(sheet["signer"]), align=WD_ALIGN_PARAGRAPH.RIGHT, before=1)
    signer.paragraph_format.right_indent = Pt(6 * CHARACTER_PT)
    title = _add(document, sheet["title"], align=WD_ALIGN_PARAGRAPH.CENTER, before=2)
    title.paragraph_format.space_after = Pt(1.5 * CHARACTER_PT)
    for run in title.runs:
        run.font.size = Pt(15)


def _add_blocks(document: Document, blocks: list[dict[str, Any]], left: int = 0) -> None:
    for block in blocks:
        match block["type"]:
            case "paragraph":
                for words in filter(None, map(str.strip, block["text"].splitlines())):
                    _add(document, words, left=left, first=1)
            case "line":
                _add(document, block["text"], left=left)
            case "points":
                for number, words in enumerate(block["entries"], start=1):
                    _add(document, f"({number})\t{words}", left=left + 2, first=-2)
            case "facts":
                for label, value in block["rows"]:
                    _add(document, f"{label}　{value}", left=left)
            case "table":
                if block["text"]:
                    _add(document, block["text"], left=left).paragraph_format.keep_with_next = True
                _add_table(document, [block["head"], *block["rows"]])
            case "box":
                entries = block["entries"]
                numbered = [f"{number}　{words}" for number, words in enumerate(entries, start=1)]
                _add_table(document, [["\n".join([block["text"], *(numbered if len(entries) > 1 else entries)])]])


def _add(
    document: Document,
    words: str,
    *,
    align: WD_ALIGN_PARAGRAPH = WD_ALIGN_PARAGRAPH.LEFT,
    left: int = 0,
    first: int = 0,
    before: float = 0,
) -> Paragraph:
    """Indents and spaces are in characters."""
    paragraph = document.add_paragraph(NOT_IN_XML.sub("", words))
    layout = paragraph.paragraph_format
    layout.alignment, layout.space_before = align, Pt(before * CHARACTER_PT)
    layout.left_indent, layout.first_line_indent = Pt(left * CHARACTER_PT), Pt(first * CHARACTER_PT)
    return paragraph


def _add_table(document: Document, rows: list[list[str]]) -> None:
    table = document.add_table(rows=0, cols=max(map(len, rows)), style="Table Grid")
    for row in rows:
        for cell, words in zip(table.add_row().cells, row, strict=False):
            cell.text = NOT_IN_XML.sub("", words)
    document.add_paragraph()
