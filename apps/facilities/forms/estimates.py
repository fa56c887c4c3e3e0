"""The estimator's form. It asks only what the chosen row needs, under the names that odorcalc's refusals use."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core.forms import Form, NumberField, WholeNumberField
from apps.core.text import local
from apps.facilities.forms.parts import PartChoice
from apps.facilities.models import Facility, Outlet
from apps.facilities.selectors import parts_of
from odorcalc import SUBSTANCES
from odorcalc.emissions.activity import MOST_DEVICES
from odorcalc.emissions.manual.devices import GAS_DEVICES, GAS_FORMS, WATER_DEVICES, WATER_FORMS
from odorcalc.emissions.manual.general import FUEL_CONTENTS, GAS_STATIONS
from odorcalc.emissions.manual.table import DESTINATIONS, Column, Gap, Row, Span
from odorcalc.emissions.processes.base import Process, span_text
from odorcalc.emissions.quantities import QUANTITIES
from odorcalc.emissions.trains import OTHER_DEVICE
from odorcalc.text import Text
from odorcalc.trace import show

NOTHING = ("", "—")
MEDIA = {
    "gas": (GAS_DEVICES, GAS_FORMS, ("water", _("Discharged with the wastewater"))),
    "water": (WATER_DEVICES, WATER_FORMS, ("air", _("Stripped into the air"))),
}
DEVICE_FIELDS = ("device", "residue_to", "removal_pct", "decomposition_pct")
PLAIN = ("substance", "variant", "amount", "unit", "density_kg_l", "content_pct", "rest_to", "gas_form", "water_form")
RECORD = ("name", "fiscal_year", "outlet", "operating_hours", "basis")


def flattened(activity: Mapping[str, Any] | list[Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in enumerate(activity) if isinstance(activity, list) else activity.items():
        if isinstance(value, dict | list):
            yield from flattened(value, f"{prefix}{key}-")
        else:
            yield f"{prefix}{key}", show(value, 12) if isinstance(value, float) else value


def with_unit(label: Text, unit: str) -> str:
    return f"{local(label)} ({unit})" if unit else local(label)


def choices(names: Mapping[Any, Text]) -> list[tuple[str, str]]:
    return [(key, local(name)) for key, name in names.items()]


class ActivityForm(Form):
    substance = forms.ChoiceField(label=_("Specified substance"), required=False)
    variant = forms.ChoiceField(required=False)
    amount = NumberField(
        label=_("Material handled in the year"),
        help_text=_("The paint, fuel, resin or other material as bought, from purchase records."),
    )
    unit = forms.ChoiceField(label=_("Unit"), choices=[(unit, unit) for unit in ("kg", "t", "L", "kL")])
    density_kg_l = NumberField(
        label=_("Density (kg/L)"), help_text=_("Needed for a volume. See the safety data sheet."), required=False
    )
    content_pct = NumberField(
        label=_("The substance's share of the material (% by mass)"),
        help_text=_("See the safety data sheet. Enter 100 for the pure substance."),
    )
    rest_to = forms.ChoiceField(label=_("Where the rest goes"), help_text=_("The part that no factor accounts for."))

    def __init__(self, *args: Any, process: Process, row: Row, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.process, self.row = process, row
        self._fit_to_row()
        for key in process.asks(row):
            asked = QUANTITIES[key]
            self.fields[f"quantities-{key}"] = NumberField(
                label=with_unit(asked.label, asked.unit),
                help_text=local(asked.help) if asked.help else "",
                required=key not in process.optional,
            )
        for column in process.factors(row):
            self.fields[f"own_factors-{column.key}"] = NumberField(
                label=with_unit(column.label, column.unit), help_text=self._printed(column), required=False
            )
        for medium in MEDIA:
            self._add_devices(medium)

    def _set_choices(self, name: str, options: list[Any]) -> None:
        self.fields[name].choices = options  # type: ignore[attr-defined]

    def _fit_to_row(self) -> None:
        process, row, fields = self.process, self.row, self.fields
        odorants = choices({key: SUBSTANCES[key].name for key in row.odorants})
        self._set_choices("substance", [*odorants, ("", _("None of these"))])
        fields["substance"].initial = row.odorants[0] if 0 < len(odorants) < len(SUBSTANCES) else ""
        self._set_choices("variant", choices(process.variants))
        self._set_choices("rest_to", choices(DESTINATIONS))
        fields["rest_to"].initial = row.rest or process.table.rest
        if process.variant_label:
            fields["variant"].label = local(process.variant_label)
        if any({"volume_kl", "density_kg_l"} & set(column.per) for column in process.factors(row)):
            fields["density_kg_l"].required, fields["density_kg_l"].help_text = True, _("See the safety data sheet.")
        if any("volume_kl" in column.per for column in process.factors(row)):
            fields["unit"].initial = "kL"
        if process.table is GAS_STATIONS:
            fuel, substance = row.key.split("-")
            fields["content_pct"].initial = FUEL_CONTENTS.number(substance, fuel)
            fields["content_pct"].help_text = _("The industry's average is filled in.")
        if not process.asks_content:
            fields["amount"].help_text, fields["unit"].initial = _("The pulp that was bleached."), "t"
        for name, is_asked in (
            ("substance", odorants),
            ("variant", process.variants),
            ("content_pct", process.asks_content),
        ):
            if not is_asked:
                del fields[name]

    def _printed(self, column: Column) -> StrOrPromise:
        table = self.process.table
        cell = table.cell(self.row.key, column.key) if column in table.columns else None
        if isinstance(cell, Gap):
            return _("The manual's figure cannot be read, so this is needed.")
        if cell is None:
            return ""
        return _("In the manual: %(figure)s") % {
            "figure": span_text(cell.low, cell.high) if isinstance(cell, Span) else show(cell)
        }

    def _add_devices(self, medium: str) -> None:
        table, forms_of_matter, elsewhere = MEDIA[medium]
        devices = choices({row.key: row.label for row in table.rows} | {"other": OTHER_DEVICE})
        self.fields[f"{medium}_form"] = forms.ChoiceField(
            label=_("The substance's form"), choices=[NOTHING, *choices(forms_of_matter)], required=False
        )
        for slot in range(MOST_DEVICES):
            made = (
                forms.ChoiceField(label=_("Device %(number)s") % {"number": slot + 1}, choices=[NOTHING, *devices]),
                forms.ChoiceField(
                    label=_("What it removes is"), choices=[("waste", _("Taken away as waste")), elsewhere]
                ),
                NumberField(label=_("Its own removal (%)")),
                NumberField(label=_("Its own decomposition (%)")),
            )
            for name, field in zip(DEVICE_FIELDS, made, strict=True):
                field.required = False
                self.fields[f"{medium}_devices-{slot}-{name}"] = field

    def clean(self) -> dict[str, Any] | None:
        for medium in MEDIA:
            has_gap = False
            for slot in range(MOST_DEVICES):
                device, name = self._under(f"{medium}_devices-{slot}-"), f"{medium}_devices-{slot}-device"
                if "device" not in device and device.keys() - {"residue_to"}:
                    self.add_error(name, _("Choose the device that these rates belong to."))
                elif "device" in device and has_gap:
                    self.add_error(name, _("Fill the devices in order, from the first."))
                has_gap |= "device" not in device
        return super().clean()

    def _under(self, prefix: str) -> dict[str, Decimal | str]:
        given = self.cleaned_data.items()
        return {
            name.removeprefix(prefix): value
            for name, value in given
            if name.startswith(prefix) and value not in (None, "")
        }

    @property
    def activity(self) -> dict[str, Any]:
        activity: dict[str, Any] = {name: value for name, value in self._under("").items() if name in PLAIN}
        for medium in MEDIA:
            slots = (self._under(f"{medium}_devices-{slot}-") for slot in range(MOST_DEVICES))
            activity[f"{medium}_devices"] = [device for device in slots if "device" in device]
        nested = {name: self._under(f"{name}-") for name in ("quantities", "own_factors")}
        return activity | nested | {"process": self.process.key, "row": self.row.key}

    def refuse(self, name: str, messages: list[str]) -> None:
        super().refuse(name.replace(".", "-"), messages)

    def _bound(self, *names: str, prefix: str | None = None) -> list[forms.BoundField]:
        starting = [name for name in self.fields if prefix and name.startswith(prefix)]
        return [self[name] for name in [*starting, *names] if name in self.fields]

    def layout(self) -> dict[str, Any]:
        """The parts of the page. A folded one is open when it holds anything."""

        def in_use(fields: list[forms.BoundField]) -> bool:
            return any(field.errors or field.value() not in (None, "", "waste") for field in fields)

        own = self._bound(prefix="own_factors-")
        needs_own = self.process.key == "own" or any(isinstance(cell, Gap) for cell in self.row.cells)
        return {
            "record": self._bound("name", "fiscal_year"),
            "material": self._bound("substance", "variant"),
            "amount": self._bound("amount", "unit"),
            "composition": self._bound("density_kg_l", "content_pct"),
            "quantities": self._bound(prefix="quantities-"),
            "own": own,
            "own_is_open": needs_own or in_use(own),
            "media": [
                {
                    "title": title,
                    "form": self[f"{medium}_form"],
                    "devices": [self._bound(prefix=f"{medium}_devices-{slot}-") for slot in range(MOST_DEVICES)],
                    "is_open": in_use(self._bound(prefix=f"{medium}_")),
                }
                for medium, title in (
                    ("gas", _("Treatment of the exhaust gas")),
                    ("water", _("Treatment of the wastewater")),
                )
            ],
            "screening": self._bound("outlet", "operating_hours"),
        }


class EstimateForm(ActivityForm):
    name = forms.CharField(label=_("Name of the process or material"), max_length=200)
    fiscal_year = WholeNumberField(label=_("Fiscal year"), help_text=_("The year in which it starts, such as 2025."))
    operating_hours = NumberField(
        label=_("Operating hours in the year"), help_text=_("8 hours on 250 days is 2000."), required=False
    )
    basis = forms.CharField(
        label=_("Where the figures came from"),
        help_text=_("Needed when the facility's own factors or rates are used."),
        widget=forms.Textarea,
        max_length=2000,
        required=False,
    )

    def __init__(self, *args: Any, facility: Facility, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["outlet"] = PartChoice(
            parts_of(facility, Outlet), label=_("Outlet by which it leaves"), required=False
        )
        if not self.row.odorants:
            del self.fields["outlet"], self.fields["operating_hours"]

    @property
    def changes(self) -> dict[str, Any]:
        return {name: self.cleaned_data.get(name) for name in RECORD} | {"activity": self.activity}


class SuspectedSubstancesForm(Form):
    substances = forms.MultipleChoiceField(
        label=_("Other substances thought to be in the odor"),
        choices=lambda: choices({key: substance.name for key, substance in SUBSTANCES.items()}),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
