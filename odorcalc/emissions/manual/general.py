"""Sections 4-3-1 and 4-3-2, and gas stations: solvents, tanks and fuel."""

from odorcalc.emissions.manual import words as w
from odorcalc.emissions.manual.table import UNREADABLE, Cell, Column, Row, Table, same
from odorcalc.text import text

_USES = {
    "manufacture": text("製造", "Manufacture"),
    "raw-material": text("原料として使用", "Use as a raw material"),
    "storage": text("貯蔵", "Storage"),
    "solvent": text("溶剤として使用", "Use as a solvent"),
    "cleaning": text("洗浄", "Cleaning"),
}
_SOLVENTS = (
    ("trichloroethylene", w.TRICHLOROETHYLENE, (0.001, None, 0.23, 979, 838)),
    ("tetrachloroethylene", w.TETRACHLOROETHYLENE, (0.09, 0.0003, 0.086, 643, 790)),
    ("dichloromethane", w.DICHLOROMETHANE, (0.002, None, 0.26, 336, 891)),
    ("dichloroethane", text("1,2-ジクロロエタン", "1,2-Dichloroethane"), (0.14, 0.048, 0.083, 822, None)),
    ("vinyl-chloride", text("塩化ビニル", "Vinyl chloride"), (0.06, 0.81, None, None, None)),
    ("acrylonitrile", text("アクリロニトリル", "Acrylonitrile"), (0.006, 0.33, 0.08, None, None)),
    ("benzene", w.BENZENE, (0, 0.002, 0.04, 658, None)),
)

SOLVENTS = Table(
    "solvents",
    "4-3-1",
    text("揮発性有機物質の製造・貯蔵・使用", "Making, storing and using volatile solvents"),
    (w.SUBSTANCE, text("用途", "Use")),
    (Column("air", w.AIR, "kg/t", "air", scale=0.001),),
    tuple(
        Row(f"{key}-{use}", (name, _USES[use]), (factor,))
        for key, name, factors in _SOLVENTS
        for use, factor in zip(_USES, factors, strict=True)
        if factor is not None
    ),
    text(
        "環境庁委託の大気汚染物質発生源に関する検討会報告（1996年）",
        "Reviews of air pollutant sources for the Environment Agency (1996)",
    ),
    (
        text(
            "精度に限りのある例示です。実態に合う値があれば、そちらを使ってください。",
            "Examples of limited accuracy. Prefer a figure that fits the site.",
        ),
    ),
)

GASOLINE_VAPOR_PRESSURE_MMHG = 420
PRESSURE_VENT_MULTIPLIER = 1.9
USUAL_VAPOR_RECOVERY_PCT = 85

# Capacity in kL, breathing loss of a fixed roof, withdrawal loss of a floating roof.
TANK_SIZES: tuple[tuple[int, Cell, Cell], ...] = (
    (100, 14.9, 0.010791), (200, 23.6, 0.007999), (300, 30.9, 0.006714),
    (400, 37.5, 0.005929), (500, 43.5, 0.005384), (600, 49.1, 0.004976),
    (700, 54.4, 0.004656), (800, 59.5, 0.004395), (900, 64.3, 0.004177),
    (1_000, 69.0, 0.003991), (2_000, 109.5, 0.002958), (3_000, 143.5, 0.002483),
    (4_000, 173.9, 0.002193), (5_000, 201.8, 0.001991), (6_000, 227.8, 0.001840),
    (7_000, 252.5, 0.001722), (8_000, 276.0, 0.001625), (9_000, 298.5, 0.001545),
    (10_000, 320.3, 0.001476), (12_000, 361.7, 0.001364), (14_000, UNREADABLE, 0.001275),
    (16_000, 438.1, 0.001205), (18_000, 473.9, 0.001145), (20_000, 508.4, 0.001094),
    (22_000, 541.7, 0.001050), (24_000, 574.1, 0.001011), (26_000, 605.6, 0.000977),
    (28_000, 636.3, 0.000946), (30_000, 666.2, 0.000918), (35_000, 738.3, 0.000859),
    (40_000, 807.0, 0.000811), (45_000, 872.9, 0.000771), (50_000, 936.5, 0.000736),
    (55_000, 997.9, 0.000707), (65_000, 1115.4, 0.000658), (70_000, 1172.0, 0.000637),
    (75_000, 1227.1, 0.000618), (80_000, 1281.1, 0.000601), (85_000, 1333.9, 0.000586),
    (90_000, 1385.8, 0.000571), (95_000, 1436.6, 0.000558), (100_000, 1486.5, 0.000546),
    (120_000, UNREADABLE, 0.000505), (140_000, 1860.4, 0.000472),
)  # fmt: skip

