"""A sustained high level alerts the officer once, in whatever order its readings arrive."""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from apps.cases.selectors import open_case_about
from apps.core import mail
from apps.core.access import staff_url
from apps.core.models import User
from apps.core.roles import Permission
from apps.dispersion.models import Alert, Sensor

# Two high readings further apart than this say nothing of the time between them. An hourly logger stays within it.
LONGEST_SILENCE = timedelta(minutes=65)
# A level that dips and comes back within this time is the same alert.
SAME_SPELL = timedelta(hours=3)
# Last month's file is no reason to go out now.
NEWS_FOR = timedelta(days=1)


class Spell(NamedTuple):
    first_at: datetime
    last_at: datetime
    peak: float


def check_settings(sensor: Sensor, changes: dict[str, Any]) -> None:
    if (officer := changes.get("officer")) and not officer.can(Permission.HANDLE_CASES):
        raise ValidationError({"officer": _("Choose someone who handles cases.")})
    if sensor.pk and sensor.unit and changes.get("unit", sensor.unit) != sensor.unit and sensor.readings.exists():
        raise ValidationError({"unit": _("The stored readings are in this unit. For another unit, add a new sensor.")})


def high_spells(readings: Iterable[tuple[datetime, float]], level: float) -> Iterator[Spell]:
    spell = None
    for at, value in readings:
        if spell and (value < level or at - spell.last_at > LONGEST_SILENCE):
            yield spell
            spell = None
        if value >= level:
            spell = Spell(spell.first_at, at, max(spell.peak, value)) if spell else Spell(at, at, value)
    if spell:
        yield spell


def look_again(sensor: Sensor, first_at: datetime, last_at: datetime) -> None:
    """Around readings that have just arrived. The caller holds the sensor's lock."""
    if sensor.alert_level is None:
        return
    sustained = timedelta(minutes=sensor.sustained_minutes)
    margin = sustained + LONGEST_SILENCE
    around = sensor.readings.filter(at__range=(first_at - margin, last_at + margin)).values_list("at", "value")
    for spell in high_spells(around, sensor.alert_level):
        if spell.last_at - spell.first_at < sustained:
            continue
        near = sensor.alerts.filter(first_at__lte=spell.last_at + SAME_SPELL, last_at__gte=spell.first_at - SAME_SPELL)
        same = list(near)
        alert = same[0] if same else Alert(organisation=sensor.organisation, sensor=sensor, **spell._asdict())
        alert.first_at, alert.last_at = min(alert.first_at, spell.first_at), max(alert.last_at, spell.last_at)
        alert.peak = max(alert.peak, spell.peak)
        alert.level = min(alert.level, sensor.alert_level) if same else sensor.alert_level
        if not any(each.is_told for each in same) and timezone.now() - alert.last_at <= NEWS_FOR:
            alert.is_told = True
            _tell(alert)
        alert.save()


def drop_groundless(sensor: Sensor) -> None:
    """Those whose readings were all withdrawn. One that was told stays, so that it is never told again."""
    during = sensor.readings.filter(at__range=(OuterRef("first_at"), OuterRef("last_at")), value__gte=OuterRef("level"))
    sensor.alerts.filter(~Exists(during), is_told=False).delete()


def recipients_of(sensor: Sensor) -> list[User]:
    case = open_case_about(sensor.facility) if sensor.facility else None
    staff = User.objects.filter(organisation_id=sensor.organisation_id, is_active=True)
    officers = [user for user in staff if user.can(Permission.HANDLE_CASES)]
    return [user for user in (sensor.officer, case and case.assignee) if user in officers][:1] or officers


def _tell(alert: Alert) -> None:
    context = {"alert": alert, "sensor": alert.sensor, "url": staff_url("dispersion:sensor", alert.sensor_id)}
    for officer in recipients_of(alert.sensor):
        with translation.override(officer.language):
            subject = _("High readings at %(sensor)s") % {"sensor": alert.sensor}
            mail.send(officer.organisation, officer.email, subject, render_to_string("dispersion/alert.txt", context))


def mark_seen(alert: Alert, *, by: User) -> None:
    by.require(Permission.HANDLE_CASES)
    Alert.objects.visible_to(by).filter(pk=alert.pk, seen_at=None).update(seen_at=timezone.now(), seen_by=by)
