from apps.core.forms.base import ChangeForm, Form, ModelForm, Renderer, WatchesVersion
from apps.core.forms.fields import FilesField, NumberField, PhotosField, WholeNumberField, YenField, not_in_future

__all__ = [
    "ChangeForm",
    "FilesField",
    "Form",
    "ModelForm",
    "NumberField",
    "PhotosField",
    "Renderer",
    "WatchesVersion",
    "WholeNumberField",
    "YenField",
    "not_in_future",
]
