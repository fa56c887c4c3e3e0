from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.areas.forms.place import OutlineField
from apps.areas.forms.standards import StandardsFields
from apps.areas.models import Designation, MapUpload, Zone
from apps.areas.reader import COORDINATE_SYSTEMS
from apps.core import attachments
from apps.core.forms import FilesField, Form, ModelForm
from apps.core.models import Organisation
from apps.core.text import local

MAP_FILES_HELP = _("GeoJSON, or a Shapefile: as a ZIP, or with all its parts chosen together. Up to 50 MB.")


class MapFilesField(FilesField):
    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"accept": ".geojson,.json,.zip,.shp,.shx,.dbf,.prj,.cpg"}

    def clean(self, data: Any, initial: Any = None) -> Any:
        """By name, as a Shapefile's parts find each other by theirs."""
        return {upload.name: attachments.content_of(upload) for upload in super().clean(data, initial)}


class StartForm(Form):
    purpose = forms.ChoiceField(label=_("What do you want to do?"), widget=forms.RadioSelect, initial="transcript")
    files = MapFilesField(label=_("Map of the use districts"), required=False)  # type: ignore[assignment]

    def __init__(self, *args: Any, has_notice: bool, may_designate: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [("transcript", _("Enter a notice that is already published"))]
        if may_designate:
            choices.append(("draft", _("Draft a change") if has_notice else _("Draft a new designation")))
        if has_notice:
            lifting = (
                _("Lift the whole designation") if may_designate else _("Enter the lifting of the whole designation")
            )
            choices.append(("lifting", lifting))
            self.fields["purpose"].help_text = _("The draft starts as a copy of the latest notice.")
            self.fields["purpose"].initial = "draft" if may_designate else "transcript"
            del self.fields["files"]
        else:
            without = _("Leave it empty if the whole city is one zone, or to draw the zones yourself.")
            self.fields["files"].help_text = f"{MAP_FILES_HELP} {without}"
        self.fields["purpose"].choices = choices  # type: ignore[attr-defined]


class DetailsForm(ModelForm[Designation]):
    towns = forms.ModelMultipleChoiceField(
        Organisation.objects.none(),
        label=_("Towns and villages"),
        help_text=_("Those in which the areas lie. Each of their mayors must be heard."),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )

    class Meta:
        model = Designation
        fields = ["title", "reason", "notice_number", "notice_on", "in_force_on", "towns"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if towns := self.instance.organisation.towns.all():
            self.fields["towns"].queryset = towns  # type: ignore[attr-defined]
        else:
            del self.fields["towns"]


class AnnounceForm(ModelForm[Designation]):
    class Meta:
        model = Designation
        fields = ["in_force_on", "notice_number", "notice_on"]
        help_texts = {
            "in_force_on": _("A sample is judged by the notice that was in force on the day it was taken."),
            "notice_number": _("As the gazette prints it, such as 香澄市告示第12号. Letters cite it."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["in_force_on"].required = True
        for name in ("notice_number", "notice_on"):
            self.fields[name].required = not self.instance.is_transcript


class WithdrawForm(Form):
    reason = forms.CharField(label=_("Why it was withdrawn"), widget=forms.Textarea, max_length=2000)


class MapForm(Form):
    purpose = forms.ChoiceField(
        label=_("What the map shows"),
        choices=MapUpload.Purpose.choices,
        widget=forms.RadioSelect,
        initial=MapUpload.Purpose.DISTRICTS,
    )
    files = MapFilesField(label=_("Map file"), help_text=MAP_FILES_HELP)  # type: ignore[assignment]


class SystemForm(Form):
    crs = forms.ChoiceField(
        label=_("Coordinate system"),
        choices=lambda: [("", _("Choose…")), *((code, local(name)) for code, name in COORDINATE_SYSTEMS.items())],
        help_text=_(
            "Ask whoever made the file. Maps made since 2002 mostly use the world datum; "
            "the wrong datum moves every zone by about 450 m."
        ),
    )


class ZoneForm(StandardsFields):
    name = forms.CharField(label=_("Name of the zone"), max_length=100)
    description = Zone._meta.get_field("description").formfield()


class DistrictForm(Form):
    outline = OutlineField(label=_("Outline of the shape"))
    zone = forms.ModelChoiceField(Zone.objects.none(), label=_("Zone"), required=False, empty_label=_("In no zone"))

    def __init__(self, *args: Any, designation: Designation, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["zone"].queryset = designation.zones.defer("geometry")  # type: ignore[attr-defined]


class AskForm(Form):
    mayor = forms.CharField(label=_("Whose opinion"), max_length=100, required=False, help_text=_("Such as 朝霧町長."))
    has_jurisdiction = forms.BooleanField(label=_("The area lies in this mayor's town or village"), required=False)
    asked_on = forms.DateField(label=_("Asked on"), initial=timezone.localdate)

    def __init__(self, *args: Any, is_prefecture: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not is_prefecture:
            self.fields["mayor"].required = True
            del self.fields["has_jurisdiction"]


class AnswerForm(Form):
    answered_on = forms.DateField(label=_("Answered on"), initial=timezone.localdate)
    answer = forms.CharField(label=_("Answer given"), widget=forms.Textarea, max_length=4000)
