"""Section 4-3-3 h, i, k, p, u and v: asbestos, boards, glass, paper and car chemicals."""

from odorcalc.emissions.manual import words as w
from odorcalc.emissions.manual.table import Column, Destination, Row, Span, Table
from odorcalc.text import Text, text

_ASBESTOS = text("石綿", "Asbestos")
_ASBESTOS_COLUMNS = (
    Column(
        "opening",
        text("開袋・混合の集じん機の排気", "Exhaust of the collector at bag opening and mixing"),
        "mg/m³N",
        "air",
        ("exhaust_m3n",),
        1e-6,
    ),
    Column(
        "other",
        text("その他の集じん機の排気", "Exhaust of other collectors"),
        "mg/m³N",
        "air",
        ("other_exhaust_m3n",),
        1e-6,
    ),
    Column("residue", text("袋・容器への残留", "Left in bags or cans"), "g/kg", "waste", scale=0.001),
)

ASBESTOS = Table(
    "asbestos",
    "4-3-3 h",
    text("石綿工業", "Asbestos products"),
    (w.SUBSTANCE,),
    _ASBESTOS_COLUMNS,
    (Row("asbestos", (_ASBESTOS,), (0.001, 0.002, 0.008)),),
    w.industry_manual("石綿工業", "asbestos industry", 2001),
    (w.OWN_INDUSTRY,),
    rest="product",
)

CEMENT_BOARD = Table(
    "cement-board",
    "4-3-3 i",
    text("セメントファイバーボード工業", "Cement fiber board"),
    (w.PROCESS, w.SUBSTANCE),
    (
        *_ASBESTOS_COLUMNS,
        Column(
            "sludge",
            text("汚泥中と原材料中の含有率の比", "Content of sludge over that of the material"),
            "",
            "waste",
            ("sludge_kg", "content"),
        ),
    ),
    (
        Row(
            "asbestos",
            (text("石綿含有製品の製造", "Making boards with asbestos"), _ASBESTOS),
            (0.001, 0.002, 0.008, 0.15),
        ),
        Row(
            "adhesive-solvent",
            (text("ラミネート（接着剤）", "Laminating (adhesive)"), text("トルエン、キシレン", "Toluene, xylene")),
            (None, None, 12, None),
            w.AROMATICS,
            "air",
        ),
        Row(
            "adhesive-phthalate",
            (text("ラミネート（接着剤）", "Laminating (adhesive)"), text("フタル酸エステル類", "Phthalates")),
            (None, None, 12, None),
        ),
    ),
    w.industry_manual("セメントファイバーボード工業", "cement fiber board industry", 2001),
    (w.only_for("セメントファイバーボード工業", "cement fiber board"),),
    rest="product",
)

_MELTING = text("調合・溶解", "Mixing and melting")
_GRINDING = text("研削・研磨", "Grinding and polishing")

OPTICAL_GLASS = Table(
    "optical-glass",
    "4-3-3 k",
    text("光学ガラス製造業", "Optical glass"),
    (w.PROCESS, w.SUBSTANCE),
    (
        w.AIR_PCT,
        w.WATER_PCT,
        Column("dust", text("集じんダスト", "Collected dust"), "%", "waste", scale=0.01),
        Column("sludge", w.SLUDGE, "%", "waste", scale=0.01),
        Column("liquid", text("廃液", "Spent liquid"), "%", "waste", scale=0.01),
    ),
    (
        Row(
            "arsenic-fluoride",
            (_MELTING, text("砒素、ふっ化水素とそれらの化合物", "Arsenic, hydrogen fluoride and their compounds")),
            (0.21, 0.0075, 0.66, 0.0425, None),
        ),
        Row("boron", (_MELTING, w.BORON), (0.14, 0.0075, 0.73, 0.0425, None)),
        Row("lead", (_MELTING, w.LEAD), (0.07, 0.0005, 0.80, 0.0495, None)),
        Row("antimony", (_MELTING, w.ANTIMONY), (0.07, 0.0075, 0.80, 0.0425, None)),
        Row("other", (_MELTING, text("その他の対象物質", "Other substances")), (0.07, 0.0025, 0.80, 0.0475, None)),
        Row(
            "grinding-metals",
            (_GRINDING, text("鉛以外の金属の化合物", "Compounds of metals other than lead")),
            (None, 0.0025, None, 0.0975, Span(3, 5)),
        ),
        Row(
            "grinding-lead",
            (_GRINDING, w.LEAD),
            (None, 0.0005, None, 0.0995, None),
            caution=text(
                "廃液の欄は空白です。上の行の3～5%が鉛にも及ぶ可能性があります。",
                "The cell for spent liquid is empty. The 3 to 5% above it may cover lead too.",
            ),
        ),
    ),
    w.industry_manual("光学ガラス製造業", "optical glass industry", 2002),
    (
        w.SAME_PROCESS,
        text(
            "大気の値は集じん機が、水域の値は排水処理装置がある場合のものです。",
            "Air assumes a dust collector, and water assumes wastewater treatment.",
        ),
    ),
    rest="product",
)

