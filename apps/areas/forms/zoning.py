"""The page on which districts are grouped into zones, and each zone is given a standard."""

import json
from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.areas.grouping import BY_FILE, Group, attributes_of, groups_of
from apps.areas.models import Designation, Zone
from apps.areas.models.zone import COLOURS, digest
from apps.areas.services.zones import ZonePlan
from apps.areas.wording import summary_of
from apps.core.forms import Form
from apps.core.text import local
from odorcalc import Standards
from odorcalc.standards import INDEX_RANGE
from odorcalc.substances import INTENSITIES

SPARE_ZONES = 6
ZONES_SHOWN_AT_FIRST = 3
KEEP = "keep"  # a zone's own values, or a group whose shapes are in several zones


def presets() -> dict[str, Standards]:
    by_index = {f"index-{index}": Standards.for_index(index) for index in range(INDEX_RANGE[0], INDEX_RANGE[1] + 1)}
    return by_index | {f"intensity-{intensity}": Standards.for_intensity(intensity) for intensity in INTENSITIES}


@dataclass(frozen=True)
class Slot:
    """A row for a zone: a stored one, or a spare row that becomes one when it is given a standard."""

    key: str
    zone: Zone | None
    name: str
    colour: int


class ZoningForm(Form):
    seen = forms.CharField(widget=forms.HiddenInput, required=False)
    # Shapes that were put into a zone one by one on the map, as JSON: {district's id: slot's key}.
    singles = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, designation: Designation, attribute: str = "", **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.presets = presets()
        self.districts = list(designation.districts.defer("geometry"))
        self.attributes = attributes_of(self.districts)
        self.attribute = attribute if attribute in self.attributes else next(iter(self.attributes), BY_FILE)
        self.groups = {f"group-{each.districts[0].pk}": each for each in groups_of(self.districts, self.attribute)}
        zones = list(designation.zones.defer("geometry"))
        self.slots = self._slots(zones)
        self.stamp = digest([[(z.pk, z.updated_at) for z in zones], [(d.pk, d.zone_id) for d in self.districts]])
        self.fields["seen"].initial = self.stamp
        for number, slot in enumerate(self.slots, start=1):
            self._add_slot_fields(number, slot)
        for name, group in self.groups.items():
            self._add_group_field(name, group)
        if self.is_bound:
            # A row that the sender never saw stays as it is.
            self.data = self.data.copy()  # type: ignore[attr-defined]
            for slot in self.slots:
                if f"{slot.key}-standard" not in self.data and slot.zone and slot.zone.covers_rest:
                    self.data[f"{slot.key}-rest"] = "on"
            for name, field in self.fields.items():
                if name not in self.data and not isinstance(field, forms.BooleanField):
                    self.data[name] = field.initial or ""

    @staticmethod
    def _slots(zones: list[Zone]) -> list[Slot]:
        first_free = max((zone.position + 1 for zone in zones), default=0)
        stored = [Slot(f"zone{zone.pk}", zone, zone.name, zone.colour) for zone in zones]
        return stored + [
            Slot(f"new{number}", None, f"第{len(zones) + number}種区域", (first_free + number - 1) % COLOURS)
            for number in range(1, SPARE_ZONES + 1)
        ]

    def _add_slot_fields(self, number: int, slot: Slot) -> None:
        choices = [("", _("None: remove this zone") if slot.zone else _("Choose…"))]
        choices += [(key, local(summary_of(standards))) for key, standards in self.presets.items()]
        chosen = ""
        if slot.zone:
            chosen = next((key for key, standards in self.presets.items() if standards == slot.zone.standards), KEEP)
            if chosen == KEEP:
                choices.insert(1, (KEEP, _("As entered: %(standards)s") % {"standards": local(slot.zone.summary)}))
        fields = {
            "name": forms.CharField(label=_("Name of the zone"), max_length=100, initial=slot.name, required=False),
            "standard": forms.ChoiceField(
                label=_("Site boundary standard"), choices=choices, initial=chosen, required=False
            ),
            "rest": forms.BooleanField(
                label=_("Everything else"), initial=bool(slot.zone and slot.zone.covers_rest), required=False
            ),
        }
        for name, field in fields.items():
            field.label = field.widget.attrs["aria-label"] = _("Zone %(number)s: %(field)s") % {
                "number": number,
                "field": field.label,
            }
            self.fields[f"{slot.key}-{name}"] = field

    def _add_group_field(self, name: str, group: Group) -> None:
        choices = [("", _("In no zone")), *((slot.key, slot.name) for slot in self.slots)]
        zone_id, *others = group.zone_ids
        if others or self.data.get(name) == KEEP:  # the map may have split it since the page was made
            choices.append((KEEP, _("Split between zones")))
        initial = KEEP if others else f"zone{zone_id}" if zone_id else ""
        self.fields[name] = forms.ChoiceField(label=group.name, choices=choices, initial=initial, required=False)
        self.fields[name].widget.attrs |= {
            "data-districts": " ".join(str(district.pk) for district in group.districts),
            "data-usual": "" if group.usual_zone is None else group.usual_zone,
        }

    def slot_rows(self) -> list[dict[str, Any]]:
        has_zones = any(slot.zone for slot in self.slots)
        at_first = 0 if has_zones else ZONES_SHOWN_AT_FIRST if self.districts else 1
        used = {self[name].value() for name in self.groups}
        rows = []
        for index, slot in enumerate(self.slots):
            fields = {name: self[f"{slot.key}-{name}"] for name in ("name", "standard", "rest")}
            is_used = slot.zone or slot.key in used or fields["standard"].value() or fields["standard"].errors
            rows.append({"slot": slot, **fields, "is_spare": not is_used and index >= at_first})
        return rows

    def group_rows(self) -> list[tuple[Group, forms.BoundField]]:
        return [(group, self[name]) for name, group in self.groups.items()]

    def clean_seen(self) -> None:
        if self.cleaned_data["seen"] != self.stamp:
            self.data["seen"] = self.stamp  # type: ignore[index]
            raise ValidationError(
                _("This draft was changed while you worked. Your choices are kept below: check them and save again.")
            )

    def clean_singles(self) -> dict[int, str]:
        try:
            singles = {int(key): slot for key, slot in json.loads(self.cleaned_data["singles"] or "{}").items()}
            if set(singles.values()) <= {"", *(slot.key for slot in self.slots)}:
                return singles
        except (ValueError, TypeError, AttributeError, RecursionError):
            pass
        self.data["singles"] = ""  # type: ignore[index]
        raise ValidationError(_("A district or zone is no longer in this draft. Reload the page."))

    def clean(self) -> None:
        if self.errors:
            return
        slot_of = self._slot_of_each_district()
        self.plans: list[ZonePlan] = []
        for slot in self.slots:
            name, standard, rest = (self.cleaned_data[f"{slot.key}-{part}"] for part in ("name", "standard", "rest"))
            district_ids = [pk for pk, key in slot_of.items() if key == slot.key]
            if not standard:
                if (district_ids or rest) and not slot.zone:
                    self.add_error(f"{slot.key}-standard", _("This zone has land. Choose its standard."))
                continue
            if not name or name in [plan.name for plan in self.plans]:
                self.add_error(f"{slot.key}-name", _("Give each zone a name of its own."))
            if rest and any(plan.covers_rest for plan in self.plans):
                self.add_error(f"{slot.key}-rest", _("Another zone already covers the rest."))
            standards = slot.zone.standards if standard == KEEP and slot.zone else self.presets[standard]
            self.plans.append(ZonePlan(slot.zone, name, standards, rest, district_ids))

    def _slot_of_each_district(self) -> dict[int, str]:
        slot_of = {}
        for name, group in self.groups.items():
            for district in group.districts:
                chosen = f"zone{district.zone_id}" if self.cleaned_data[name] == KEEP else self.cleaned_data[name]
                slot_of[district.pk] = self.cleaned_data["singles"].get(district.pk, chosen)
        return slot_of
