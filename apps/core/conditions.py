"""A guard is asked once, and serves the page's checklist, the API and the service alike."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django_stubs_ext import StrOrPromise
from rest_framework import serializers


@dataclass(frozen=True)
class Condition:
    key: str
    label: StrOrPromise
    met: bool
    article: StrOrPromise = ""
    # What was found, or what is missing and how to mend it.
    detail: StrOrPromise = ""
    mend_url: str = ""


class ConditionSerializer(serializers.Serializer[Condition]):
    key = serializers.CharField()
    requirement = serializers.CharField(source="label")
    met = serializers.BooleanField()
    article = serializers.CharField()
    detail = serializers.CharField()
    mend_url = serializers.CharField()


def unmet(conditions: Iterable[Condition]) -> list[str]:
    return [condition.key for condition in conditions if not condition.met]


def require(conditions: Iterable[Condition]) -> None:
    """The refusal has a message for each unmet condition, under its key."""
    missing = {each.key: f"{each.label}: {each.detail}".removesuffix(": ") for each in conditions if not each.met}
    if missing:
        raise ValidationError(missing)
