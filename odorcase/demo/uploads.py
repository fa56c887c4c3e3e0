"""Laboratory sheets: one that was stored, and one that waits at its preview with slips and its own words."""

from datetime import date

from apps.core import exports
from apps.core.dates import era_date
from apps.measurements.measurers import Measurer, Qualification
from apps.uploads import services
from odorcase.demo.city import City

LABORATORY = Measurer("見本環境分析センター（架空）", Qualification.REGISTERED_WITH_JUDGE, "濃度第000号", "見本 薫")
FICTIONAL = ["※ デモ用の架空の測定結果です。"]


def add(city: City) -> None:
    officer, roaster = city.staff["officer"], city.facilities["coffee"]
    with city.at(130, 14):
        content = _odor_index_sheet(roaster.name, city.day(137))
        upload = services.receive(content, "臭気指数測定結果.xlsx", by=officer, measurer=LABORATORY, facility=roaster)
        services.confirm(upload, by=officer)
    with city.at(1, 16):
        content = _sheet_with_slips(city.facilities["pig_farm"].name, city.day(9))
        upload = services.receive(
            content, "計量証明書.csv", by=officer, measurer=LABORATORY, case=city.cases["pig_farm"]
        )
        services.answer(upload, by=officer, values={"item": {"MM": "methyl-mercaptan"}})


def _odor_index_sheet(facility: str, day: date) -> bytes:
    header = ["事業場", "採取日", "採取時刻", "区分", "採取地点", "試験日", "採取時間(秒)", "パネル人数", "臭気指数"]
    results = (("10:20", "南側", "11"), ("10:40", "東側", "10未満"))
    rows = [
        [facility, era_date(day), time, "敷地境界", point, era_date(day), 20, 6, index]
        for time, point, index in results
    ]
    return exports.as_xlsx([header, *rows, FICTIONAL])


def _sheet_with_slips(facility: str, day: date) -> bytes:
    results = [
        ("アンモニア", "0.8", "ppm"),
        ("硫化水素", "0.002未満", "ppm"),
        ("プロピオン酸", "12", "ppb"),
        ("ノルマル酪酸", "0.0007", "mg/L"),
        ("イソ吉草酸", "不検出", "ppm"),
        ("MM", "0.001", "ppm"),
        ("n-バレル酸", "0.0005", "ppm"),
    ]
    header = ["事業場", "採取日時", "区分", "採取地点", "項目", "測定値", "単位"]
    rows = [[facility, f"{era_date(day)} 9時30分", "敷地境界", "堆肥舎の南", *result] for result in results]
    return exports.as_csv([header, *rows, FICTIONAL])
