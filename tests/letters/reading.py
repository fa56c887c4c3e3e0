from io import BytesIO

from pypdf import PdfReader


def pages_of(pdf):
    """Each page's text without white space, as a line may break anywhere in Japanese."""
    return ["".join(page.extract_text().split()) for page in PdfReader(BytesIO(pdf)).pages]


def text_of(pdf):
    return "".join(pages_of(pdf))
