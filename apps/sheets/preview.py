"""What a worker keeps of a file that it has read, for a person to check before its rows are stored."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _

from apps.core import exports
from apps.core.text import local
from apps.sheets.answers import Answers
from apps.sheets.files import open_sheets
from apps.sheets.headers import Field
from apps.sheets.problems import Problem
from apps.sheets.survey import survey

MOST_KEPT_PROBLEMS = 5000
ROWS_SHOWN = 10


def kept(problems: Iterable[Problem]) -> list[dict[str, object]]:
    return [{"place": each.place, "message": each.message} for each in islice(problems, MOST_KEPT_PROBLEMS)]


def preview_of(
    data: bytes, wanted: Sequence[Field], answers: Answers, table: Iterable[Sequence[object]]
) -> dict[str, Any]:
    """For `sheets/_preview.html`. The first row of `table` is its heading, and each cell must be fit for JSON."""
    labels = {each.key: each.label for each in wanted}
    columns = survey(open_sheets(data), wanted, answers)
    head, *rows = islice(table, ROWS_SHOWN + 1)
    return {
        "columns": [{"name": each.name, "read_as": labels[each.field]} for each in columns if each.field in labels],
        "unread": [each.name for each in columns if each.field not in labels],
        "head": head,
        "rows": rows,
    }


def report_download(file: Any, problem_count: int, extension: str) -> HttpResponse:
    """The file's `problems` and `notes` are as `kept` gives them."""
    rows = [[_("Row or cell"), _("Problem"), _("Notes")]]
    rows += [[each["place"], local(each["message"]), ""] for each in file.problems]
    if problem_count > len(file.problems):
        rows.append(["", "", _("These are the first %(count)s.") % {"count": len(file.problems)}])
    rows += [[each["place"], "", local(each["message"])] for each in file.notes]
    return exports.table_download(rows, f"{_('Report by row')} {file}", extension)
