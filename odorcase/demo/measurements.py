"""Three years of samples, with every kind of verdict. Those that later parts stand on are in `records["verdicts"]`."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from io import BytesIO
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from PIL import Image, ImageDraw

from apps.areas.geometry import EARTH
from apps.facilities import services as facilities
from apps.measurements import services
from apps.measurements.measurers import Measurer, Qualification
from apps.measurements.models import Measurement, Sample
from odorcalc import ODOR_INDEX
from odorcase.demo.city import City

LABORATORY = Measurer("見本環境分析センター", Qualification.REGISTERED_WITH_JUDGE, "架空県 濃度第000号", "見本 香")
OWN_STAFF = Measurer("香澄市 環境保全課", Qualification.OWN_STAFF)
AIR = {"temperature_c": 21, "pressure_kpa": 100.9}


def add(city: City) -> None:
    results = {**_paint_shop(city), **_fishmeal(city), **_changed_hands(city), **_pig_farm(city), **_rendering(city)}
    _small_cases(city)
    city.records["verdicts"] = {key: each.verdicts.current().statutory().get() for key, each in results.items()}


class Sampling:
    def __init__(self, city: City, sample: Sample) -> None:
        self.sample, self.by = sample, city.staff["officer"]

    def index(self, value: int | None, **given: Any) -> Measurement:
        facts: dict[str, Any] = {"tested_on": self.sample.sampled_on, "panel_size": 6, "measurer": LABORATORY}
        return services.record_measurement(self.sample, by=self.by, item=ODOR_INDEX, value=value, **facts | given)

    def substance(self, item: str, value: str | None, **given: Any) -> Measurement:
        facts: dict[str, Any] = {"tested_on": self.sample.sampled_on, "measurer": LABORATORY, "unit": "ppm"}
        if "raw" not in given:
            facts["within_calibration"] = True
        return services.record_measurement(self.sample, by=self.by, item=item, value=value, **facts | given)


@contextmanager
def sampling(
    city: City, key: str, days_ago: int, point_name: str, minute: int = 0, *, later: int = 0, **fields: Any
) -> Iterator[Sampling]:
    """A point at the boundary is the site's south-east corner, downwind. It is recorded `later` days afterwards."""
    facility, case, by = city.facilities[key], city.cases.get(key), city.staff["officer"]
    defaults: dict[str, Any] = {
        "kind": "boundary",
        "taken_by": by.name,
        "weather": "fine",
        "operating_state": "通常操業",
    }
    if "kind" not in fields:
        lon, lat = (
            facility.outline["coordinates"][0][1]
            if facility.outline
            else EARTH.fwd(facility.lon, facility.lat, 135, 15)[:2]
        )
        defaults |= {
            "lat": round(lat, 7),
            "lon": round(lon, 7),
            "wind_from": "NW",
            "wind_speed_m_s": 1.8,
            "duration_s": 20,
        }
    sampled_at = city.moment(days_ago, 10, minute)
    with city.at(days_ago - later, 16, minute):
        case = case if case and case.opened_on <= sampled_at.date() else None
        given = {"case": case, "point_name": point_name, "sampled_at": sampled_at, **defaults, **fields}
        yield Sampling(city, services.record_sample(facility, by=by, **given))


def bag_answers(*right: int) -> dict[str, Any]:
    """So many of a round's 18 answers are right, at dilutions 10, 100 and so on."""
    rounds = [
        {
            "dilution": 10**power,
            "answers": [
                ["correct" if 6 * ((trial + seat) % 3) + seat < count else "wrong" for trial in range(3)]
                for seat in range(6)
            ],
        }
        for power, count in enumerate(right, 1)
    ]
    return {"tested_on": timezone.localdate().isoformat(), "rounds": rounds}


def _paint_shop(city: City) -> dict[str, Measurement]:
    points = [
        {"amount": amount, "response": area} for amount, area in ((10, 1190), (25, 3020), (50, 5980), (100, 12050))
    ]
    peak = {
        "substance": "toluene",
        "unit": "ug",
        "gas_volume_l": 1,
        "calibration": {"points": points, "response": 8240},
    }
    with sampling(city, "paint_shop", 880, "南東の角", duration_s=None) as taken:
        first = taken.substance("toluene", "18", raw=peak | AIR)
        taken.substance("xylene", "0.6")
        taken.substance("ethyl-acetate", "1.2")
    with sampling(city, "paint_shop", 730, "南東の角", duration_s=None) as taken:
        recheck = taken.substance("toluene", "3.1")
    return {"paint_shop": first, "paint_shop_recheck": recheck}


def _fishmeal(city: City) -> dict[str, Measurement]:
    site, results = city.facilities["fishmeal"], {}
    with sampling(city, "fishmeal", 1050, "南東の角") as taken:
        taken.index(10, less_than=True)
    with sampling(city, "fishmeal", 690, "南東の角") as taken:
        taken.index(12)
    with sampling(city, "fishmeal", 400, "南東の角", witness="工場長") as taken:
        results["fishmeal"] = taken.index(None, raw=bag_answers(18, 9))
    stack, vent = (site.outlets.get(name=name) for name in ("乾燥機煙突", "原料室排気口"))
    with sampling(city, "fishmeal", 400, stack.name, 20, kind="outlet", outlet=stack, duration_s=90) as taken:
        taken.index(47)
    with sampling(city, "fishmeal", 400, vent.name, 35, kind="outlet", outlet=vent, duration_s=90) as taken:
        taken.index(25)
    with sampling(city, "fishmeal", 400, "排水口", 50, kind="effluent", drain=site.drains.get()) as taken:
        taken.index(26)
    for key, days_ago, value in (("fishmeal_recheck", 200, 17), ("fishmeal_latest", 70, 16)):
        with sampling(city, "fishmeal", days_ago, "南東の角") as taken:
            results[key] = taken.index(value)
    # The outlet turns out to be wider than its drawing, which lowers its limit.
    with city.at(2, 11):
        facilities.save_part(vent, by=city.staff["second_officer"], diameter_m=0.9)
        services.judge_sample(vent.samples.get())
    return results


