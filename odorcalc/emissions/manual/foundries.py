"""Section 4-3-3 l to o: alloys and castings."""

from odorcalc.emissions.manual import words as w
from odorcalc.emissions.manual.table import Column, Row, Table, same
from odorcalc.text import text

ALUMINIUM_ALLOYS = Table(
    "aluminium-alloys",
    "4-3-3 l",
    text("アルミニウム合金製造業：溶解", "Aluminium alloys: melting"),
    (w.SUBSTANCE, w.MATERIAL, w.PRODUCT),
    (
        w.AIR_PCT,
        Column("dust", text("ダスト", "Dust"), "%", "waste", scale=0.01),
        Column("dross", text("ドロス", "Dross"), "%", "waste", scale=0.01),
    ),
    (
        Row("antimony", (w.ANTIMONY, w.NAME_LOST, w.NAME_LOST), (0.001, 0, 30)),
        Row("chromium", (w.CHROMIUM, text("金属クロム片", "Chromium pieces"), same("Al-5% Cr")), (0, 0.0006, 15)),
        Row("nickel-plate", (w.NICKEL, text("金属ニッケル板", "Nickel plate"), same("AC8A.2")), (0, 0, 3.5)),
        Row("nickel-pieces", (w.NICKEL, text("金属ニッケル片", "Nickel pieces"), same("AC8A.2")), (None, 0.005, 11)),
        Row("beryllium", (w.BERYLLIUM, text("Al-2.5% Be 母合金", "Al-2.5% Be ingot"), same("AC7A.1")), (0, 0, 0)),
        Row("boron", (w.BORON, text("KBF4 粉末", "KBF4 powder"), same("Al-4% B")), (0.08, 0.002, 3.5)),
        Row(
            "manganese-pieces",
            (w.MANGANESE, text("金属マンガン片", "Manganese pieces"), same("Al-10% Mn")),
            (0, 0.03, 15),
        ),
        Row(
            "manganese-ingot",
            (w.MANGANESE, text("Al-10% Mn 母合金", "Al-10% Mn ingot"), same("AD3.1")),
            (None, 0.08, 16),
        ),
        Row(
            "manganese-cans",
            (
                w.MANGANESE,
                text("使用済みアルミ缶（参考値）", "Used cans (for reference)"),
                text("缶材用地金", "Ingot for cans"),
            ),
            (0.63, 0.20, 77),
        ),
    ),
    w.industry_manual("アルミニウム合金製造業", "aluminium alloy industry", 2002),
    (
        w.SAME_PROCESS,
        text(
            "大気の値は、バグフィルターを通した後のものです。ダストとドロスは材料や添加の方法で変わります。",
            "Air is after a bag filter. Dust and dross vary with the material and how it is added.",
        ),
    ),
    (
        text(
            "単位の記載がないため、取扱量に対する百分率と読みます。",
            "No unit is printed. The figures are read as percentages of the quantity handled.",
        ),
        text(
            "アンチモンの行は原材料と製品の名称が崩れています。3つの数値は列の順に読みます。",
            "Antimony's material and product are garbled. Its three figures are read in column order.",
        ),
    ),
    rest="product",
)

_IRON_SOURCE = w.industry_manual("銑鉄鋳物製造業", "iron foundry industry", 2001)
_IRON_ONLY = w.only_for("銑鉄鋳物製造業", "iron foundries")
_PERCENTAGES = text(
    "見出しは比としていますが、合計が100になるため百分率と読みます。",
    "The heading says a ratio, but the figures add up to 100 and are read as percentages.",
)
_FURNACES = (("cupola", text("キュポラ溶解", "Cupola")), ("induction", text("誘導炉溶解", "Induction furnace")))
# The percentage in the product, from a cupola and from an induction furnace. The rest is waste.
_MELTED = (
    ("manganese", w.MANGANESE, (80, 98)),
    ("chromium", w.CHROMIUM, (85, 98)),
    ("molybdenum", w.MOLYBDENUM, (95, 100)),
    ("nickel", w.NICKEL, (100, 100)),
    ("barium", text("バリウム及びその化合物", "Barium and its compounds"), (0, 0)),
)

IRON_CASTING = Table(
    "iron-casting",
    "4-3-3 m",
    text("銑鉄鋳物製造業：溶解と造型", "Iron foundries: melting and moulding"),
    (w.PROCESS, w.SUBSTANCE),
    (w.PRODUCT_PCT, w.AIR_PCT, w.WASTE_PCT),
    (
        *(
            Row(f"{furnace_key}-{key}", (furnace, name), (kept, 0, 100 - kept))
            for key, name, shares in _MELTED
            for (furnace_key, furnace), kept in zip(_FURNACES, shares, strict=True)
        ),
        Row("binder-phenol", (text("造型（粘結剤）", "Moulding (binder)"), w.PHENOL), (0, 0, 0), rest="decomposed"),
        Row(
            "hardener-trimethylbenzene",
            (text("造型（硬化剤）", "Moulding (hardener)"), w.TRIMETHYLBENZENE),
            (0, 100, 0),
        ),
    ),
    _IRON_SOURCE,
    (_IRON_ONLY,),
    (_PERCENTAGES,),
)

