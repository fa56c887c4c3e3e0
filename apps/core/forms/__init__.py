from apps.core.forms.base import Form, ModelForm, Renderer
from apps.core.forms.fields import FilesField, NumberField, PhotosField, WholeNumberField, not_in_future

__all__ = [
    "FilesField",
    "Form",
    "ModelForm",
    "NumberField",
    "PhotosField",
    "Renderer",
    "WholeNumberField",
    "not_in_future",
]
