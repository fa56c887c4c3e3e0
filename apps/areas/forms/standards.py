"""Every value that a notice or an ordinance can state. A field is named after its place in `Standards`."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.areas.models import LocalRule, Zone
from apps.areas.wording import in_full
from apps.core.forms import Form, NumberField, WatchesVersion, WholeNumberField
from apps.core.text import local
from odorcalc import ODOR_INDEX, SUBSTANCES, Standards
from odorcalc.limits.effluent import FLOW_BANDS
from odorcalc.refusal import Refusal
from odorcalc.substances import ITEM_NAMES
from odorcalc.trace import show

SPARE_OUTLET_ROWS = 6
OUTLET_BOUNDS = {
    "height_from_m": _("Height from (m)"),
    "height_below_m": _("Height under (m)"),
    "diameter_from_m": _("Diameter from (m)"),
    "diameter_below_m": _("Diameter under (m)"),
}
BUILDINGS = [("any", _("Any height")), ("under-2.5", _("Under 2.5 times")), ("from-2.5", _("2.5 times or more"))]
OUTLET_KINDS = [
    ("index", _("Odor index")),
    ("rate", _("Emission rate (m³N/min)")),
    ("rate-per-height-squared", _("Emission rate: value × Ho²")),
    ("rate-over-f-max", _("Emission rate: value / Fmax")),
    ("ppm", _("Concentration (ppm)")),
    ("flow", _("Flow (m³N/h)")),
]
OUTLET_COLUMNS = [*OUTLET_BOUNDS, "building", "item", "kind", "value"]


def field_name(*path: object) -> str:
    return "__".join(map(str, path))


class StandardsFields(WatchesVersion, Form):
    """A subclass passes the `record` that holds the standards, and reads `cleaned_standards` once it is valid."""

    is_local = False

    regime = forms.ChoiceField(
        label=_("Regime"),
        choices=[("index", _("Odor index (Act 4(2))")), ("substances", _("Specified substances (Act 4(1))"))],
        widget=forms.RadioSelect,
        initial="index",
    )
    boundary_index = WholeNumberField(label=_("Odor index at the site boundary"), required=False)
    effluent_index = WholeNumberField(
        label=_("Odor index of effluent"),
        required=False,
        help_text=_("Leave it empty for the national rule: the boundary value plus 16."),
    )

    def __init__(self, *args: Any, record: Zone | LocalRule, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.watch(record)
        standards = record.standards if record.pk else None
        self.outlet_row_count = len(standards.outlet_rules if standards else ()) + SPARE_OUTLET_ROWS
        self.has_effluent_values = bool(standards and standards.effluent_mg_l)
        self.has_outlet_rules = bool(standards and standards.outlet_rules)
        if not self.is_local:
            self.fields["boundary_index"].help_text = _("The national range is 10 to 21.")
        self._add_substance_fields()
        self._add_outlet_fields()
        if standards:
            self.initial = {**self._flattened(standards), **self.initial}

    def tell_of_other_version(self, stored: Any) -> None:
        super().tell_of_other_version(stored)
        self.add_error("regime", gettext("Now saved: %(value)s") % {"value": local(in_full(stored.standards))})

    def _add_substance_fields(self) -> None:
        for key, substance in SUBSTANCES.items():
            name, (lowest, highest) = local(substance.name), substance.range_ppm
            field = NumberField(
                label=name, required=False, help_text="" if self.is_local else f"{show(lowest)} – {show(highest)} ppm"
            )
            field.widget.attrs["data-presets"] = " ".join(map(show, substance.presets_ppm))
            self.fields[field_name("boundary_ppm", key)] = field
            for band, flows in enumerate(FLOW_BANDS if substance.has_effluent_standard else ()):
                self._add_cell(field_name("effluent_mg_l", key, band), NumberField(required=False), f"{name}, {flows}")

    def _add_outlet_fields(self) -> None:
        limited = [ODOR_INDEX, *(key for key, each in SUBSTANCES.items() if each.has_outlet_standard or self.is_local)]
        for row in range(self.outlet_row_count):
            cells: dict[str, forms.Field] = {
                **{name: NumberField(label=label, required=False) for name, label in OUTLET_BOUNDS.items()},
                "building": forms.ChoiceField(
                    label=_("Height beside the largest building"), choices=BUILDINGS, required=False
                ),
                "item": forms.ChoiceField(
                    label=_("What is limited"),
                    choices=[(key, local(ITEM_NAMES[key])) for key in limited],
                    required=False,
                ),
                "kind": forms.ChoiceField(label=_("Kind of limit"), choices=OUTLET_KINDS, required=False),
                "value": NumberField(label=_("Limit"), required=False),
            }
            for name, field in cells.items():
                label = gettext("Outlet table, row %(row)s: %(column)s") % {"row": row + 1, "column": field.label}
                self._add_cell(field_name("outlet_rules", row, name), field, label)

    def _add_cell(self, name: str, field: forms.Field, label: str) -> None:
        field.label = field.widget.attrs["aria-label"] = label
        self.fields[name] = field

    @staticmethod
    def _flattened(standards: Standards) -> dict[str, Any]:
        stored = standards.to_json()
        flat = {name: stored[name] for name in ("regime", "boundary_index", "effluent_index")}
        flat |= {field_name("boundary_ppm", key): ppm for key, ppm in stored["boundary_ppm"].items()}
        for key, bands in stored["effluent_mg_l"].items():
            flat |= {field_name("effluent_mg_l", key, band): value for band, value in enumerate(bands)}
        for row, rule in enumerate(stored["outlet_rules"]):
            bounds = {name: show(rule[name]) if rule[name] else None for name in OUTLET_BOUNDS}
            flat |= {field_name("outlet_rules", row, name): value for name, value in (rule | bounds).items()}
        return flat

    def boundary_fields(self) -> list[forms.BoundField]:
        return [self[field_name("boundary_ppm", key)] for key in SUBSTANCES]

    def effluent_rows(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [
            (local(substance.name), [self[field_name("effluent_mg_l", key, band)] for band in range(len(FLOW_BANDS))])
            for key, substance in SUBSTANCES.items()
            if substance.has_effluent_standard
        ]

    def outlet_rows(self) -> list[list[forms.BoundField]]:
        rows = range(self.outlet_row_count)
        return [[self[field_name("outlet_rules", row, name)] for name in OUTLET_COLUMNS] for row in rows]

    def clean(self) -> None:
        if self.errors:
            return
        rules = self._outlet_rules()
        stated = self._boundary_and_effluent() | {"outlet_rules": list(rules.values())}
        try:
            self.cleaned_standards = Standards.parse(stated | {"local_ordinance": "local" if self.is_local else ""})
        except Refusal as refusal:
            self.refuse(self._field_at(refusal.field.split("."), list(rules)), [local(refusal.message)])

    def _boundary_and_effluent(self) -> dict[str, Any]:
        """Only the chosen regime's values, as the other's are hidden."""
        typed = self.cleaned_data
        if typed["regime"] == "index":
            return {name: typed[name] for name in ("regime", "boundary_index", "effluent_index")}
        ppm = {key: typed[field_name("boundary_ppm", key)] for key in SUBSTANCES}
        bands = {key: [typed.get(field_name("effluent_mg_l", key, band)) for band in range(3)] for key in SUBSTANCES}
        return {
            "regime": "substances",
            "boundary_ppm": {key: value for key, value in ppm.items() if value is not None},
            "effluent_mg_l": {key: values for key, values in bands.items() if values != [None] * 3},
        }

    def _outlet_rules(self) -> dict[int, dict[str, Any]]:
        """By their row on the page. A row counts once it has a number in it."""
        rules = {}
        for row in range(self.outlet_row_count):
            cells = {name: self.cleaned_data[field_name("outlet_rules", row, name)] for name in OUTLET_COLUMNS}
            filled = {name: value for name, value in cells.items() if value not in (None, "")}
            if filled.keys() & {*OUTLET_BOUNDS, "value"}:
                rules[row] = filled
        return rules

    def _field_at(self, path: list[str], rows: list[int]) -> str:
        if path[0] == "outlet_rules" and len(path) > 1:
            return field_name(path[0], rows[int(path[1])], path[2] if len(path) > 2 else "value")
        name = field_name(*path)
        return next((each for each in self.fields if each.startswith(name)), name)
