"""HTML to PDF/A, for every app. Templates extend `letters/print/base.html`."""

import re
import threading
import unicodedata
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders
from django.http import HttpResponse
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.http import content_disposition_header
from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from apps.letters.fonts import FONTS, SUBSCRIPTS, SUPERSCRIPTS, embeddable

VARIANT = "pdf/a-2b"
SHARED_STYLESHEETS = ("css/letters-print.css", "css/letters-sheet.css")

_MARKUP_OR_SCRIPT = re.compile(
    rf"<head>.*?</head>|<svg\b.*?</svg>|<[^>]*>|(?P<sub>[{SUBSCRIPTS}]+)|(?P<sup>[{SUPERSCRIPTS}]+)", re.DOTALL
)

# Pango's font map may be used by one thread at a time.
_rendering = threading.Lock()


def render_pdf(
    template: str, context: Mapping[str, Any], *, language: str = "ja", stylesheets: tuple[str, ...] = ()
) -> bytes:
    """`stylesheets` are static files, applied after the shared ones. Images must be inline SVG or `data:` URLs."""
    return html_to_pdf(render_html(template, context, language=language), stylesheets=stylesheets)


def render_html(template: str, context: Mapping[str, Any], *, language: str = "ja") -> str:
    with translation.override(language):
        html = render_to_string(template, {**context, "language": language})
    return _MARKUP_OR_SCRIPT.sub(_as_small_characters, html)


def html_to_pdf(html: str, *, stylesheets: tuple[str, ...] = ()) -> bytes:
    document = HTML(string=html, url_fetcher=URLFetcher(allowed_protocols={"data"}))
    with _rendering:
        sheets = [stylesheet(name) for name in (*SHARED_STYLESHEETS, *stylesheets)]
        return document.write_pdf(stylesheets=sheets, font_config=font_configuration(), pdf_variant=VARIANT)


def pdf_response(pdf: bytes, filename: str) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=False, filename=filename) or "inline"
    return HttpResponse(pdf, content_type="application/pdf", headers={"Content-Disposition": disposition})


class OwnFonts(URLFetcher):
    def fetch(self, url: str, headers: object = None) -> URLFetcherResponse:
        return URLFetcherResponse(url, embeddable({path.as_uri(): path for path in FONTS.values()}[url]))


@cache
def font_configuration() -> FontConfiguration:
    configuration = FontConfiguration()
    faces = "".join(f'@font-face{{font-family:"{name}";src:url("{path.as_uri()}")}}' for name, path in FONTS.items())
    CSS(string=faces, font_config=configuration, url_fetcher=OwnFonts())
    return configuration


@cache
def stylesheet(name: str) -> CSS:
    path = finders.find(name)
    if not isinstance(path, str):
        raise FileNotFoundError(name)
    return CSS(string=Path(path).read_text(encoding="utf-8"), url_fetcher=URLFetcher(allowed_protocols={"data"}))


def _as_small_characters(match: re.Match[str]) -> str:
    tag = match.lastgroup
    return f"<{tag}>{unicodedata.normalize('NFKC', match[0])}</{tag}>" if tag else match[0]
