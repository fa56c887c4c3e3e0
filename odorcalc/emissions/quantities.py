"""What a factor is multiplied by, beyond the material handled. Each is for the whole year unless it says so."""

from dataclasses import dataclass

from odorcalc.text import Text, text


@dataclass(frozen=True)
class Quantity:
    label: Text
    unit: str = ""
    most: float | None = None
    help: Text | None = None


QUANTITIES = {
    "air_conditioners": Quantity(text("冷媒を回収・充填した台数", "Air conditioners emptied or filled")),
    "waste_paint_kg": Quantity(text("廃塗料・廃シンナーの量", "Waste paint and thinner"), "kg"),
    "paint_scum_kg": Quantity(text("塗料かすの量", "Paint scum"), "kg"),
    "waste_liquid_kg": Quantity(text("廃液・廃油の量", "Spent liquid or waste oil"), "kg"),
    "rinse_kg": Quantity(text("リンス廃液の量", "Spent rinse"), "kg"),
    "carbon_kg": Quantity(text("交換した活性炭の量", "Activated carbon replaced"), "kg"),
    "carbon_l": Quantity(text("交換した活性炭の体積", "Volume of activated carbon replaced"), "L"),
    "saturation_g_kg": Quantity(
        text("活性炭の飽和吸着量", "What the carbon holds at saturation"),
        "g/kg",
        2000,
        text(
            "係数表の「活性炭の飽和吸着量」に目安があります。",
            "The table of what carbon holds at saturation gives typical figures.",
        ),
    ),
    "load_kg": Quantity(text("洗濯機1回の標準負荷量", "The machine's standard load"), "kg"),
    "filter_changes": Quantity(text("フィルターの交換回数", "Filter changes")),
    "laundry_kg": Quantity(text("洗濯物の量", "Clothes cleaned"), "kg"),
    "exhaust_m3n": Quantity(text("排ガスの量", "Exhaust gas"), "m³N"),
    "other_exhaust_m3n": Quantity(text("その他の集じん機の排ガスの量", "Exhaust of other collectors"), "m³N"),
    "surface_air_m3n": Quantity(text("液面からの排気の量", "Air drawn from the bath's surface"), "m³N"),
    "escaped_dust_kg": Quantity(text("集じん機を抜けたダストの量", "Dust that passed the collector"), "kg"),
    "collected_dust_kg": Quantity(text("集じんダストの量", "Collected dust"), "kg"),
    "dust_kg": Quantity(text("ダストの量", "Dust"), "kg"),
    "slag_kg": Quantity(text("スラグ・ドロスの量", "Slag or dross"), "kg"),
    "sludge_kg": Quantity(text("汚泥の量", "Sludge"), "kg"),
    "loss_pct": Quantity(
        text("製品にならない割合（100 − 歩留まり）", "Share that does not become product (100 − yield)"), "%", 100
    ),
    "couplings": Quantity(text("ホースの着脱回数", "Hose couplings")),
    "bags": Quantity(text("袋の数", "Bags")),
    "cloths": Quantity(text("ウエスの枚数", "Cloths")),
    "lorries": Quantity(text("タンクローリーの台数", "Tank lorries")),
    "emptied_tanks_l": Quantity(text("空にしたタンクの延べ容量", "Total volume of tanks emptied"), "L"),
    "capacity_kl": Quantity(text("タンクの容量", "Capacity of the tank"), "kL"),
    "days": Quantity(text("貯蔵していた日数", "Days in store"), "", 366),
    "vapor_pressure_mmhg": Quantity(
        text("対象物質の蒸気圧（30℃）", "Vapor pressure of the substance at 30 °C"),
        "mmHg",
        760,
        text(
            "安全データシート（SDS）にあります。1 kPa は 7.5 mmHg です。混合物では、その物質の分圧を入力します。",
            "See the safety data sheet; 1 kPa is 7.5 mmHg. For a mixture, enter the substance's partial pressure.",
        ),
    ),
    "recovery_pct": Quantity(
        text("ベーパーリターンの回収率", "Recovery of the vapor return"),
        "%",
        100,
        text(
            "設備があって回収率が分からなければ、空欄にします（85%とします）。",
            "If there is one and its recovery is unknown, leave this empty: 85% is used.",
        ),
    ),
    "current_a": Quantity(text("めっき電流", "Plating current"), "A"),
    "plating_hours": Quantity(text("通電時間", "Hours under current"), "h", 8784),
    "chlorine_pct": Quantity(text("塩素の添加率", "Chlorine added"), "%", 100),
    "hypochlorite_pct": Quantity(text("ハイポの添加率", "Hypochlorite added"), "%", 100),
}
