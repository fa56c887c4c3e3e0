"""Section 4-3-3 b to d and q: garages, laundries and degreasing."""

from odorcalc.emissions.manual import words as w
from odorcalc.emissions.manual.table import UNREADABLE, Column, Row, Table, same
from odorcalc.text import text

_GARAGE_SOURCE = w.industry_manual("自動車整備業", "automobile maintenance industry", 2001)

GARAGES = Table(
    "garages",
    "4-3-3 b",
    text("自動車整備業", "Automobile maintenance"),
    (w.PROCESS, w.SUBSTANCE),
    (
        Column("air", text("大気（1台当たり）", "Air, for each air conditioner"), "kg", "air", ("air_conditioners",)),
        w.WATER_RATIO,
        w.WASTE_RATIO,
        Column(
            "waste-paint",
            text("廃塗料・廃シンナー中の含有率", "Content of waste paint and thinner"),
            "%",
            "waste",
            ("waste_paint_kg",),
            0.01,
        ),
    ),
    (
        Row(
            "coolant",
            (text("LLCの回収・充填", "Changing engine coolant"), text("エチレングリコール", "Ethylene glycol")),
            (None, 0.05, 0.95, None),
        ),
        Row(
            "refrigerant",
            (text("カーエアコンの整備", "Servicing air conditioners"), same("CFC-12")),
            (0.0036, None, None, None),
        ),
        Row("painting-toluene", (text("塗装", "Painting"), w.TOLUENE), (None, None, None, 6), ("toluene",), "air"),
        Row("painting-xylene", (text("塗装", "Painting"), w.XYLENE), (None, None, None, 3), ("xylene",), "air"),
    ),
    _GARAGE_SOURCE,
    (w.only_for("自動車整備業", "automobile maintenance"),),
    (
        text(
            "塗装の欄は6%と3%が重なって印字されています。トルエン6%、キシレン3%と読みます。",
            "The painting cells run together. They are read as 6% for toluene and 3% for xylene.",
        ),
        text(
            "原文の注は別の業種名を挙げていますが、表題の業種のことと読みます。",
            "The printed note names another industry. It is read as meaning the one in the title.",
        ),
    ),
)

_CLEANERS_SOURCE = w.industry_manual("クリーニング業", "laundry and dry-cleaning industry", 2001)
_CLEANERS_ONLY = w.only_for("クリーニング業", "laundries and dry cleaners")
_FILTERS = (
    ("spin-disc", text("スピンディスクフィルター", "Spin-disc filter")),
    ("diatomite", text("けいそう土フィルター", "Diatomaceous-earth filter")),
    ("cartridge", text("カートリッジフィルター", "Cartridge filter")),
)
_DRY_SOLVENTS = (
    ("tetrachloroethylene", w.TETRACHLOROETHYLENE, 5, (0.008, 0.008, 0.004), ()),
    ("hcfc", same("HCFC-225, CFC-113"), 5, (0.002, 0.002, 0.002), ()),
    ("trichloroethane", text("トリクロロエタン", "Trichloroethane"), 5, (0.008, 0.0025, 0.005), ()),
    (
        "petroleum",
        text("石油系溶剤中のトルエン、キシレンなど", "Toluene, xylene and others in petroleum solvent"),
        None,
        (0.022, 0.022, 0.022),
        w.AROMATICS,
    ),
)

DRY_CLEANING = Table(
    "dry-cleaning",
    "4-3-3 c",
    text("クリーニング業：ドライクリーニング", "Dry cleaning"),
    (w.SUBSTANCE, text("フィルター", "Filter")),
    (
        Column("carbon", text("廃活性炭への吸着", "Held by spent carbon"), "%", "waste", ("carbon_kg",), 0.01),
        Column(
            "filter",
            text("フィルター残留", "Left in filters"),
            "L/kg",
            "waste",
            ("load_kg", "filter_changes", "density_kg_l", "content"),
        ),
        Column("sludge", text("蒸留スラッジ", "Distillation sludge"), "kg/kg", "waste", ("laundry_kg", "content")),
    ),
    (
        *(
            Row(f"{key}-{filter_key}", (name, filter_name), (carbon, 2, sludge), odorants)
            for key, name, carbon, sludges, odorants in _DRY_SOLVENTS
            for (filter_key, filter_name), sludge in zip(_FILTERS, sludges, strict=True)
        ),
        Row(
            "detergent",
            (
                text("洗剤中のポリオキシエチレンアルキルエーテル", "Polyoxyethylene alkyl ether in detergent"),
                text("すべて", "Any"),
            ),
            (None, 2, None),
            rest="waste",
        ),
    ),
    _CLEANERS_SOURCE,
    (
        _CLEANERS_ONLY,
        text(
            "洗剤中の対象物質は、全量が廃棄物に移動するものとします。", "All of a detergent's substance ends in waste."
        ),
    ),
    rest="air",
)

