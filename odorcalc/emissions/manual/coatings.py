"""Section 4-3-3 e and r to t, and 4-3-4: paint, ink and reinforced plastics."""

from odorcalc.emissions.manual import words as w
from odorcalc.emissions.manual.table import UNREADABLE, Cell, Column, Row, Span, Table, same
from odorcalc.text import Text, text

PAINTING = Table(
    "painting",
    "4-3-3 e",
    text("塗装：溶剤（トルエン、キシレンなど）", "Painting: solvents (toluene, xylene and the like)"),
    (text("塗装ブース", "Booth"),),
    (
        Column("scum", text("塗料かす中の含有率", "Content of paint scum"), "%", "waste", ("paint_scum_kg",), 0.01),
        Column(
            "liquid",
            text("ブース廃液中の含有率", "Content of spent booth liquid"),
            "%",
            "waste",
            ("waste_liquid_kg",),
            0.01,
        ),
    ),
    (
        Row("water-booth", (text("水洗ブース", "Water-wash booth"),), (0.2, 0.01), w.SOLVENTS),
        Row("oil-booth", (text("オイルブース", "Oil booth"),), (0.2, 0.1), w.SOLVENTS),
        Row("dry-booth", (text("循環液のないブース", "Booth with no circulating liquid"),), (0.2, None), w.SOLVENTS),
    ),
    w.industry_manual("塗装工程", "painting trades", 2001),
    (text("業種を問わず、塗装工程に使えます。", "For painting in any industry."),),
    rest="air",
)

_PAINT_SOLVENTS = (
    (
        "toluene",
        text("トルエンと同程度のもの", "Toluene and its like"),
        (0.8, 1.1),
        ("toluene", "ethyl-acetate", "methyl-isobutyl-ketone", "isobutanol"),
    ),
    (
        "xylene",
        text("キシレン、スチレン、エチルベンゼンなど", "Xylene, styrene, ethylbenzene and the like"),
        (0.5, 0.7),
        ("xylene", "styrene"),
    ),
    (
        "ethanolamine",
        text("エタノールアミン、エチルセロソルブなど", "Ethanolamine, ethyl cellosolve and the like"),
        (0.2, 0.4),
        (),
    ),
)
_PLANTS = (("closed", text("密閉式の設備", "Closed equipment")), ("open", text("開放式の設備", "Open equipment")))

PAINT_MAKING = Table(
    "paint-making",
    "4-3-3 r",
    text("塗料製造業", "Paint making"),
    (w.SUBSTANCE, w.CONDITION),
    (w.AIR_PCT,),
    tuple(
        Row(f"{key}-{plant_key}", (name, plant), (factor,), odorants)
        for key, name, factors, odorants in _PAINT_SOLVENTS
        for (plant_key, plant), factor in zip(_PLANTS, factors, strict=True)
    ),
    w.industry_manual("塗料製造業", "paint industry", 2001),
    (w.only_for("塗料製造業", "paint makers"),),
    rest="product",
)

PRINTING_INK = Table(
    "printing-ink",
    "4-3-3 s",
    text("印刷インキ製造業", "Printing ink"),
    (text("成分", "Component"),),
    (
        Column("air", w.AIR, "%", "air", ("handled_kg", "loss_pct"), 0.0001),
        Column("waste", w.WASTE, "%", "waste", ("handled_kg", "loss_pct"), 0.0001, opposed=True),
    ),
    (
        Row(
            "boils-to-120",
            (text("溶剤（沸点120℃以下）", "Solvent boiling at 120 °C or less"),),
            (Span(35, 55, 45), Span(45, 65, 55)),
            ("toluene", "ethyl-acetate", "methyl-isobutyl-ketone", "isobutanol"),
        ),
        Row(
            "boils-to-190",
            (text("溶剤（沸点121～190℃）", "Solvent boiling at 121 to 190 °C"),),
            (Span(25, 45, 35), Span(55, 75, 65)),
            ("xylene", "styrene"),
        ),
        Row(
            "boils-to-260",
            (text("溶剤（沸点191～260℃）", "Solvent boiling at 191 to 260 °C"),),
            (Span(15, 35, 25), Span(65, 85, 75)),
        ),
        Row(
            "boils-higher",
            (text("溶剤（沸点261℃以上）", "Solvent boiling at 261 °C or more"),),
            (Span(5, 15, 10), Span(85, 95, 90)),
        ),
        Row("powder-collected", (text("粉体（集じん機あり）", "Powder, with a dust collector"),), (0, 100)),
        Row("powder", (text("粉体（集じん機なし）", "Powder, with no dust collector"),), (10, 90)),
    ),
    w.industry_manual("印刷インキ製造業", "printing ink industry", 2001),
    (
        w.only_for("印刷インキ製造業", "makers of printing ink"),
        text(
            "製品にならなかった分を、大気と廃棄物に振り分ける割合です。",
            "The figures divide what does not become product between air and waste.",
        ),
        text(
            "開放系や小ロットでは大気が範囲の上端に、密閉系や大ロットでは下端になります。",
            "Air is at the top of its range for open plant or small lots, and at the bottom for closed plant or large "
            "lots.",
        ),
    ),
    rest="product",
)

