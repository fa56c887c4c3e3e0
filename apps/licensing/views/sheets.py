from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from apps.core import exports
from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.text import local
from apps.licensing.filters import SheetFilters
from apps.licensing.forms.common import asking
from apps.licensing.marking import SUBJECTS
from apps.licensing.models import Sheet, Sitting
from apps.licensing.reader.judges import STATUS
from apps.licensing.selectors.fees import sure_match
from apps.licensing.services import sheets
from apps.licensing.services.importing.sifting import Sifted
from apps.licensing.views.common import RUN, link, press, step_page
from apps.sheets.answers import Answers
from apps.sheets.asking import said_of, words_page
from apps.sheets.fates import Fate
from apps.sheets.mapping import columns_page
from apps.sheets.problems import Problem

MOST_SHOWN = 100
MOST_ROWS_SHOWN = 20
INTROS = {
    Sheet.Kind.JUDGES: _(
        "One row for each licence, with its number, the name, the date of birth, the day of issue and the day of "
        "expiry. Kana, address, email and a status (valid, expired, revoked, died, returned) are read too."
    ),
    Sheet.Kind.MARKS: _(
        "One row for each candidate, with the seat number and the five subjects. The export of the list of candidates "
        "is such a sheet. Write “absent” in place of marks."
    ),
    Sheet.Kind.PAYMENTS: _(
        "The statement as your bank exports it, with the date, the amount received and the payer's name. "
        "A Zengin file is read too. A line is matched by its payment reference, or by name and amount."
    ),
}
UNDOING = {
    Sheet.Kind.JUDGES: _("Its licences and their holders are removed from the register."),
    Sheet.Kind.MARKS: _("Its marks go back to what they were. Those typed over since are kept."),
    Sheet.Kind.PAYMENTS: _("Its payments are reversed, and its lines are set aside."),
}
COLUMNS = [
    Column(_("File"), "file.name", link=True),
    Column(_("Uploaded table"), "kind", sort="kind"),
    Column(_("Date"), "created_at", sort="created_at"),
    Column(_("Rows stored"), "stored_rows", sort="stored_rows"),
    Column(_("Undone on"), "undone_on", sort="undone_on"),
]


def _origin(kind: str, sitting: Sitting | None) -> Link:
    if sitting:
        return back_to(sitting)
    return link(_("Licences"), "licences") if kind == Sheet.Kind.JUDGES else link(_("Bank lines"), "bank_lines")


@allow(RUN)
def upload(request: Request, kind: Sheet.Kind, sitting_id: int | None = None) -> HttpResponse:
    sitting = get_visible(request, Sitting, sitting_id) if sitting_id is not None else None
    form = asking(request, file=forms.FileField(label=_("Excel or CSV file")))
    return form_page(
        request,
        form,
        lambda: sheets.upload(kind, by=request.user, sitting=sitting, **form.changes),
        title=kind.label,
        intro=INTROS[kind],
        action=_("Read the file"),
        back=_origin(kind, sitting),
    )


def _preview(sheet: Sheet, rows: list[Any]) -> tuple[list[object], list[list[object]]]:
    if sheet.kind == Sheet.Kind.MARKS:
        head: list[object] = [_("Seat number"), *map(local, SUBJECTS.values())]
        return head, [[row.seat, *(row.marks or [_("Absent")] * len(SUBJECTS))] for row in rows]
    if sheet.kind == Sheet.Kind.JUDGES:
        head = [_("Licence number"), _("Full name"), _("Date of birth"), _("First issued on"), _("Valid until")]
        states = [STATUS.choices.get(row.status, "") for row in rows]
        return [*head, _("State"), _("Ceased to hold on")], [
            [row.number, row.name, row.born_on, row.issued_on, row.expires_on, state, row.ended_on]
            for row, state in zip(rows, states, strict=True)
        ]
    bills = (sure_match(sheet.organisation, row.payer, row.memo, row.yen) for row in rows)
    return [_("Date"), _("Payer"), _("Amount (yen)"), _("Bill for a fee")], [
        [row.paid_on, row.payer, f"{row.yen:,}", f"{bill} {bill.application.person}" if bill else _("Not matched")]
        for row, bill in zip(rows, bills, strict=True)
    ]


def _reading(sheet: Sheet) -> Sifted[Any]:
    if sheet.stored_rows is not None:
        return Sifted(problems=[Problem(**problem) for problem in sheet.problems])
    return sheets.examine(sheet) if sheet.is_in_preview else Sifted()


@allow(RUN)
def detail(request: Request, sheet_id: int) -> HttpResponse:
    sheet = get_visible(request, Sheet, sheet_id)
    if asked := request.GET.get("export"):
        table, name = sheets.report_of(sheet), f"{_('Report by row')} {sheet}"
        return exports.table_download(table, name, "csv" if asked == "csv" else "xlsx")
    reading, (_read, fields) = _reading(sheet), sheets.READERS[sheet.kind]
    head, rows = _preview(sheet, reading.rows[:MOST_ROWS_SHOWN])
    context = {
        "title": sheet.get_kind_display(),
        "back": _origin(sheet.kind, sheet.sitting),
        "sheet": sheet,
        "reading": reading,
        "problems": reading.problems[:MOST_SHOWN],
        "notes": reading.notes[:MOST_SHOWN],
        "known": len(reading.known) or sum(line.fate == Fate.KNOWN for line in sheet.lines),
        "said": said_of(reading.words, reading.chosen, fields),
        "kept": list(dict.fromkeys(heading for row in reading.rows for heading in row.extras))[:MOST_SHOWN],
        "head": head,
        "rows": rows,
        "again": link("", f"upload_{sheet.kind}", *([sheet.sitting_id] if sheet.sitting_id else [])).url,
    }
    return render(request, "licensing/sheet.html", context)


@allow(RUN)
def columns(request: Request, sheet_id: int) -> HttpResponse:
    sheet = get_visible(request, Sheet, sheet_id)
    _read, fields = sheets.READERS[sheet.kind]
    return columns_page(
        request,
        sheet.kind,
        sheet.file.read(),
        fields,
        Answers(sheet.columns),
        lambda answers: sheets.answer(sheet, by=request.user, columns=answers.columns),
        back=back_to(sheet),
    )


@allow(RUN)
def words(request: Request, sheet_id: int) -> HttpResponse:
    sheet = get_visible(request, Sheet, sheet_id)
    return words_page(
        request,
        _reading(sheet).words,
        lambda meanings: sheets.answer(sheet, by=request.user, values=meanings),
        back=back_to(sheet),
    )


@allow(RUN)
@require_POST
def confirm(request: Request, sheet_id: int) -> HttpResponse:
    sheet = get_visible(request, Sheet, sheet_id)
    return press(request, lambda: sheets.confirm(sheet, by=request.user, takes_good_rows="good" in request.POST), sheet)


@allow(RUN)
def undo(request: Request, sheet_id: int) -> HttpResponse:
    sheet = get_visible(request, Sheet, sheet_id)
    return step_page(
        request,
        asking(request),
        sheets.ask_to_undo,
        sheet,
        _("Undo the import"),
        warning=UNDOING[Sheet.Kind(sheet.kind)],
        conditions=sheets.undo_conditions(sheet),
        danger=True,
    )


@allow(RUN)
def listing(request: Request) -> HttpResponse:
    rows = Sheet.objects.visible_to(request.user).select_related("file").defer("made", "problems", "report")
    title, empty = _("Uploaded tables"), _("No register, marks or bank statement has been uploaded yet.")
    return list_page(
        request, rows, SheetFilters, COLUMNS, title=title, empty=empty, template="licensing/applications.html"
    )