LAUNDRIES = Table(
    "laundries",
    "4-3-3 c",
    text("クリーニング業：ランドリー", "Laundries"),
    (w.SUBSTANCE,),
    (w.WATER_RATIO, Column("sludge", w.SLUDGE, "kg/kg", "waste")),
    (
        Row("unnamed", (w.NAME_LOST,), (UNREADABLE, 0.001)),
        Row("alkyl-ether", (text("ポリオキシエチレンアルキルエーテル", "Polyoxyethylene alkyl ether"),), (0.02, 0.001)),
        Row(
            "octylphenyl-ether",
            (text("ポリオキシエチレンオクチルフェニルエーテル", "Polyoxyethylene octylphenyl ether"),),
            (0.05, 0.2),
        ),
        Row(
            "nonylphenyl-ether",
            (text("ポリオキシエチレンノニルフェニルエーテル", "Polyoxyethylene nonylphenyl ether"),),
            (0.05, 0.2),
        ),
    ),
    _CLEANERS_SOURCE,
    (
        _CLEANERS_ONLY,
        text("汚泥は、活性汚泥処理で生じるものです。", "The sludge is that of activated-sludge treatment."),
    ),
    (
        text(
            "見出しはg/kg、注は取扱量に対する比としています。注に従います。",
            "The heading says g/kg and the note says a ratio to the quantity handled. The note is followed.",
        ),
        text(
            "最初の行は、物質名と水域の値が欠けています。",
            "The first row has lost its substance and its figure for water.",
        ),
    ),
)

_WASHING_SOURCE = w.industry_manual("産業洗浄（日本産業洗浄協議会）", "Japan Industrial Conference on Cleaning", 2001)
_IN_LIQUID = ("waste_liquid_kg", "content")
_SATURATION = Column(
    "saturation",
    text("活性炭の飽和吸着量に対する比", "Share of the carbon's saturation"),
    "",
    "waste",
    ("carbon_kg", "saturation_g_kg"),
    0.001,
)
_CHLORINATED = text("塩素系・ふっ素系溶剤", "Chlorinated or fluorinated solvent")
_HYDROCARBON = text("炭化水素系溶剤", "Hydrocarbon solvent")
_AQUEOUS = text("水系洗浄剤（2-アミノエタノール、LASなど）", "Aqueous detergent (2-aminoethanol, LAS and others)")

AQUEOUS_WASHING = Table(
    "aqueous-washing",
    "4-3-3 d",
    text("産業洗浄：水系・準水系", "Industrial cleaning: aqueous and semi-aqueous"),
    (text("洗浄剤", "Detergent"), w.CONDITION),
    (
        Column(
            "soil",
            text("廃液中の油分・汚れ", "Oil or soil in the spent liquid"),
            "%",
            "waste",
            _IN_LIQUID,
            0.01,
            complement=True,
        ),
        Column(
            "rinse",
            text("リンス廃液中の洗浄剤", "Detergent in spent rinse"),
            "%",
            "waste",
            ("rinse_kg", "content"),
            0.01,
        ),
        Column("carbon", text("活性炭への吸着", "Held by carbon"), "kg/L", "waste", ("carbon_l", "content")),
    ),
    (
        Row("oil-soluble", (_AQUEOUS, text("油性の油", "Oil-soluble oil")), (0.7, None, None)),
        Row("water-soluble", (_AQUEOUS, text("水溶性の油", "Water-soluble oil")), (4.8, None, None)),
        Row(
            "semi-aqueous",
            (
                text("準水系洗浄剤（グリコールエーテル類）", "Semi-aqueous detergent (glycol ethers)"),
                text("すべて", "Any"),
            ),
            (5.0, 5.0, 0.0225),
        ),
    ),
    _WASHING_SOURCE,
    (w.SAME_PROCESS,),
    rest="water",
)

