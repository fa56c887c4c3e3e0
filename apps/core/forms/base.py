from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from hashlib import sha256
from typing import Any, Self, TypeVar

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import models, transaction
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core.forms import fields
from apps.core.history import shown_value
from apps.core.models import Owned, Tracked, User
from apps.core.text import display, local
from odorcalc.refusal import Refusal

Row = TypeVar("Row", bound=models.Model)

BETTER_WIDGETS: dict[type[forms.Widget], type[forms.Widget]] = {
    forms.DateInput: fields.DateInput,
    forms.DateTimeInput: fields.DateTimeInput,
    forms.TimeInput: fields.TimeInput,
    forms.NumberInput: fields.NumberInput,
}
SAVED_MEANWHILE = _(
    "Someone else saved this record while you were editing it. What you typed is still below, "
    "beside what they saved. Combine the two and save again."
)


class Renderer(TemplatesSetting):
    form_template_name = "core/kit/form.html"
    field_template_name = "core/kit/field.html"


def prepare_field(field: forms.Field, user: User | None) -> None:
    if better := BETTER_WIDGETS.get(type(field.widget)):
        attrs, field.widget = field.widget.attrs, better()
        field.widget.attrs |= attrs
    if isinstance(field, forms.DateField | forms.DateTimeField):
        field.validators.append(fields.in_western_calendar)
    if isinstance(field.widget, forms.Textarea) and field.widget.attrs.get("rows") == "10":
        field.widget.attrs["rows"] = 4
    rows = getattr(field, "queryset", None)
    if user and rows is not None and hasattr(rows, "visible_to"):
        field.queryset = rows.visible_to(user)  # type: ignore[attr-defined]


class Conventions(forms.BaseForm):
    """What all our forms share. A choice of records offers only those that the user may see."""

    sections: Sequence[tuple[StrOrPromise, Sequence[str]]] = ()
    # Fields that the template places itself, such as a map's.
    drawn_apart: Sequence[str] = ()
    use_required_attribute = False

    def __init__(self, *args: Any, user: User | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **{"label_suffix": "", **kwargs})
        self.user = user
        for field in self.fields.values():
            prepare_field(field, user)

    @classmethod
    def of(cls, request: HttpRequest, **kwargs: Any) -> Self:
        """Bound to what was sent, if the request is a POST."""
        sent = (request.POST, request.FILES) if request.method == "POST" else ()
        return cls(*sent, user=request.user if isinstance(request.user, User) else None, **kwargs)

    @property
    def changes(self) -> dict[str, Any]:
        """The cleaned values, for a service."""
        return {name: value for name, value in self.cleaned_data.items() if name != "seen"}

    def grouped_fields(self) -> list[tuple[StrOrPromise, list[forms.BoundField]]]:
        """Fields that are in no section come first."""
        placed = {name for _title, names in self.sections for name in names}
        shown = {field.name: field for field in self.visible_fields() if field.name not in self.drawn_apart}
        groups = [("", [name for name in shown if name not in placed]), *self.sections]
        return [(title, found) for title, names in groups if (found := [shown[n] for n in names if n in shown])]

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Undoes what a refusing service began, and shows its reasons beside the fields."""
        try:
            with transaction.atomic():
                yield
        except Refusal as refusal:
            self.refuse(refusal.field, [local(refusal.message)])
        except ValidationError as error:
            by_field = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
            for name, messages in by_field.items():
                self.refuse(name, messages)

    def refuse(self, name: str, messages: list[str]) -> None:
        self.add_error(name if name in self.fields else None, ValidationError(messages))


class Form(Conventions, forms.Form):
    pass


def version_of(record: Tracked) -> str:
    return str(record.updated_at.timestamp()) if record.pk else "new"


def as_shown(field: forms.Field, value: Any) -> str:
    if isinstance(field, forms.BooleanField):
        return str(_("Yes") if value else _("No"))
    labels = {str(key): label for key, label in getattr(field, "choices", ())}
    values = value if isinstance(value, list) else [value]
    return ", ".join(
        display(labels.get(str(getattr(each, "pk", each)), each)) for each in values if each not in field.empty_values
    )


class WatchesVersion(Conventions):
    """Tells a user when someone else saved the record first."""

    watched: Tracked | None = None

    def watch(self, record: models.Model | None) -> None:
        if isinstance(record, Tracked):
            self.watched = record
            self.fields["seen"] = forms.CharField(widget=forms.HiddenInput, initial=version_of(record), required=False)
        elif record and record.pk:
            self.watch_initial()

    def watch_initial(self) -> None:
        """Where no one row has the version, the values that the form starts with stand for it."""
        self.fields["seen"] = forms.CharField(widget=forms.HiddenInput, initial=self.initial_digest, required=False)

    def initial_digest(self) -> str:
        values = sorted((name, str(getattr(value, "pk", value))) for name, value in self.initial.items())
        return sha256(repr(values).encode()).hexdigest()

    def clean_seen(self) -> str:
        seen, stored = self.cleaned_data["seen"], self.watched
        if stored and stored.pk:
            with transaction.atomic():
                stored = type(stored)._base_manager.select_for_update().get(pk=stored.pk)
        if seen and seen != (version := version_of(stored) if stored else self.initial_digest()):
            self.data = copy(self.data)
            self.data[self.add_prefix("seen")] = version  # type: ignore[index]
            self.add_error(None, SAVED_MEANWHILE)
            if stored:
                self.tell_of_other_version(stored)
            else:
                self.tell_of_other_values()
        return seen

    def tell_of_other_version(self, stored: Tracked) -> None:
        for field in stored._meta.concrete_fields:
            if field.name in self.cleaned_data and field.name in self.changed_data:
                self.tell_saved(field.name, shown_value(field, field.value_from_object(stored)))

    def tell_of_other_values(self) -> None:
        for name in self.changed_data:
            if name != "seen" and not isinstance(self.fields[name], forms.FileField):
                self.tell_saved(name, as_shown(self.fields[name], self[name].initial))

    def tell_saved(self, name: str, value: str) -> None:
        self.add_error(name, _("Now saved: %(value)s") % {"value": value or "—"})


class ChangeForm(WatchesVersion, Form):
    """Changes stored values, which it is given as `initial`, and is no ModelForm."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.watch_initial()


class ModelForm(WatchesVersion, forms.ModelForm[Row]):
    """Validates on a copy, as only services write."""

    def __init__(self, *args: Any, instance: Row | None = None, **kwargs: Any) -> None:
        super().__init__(*args, instance=copy(instance), **kwargs)
        if isinstance(self.instance, Owned) and self.user and not instance:
            self.instance.organisation = self.user.organisation
        self.watch(instance)
