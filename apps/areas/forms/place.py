"""The fields behind `{% place_picker %}` and `{% outline_picker %}`, for every app's forms."""

import json
import unicodedata
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from apps.areas import geometry
from apps.areas.reader import read_geometry
from apps.areas.selectors.addresses import locate
from apps.core.models import Organisation
from apps.core.text import local
from odorcalc.refusal import Refusal


class DegreesField(forms.FloatField):
    """Takes full-width digits, which a number input would drop without a word."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off"})

    def __init__(self, *, limit: int, **options: Any) -> None:
        super().__init__(min_value=-limit, max_value=limit, required=False, **options)

    def to_python(self, value: Any) -> Any:
        return super().to_python(unicodedata.normalize("NFKC", value).strip() if isinstance(value, str) else value)


class PlaceFields(forms.Form):
    """`lat` and `lon`: both or neither. A form with an address calls `find_place` in its `clean`."""

    place_required = False

    lat = DegreesField(label=_("Latitude"), limit=90)
    lon = DegreesField(label=_("Longitude"), limit=180)

    def find_place(self, organisation: Organisation, address_field: str = "address") -> None:
        """Where no pin was set, as in a browser without scripts, the address gives the point."""
        values = self.cleaned_data
        is_unplaced = all(name in values and values[name] is None for name in ("lat", "lon"))
        if is_unplaced and (point := locate(organisation, values.get(address_field) or "")):
            values["lat"], values["lon"] = point

    def _clean_form(self) -> None:
        # After the subclass's own `clean`, which may have found the place.
        super()._clean_form()  # type: ignore[misc]
        if self.has_error("lat") or self.has_error("lon"):
            return
        missing = [name for name in ("lat", "lon") if self.cleaned_data.get(name) is None]
        if len(missing) == 1:
            self.add_error(missing[0], _("Enter both the latitude and the longitude, or choose the place on the map."))
        elif missing and self.place_required:
            if "address" in self.fields:
                self.add_error("address", _("Choose the place: find its address, or put the pin on the map."))
            else:
                self.add_error(None, _("Choose the place: put the pin on the map, or type its coordinates."))


class OutlineField(forms.CharField):
    """A polygon drawn on the map, as GeoJSON. It is None when there is none."""

    widget = forms.Textarea(attrs={"rows": 3, "spellcheck": "false"})

    def prepare_value(self, value: Any) -> Any:
        return json.dumps(value) if isinstance(value, dict) else value

    def to_python(self, value: Any) -> Any:
        written = super().to_python(self.prepare_value(value))
        if not written:
            return None
        try:
            found = read_geometry("", json.loads(written))
        except Refusal as refusal:
            raise ValidationError(local(refusal.message)) from None
        except (ValueError, RecursionError):
            raise ValidationError(_("This is not a GeoJSON polygon. Draw the outline again.")) from None
        if any(problem.kind == "repaired" for problem in found.problems):
            raise ValidationError(_("The outline crosses itself or is not closed. Move its corners, or draw it again."))
        return geometry.to_geojson(found.shapes[0].polygon)

    def run_validators(self, value: Any) -> None:
        """The validators of a text field do not apply to a polygon."""
