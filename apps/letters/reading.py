"""Giving a letter's text or files to a user, for the pages and the API alike."""

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse, HttpResponseBase
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _

from apps.core import attachments, audit
from apps.core.models import User
from apps.core.text import both
from apps.letters import word
from apps.letters.models import Letter
from apps.letters.pdf import pdf_response
from apps.letters.sheet import file_name, pdf_of


def open_letter(letter: Letter, *, by: User) -> Letter:
    """Refuses a user who may not read it, and logs each reading of a letter that names a complainant."""
    if letter.erased_at:
        raise Http404
    if not letter.may_be_read_by(by):
        raise PermissionDenied
    if letter.is_confidential:
        audit.record(audit.Action.VIEWED, letter, both(_("A letter that names a complainant")), by=by)
    return letter


def japanese_pdf(letter: Letter, *, by: User) -> HttpResponseBase:
    """Once issued, only ever the file that the worker made."""
    if not open_letter(letter, by=by).is_issued:
        return pdf_response(pdf_of(letter), file_name(letter, ".pdf"))
    if letter.pdf is None:
        raise Http404
    return attachments.serve(letter.pdf, is_ours=True)


def english_pdf(letter: Letter, *, by: User) -> HttpResponseBase:
    return pdf_response(pdf_of(open_letter(letter, by=by), "en"), file_name(letter, "_English.pdf"))


def word_file(letter: Letter, *, by: User) -> HttpResponseBase:
    if open_letter(letter, by=by).is_issued:
        raise Http404
    disposition = content_disposition_header(as_attachment=True, filename=file_name(letter, ".docx"))
    headers = {"Content-Disposition": disposition}
    return HttpResponse(word.word_copy(letter), content_type=word.CONTENT_TYPE, headers=headers)