_FRP_SOURCE = text(
    "強化プラスチック製造業の算出マニュアル（2001年）。Composites Fabricators Association の係数による",
    "Calculation manual of the reinforced plastics industry (2001), after the Composites Fabricators Association",
)
_FRP_LIMITS = (
    w.only_for("強化プラスチック製造業のオープンモールド成形", "open-mould work in the reinforced plastics industry"),
    text(
        "含有率は、後から加えるモノマーを含み、充填材やガラスを加える前の値とします。列の間は比例配分します。",
        "The content includes monomer added later, and is taken before filler or glass. Between columns, interpolate.",
    ),
)
_CONVENTIONAL = text("従来型樹脂", "Conventional resin")
_LOW = text("低揮散型樹脂", "Low-emission resin")
_GEL = text("ゲルコート", "Gel coat")
_HAND = text("手積み積層", "Hand lay-up")
_SPRAY = text("スプレー（排ガス処理なし）", "Spraying, exhaust untreated")
_TREATED = text("スプレー（排ガス処理あり）", "Spraying, exhaust treated")
_WET = text("霧化しない塗布・含浸", "Applied without atomizing")
_WINDING = text("フィラメントワインディング", "Filament winding")
_OFF_TREND = text(
    "55%の値（37）は、この行の傾向（34前後）より高めですが、印字どおりとしています。",
    "The figure at 55% (37) is above the row's trend (about 34), and is kept as printed.",
)

FRP_STYRENE = Table(
    "frp-styrene",
    "4-3-3 t",
    text("強化プラスチック：スチレン", "Reinforced plastics: styrene"),
    (w.METHOD, w.MATERIAL),
    tuple(Column(str(content), same(f"{content} wt%"), "kg/t") for content in range(25, 60, 5)),
    (
        Row("hand", (_HAND, _CONVENTIONAL), (28, 34, 42, 55, 68, 81, 94)),
        Row("hand-low", (_HAND, _LOW), (21, 23, 26, 28, 30, 32, 37), caution=_OFF_TREND),
        Row("spray", (_SPRAY, _CONVENTIONAL), (38, 46, 63, 95, 127, 159, 191)),
        Row("spray-low", (_SPRAY, _LOW), (UNREADABLE, 28, 39, 58, 79, 99, 119)),
        Row("spray-treated", (_TREATED, _CONVENTIONAL), (29, 35, 49, 73, 98, 123, 147)),
        Row("spray-treated-low", (_TREATED, _LOW), (18, 22, 30, 45, 60, 76, 91)),
        Row("unatomized", (_WET, _CONVENTIONAL), (24, 29, 35, 42, 49, 56, 63)),
        Row("unatomized-low", (_WET, _LOW), (15, 19, 21, 26, 31, 35, 39)),
        Row("winding", (_WINDING, _CONVENTIONAL), (41, 50, 60, 72, 85, 97, 109)),
        Row("winding-low", (_WINDING, _LOW), (27, 32, 39, 47, 55, 63, 71)),
        Row("gel-spray", (_SPRAY, _GEL), (100, 120, 151, 198, 244, 291, 338)),
        Row("gel-spray-treated", (_TREATED, _GEL), (73, 88, 110, 144, 178, 206, 246)),
        Row("gel-unatomized", (_WET, _GEL), (UNREADABLE, 76, 96, 117, 137, 158, 178)),
    ),
    _FRP_SOURCE,
    (
        *_FRP_LIMITS,
        text(
            "低揮散型とは、パラフィン入り樹脂と低臭気樹脂です。季節で配合が変わる樹脂は、春秋用の含有率を使います。",
            "Low-emission resin holds paraffin or is sold as low-odor. For seasonal grades, use the spring and autumn "
            "content.",
        ),
        text(
            "排ガス処理のある場合とない場合の差は、廃棄物への移動量とします。",
            "The difference that exhaust treatment makes counts as waste.",
        ),
    ),
    (
        text(
            "2つ目のスプレーの行も「処理なし」と印字されていますが、注の計算例から「処理あり」と読みます。",
            "Both spraying rows are printed as untreated. The worked note shows that the second is treated.",
        ),
        text("2つの行は25%の値が欠けています。", "Two rows have lost their figure for 25%."),
    ),
    rest="product",
)

FRP_COVERS = Table(
    "frp-covers",
    "4-3-3 t",
    text(
        "強化プラスチック：シートで覆って硬化させる場合の倍率",
        "Reinforced plastics: multipliers for curing under a sheet",
    ),
    (w.CONDITION,),
    (Column("hand", _HAND), Column("machine", text("機械積層", "Machine lay-up"))),
    (
        Row("after-rolling", (text("含浸の後に覆う", "Covered after impregnation"),), (0.80, 0.85)),
        Row("without-rolling", (text("含浸せずに覆う", "Covered without impregnation"),), (0.50, 0.55)),
    ),
    _FRP_SOURCE,
    (_FRP_LIMITS[0], text("従来型樹脂の係数に掛けます。", "They multiply the factor of conventional resin.")),
)

