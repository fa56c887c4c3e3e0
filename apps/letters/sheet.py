"""A letter as it is laid out in one language. The PDF, the preview and the Word copy are all made from this."""

from base64 import b64encode
from datetime import date
from typing import Any

from django.utils import dateformat, timezone, translation
from typing_extensions import TypedDict

from apps.core.dates import era_date, era_of, fiscal_year
from apps.core.models import Mayor, Organisation
from apps.core.selectors import signer_on
from apps.letters.content import compose, in_language
from apps.letters.models import Letter
from apps.letters.pdf import render_pdf
from apps.letters.selectors import stationery_of
from odorcalc.text import Text, text

TEMPLATE = "letters/print/letter.html"
WORDS = {
    "items": text("記", "Particulars"),
    "end": text("以上", ""),
    "annex": text("別紙", "Annex "),
    "draft": text("案", "DRAFT"),
    "reference": text("", "Reference translation. Only the Japanese letter has legal effect."),
}
FULL_WIDTH = str.maketrans("0123456789", "０１２３４５６７８９")
BLANK = "　　"

Sheet = dict[str, Any]


class Frame(TypedDict):
    """What the office adds around a letter's text."""

    letterhead: str
    signer: list[Text]
    contact: str


def frame_on(letter: Letter, day: date) -> Frame:
    organisation = letter.organisation
    stationery = stationery_of(organisation)
    return Frame(
        letterhead=stationery.letterhead,
        signer=letter.content["signed_by"] or _signer_lines(organisation, signer_on(organisation, day)),
        contact=stationery.contact or _contact(organisation),
    )


def specimen(organisation: Organisation) -> Letter:
    """An unsaved letter, to show an administrator the letterhead and the seal in their places."""
    words = compose("見本", addressee=["○○株式会社", "代表取締役　○○ ○○"], body=["ここに本文が入ります。"])
    return Letter(organisation=organisation, content=words, seal=stationery_of(organisation).seal)


def sheet_of(letter: Letter, language: str = "ja") -> Sheet:
    frame = letter.frame or frame_on(letter, timezone.localdate())
    sheet = in_language({**letter.content, **frame, "words": WORDS}, language)
    sheet |= {"language": language, "number": _number(letter, language), "date": _date(letter, language)}
    if language == "ja" and sheet["addressee"] and sheet["honorific"]:
        sheet["addressee"][-1] += f"　{sheet['honorific']}"
    if language == "ja" and letter.seal:
        sheet["seal"] = f"data:{letter.seal.content_type};base64,{b64encode(letter.seal.read()).decode()}"
    for number, item in enumerate(sheet["items"], start=1):
        item["number"] = _numeral(number, language)
    for number, annex in enumerate(sheet["annexes"], start=1):
        annex["number"] = sheet["words"]["annex"] + (_numeral(number, language) if len(sheet["annexes"]) > 1 else "")
    return sheet


def print_context(letter: Letter, language: str = "ja") -> dict[str, Any]:
    sheet = sheet_of(letter, language)
    return {"sheet": sheet, "watermark": "" if letter.is_issued else sheet["words"]["draft"]}


def pdf_of(letter: Letter, language: str = "ja") -> bytes:
    """Made afresh. The PDF that was issued is `letter.pdf`."""
    return render_pdf(TEMPLATE, print_context(letter, language), language=language)


def file_name(letter: Letter, suffix: str) -> str:
    words = f"{letter.number or WORDS['draft']['ja']}_{letter.content['title']['ja'][:60]}"
    return "".join(each if each.isprintable() and each not in '\\/:*?"<>|' else "_" for each in words) + suffix


def _signer_lines(organisation: Organisation, mayor: Mayor | None) -> list[Text]:
    head = f"{'Governor' if organisation.is_prefecture else 'Mayor'} of {organisation.name}"
    if mayor is None:
        return [text(organisation.head_title, head)]
    if mayor.acting_title:
        acting_for, post = mayor.title_lines
        return [text(acting_for, f"Acting for the {head}"), text(f"{post}　{mayor.name}", f"{mayor.name}, {post}")]
    return [text(f"{organisation.head_title}　{mayor.name}", f"{mayor.name}, {head}")]


def _contact(organisation: Organisation) -> str:
    office = f"担当　{organisation.name} {organisation.office}" if organisation.office else ""
    phone = f"電話　{organisation.phone}" if organisation.phone else ""
    return "\n".join(filter(None, [office, organisation.address, phone, organisation.email]))


def _number(letter: Letter, language: str) -> str:
    if letter.number:
        return letter.number
    if language != "ja":
        return "Not yet numbered"
    unused_serial = 987654321
    sample = letter.organisation.document_number(unused_serial, fiscal_year(timezone.localdate()))
    return sample.replace(str(unused_serial), BLANK)


def _date(letter: Letter, language: str) -> str:
    if language == "ja":
        era = era_of(timezone.localdate())
        return era_date(letter.issued_on) if letter.issued_on else f"{era[0] if era else ''}{BLANK}年{BLANK}月{BLANK}日"
    with translation.override(language):
        return dateformat.format(letter.issued_on, "j F Y") if letter.issued_on else "Not yet dated"


def _numeral(number: int, language: str) -> str:
    """Official style: one digit is full width, and two share that width."""
    return str(number).translate(FULL_WIDTH) if language == "ja" and number < 10 else str(number)
