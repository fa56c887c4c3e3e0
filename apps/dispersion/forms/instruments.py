import re
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.areas.forms.place import PlaceFields
from apps.core.forms import Form, ModelForm
from apps.core.models import User
from apps.dispersion.hours import EARLIEST_YEAR
from apps.dispersion.layout import LONGEST_MARK, MOST_MARKS, SPEED_UNITS, Layout
from apps.dispersion.models import DataFile, Sensor, Station, WeatherFile
from apps.facilities.models import Facility
from apps.sheets.forms import TableFileField
from apps.sheets.mapping import ColumnsForm


class InstrumentForm(PlaceFields, ModelForm[Any]):
    place_required = True
    drawn_apart = ("lat", "lon")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.pk:
            del self.fields["is_active"]


class StationForm(InstrumentForm):
    class Meta:
        model = Station
        fields = ["name", "anemometer_height_m", "credit", "is_active", "lat", "lon"]


class SensorForm(InstrumentForm):
    sections = [(_("Alerts"), ["alert_level", "sustained_minutes", "officer"])]

    class Meta:
        model = Sensor
        fields = ["name", "facility", "unit", "is_active", "alert_level", "sustained_minutes", "officer", "lat", "lon"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields: Any = self.fields
        fields["officer"].queryset &= User.objects.filter(is_active=True)
        fields["facility"].queryset &= Facility.objects.unmerged()


class FileForm(Form):
    file = TableFileField(label=_("File"))


def _choice(label: Any, *choices: tuple[str, Any]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=choices, required=False)


AS_STATED = ("", _("As the file says"))


class MarksField(forms.CharField):
    """Cleans to a list."""

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        marks = [mark for each in re.split("[,，、]", super().clean(value)) if (mark := each.strip())]
        if len(marks) > MOST_MARKS or any(len(mark) > LONGEST_MARK for mark in marks):
            message = _("Give up to %(most)s, of up to %(longest)s characters each, with commas between them.")
            raise forms.ValidationError(message % {"most": MOST_MARKS, "longest": LONGEST_MARK})
        return marks


class LayoutForm(ColumnsForm):
    speed = _choice(_("Unit of the wind speed"), AS_STATED, *((unit, unit) for unit in SPEED_UNITS))
    direction = _choice(
        _("Numbers for the wind's direction"),
        AS_STATED,
        ("°", _("Degrees: 90 is east")),
        ("16-point", _("16 points: 1 is NNE, 16 is north")),
    )
    stamps = _choice(_("A row's time marks"), ("", _("The end of its hour")), ("start", _("The start of its hour")))
    zone = _choice(_("Time zone"), ("", _("Japan time")), ("UTC", "UTC"))
    dates = _choice(
        _("Dates such as 03/04/2026"), AS_STATED, ("day-first", _("Day first")), ("month-first", _("Month first"))
    )
    missing_marks = MarksField(
        label=_("What the file writes for a missing value"),
        help_text=_("Such as -9999. Put commas between several."),
        required=False,
    )
    calm_marks = MarksField(
        label=_("What the file writes for a calm"),
        help_text=_("Its own words, if it has any. Put commas between several."),
        required=False,
    )

    def __init__(self, *args: Any, file: DataFile, **kwargs: Any) -> None:
        layout, is_weather = Layout(**file.layout), isinstance(file, WeatherFile)
        initial = layout.units | {"stamps": "start" * layout.stamps_start, "zone": layout.units.get("at")}
        super().__init__(
            *args,
            data=file.attachment.read(),
            wanted=file.FIELDS,
            answers=layout.answers,
            initial=initial | {name: getattr(layout, name) for name in ("dates", "missing_marks", "calm_marks")},
            **kwargs,
        )
        for name in () if is_weather else ("speed", "direction", "stamps", "calm_marks"):
            del self.fields[name]

    def questions(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in self.columns]

    @property
    def layout(self) -> Layout:
        said = self.cleaned_data
        units = {
            "speed": said.get("speed"),
            "direction": said.get("direction"),
            "at": said["zone"],
            "time": said["zone"],
        }
        return Layout(
            columns=dict(self.answers.columns),
            units={name: unit for name, unit in units.items() if unit},
            dates=said["dates"] or None,
            stamps_start=bool(said.get("stamps")),
            missing_marks=said["missing_marks"],
            calm_marks=said.get("calm_marks", []),
        )


class PeriodForm(Form):
    first_day = forms.DateField(label=_("First day"))
    last_day = forms.DateField(label=_("Last day"))

    def __init__(self, *args: Any, longest_days: int, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.longest_days = longest_days

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first_day"), self.cleaned_data.get("last_day")
        if (
            first
            and last
            and not (first.year >= EARLIEST_YEAR and last.year < 9999 and 0 <= (last - first).days < self.longest_days)
        ):
            message = _("Give a period from 1970 on, of 1 to %(days)s days.") % {"days": self.longest_days}
            self.add_error("last_day", message)
