"""A form that gathers one calculation's input, runs it, and puts a refusal beside the box that caused it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core.forms import Form, NumberField
from apps.core.text import local
from odorcalc import Refusal, calculate
from odorcalc.substances import ITEM_NAMES
from odorcalc.trace import show

Fact = tuple[StrOrPromise, object]
KELVIN_AT_ZERO_C = 273


@dataclass(frozen=True)
class Grid:
    """Boxes in a table. The rows after the first `shown` are spare, and appear on request."""

    corner: StrOrPromise
    columns: Sequence[StrOrPromise]
    rows: Sequence[Sequence[str]]
    shown: int


@dataclass(frozen=True)
class Part:
    """A part of the form. A folded one opens by itself when something in it is filled in or wrong."""

    title: StrOrPromise = ""
    before: Sequence[str] = ()
    grid: Grid | None = None
    after: Sequence[str] = ()
    help: StrOrPromise = ""
    folded: bool = False


@dataclass
class ShownPart:
    part: Part
    before: list[forms.BoundField]
    after: list[forms.BoundField]
    rows: list[tuple[bool, list[forms.BoundField]]] = field(default_factory=list)
    is_open: bool = True


def number(label: StrOrPromise, help_text: StrOrPromise = "", *, required: bool = False, **limits: Any) -> NumberField:
    return NumberField(label=label, help_text=help_text, required=required, max_digits=30, **limits)


def celsius(label: StrOrPromise, highest: int, *, required: bool = False) -> NumberField:
    made = number(label, required=required, min_value=-50, max_value=highest)
    made.widget.attrs["inputmode"] = "text"  # a phone's decimal keypad has no minus sign
    return made


def kelvin(degrees_c: Decimal | None) -> Decimal | None:
    return None if degrees_c is None else degrees_c + KELVIN_AT_ZERO_C


def item_field(label: StrOrPromise, keys: Iterable[str], help_text: StrOrPromise = "") -> forms.ChoiceField:
    listed = list(keys)

    def choices() -> list[tuple[str, StrOrPromise]]:
        return [("", _("Choose")), *((key, local(ITEM_NAMES[key])) for key in listed)]

    return forms.ChoiceField(label=label, choices=choices, help_text=help_text)


def quantity(value: float, unit: str = "", figures: int = 4) -> str:
    shown = show(value, figures)
    return f"{Decimal(shown):,f} {unit}".strip()


def plain(value: Any) -> Any:
    """As JSON holds it, without what was left empty."""
    if isinstance(value, dict):
        return {name: plain(each) for name, each in value.items() if each is not None and each != ""}
    if isinstance(value, list):
        return [plain(each) for each in value]
    if isinstance(value, Decimal):
        exact = f"{value:f}"
        return float(exact) if Decimal(str(float(exact))) == value else exact
    return value.isoformat() if hasattr(value, "isoformat") else value


class CalculationForm(Form):
    """Once it is valid, `given` is the calculation's input and `result` its result."""

    template_name = "calculators/_form.html"
    calculation: ClassVar[str]
    about: ClassVar[StrOrPromise]
    example: ClassVar[Mapping[str, Any]]
    parts: Sequence[Part] = ()
    is_wide = False
    # Where a field of the calculation has another name here.
    renamed: ClassVar[Mapping[str, str]] = {}

    class Media:
        css = {"all": ["css/calculators.css"]}
        js = [forms.Script("js/calculators.js", defer="")]

    given: dict[str, Any]
    result: dict[str, Any]

    def gather(self, values: dict[str, Any]) -> dict[str, Any]:
        return values

    def facts(self) -> list[Fact]:
        """The result in words. The first is the answer."""
        raise NotImplementedError

    def box_for(self, path: str) -> str:
        return self.renamed.get(path, path)

    def clean(self) -> None:
        super().clean()
        if self.errors:
            return
        try:
            self.given = plain(self.gather(dict(self.cleaned_data)))
            if not self.errors:
                self.result = calculate(self.calculation, self.given)
        except Refusal as refusal:
            self.refuse(self.box_for(refusal.field), [local(refusal.message)])

    def add_grid(self, grid: Grid, make: Callable[[int], forms.Field], context: StrOrPromise = "") -> None:
        """`make` is given the column's place."""
        for row, names in enumerate(grid.rows, 1):
            for column, name in enumerate(names):
                box = self.fields[name] = make(column)
                box.label = f"{context} {grid.corner} {row}, {grid.columns[column]}".strip()
                box.widget.attrs["aria-label"] = box.label

    def filled_rows(self, grid: Grid) -> list[list[Any]]:
        """Up to the last row that has anything. An empty row before it stays, so that it can be refused."""
        rows = [[self.cleaned_data[name] for name in names] for names in grid.rows]
        while rows and all(value in (None, "") for value in rows[-1]):
            rows.pop()
        return rows

    def shown_parts(self) -> list[ShownPart]:
        placed = {name for part in self.parts for name in (*part.before, *part.after)}
        placed |= {name for part in self.parts if part.grid for names in part.grid.rows for name in names}
        loose = Part(before=[box.name for box in self.visible_fields() if box.name not in placed])
        return [self._shown(part) for part in (loose, *self.parts)]

    def _shown(self, part: Part) -> ShownPart:
        shown = ShownPart(part, self._boxes(part.before), self._boxes(part.after))
        rows = [self._boxes(names) for names in part.grid.rows] if part.grid else []
        used = max((place for place, row in enumerate(rows, 1) if _in_use(row)), default=0)
        least = part.grid.shown if part.grid else 0
        shown.rows = [(place >= max(used, least), row) for place, row in enumerate(rows)]
        shown.is_open = bool(used) or _in_use([*shown.before, *shown.after])
        return shown

    def _boxes(self, names: Sequence[str]) -> list[forms.BoundField]:
        return [self[name] for name in names if name in self.fields and not self[name].is_hidden]


def _in_use(boxes: Iterable[forms.BoundField]) -> bool:
    return any(box.errors or box.value() not in (None, "", False) for box in boxes)
