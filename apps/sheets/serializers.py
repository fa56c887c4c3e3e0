"""What a person may say about a file, and what they are asked, through the API."""

from collections.abc import Sequence
from typing import Any

from rest_framework import serializers

from apps.sheets.answers import Answers
from apps.sheets.files import open_sheets
from apps.sheets.headers import Field
from apps.sheets.meanings import Word
from apps.sheets.survey import survey
from odorcalc.refusal import Refusal


class FileAnswersSerializer(serializers.Serializer[Answers]):
    columns = serializers.DictField(
        child=serializers.CharField(allow_blank=True), required=False, help_text="A heading, and its field."
    )
    values = serializers.DictField(
        child=serializers.DictField(child=serializers.CharField(allow_blank=True)),
        required=False,
        help_text="For a coded field: the file's words, and their codes. An empty code gives them none.",
    )


class FileQuestionsSerializer(serializers.Serializer[dict[str, Any]]):
    columns = serializers.ListField(child=serializers.DictField(), help_text="Each has `name` and `field`.")
    values = serializers.ListField(
        child=serializers.DictField(),
        help_text="The file's own words: `field`, `words`, `rows`, `choices`, and `code`, which is null until said.",
    )


def questions(data: bytes, wanted: Sequence[Field], answers: Answers, words: Sequence[Word]) -> dict[str, Any]:
    try:
        columns = survey(open_sheets(data), wanted, answers)
    except Refusal:
        columns = []
    return {
        "columns": [{"name": each.name, "field": each.field} for each in columns],
        "values": [word.as_json() for word in words],
    }