_TANK_SOURCE = text(
    "環境庁大気保全局委託の炭化水素類排出調査（1985年）",
    "Survey of hydrocarbon releases for the Environment Agency (1985)",
)
_TANK_LIMITS = (
    text(
        "ガソリンの値です。他の物質には、その蒸気圧をガソリンの蒸気圧（30℃で420 mmHg）で割った比を掛けます。",
        "The figures are for gasoline. For another substance, multiply by its vapor pressure over gasoline's (420 "
        "mmHg at 30 °C).",
    ),
    text(
        "ベーパーリターン設備があれば、回収されない割合を掛けます。回収率が不明なら85%とします。",
        "With vapor return, multiply by the share that is not recovered. An unknown recovery counts as 85%.",
    ),
)

TANKS = Table(
    "tanks",
    "4-3-2",
    text("貯蔵タンク：呼吸ロスと払出ロス", "Storage tanks: breathing and withdrawal losses"),
    (text("容量（kL）", "Capacity (kL)"),),
    (
        Column("breathing", text("固定屋根式の呼吸ロス（1日当たり）", "Fixed roof, breathing loss a day"), "kg/d"),
        Column("withdrawal", text("浮屋根式の払出ロス", "Floating roof, withdrawal loss"), "kg/kL"),
    ),
    tuple(Row(str(size), (same(f"{size:,}"),), (breathing, withdrawal)) for size, breathing, withdrawal in TANK_SIZES),
    _TANK_SOURCE,
    (
        *_TANK_LIMITS,
        text(
            "圧力ベント付きの固定屋根式では、呼吸ロスを1.9倍します。",
            "A fixed roof with a pressure vent breathes 1.9 times as much.",
        ),
    ),
    (
        text(
            "14,000 kLと120,000 kLの呼吸ロス（印字は400.3と1673.6）は、"
            "他の行がすべて従う容量の2/3乗の傾向から外れるため除きました。60,000 kLの行は原文にありません。",
            "Breathing at 14,000 and 120,000 kL (printed 400.3 and 1673.6) is left out: every other row follows "
            "capacity to the power 2/3. There is no row for 60,000 kL.",
        ),
        text("行の間の容量は、両対数で補間します。", "Between rows, the figure is interpolated on logarithmic scales."),
    ),
)

TANK_TRANSFERS = Table(
    "tank-transfers",
    "4-3-2",
    text("貯蔵タンク：受入ロスと給油ロス", "Storage tanks: filling and refuelling losses"),
    (text("タンク", "Tank"),),
    (
        Column("filling", text("受入ロス", "Filling loss"), "kg/kL"),
        Column("refuelling", text("給油ロス", "Refuelling loss"), "kg/kL"),
    ),
    (
        Row("fixed-roof", (text("固定屋根式タンク", "Fixed-roof tank"),), (1.0, None)),
        Row("underground", (text("給油所の地下タンク", "Underground tank of a gas station"),), (1.08, 1.44)),
    ),
    _TANK_SOURCE,
    _TANK_LIMITS,
)

