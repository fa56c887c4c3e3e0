"""Section 4-3-3 f, g and j, and 4-3-5: plating and valve making."""

from odorcalc.emissions.manual import words as w
from odorcalc.emissions.manual.table import UNREADABLE, Column, Row, Table
from odorcalc.text import text

ELECTROPLATING = Table(
    "electroplating",
    "4-3-3 f",
    text("電気めっき業", "Electroplating"),
    (w.PROCESS, w.SUBSTANCE),
    (Column("sludge", w.SLUDGE, "kg/kg", "waste"),),
    (
        Row(
            "chromium-6",
            (text("6価クロムによるめっき・クロメート処理", "Plating or chromating with chromium(VI)"), w.CHROMIUM),
            (0.3,),
        ),
        Row(
            "chromium-3",
            (text("3価クロムによるめっき・クロメート処理", "Plating or chromating with chromium(III)"), w.CHROMIUM),
            (UNREADABLE,),
        ),
        Row(
            "nickel",
            (text("ニッケルめっき（電解・無電解）", "Nickel plating, electrolytic or not"), w.NICKEL_COMPOUNDS),
            (UNREADABLE,),
        ),
        Row("lead", (text("鉛・鉛合金めっき", "Lead and lead-alloy plating"), w.LEAD), (UNREADABLE,)),
    ),
    w.industry_manual("電気めっき業", "electroplating industry", 2002),
    (
        w.only_for("電気めっき業", "electroplating"),
        text(
            "排水を凝集沈殿装置で処理している場合に限ります。",
            "Only where wastewater passes a coagulating sedimentation device.",
        ),
        text(
            "クロム化合物は、クロムの量に換算してから係数を掛けます。",
            "Convert chromium compounds to chromium before applying the factor.",
        ),
    ),
    (
        text(
            "0.3が下の3行にも及ぶかどうかは判読できません。",
            "Whether 0.3 also covers the three rows below it cannot be read.",
        ),
    ),
)

_GALVANIZING_SOURCE = w.industry_manual("溶融亜鉛めっき業", "hot-dip galvanizing industry", 2001)
_LOCAL_EXHAUST = text("局所排気中の濃度", "In local exhaust")
_SURFACE = text("液面からの排気中の濃度", "In air from the bath's surface")
_FLUORIDE_KG_PER_CM3 = 20.0 / 22.4 * 1e-6

GALVANIZING = Table(
    "galvanizing",
    "4-3-3 g",
    text("溶融亜鉛めっき業：フラックス処理とめっき", "Hot-dip galvanizing: fluxing and dipping"),
    (w.PROCESS, w.SUBSTANCE),
    (
        Column("exhaust", _LOCAL_EXHAUST, "mg/m³N", "air", ("exhaust_m3n",), 1e-6),
        Column("surface", _SURFACE, "mg/m³N", "air", ("surface_air_m3n",), 1e-6),
        Column(
            "escaped",
            text("集じん機を抜けたダスト", "In dust that passes the collector"),
            "%",
            "air",
            ("escaped_dust_kg",),
            0.01,
        ),
        Column("dross", text("ドロス", "In dross"), "%", "waste", ("slag_kg",), 0.01),
        Column("dust", text("ダスト", "In dust"), "%", "waste", ("dust_kg",), 0.01),
        Column("collected", text("集じんダスト", "In collected dust"), "%", "waste", ("collected_dust_kg",), 0.01),
        Column("sludge", w.SLUDGE, "%", "waste", ("sludge_kg",), 0.01),
    ),
    (
        Row("flux", (text("フラックス処理", "Fluxing"), w.ZINC_CHLORIDE), (1, 1, 0.034, None, 0.12, 0.034, 0.004)),
        Row(
            "large-articles",
            (text("めっき（大物工場）", "Dipping large articles"), w.LEAD),
            (None, None, 2.46, 0.98, 4.51, 2.46, 0.14),
        ),
        Row(
            "small-articles",
            (text("めっき（小物工場）", "Dipping small articles"), w.LEAD),
            (None, None, UNREADABLE, 1.00, 5.55, 3.33, 0.22),
        ),
    ),
    _GALVANIZING_SOURCE,
    (
        w.OWN_INDUSTRY,
        text(
            "塩化亜鉛の排気中濃度は、実測値ではなく作業環境の許容濃度です。",
            "Zinc chloride in exhaust is a workplace exposure limit, not a measurement.",
        ),
    ),
    (
        text(
            "小物工場の「集じん機を抜けたダスト」は、上の行と共通かどうか判読できません。",
            "For small articles, whether escaping dust shares the figure above it cannot be read.",
        ),
    ),
)

PICKLING = Table(
    "pickling",
    "4-3-3 g",
    text("溶融亜鉛めっき業：酸洗", "Hot-dip galvanizing: pickling"),
    (w.SUBSTANCE,),
    (
        Column("exhaust", _LOCAL_EXHAUST, "cm³/m³N", "air", ("exhaust_m3n",), _FLUORIDE_KG_PER_CM3),
        Column("surface", _SURFACE, "cm³/m³N", "air", ("surface_air_m3n",), _FLUORIDE_KG_PER_CM3),
    ),
    (Row("fluoride", (w.FLUORIDE,), (0.8, 0.3)),),
    _GALVANIZING_SOURCE,
    (
        w.OWN_INDUSTRY,
        text("体積は、22.4 L当たり20.0 gとして質量に換算します。", "Volume becomes mass at 20.0 g to 22.4 L."),
    ),
)