FRP_METHACRYLATE = Table(
    "frp-methacrylate",
    "4-3-3 t",
    text("強化プラスチック：メタクリル酸メチル", "Reinforced plastics: methyl methacrylate"),
    (w.METHOD,),
    tuple(Column(str(content), same(f"{content} wt%"), "kg/t") for content in (1, 5, 10, 15, 20)),
    (
        Row(
            "gel-methacrylate",
            (
                text(
                    "ゲルコートのスプレーと硬化（メタクリル酸メチル）",
                    "Spraying and curing gel coat (methyl methacrylate)",
                ),
            ),
            (6.75, 33.75, 67.5, 101.25, 135),
        ),
    ),
    _FRP_SOURCE,
    _FRP_LIMITS,
    rest="product",
)


def _transfer(key: str, name: Text, *ranges: tuple[int, int] | None) -> Row:
    cells: tuple[Cell, ...] = tuple(Span(*ends) if ends else None for ends in ranges)
    return Row(key, (name,), cells)


PAINT_TRANSFER = Table(
    "paint-transfer",
    "4-3-4",
    text("塗装方法と塗着効率", "Paint transfer efficiency"),
    (w.METHOD,),
    (
        Column("flat-plate", text("平板", "Flat plate"), "%"),
        Column("can-inside", text("飲料缶の内面", "Beverage can, inside"), "%"),
        Column("can-outside", text("飲料缶の外面", "Beverage can, outside"), "%"),
        Column("large-pipe", text("大径管", "Large pipe"), "%"),
        Column("aluminium", text("アルミ建材", "Aluminium building parts"), "%"),
        Column("car-top-coat", text("自動車の上塗り", "Car, top coat"), "%"),
        Column("car-interior", text("自動車の内部", "Car, interior"), "%"),
        Column("appliance", text("電気機器", "Electric appliances"), "%"),
        Column("wood", text("木質建材", "Wooden building parts"), "%"),
        Column("machinery", text("建設機械・鉄道車両", "Construction machinery, rolling stock"), "%"),
    ),
    (
        _transfer(
            "air-spray",
            text("エアスプレー", "Air spray"),
            (40, 50),
            (50, 60),
            (20, 30),
            None,
            (20, 30),
            (20, 30),
            (40, 50),
            (30, 40),
            (40, 50),
            (50, 60),
        ),
        _transfer(
            "low-pressure",
            text("低圧エアスプレー", "Low-pressure air spray"),
            (50, 60),
            (60, 70),
            (30, 40),
            None,
            (30, 40),
            None,
            (50, 60),
            (40, 50),
            (50, 60),
            (50, 60),
        ),
        _transfer(
            "airless",
            text("エアレススプレー", "Airless spray"),
            (60, 70),
            (80, 90),
            (60, 70),
            (70, 80),
            (40, 50),
            None,
            None,
            None,
            (60, 70),
            (60, 70),
        ),
        _transfer(
            "air-airless",
            text("エアエアレススプレー", "Air-assisted airless spray"),
            (65, 75),
            (80, 90),
            (60, 70),
            (75, 85),
            (40, 50),
            None,
            None,
            None,
            (65, 75),
            (65, 75),
        ),
        _transfer(
            "electrostatic-air",
            text("静電（エア）", "Electrostatic, air"),
            (60, 70),
            None,
            (60, 70),
            None,
            (60, 70),
            (40, 50),
            (70, 80),
            (60, 70),
            (60, 70),
            (65, 75),
        ),
        _transfer(
            "electrostatic-airless",
            text("静電（エアレス）", "Electrostatic, airless"),
            (70, 80),
            None,
            (80, 90),
            None,
            (65, 75),
            None,
            None,
            None,
            (70, 80),
            (70, 80),
        ),
        _transfer(
            "electrostatic-bell",
            text("静電（ベル）", "Electrostatic, bell"),
            (80, 90),
            None,
            None,
            None,
            (75, 85),
            (60, 70),
            None,
            (70, 80),
            (80, 85),
            (80, 90),
        ),
        Row("electrostatic-disc", (text("静電（ディスク）", "Electrostatic, disc"),), (None, *(UNREADABLE,) * 8, None)),
    ),
    text("塗装機器・塗料メーカーの実測", "Measurements by makers in the painting trade"),
    (
        text(
            "顔料など、塗膜に残る成分が製品に付く割合です。溶剤には使えません。",
            "For pigments and other solids that stay in the film. Not for solvents.",
        ),
    ),
    (text("ディスクの行には、判読できる値がありません。", "No figure in the row for discs can be read."),),
    rest="waste",
)