def _changed_hands(city: City) -> dict[str, Measurement]:
    with sampling(city, "changed_hands", 185, "南東の角", later=5, notes="パネルがそろわず、試験が遅れた。") as taken:
        taken.index(18, tested_on=taken.sample.sampled_on + timedelta(days=2), measurer=OWN_STAFF)
    with sampling(city, "changed_hands", 170, "南東の角") as taken:
        return {"changed_hands": taken.index(16, raw=bag_answers(15, 7))}


def _pig_farm(city: City) -> dict[str, Measurement]:
    with sampling(city, "pig_farm", 45, "堆肥舎の風下", witness="農場主") as taken:
        ammonia = taken.substance("ammonia", "2.4")
        taken.substance("propionic-acid", "0.011")
        taken.substance("n-butyric-acid", "0.0032")
        taken.substance("n-valeric-acid", "0.001", less_than=True)
        taken.index(21)
    return {"pig_farm": ammonia}


def _rendering(city: City) -> dict[str, Measurement]:
    site = city.facilities["rendering"]
    for days_ago, ppm in ((960, "0.002"), (600, "0.003"), (240, "0.004")):
        with sampling(city, "rendering", days_ago, "南東の角", duration_s=None) as taken:
            taken.substance("trimethylamine", ppm)
    day: dict[str, Any] = {"witness": "製造課長", "air_temperature_c": 21, "humidity_pct": 58, "duration_s": 300}
    with sampling(city, "rendering", 14, "南東の角", **day) as taken:
        exceedance = taken.substance("trimethylamine", "0.012")
        taken.substance("ammonia", "0.7")
        taken.substance("hydrogen-sulfide", "0.02")
        taken.substance("methyl-mercaptan", "0.0002", less_than=True)
        _custody(taken)
    stack = site.outlets.get(name="脱臭装置排出口")
    with sampling(city, "rendering", 14, stack.name, 30, kind="outlet", outlet=stack) as taken:
        taken.substance("ammonia", "35")
    vial = {"liquid_l": 0.05, "gas_l": 0.07, "room_temperature_k": 295, "bath_temperature_k": 303, "ph": 3.4}
    headspace = {"substance": "hydrogen-sulfide", "headspace_ppm": 2.6, "pressure_kpa": 100.9, **vial}
    with sampling(city, "rendering", 14, "総合排水口", 50, kind="effluent", drain=site.drains.get()) as taken:
        taken.substance("hydrogen-sulfide", None, raw=headspace, kept_dark_and_cold=True)
    return {"rendering": exceedance}


def _custody(taken: Sampling) -> None:
    sample, by = taken.sample, taken.by
    for hours, holder, storage in (
        (1, "中村 美咲", "密栓し、遮光箱で運搬"),
        (3, f"{LABORATORY.name} 受付", "分析室の暗所"),
    ):
        received_at = sample.sampled_at + timedelta(hours=hours)
        services.record_handover(sample, by=by, received_at=received_at, holder=holder, storage=storage)
    services.add_file(sample, SimpleUploadedFile("point.png", _sketch()), by=by, caption="採取地点（架空の図）")


def _sketch() -> bytes:
    picture, saved = Image.new("RGB", (480, 320), "#d9e8f5"), BytesIO()
    draw = ImageDraw.Draw(picture)
    for box, colour in (
        ((0, 230, 480, 320), "#9db58a"),
        ((110, 130, 370, 235), "#b9bcc2"),
        ((310, 50, 330, 130), "#8b8f97"),
    ):
        draw.rectangle(box, colour)
    for x in range(10, 480, 30):
        draw.line((x, 215, x, 290), "#4d5560", 3)
    draw.line((0, 230, 480, 230), "#4d5560", 3)
    picture.save(saved, "PNG")
    return saved.getvalue()


def _small_cases(city: City) -> None:
    by = city.staff["officer"]
    with sampling(city, "printer", 500, "裏口") as taken:
        mistyped = taken.index(41)
        mislabelled = taken.substance("toluene", "12")
    with city.at(495):
        corrected = services.correct_measurement(mistyped, by=by, reason="報告書の 14 を 41 と入力していた。", value=14)
        services.void_measurement(mislabelled, by=by, reason="別の事業場の試料の値だった。")
        services.acknowledge(services.judge_sample(corrected.sample, by=by)[0], by=by)
    with sampling(city, "restaurant", 30, "隣の住宅との境") as taken:
        taken.index(14, raw=bag_answers(14, 7))
    with sampling(city, "outside", 9, "南東の角") as taken:
        taken.index(19, measurer=OWN_STAFF)