_SIZES = (
    ("large", text("大物（工作機械のベッドなど）", "Large (a machine bed)")),
    ("medium", text("中物（エンジン部品など）", "Medium (engine parts)")),
    ("small", text("小物（継手など）", "Small (joints)")),
)
_PAINTED = (
    ("dipping", text("塗料成分・浸漬塗装", "Paint solids, dipping"), (None, 80, 80)),
    ("air-gun", text("塗料成分・エアガン", "Paint solids, air gun"), (40, 35, 30)),
    ("airless-gun", text("塗料成分・エアレスガン", "Paint solids, airless gun"), (60, 55, 50)),
    ("air-electrostatic", text("塗料成分・エア静電塗装", "Paint solids, air electrostatic"), (None, 60, 50)),
    (
        "airless-electrostatic",
        text("塗料成分・エアレス静電塗装", "Paint solids, airless electrostatic"),
        (None, 70, 65),
    ),
)

IRON_PAINTING = Table(
    "iron-painting",
    "4-3-3 m",
    text("銑鉄鋳物製造業：塗装", "Iron foundries: painting"),
    (w.METHOD, text("鋳物の大きさ", "Size of casting")),
    (w.PRODUCT_PCT, w.AIR_PCT, w.WASTE_PCT),
    (
        Row(
            "solvent",
            (text("溶剤（トルエン、キシレン）", "Solvent (toluene, xylene)"), text("すべて", "Any")),
            (0, 100, 0),
            w.AROMATICS,
        ),
        *(
            Row(f"{key}-{size_key}", (name, size), (kept, 0, 100 - kept))
            for key, name, shares in _PAINTED
            for (size_key, size), kept in zip(_SIZES, shares, strict=True)
            if kept is not None
        ),
    ),
    _IRON_SOURCE,
    (
        _IRON_ONLY,
        text(
            "塗料成分とは、エチレングリコールモノエチルエーテルアセテート、クロム、鉛とそれらの化合物です。",
            "Paint solids here are 2-ethoxyethyl acetate, and chromium, lead and their compounds.",
        ),
    ),
    (_PERCENTAGES,),
)

_ALUMINIUM_BRONZE = text("アルミニウム青銅", "Aluminium bronze")

NONFERROUS_CASTING = Table(
    "nonferrous-casting",
    "4-3-3 n",
    text("非鉄金属鋳物製造業：溶解", "Nonferrous foundries: melting"),
    (w.MATERIAL, w.SUBSTANCE),
    (
        Column(
            "slag",
            text("スラグ中と原材料中の含有率の比", "Content of slag over that of the material"),
            "",
            "waste",
            ("slag_kg", "content"),
        ),
        Column(
            "dust",
            text("ダスト中と原材料中の含有率の比", "Content of dust over that of the material"),
            "",
            "waste",
            ("dust_kg", "content"),
        ),
    ),
    (
        Row("bronze-lead", (text("青銅など", "Bronze and the like"), w.LEAD), (0.3, 0.6)),
        Row("aluminium-bronze-nickel", (_ALUMINIUM_BRONZE, w.NICKEL), (0.8, 0.4)),
        Row("aluminium-bronze-manganese", (_ALUMINIUM_BRONZE, w.MANGANESE), (0.9, 0.7)),
        Row("brass-manganese", (text("高力黄銅など", "High-strength brass and the like"), w.MANGANESE), (1.0, 0.2)),
    ),
    w.industry_manual("非鉄金属鋳物製造業", "nonferrous casting industry", 2001),
    (w.OWN_INDUSTRY,),
    rest="product",
)

_ZINC_ALLOY = text("亜鉛合金", "Zinc alloy")

DIE_CASTING = Table(
    "die-casting",
    "4-3-3 o",
    text("ダイカスト製造業：溶解・保持炉", "Die casting: melting and holding"),
    (text("溶湯", "Melt"), w.SUBSTANCE),
    (
        w.AIR_RATIO,
        Column(
            "slag",
            text("スラグ中と溶湯中の濃度の比", "Content of slag over that of the melt"),
            "",
            "waste",
            ("slag_kg", "content"),
        ),
    ),
    (
        Row("beryllium", (_ZINC_ALLOY, w.BERYLLIUM), (0.0063, 6.5), rest="product"),
        Row("zinc-chloride", (_ZINC_ALLOY, w.ZINC_CHLORIDE), (0.55, None)),
        Row(
            "fluoride-reverberatory",
            (text("アルミニウム合金（反射炉）", "Aluminium alloy, reverberatory furnace"), w.FLUORIDE),
            (0.02, None),
        ),
        Row(
            "fluoride-crucible",
            (text("アルミニウム合金（るつぼ炉）", "Aluminium alloy, crucible furnace"), w.FLUORIDE),
            (0.0015, None),
        ),
    ),
    w.industry_manual("ダイカスト製造業", "die casting industry", 2001),
    (w.only_for("ダイカスト製造業", "die casting"),),
)