_PAPER_SOURCE = w.industry_manual("製紙業", "paper industry", 2001)
_PAPER_ONLY = w.only_for("製紙業", "paper mills")

PAPER = Table(
    "paper",
    "4-3-3 p",
    text("製紙業", "Paper"),
    (w.PROCESS, w.SUBSTANCE),
    (
        w.AIR_PCT,
        w.WATER_PCT,
        Column("treated", text("活性汚泥処理で除去", "Removed by activated sludge"), "%", "decomposed", scale=0.01),
    ),
    (
        Row(
            "chloroform",
            (
                text("クラフトパルプの漂白", "Bleaching kraft pulp"),
                text("クロロホルム（副生）", "Chloroform (a by-product)"),
            ),
            (75, 7.5, 17.5),
        ),
        Row(
            "dimethylformamide",
            (
                text("抄紙・塗工（防腐剤などの溶剤）", "Papermaking and coating (solvent of biocides)"),
                text("N,N-ジメチルホルムアミド", "N,N-Dimethylformamide"),
            ),
            (0.5, 95.1, 4.4),
        ),
    ),
    _PAPER_SOURCE,
    (
        _PAPER_ONLY,
        text(
            "クロロホルムの値は、排水処理の前に塔がある場合のものです。",
            "Chloroform's figures assume a tower before wastewater treatment.",
        ),
    ),
    (
        text(
            "原文の「dimethylformaldehyde」は、ジメチルホルムアミドと読みます。",
            "The printed “dimethylformaldehyde” is read as dimethylformamide.",
        ),
    ),
)

CHLOROFORM = Table(
    "chloroform",
    "4-3-3 p",
    text("製紙業：漂白で生じるクロロホルム", "Paper: chloroform formed in bleaching"),
    (text("漂白剤", "Bleach"),),
    (
        Column("slope", text("添加率1%当たり（パルプ1 t当たり）", "For each 1% added, per tonne of pulp"), "g/t"),
        Column("offset", text("差し引く量", "Less"), "g/t"),
    ),
    (
        Row("chlorine", (text("塩素", "Chlorine"),), (87.8, 92.7)),
        Row("hypochlorite", (text("ハイポ", "Hypochlorite"),), (401, 15)),
    ),
    _PAPER_SOURCE,
    (_PAPER_ONLY,),
    (
        text(
            "2つの漂白剤の分を足します。負になる分は0とします。",
            "The two bleaches' terms are added. A term that would be negative counts as 0.",
        ),
    ),
)


def _car_chemicals(key: str, title: Text, to: Destination) -> Table:
    return Table(
        key,
        "4-3-3 u",
        title,
        (w.SUBSTANCE,),
        (
            Column(
                "leak",
                text("ホースの着脱1回当たりの漏れ", "Leak at each hose coupling"),
                "g",
                to,
                ("couplings", "content"),
                0.001,
            ),
            Column("bag", text("1袋当たりの残留", "Left in each bag"), "g", to, ("bags", "content"), 0.001),
            Column("cloth", text("ウエス1枚当たりの付着", "Held by each cloth"), "g", to, ("cloths", "content"), 0.001),
            Column(
                "lorry",
                text("タンクローリー1台当たりの残留", "Left in each tank lorry"),
                "kg",
                to,
                ("lorries", "content"),
            ),
            Column(
                "tank",
                text("タンク内の残液", "Left in tanks"),
                "vol%",
                to,
                ("emptied_tanks_l", "density_kg_l", "content"),
                0.01,
            ),
        ),
        (
            Row("glycol", (text("エチレングリコールなど", "Ethylene glycol and the like"),), (40, None, 95, 10, 0.1)),
            Row("molybdate", (text("モリブデン酸ナトリウム", "Sodium molybdate"),), (None, 2, None, None, None)),
        ),
        w.industry_manual("オートケミカル製造業", "auto chemical industry", 2001),
        (w.only_for("オートケミカル製造業", "makers of car chemicals"),),
        (
            text(
                "値は材料の量と読み、含有率を掛けます。",
                "The figures are read as quantities of the material, and multiplied by its content.",
            ),
        ),
        rest="product",
    )


CAR_CHEMICALS_WASHED = _car_chemicals(
    "car-chemicals-washed",
    text("オートケミカル製造業：残液を洗い流す場合", "Car chemicals: residues washed away"),
    "water",
)
CAR_CHEMICALS_COLLECTED = _car_chemicals(
    "car-chemicals-collected",
    text("オートケミカル製造業：残液を回収する場合", "Car chemicals: residues collected"),
    "waste",
)

FIBERBOARD = Table(
    "fiberboard",
    "4-3-3 v",
    text("繊維板製造業", "Fiberboard"),
    (w.SUBSTANCE,),
    (Column("reacted", text("反応・捕捉による減少", "Reacted or captured"), "kg/kg", "decomposed"),),
    (Row("formaldehyde", (text("接着剤中のホルムアルデヒド", "Formaldehyde in adhesive"),), (0.4,)),),
    w.industry_manual("繊維板製造業", "fiberboard industry", 2001),
    (w.OWN_INDUSTRY, text("実測値ではなく理論値です。", "A theoretical figure, not a measured one.")),
)