SOLVENT_WASHING = Table(
    "solvent-washing",
    "4-3-3 d",
    text("産業洗浄：溶剤", "Industrial cleaning: solvents"),
    (text("洗浄剤", "Detergent"), w.CONDITION),
    (
        Column("oil", text("廃液中の油分", "Oil in the spent liquid"), "%", "waste", _IN_LIQUID, 0.01, complement=True),
        Column("detergent", text("廃液中の洗浄剤", "Detergent in the spent liquid"), "%", "waste", _IN_LIQUID, 0.01),
        Column(
            "trimethylbenzene",
            text("廃液中の洗浄剤に含まれる1,3,5-トリメチルベンゼン", "1,3,5-Trimethylbenzene in that detergent"),
            "%",
        ),
        _SATURATION,
    ),
    (
        Row("vapor-bath", (_CHLORINATED, text("蒸気槽の廃液", "Liquid from the vapor bath")), (20, None, None, 0.1)),
        Row("still", (_CHLORINATED, text("蒸留器の廃液", "Liquid from the still")), (50, None, None, 0.1)),
        Row(
            "hydrocarbon-regenerated",
            (_HYDROCARBON, text("減圧蒸留再生器あり", "With vacuum regeneration")),
            (None, UNREADABLE, UNREADABLE, 0.1),
            w.AROMATICS,
        ),
        Row(
            "hydrocarbon",
            (_HYDROCARBON, text("減圧蒸留再生器なし", "Without vacuum regeneration")),
            (None, 95, 9.0, 0.1),
            w.AROMATICS,
        ),
    ),
    _WASHING_SOURCE,
    (w.SAME_PROCESS,),
    (
        text("減圧蒸留再生器がある場合の値は欠けています。", "The figures for vacuum regeneration are missing."),
        text(
            "原文の式は油分と洗浄剤を取り違えています。廃液のうち洗浄剤の分が廃棄物に移動するものと読みます。",
            "The printed formulas confuse oil with detergent. They are read so that the detergent's part of the "
            "liquid goes to waste.",
        ),
    ),
    rest="air",
)

CARBON_SATURATION = Table(
    "carbon-saturation",
    "4-3-3 d",
    text("産業洗浄：活性炭の飽和吸着量", "Industrial cleaning: what carbon holds at saturation"),
    (w.SUBSTANCE,),
    tuple(Column(str(ppm), same(f"{ppm} ppm"), "g/kg") for ppm in (10, 50, 100, 500, 1000)),
    (
        Row("dichloromethane", (w.DICHLOROMETHANE,), (25, None, 66, None, 159)),
        Row("trichloroethylene", (w.TRICHLOROETHYLENE,), (199, None, 332, None, 494)),
        Row("tetrachloroethylene", (w.TETRACHLOROETHYLENE,), (392, None, 547, None, 694)),
        Row(
            "dichloroethylene",
            (text("trans-1,2-ジクロロエチレン", "trans-1,2-Dichloroethylene"),),
            (69, None, 143, None, 262),
        ),
        Row("hcfc-141b", (same("HCFC-141b"),), (None, 90, 130, 230, 300)),
        Row("hfe", (same("HFE"),), (None, 330, 390, 540, 620)),
    ),
    _WASHING_SOURCE,
    (
        w.SAME_PROCESS,
        text(
            "20～25℃で、列の平衡濃度のときの値です。",
            "At 20 to 25 °C, and the equilibrium concentration of the column.",
        ),
    ),
)

HEAT_TREATMENT = Table(
    "heat-treatment",
    "4-3-3 q",
    text("金属熱処理業：塩素系溶剤による脱脂", "Heat treatment of metals: chlorinated degreasing"),
    (w.CONDITION,),
    (Column("waste-oil", text("廃油中の溶剤", "Solvent in waste oil"), "kg/kg", "waste", ("waste_liquid_kg",)),),
    (
        Row("recovery", (text("溶剤回収装置あり", "With solvent recovery"),), (0.40,)),
        Row("no-recovery", (text("溶剤回収装置なし", "Without solvent recovery"),), (0.75,)),
    ),
    w.industry_manual("金属熱処理業", "metal heat treatment industry", 2001),
    (
        w.SAME_PROCESS,
        text(
            "ジクロロメタン、テトラクロロエチレン、トリクロロエチレンの値です。",
            "For dichloromethane, tetrachloroethylene and trichloroethylene.",
        ),
    ),
    rest="air",
)
