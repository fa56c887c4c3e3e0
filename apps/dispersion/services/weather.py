from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from django.utils import timezone
from django.utils.functional import lazy

from apps.core.text import both
from apps.dispersion.binning import Binned, by_hour
from apps.dispersion.hours import Wind, count_hours, day_of, end_of, hours_in
from apps.dispersion.layout import Layout
from apps.dispersion.models import WeatherDay, WeatherExtras, WeatherFile
from apps.dispersion.reader import read_weather
from apps.dispersion.selectors.weather import winds_of
from apps.dispersion.services import files
from apps.dispersion.wording import wind_in_words
from apps.sheets.fates import in_order, pack
from apps.sheets.preview import kept
from apps.sheets.progress import Progress
from apps.sheets.reading import NothingRead
from apps.sheets.reported import cells_under, headings_of, reported
from odorcalc.refusal import Refusal
from odorcalc.text import text

NO_WIND = text(
    "風向・風速の値が 1 時間分もありません。風を観測している地点と期間を選び直してください。",
    "No hour in this file has a wind. Choose a station and a period in which the wind was observed.",
)


def read_file(file: WeatherFile) -> None:
    files.read(file, _parse, partial(store, file), _as_table)


def _as_table(found: Binned) -> Iterator[Sequence[object]]:
    yield text("日時（1 時間の終わり）", "end of the hour"), text("風", "wind")
    for hour, wind in sorted(found.winds.items()):
        yield (
            f"{end_of(hour):%Y-%m-%d %H:%M}",
            both(lazy(wind_in_words, str)(wind)) if wind else text("欠測", "Missing"),
        )


def _parse(data: bytes, layout: Layout, progress: Progress) -> Binned:
    found = by_hour(read_weather(data, layout, progress), stamps_start=layout.stamps_start, now=timezone.now())
    if not any(found.winds.values()):
        raise NothingRead(found.problems) if found.problems else Refusal("", NO_WIND)
    return found


def store(file: WeatherFile, found: Binned) -> dict[str, Any]:
    period = range(min(found.winds), max(found.winds) + 1)
    known: Mapping[int, Wind] = {hour: wind for hour, wind in found.winds.items() if wind}
    earlier = winds_of(file.instrument, day_of(period[0]), day_of(period[-1]))
    WeatherDay.objects.bulk_create(
        WeatherDay(station=file.instrument, file=file, day=day, winds=[known.get(hour) for hour in hours_in(day, day)])
        for day in sorted(set(map(day_of, known)))
    )
    held = [earlier[hour][:2] == wind[:2] for hour, wind in known.items() if hour in earlier]
    counts = {"repeated": sum(held), "differing": len(held) - sum(held), "problems": len(found.problems)}
    return {
        "first_at": end_of(period[0]),
        "last_at": end_of(period[-1]),
        "counts": count_hours(period, known) | counts,
        "problems": kept(found.problems),
        "notes": kept(found.notes),
        "extra_headings": _store_extras(file, {hour: row.extras for hour, row in found.used.items() if row.extras}),
        **reported(in_order(found.lines(earlier), found.problems, found.notes)),
    }


def _store_extras(file: WeatherFile, extras: Mapping[int, Mapping[str, str]]) -> list[str]:
    headings = headings_of(extras.values())
    WeatherExtras.objects.bulk_create(
        WeatherExtras(
            file=file,
            day=day,
            packed=pack([cells_under(headings, extras.get(hour, {})) for hour in hours_in(day, day)]),
        )
        for day in sorted(set(map(day_of, extras)))
    )
    return headings
