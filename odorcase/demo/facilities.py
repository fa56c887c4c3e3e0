"""Kasumi's business sites. Every name begins with 見本, "sample"."""

from decimal import Decimal
from typing import Any

from apps.areas.geometry import EARTH, GeoJSON
from apps.core.dates import fiscal_year
from apps.facilities import services
from apps.facilities.models import Building, Drain, Equipment, Estimate, Facility, Operator, Outlet
from apps.facilities.models.parts import AnyPart
from odorcase.demo.areas import YEAR, place
from odorcase.demo.city import City

# Name, address, industry, major group of the classification, operator, and whether it is a small one.
SITES = {
    "rendering": ("見本化製工場", "北原5-1", "rendering", "09", "見本化製株式会社", False),
    "fishmeal": ("見本魚粉工場", "南台四丁目5-8", "fishmeal", "10", "見本水産飼料株式会社", False),
    "pig_farm": ("見本養豚場", "牧野5-2", "pig-farm", "01", "有限会社見本ファーム", True),
    "paint_shop": ("見本塗装工場", "大谷5-14", "painting", "24", "株式会社見本塗装", True),
    "restaurant": ("見本焼肉店", "本町二丁目5-3", "restaurant", "76", "合同会社見本亭", True),
    "outside": ("見本堆肥センター", "下新田5-20", "fertilizer", "10", "見本堆肥株式会社", False),
    "changed_hands": ("見本食品泉町工場", "泉町四丁目5-6", "seafood", "09", "見本海産株式会社", False),
    "printer": ("見本印刷所", "栄町一丁目4-9", "printing", "15", "見本印刷株式会社", True),
    "plastics": ("見本樹脂工業所", "工業団地一丁目5-1", "frp", "18", "見本樹脂株式会社", False),
    "coffee": ("見本珈琲焙煎所", "若葉町二丁目6-11", "coffee", "10", "合同会社見本珈琲", True),
    "sewage": ("見本浄化センター", "川端二丁目5-1", "sewage", "36", "見本環境株式会社", False),
    "furniture": ("見本木工所", "上郷5-7", "painting", "13", "有限会社見本木工", True),
}
SURNAMES = ("青木", "石川", "上田", "遠藤", "岡本", "加藤", "木村", "工藤", "小林", "斎藤", "清水", "杉山")


def add(city: City) -> None:
    by = city.staff["officer"]
    with city.at(5 * YEAR):
        for surname, (key, (name, address, industry, jsic, company, is_small)) in zip(
            SURNAMES, SITES.items(), strict=True
        ):
            where: dict[str, Any] = place(city, address)
            representative = f"{'代表社員' if '合同' in company else '代表取締役'} {surname} 見本"
            operator = services.save_operator(
                Operator(),
                by=by,
                name=company,
                representative=representative,
                address=where["address"],
                is_small=is_small,
            )
            city.facilities[key] = services.register_facility(
                by=by, operator=operator, name=name, industry=industry, jsic=jsic, notes="架空の事業場です。", **where
            )
        for survey in (_rendering, _fishmeal, _others):
            survey(city)
    with city.at(2 * YEAR) as day:
        buyer = services.save_operator(
            Operator(), by=by, name="見本食品株式会社", representative="代表取締役 高橋 見本", address="香澄市駅前2-1"
        )
        services.change_operator(city.facilities["changed_hands"], buyer, on=day.replace(day=1), by=by, note="事業譲渡")
    with city.at(90):
        _estimates(city)
        # Entered a second time after a call, as happens.
        again: dict[str, Any] = place(city, "若葉町二丁目6番11号")
        services.register_facility(by=by, name="(同)見本珈琲 焙煎所", industry="coffee", **again)


class Survey:
    """Draws a site in metres east and north of its point."""

    def __init__(self, city: City, key: str, *edges: float) -> None:
        self.facility: Facility = city.facilities[key]
        self.by = city.staff["officer"]
        services.save_facility(self.facility, by=self.by, outline=self.rectangle(*edges))

    def point(self, east_m: float, north_m: float) -> list[float]:
        lon, lat, _ = EARTH.fwd(self.facility.lon, self.facility.lat, 90, east_m)
        return [round(degrees, 7) for degrees in EARTH.fwd(lon, lat, 0, north_m)[:2]]

    def rectangle(self, west: float, south: float, east: float, north: float) -> GeoJSON:
        corners = [(west, south), (east, south), (east, north), (west, north), (west, south)]
        return {"type": "Polygon", "coordinates": [[self.point(*corner) for corner in corners]]}

    def building(self, name: str, height_m: float, *edges: float) -> None:
        footprint = self.rectangle(*edges)
        services.save_part(
            Building(facility=self.facility), by=self.by, name=name, height_m=height_m, footprint=footprint
        )

    def add(self, model: type[AnyPart], name: str, east_m: float, north_m: float, **fields: Any) -> AnyPart:
        lon, lat = self.point(east_m, north_m)
        return services.save_part(model(facility=self.facility), by=self.by, name=name, lat=lat, lon=lon, **fields)

    def outlet(self, name: str, east_m: float, north_m: float, *figures: float, capped: bool = False) -> Outlet:
        names = ("height_m", "diameter_m", "velocity_m_s", "temperature_c", "flow_m3n_h", "dry_flow_m3n_h")
        return self.add(Outlet, name, east_m, north_m, capped=capped, **dict(zip(names, figures, strict=True)))