_IRON = text("溶解（鋳鉄）", "Melting cast iron")
_UNNAMED = text("溶解（材料名は判読不能）", "Melting (material unreadable)")
_CASTING = text("鋳造（鋳型・中子の樹脂）", "Casting (resin in moulds and cores)")
_CHROME_PLATING = text("クロムめっき", "Chromium plating")
_PAINTING = text("塗装", "Painting")

VALVES = Table(
    "valves",
    "4-3-3 j",
    text("バルブ製造業", "Valve making"),
    (w.PROCESS, w.SUBSTANCE),
    (w.AIR_RATIO, w.WATER_RATIO),
    (
        Row("melting-selenium", (_UNNAMED, text("セレン及びその化合物", "Selenium and its compounds")), (0.001, 0)),
        Row("melting-lead", (_UNNAMED, w.LEAD), (0.001, 0)),
        Row("brass-lead", (text("溶解（黄銅）", "Melting brass"), w.LEAD), (0.00005, 0)),
        Row("iron-manganese", (_IRON, w.MANGANESE), (0.0001, 0)),
        Row("iron-chromium", (_IRON, w.CHROMIUM), (0.0001, 0)),
        Row("iron-molybdenum", (_IRON, w.MOLYBDENUM), (0.0001, 0)),
        Row("iron-nickel", (_IRON, w.NICKEL), (0.0001, 0)),
        Row(
            "casting-acetaldehyde", (_CASTING, text("アセトアルデヒド", "Acetaldehyde")), (0.005, 0), ("acetaldehyde",)
        ),
        Row("casting-formaldehyde", (_CASTING, w.FORMALDEHYDE), (0.005, 0)),
        Row("casting-xylene", (_CASTING, w.XYLENE), (0.005, 0), ("xylene",)),
        Row("casting-phenol", (_CASTING, w.PHENOL), (0.005, 0)),
        Row("degreasing", (text("脱脂・洗浄", "Degreasing"), w.DICHLOROMETHANE), (0.8, 0)),
        Row("plating-chromium-6", (_CHROME_PLATING, text("6価クロム化合物", "Chromium(VI) compounds")), (0, 0)),
        Row("plating-chromium-3", (_CHROME_PLATING, w.CHROMIUM), (0, 0.001)),
        Row("plating-boron", (_CHROME_PLATING, w.BORON), (0, 0.004)),
        Row("plating-nickel", (text("ニッケルめっき", "Nickel plating"), w.NICKEL_COMPOUNDS), (0, 0.0006)),
        Row(
            "plating-copper",
            (text("銅めっき", "Copper plating"), text("銅水溶性塩", "Soluble copper salts")),
            (0, 0.0006),
        ),
        Row("adhesive-toluene", (text("組立（接着剤）", "Assembly (adhesive)"), w.TOLUENE), (1, 0), ("toluene",)),
        Row("painting-toluene", (_PAINTING, w.TOLUENE), (1, 0), ("toluene",)),
        Row("painting-xylene", (_PAINTING, w.XYLENE), (0.7, 0), ("xylene",)),
    ),
    w.industry_manual("バルブ製造業", "valve industry", 2001),
    (
        w.only_for("バルブ製造業", "valve making"),
        text(
            "6価クロムを還元して沈殿させた汚泥は、3価クロム化合物として別に計算します。",
            "Sludge from reducing chromium(VI) is counted apart, as chromium(III).",
        ),
    ),
    (text("最初の2行は、材料の名称が欠けています。", "The first two rows have lost the name of their material."),),
)

_ACID = text("酸性浴", "Acid bath")
_ALKALINE = text("アルカリ性浴", "Alkaline bath")
_ZINC = text("亜鉛", "Zinc")
_COPPER = text("銅", "Copper")

PLATING_BATHS = Table(
    "plating-baths",
    "4-3-5",
    text("めっきの電流効率と電気化学当量", "Plating: current efficiency and electrochemical equivalent"),
    (text("析出する金属", "Metal"), text("めっき浴", "Bath")),
    (
        Column("efficiency", text("電流効率", "Current efficiency"), "%"),
        Column("equivalent", text("電気化学当量", "Electrochemical equivalent"), "g/Ah"),
    ),
    (
        Row("zinc-acid", (_ZINC, _ACID), (95, 1.220)),
        Row("zinc-alkaline", (_ZINC, _ALKALINE), (90, 1.220)),
        Row("cadmium", (text("カドミウム", "Cadmium"), _ALKALINE), (95, 2.097)),
        Row("silver", (text("銀", "Silver"), _ALKALINE), (100, 4.026)),
        Row("chromium", (text("クロム", "Chromium"), text("クロム酸浴", "Chromic acid bath")), (13, 0.323)),
        Row("copper-acid", (_COPPER, _ACID), (95, 1.185)),
        Row(
            "copper-alkaline",
            (_COPPER, _ALKALINE),
            (60, 1.185),
            caution=text(
                "当量は2価の銅の値です。1価の銅が析出するシアン浴では2倍になります。",
                "The equivalent is that of copper(II). A cyanide bath deposits copper(I), at twice that.",
            ),
        ),
        Row("lead", (text("鉛", "Lead"), text("ほうふっ化浴", "Fluoroborate bath")), (100, 3.866)),
        Row("nickel", (w.NICKEL, _ACID), (90, 1.095)),
    ),
    text(
        "丸山清によるめっきの入門書（日刊工業新聞社、1995年）",
        "Kiyoshi Maruyama's primer on plating (Nikkan Kogyo Shimbun, 1995)",
    ),
    (text("製品に析出する量を求めるための値です。", "For working out the metal that leaves on the product."),),
    rest="water",
)