_PREMIUM = text("プレミアムガソリン", "Premium gasoline")
_REGULAR = text("レギュラーガソリン", "Regular gasoline")
_KEROSENE = text("灯油", "Kerosene")
_FUEL_SOURCE = text(
    "石油連盟・全国石油商業組合連合会（2003年）", "Petroleum Association of Japan and the dealers' federation (2003)"
)
_STATIONS_ONLY = w.only_for("給油所", "gas stations")

FUEL_CONTENTS = Table(
    "fuel-contents",
    "4-3-3 a",
    text("給油所：燃料中の含有率（業界平均）", "Gas stations: average contents of fuels"),
    (w.SUBSTANCE,),
    (
        Column("premium", _PREMIUM, "wt%"),
        Column("regular", _REGULAR, "wt%"),
        Column("kerosene", _KEROSENE, "wt%"),
        Column("diesel", text("軽油", "Diesel"), "wt%"),
    ),
    (
        Row("benzene", (w.BENZENE,), (0.51, 0.64, 0.01, 0.0)),
        Row("toluene", (w.TOLUENE,), (20.8, 9.1, 0.1, 0.03)),
        Row("xylene", (w.XYLENE,), (8.5, 6.1, 1.1, 0.22)),
        Row("ethylbenzene", (w.ETHYLBENZENE,), (1.7, 1.4, 0.3, 0.04)),
        Row("trimethylbenzene", (w.TRIMETHYLBENZENE,), (1.1, 0.9, 0.7, 0.13)),
    ),
    _FUEL_SOURCE,
    (_STATIONS_ONLY,),
)

GAS_STATIONS = Table(
    "gas-stations",
    "4-3-3 a",
    text("給油所：荷卸しと給油", "Gas stations: unloading and refuelling"),
    (text("燃料", "Fuel"), w.SUBSTANCE),
    (
        Column("unloading", text("地下タンクへの荷卸し", "Unloading into the tank"), "kg/kL", "air", ("volume_kl",)),
        Column("refuelling", text("自動車への給油", "Refuelling cars"), "kg/kL", "air", ("volume_kl",)),
    ),
    (
        Row("premium-benzene", (_PREMIUM, w.BENZENE), (0.0021277, 0.0026793)),
        Row("premium-toluene", (_PREMIUM, w.TOLUENE), (0.0246417, 0.0310303), ("toluene",)),
        Row("premium-xylene", (_PREMIUM, w.XYLENE), (0.0028771, 0.0036231), ("xylene",)),
        Row("premium-ethylbenzene", (_PREMIUM, w.ETHYLBENZENE), (0.0006483, 0.0008164)),
        Row("premium-trimethylbenzene", (_PREMIUM, w.TRIMETHYLBENZENE), (0.0001204, 0.0001516)),
        Row("regular-benzene", (_REGULAR, w.BENZENE), (0.0025759, 0.0032437)),
        Row("regular-toluene", (_REGULAR, w.TOLUENE), (0.0107540, 0.0135421), ("toluene",)),
        Row("regular-xylene", (_REGULAR, w.XYLENE), (0.0020498, 0.0025812), ("xylene",)),
        Row("regular-ethylbenzene", (_REGULAR, w.ETHYLBENZENE), (0.0005316, 0.0006694)),
        Row("kerosene-xylene", (_KEROSENE, w.XYLENE), (UNREADABLE, UNREADABLE), ("xylene",)),
    ),
    _FUEL_SOURCE,
    (_STATIONS_ONLY,),
    (
        text(
            "単位の記載がないため、4-3-2の給油所の値と同じ、燃料1 kL当たりのkgと読みます。",
            "No unit is printed. It is read as kg per kL of fuel, as for gas stations in 4-3-2.",
        ),
        text(
            "灯油のキシレン（印字は0.000009）は、他の欄より1桁少なく、10倍違うおそれがあるため除きました。",
            "Xylene from kerosene (printed 0.000009) is left out: it has one digit fewer than every other cell, so it "
            "may be ten times off.",
        ),
    ),
    rest="product",
)
