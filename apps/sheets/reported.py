"""What a file keeps when its rows are many and small: its progress, each row's fate, and its other headings."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from django.db import models
from django.http import HttpResponse

from apps.core import exports
from apps.core.text import local
from apps.sheets import fates
from apps.sheets.fates import Fate, Line
from apps.sheets.preview import report_download
from odorcalc.text import text

KEPT_AS_IT_IS = text("そのまま保存", "Kept as it is")


class ReportedFile(models.Model):
    rows_done = models.PositiveIntegerField(default=0, editable=False)
    rows_in_all = models.PositiveIntegerField(default=0, editable=False)
    # Rows by `Fate`.
    row_counts = models.JSONField(default=dict, blank=True, editable=False)
    # Its `Line`s, packed. A list of files should defer it.
    report = models.BinaryField(default=b"")
    # Of the columns that no field took. They stand here once, and each record has only its cells.
    extra_headings = models.JSONField(default=list, blank=True, editable=False)

    # Each subclass has its own.
    preview: Any
    is_stored: Any

    class Meta:
        abstract = True

    def note_progress(self, done: int, in_all: int) -> None:
        self.rows_done, self.rows_in_all = done, in_all
        type(self)._base_manager.filter(pk=self.pk).update(rows_done=done, rows_in_all=in_all)

    @property
    def progress_in_words(self) -> str:
        done, in_all = f"{self.rows_done:,}", f"{self.rows_in_all:,}"
        if self.rows_done < self.rows_in_all:
            return local(text(f"{in_all} 行中 {done} 行", f"{done} of {in_all} rows"))
        return local(
            text(
                f"{in_all} 行を読み取りました。登録済みの内容と照合しています。",
                f"All {in_all} rows are read, and are being set against what is on record.",
            )
        )

    @property
    def statuses(self) -> list[tuple[str, str, int]]:
        """A label, a tone and a count for each fate that some row of data has."""
        counted = (fate for fate in Fate if self.row_counts.get(fate) and fate != Fate.SKIPPED)
        looks = {fate: fates.shown(fate, is_stored=self.is_stored) for fate in counted}
        return [(local(label), tone, self.row_counts[fate]) for fate, (label, tone) in looks.items()]

    @property
    def shown_preview(self) -> dict[str, Any]:
        """For `sheets/_preview.html`."""
        others = [{"name": name, "read_as": KEPT_AS_IT_IS} for name in self.preview.get("unread", [])]
        return self.preview | {"columns": self.preview.get("columns", []) + others}

    def lines(self) -> Iterator[Line]:
        return (Line(*each) for each in (fates.unpack(self.report) if self.report else ()))

    def download_report(self, problem_count: int, extension: str) -> HttpResponse:
        """A file with no stored report is told by its problems and notes alone."""
        if not self.report:
            return report_download(self, problem_count, extension)
        name = f"{local(text('行ごとの結果', 'Report by row'))} {self}"
        return exports.table_download(fates.report_rows(self.lines(), is_stored=self.is_stored), name, extension)


def reported(lines: Sequence[Line]) -> dict[str, Any]:
    """A `ReportedFile`'s fields, for lines from `in_order`."""
    counts = Counter(str(line.fate) for line in lines if line.row)
    return {"row_counts": dict(counts), "report": fates.pack(lines) if lines else b""}


def headings_of(extras: Iterable[Mapping[str, str]]) -> list[str]:
    return sorted({heading for each in extras for heading in each})


def cells_under(headings: Sequence[str], extras: Mapping[str, str]) -> list[str]:
    return [extras.get(heading, "") for heading in headings] if extras else []


def by_heading(headings: Sequence[str], cells: Sequence[str]) -> dict[str, str]:
    return {heading: words for heading, words in zip(headings, cells, strict=False) if words}