def _rendering(city: City) -> None:
    site = Survey(city, "rendering", -60, -45, 60, 45)
    site.building("蒸煮棟", 12, -35, -10, 15, 25)
    site.building("原料受入棟", 7, 22, -30, 48, 5)
    stack = site.outlet("脱臭装置排出口", -42, 12, 16, 0.8, 10, 40, 15_800, 14_700)
    site.outlet("受入棟排気口", 35, 10, 8, 0.5, 8, 25, 5200, 5100, capped=True)
    drain = site.add(Drain, "総合排水口", 0, -43, flow_m3_s=Decimal("0.005"), discharges_to="北原排水路")
    site.add(Equipment, "薬液洗浄塔", -42, -2, kind="chemical-scrubber", outlet=stack, removal_pct=90)
    site.add(Equipment, "活性汚泥処理施設", -10, -28, kind="biological", drain=drain)


def _fishmeal(city: City) -> None:
    site = Survey(city, "fishmeal", -55, -40, 65, 40)
    site.building("製造棟", 11, -30, -15, 20, 20)
    site.building("製品倉庫", 6, 30, -28, 55, 5)
    site.outlet("原料室排気口", -24, 14, 12, 0.7, 7, 25, 8900, 8700)
    stack = site.outlet("乾燥機煙突", 26, 16, 30, 1.0, 12, 90, 25_500, 21_000)
    site.add(Drain, "排水口", 10, -38, flow_m3_s=Decimal("0.002"), discharges_to="南台都市下水路")
    site.add(Equipment, "水洗塔", 36, 22, kind="water-scrubber", outlet=stack)


def _others(city: City) -> None:
    site = Survey(city, "paint_shop", -25, -20, 25, 20)
    site.building("塗装棟", 5, -18, -10, 12, 12)
    site.outlet("塗装ブース排気口", 8, 8, 6, 0.9, 9, 25, 18_900, 18_600, capped=True)
    site = Survey(city, "furniture", -20, -15, 20, 15)
    site.building("作業場", 6, -14, -8, 10, 9)
    site.outlet("塗装室排気口", 6, 5, 9, 0.5, 8, 25, 5200, 5100)
    site = Survey(city, "changed_hands", -35, -25, 35, 25)
    site.building("加工棟", 8, -25, -12, 20, 15)
    site.outlet("燻製室排気口", 12, 8, 10, 0.5, 8, 50, 4800, 4500)


def _estimates(city: City) -> None:
    def record(key: str, name: str, hours: int, **activity: Any) -> None:
        facility = city.facilities[key]
        services.save_estimate(
            Estimate(facility=facility),
            by=city.staff["officer"],
            name=name,
            fiscal_year=fiscal_year(city.today) - 1,
            outlet=facility.outlets.first(),
            operating_hours=hours,
            basis="事業者からの聞き取りと購入伝票（架空）",
            activity={"unit": "t", **activity},
        )

    booth = {
        "process": "painting",
        "row": "water-booth",
        "quantities": {"paint_scum_kg": 9000, "waste_liquid_kg": 40_000},
    }
    record("paint_shop", "焼付塗料のキシレン", 1500, substance="xylene", amount=90, content_pct=35, **booth)
    record("paint_shop", "シンナーのトルエン", 1500, substance="toluene", amount=45, content_pct=60, **booth)
    carbon = {"gas_form": "organic", "gas_devices": [{"device": "carbon"}]}
    dry_booth = {"process": "painting", "row": "dry-booth", "quantities": {"paint_scum_kg": 400}}
    record(
        "furniture", "ラッカーのトルエン", 1200, substance="toluene", amount=4, content_pct=30, **dry_booth, **carbon
    )
    record(
        "plastics",
        "積層用樹脂",
        2000,
        process="frp-styrene",
        row="hand",
        substance="styrene",
        amount=60,
        content_pct=42,
    )
