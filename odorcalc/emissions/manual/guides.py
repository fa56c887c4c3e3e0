"""Sections 4-3-7 and 4-3-8: Henry's constant and units."""

from odorcalc.emissions.manual.table import Column, Row, Table, same
from odorcalc.text import text

_COMMITTEE = text("PRTR排出量等算出方法の検討会", "Review committee on calculating releases under the PRTR system")

HENRY = Table(
    "henry",
    "4-3-7",
    text("大気と水域のどちらに多く排出されるかの目安", "Air or water: a guide by Henry's constant"),
    (text("傾向", "Tendency"), text("例", "Examples")),
    (
        Column("from", text("ヘンリー定数の下端", "Henry's constant from"), "Pa·m³/mol"),
        Column("to", text("上端", "To"), "Pa·m³/mol"),
    ),
    (
        Row(
            "water",
            (text("ほとんど水域", "Nearly all to water"), text("ニトログリセリン", "Nitroglycerin")),
            (None, 0.025),
        ),
        Row(
            "mostly-water",
            (
                text("水域に多い", "More to water"),
                text(
                    "ニトロベンゼン、ヒドロキノン、ノニルフェノール、ヒドラジン、フェノール",
                    "Nitrobenzene, hydroquinone, nonylphenol, hydrazine, phenol",
                ),
            ),
            (0.025, 6.2),
        ),
        Row(
            "either",
            (text("中間", "In between"), text("酢酸ビニル、アクリロニトリル", "Vinyl acetate, acrylonitrile")),
            (6.2, 99),
        ),
        Row(
            "mostly-air",
            (
                text("大気に多い", "More to air"),
                text(
                    "1,3-ブタジエン、メタクリル酸2-エチルヘキシル、トルエン、ベンゼン、p-ジクロロベンゼン",
                    "1,3-Butadiene, 2-ethylhexyl methacrylate, toluene, benzene, p-dichlorobenzene",
                ),
            ),
            (99, 25_000),
        ),
        Row("air", (text("ほとんど大気", "Nearly all to air"), same("CFC-115, HCFC-133")), (25_000, None)),
    ),
    _COMMITTEE,
    (
        text(
            "経験から判断できないときの目安です。水と接しない物質は、全量を大気への排出とします。",
            "For when experience cannot tell. A substance that never meets water goes wholly to air.",
        ),
        text(
            "蒸気圧と水溶解度は25℃前後の値を使い、工程の温度が決まっていればその温度の値を使います。",
            "Take vapor pressure and solubility near 25 °C, or at the process's own temperature.",
        ),
    ),
    (
        text(
            "区分の名称は崩れているため、両端の向きからこちらで付けました。",
            "The bands' headings are garbled. They are named here from the direction of the two ends.",
        ),
    ),
)

_KINDS = (
    (text("長さ", "Length"), "m", {"cm": 1e-2, "mm": 1e-3, "µm": 1e-6, "km": 1e3}),
    (text("面積", "Area"), "m2", {"cm2": 1e-4, "mm2": 1e-6, "km2": 1e6}),
    (
        text("体積", "Volume"),
        "m3",
        {"cm3": 1e-6, "mL": 1e-6, "cc": 1e-6, "mm3": 1e-9, "km3": 1e9, "L": 1e-3, "kL": 1.0},
    ),
    (text("質量", "Mass"), "kg", {"t": 1e3, "g": 1e-3, "mg": 1e-6, "µg": 1e-9, "ng": 1e-12, "pg": 1e-15}),
    (
        text("濃度", "Concentration"),
        "kg/m3",
        {
            "kg/L": 1e3,
            "g/L": 1.0,
            "mg/L": 1e-3,
            "g/m3": 1e-3,
            "µg/L": 1e-6,
            "mg/m3": 1e-6,
            "ng/L": 1e-9,
            "µg/m3": 1e-9,
            "pg/L": 1e-12,
            "ng/m3": 1e-12,
        },
    ),
    (text("圧力", "Pressure"), "Pa", {"atm": 101_325.0, "bar": 1e5, "kgf/cm2": 98_069.0, "mmHg": 133.32}),
)

# Each unit's base unit, and its size in that.
UNIT_SIZES = {unit: (base, size) for _, base, sizes in _KINDS for unit, size in {base: 1.0, **sizes}.items()}


def printed(unit: str) -> str:
    return unit.replace("2", "²").replace("3", "³")


UNITS = Table(
    "units",
    "4-3-8",
    text("単位の換算", "Unit conversions"),
    (text("量", "Quantity"), text("換算前", "From"), text("換算後", "To")),
    (Column("coefficient", text("掛ける数", "Multiply by")),),
    tuple(
        Row(unit, (kind, same(printed(unit)), same(printed(base))), (size,))
        for kind, base, sizes in _KINDS
        for unit, size in sizes.items()
    ),
    text("PRTR排出量等算出マニュアル", "The PRTR manual itself"),
    (text("逆向きに換算するときは、同じ数で割ります。", "To convert the other way, divide by the same number."),),
    (
        text(
            "mm³、µg、ng、pgは小数の0が欠けているため、併記の10の累乗に従います。kLは補いました。",
            "The decimals for mm³, µg, ng and pg have lost zeros, so the powers of ten beside them are followed. kL "
            "is added.",
        ),
    ),
)
