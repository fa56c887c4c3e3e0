from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from apps.reports import tables
from apps.reports.forms import LONGEST_QUERY
from apps.reports.years import FIRST_YEAR, this_year


class Plain(serializers.Serializer[Any]):
    pass


def counts(**options: Any) -> serializers.DictField:
    return serializers.DictField(child=serializers.IntegerField(), **options)


class YearSerializer(Plain):
    year = serializers.IntegerField(min_value=FIRST_YEAR, required=False, help_text="The year of its April.")

    def validate_year(self, year: int) -> int:
        if year > this_year():
            raise serializers.ValidationError(_("This year has not begun."))
        return year


class FigureSerializer(YearSerializer):
    figure = serializers.ChoiceField(list(tables.names_of(*tables.TABLES, tables.LACKS)))


class CloseYearSerializer(YearSerializer):
    sent_on = serializers.DateField()
    note = serializers.CharField(max_length=2000, required=False, allow_blank=True)


class ReopenYearSerializer(YearSerializer):
    reason = serializers.CharField(max_length=2000)


class TotalsSerializer(Plain):
    organisation = serializers.CharField(source="organisation.code")
    name = serializers.CharField(source="organisation.name")
    year = serializers.IntegerField()
    sent_on = serializers.DateField(source="closed.sent_on", allow_null=True, help_text="Null until it is closed.")
    figures = counts(source="every_figure", help_text="By `table.row.column`.")


class ReturnsSerializer(TotalsSerializer):
    lacks = counts(source="now.lacks.figures")


class CountedSerializer(Plain):
    kind = serializers.CharField()
    id = serializers.IntegerField()
    day = serializers.DateField()
    times = serializers.IntegerField()
    name = serializers.CharField()
    url = serializers.CharField()


class ReturningSerializer(Plain):
    facility = serializers.IntegerField(source="facility.id")
    name = serializers.CharField(source="facility.name")
    months = serializers.IntegerField()
    latest = serializers.DateField()


class HotSpotSerializer(Plain):
    lat = serializers.FloatField()
    lon = serializers.FloatField()
    complaints = serializers.IntegerField()


class DashboardSerializer(Plain):
    year = serializers.IntegerField()
    figures = counts(help_text="By `table.row.this` and `table.row.last`. One that is absent is 0.")
    median_days = serializers.DictField(child=serializers.FloatField(allow_null=True))
    returning = ReturningSerializer(many=True)
    overdue_cases = serializers.IntegerField()
    hot_spots = HotSpotSerializer(many=True)


class QuerySerializer(Plain):
    q = serializers.CharField(max_length=LONGEST_QUERY)
    limit = serializers.IntegerField(min_value=1, max_value=100, default=5, help_text="Of each kind.")


class HitSerializer(Plain):
    id = serializers.IntegerField()
    name = serializers.CharField()
    detail = serializers.CharField()
    url = serializers.CharField()


class HitsSerializer(Plain):
    kind = serializers.CharField()
    hits = HitSerializer(many=True)
    has_more = serializers.BooleanField()
