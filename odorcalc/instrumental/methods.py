"""The eight tables of the notification: what each measures, and how."""

from dataclasses import dataclass
from typing import Literal

from odorcalc.substances import SUBSTANCES
from odorcalc.text import Text, text

AmountUnit = Literal["uL", "ug", "ng"]
AMOUNT_SYMBOLS: dict[AmountUnit, str] = {"uL": "µL", "ug": "µg", "ng": "ng"}
SOLUTION_ML = 50
USUAL_ALIQUOT_ML = 10


@dataclass(frozen=True)
class Analyte:
    determination_limit_ppm: float  # as read from the textbook
    dnph_limit_ppm: float | None = None
    printed_molar_mass: int | None = None


@dataclass(frozen=True)
class Method:
    table: int
    name: Text
    analytes: dict[str, Analyte]
    units: tuple[AmountUnit, ...]
    sampling: Text
    instrument: Text
    conditions: tuple[Text, ...]
    from_aliquot: bool = False
    has_blank_test: bool = True


BLANK = text(
    "空試験で、対象成分の保持時間にピークがないことを確かめる。",
    "A blank test shows no peak at the substance's retention time.",
)
OUTLET_FLOW = text(
    "気体排出口では、濃度に JIS Z 8808 で測った排出ガス量を乗じて流量とする。",
    "At an outlet, the flow is the concentration times the gas flow measured by JIS Z 8808.",
)
FID = text("水素炎イオン化検出器（FID）付きガスクロマトグラフ", "Gas chromatograph with a flame ionization detector")
COLD_OR_ADSORBED = text(
    "試料採取袋に採り、低温濃縮または常温吸着で濃縮する。",
    "Into a sampling bag; then concentrated in a cold trap, or adsorbed at room temperature.",
)

METHODS = (
    Method(
        1,
        text("アンモニア", "Ammonia"),
        {"ammonia": Analyte(0.05)},
        ("uL",),
        text(
            "ほう酸溶液に毎分 10 L で 5 分間吸引する。50 mL に定容し、10 mL を分析する。",
            "Drawn through boric acid solution at 10 L/min for 5 minutes; "
            "made up to 50 mL, of which 10 mL is analysed.",
        ),
        text(
            "分光光度計または光電光度計（インドフェノール法、640 nm）", "Photometer, by the indophenol method at 640 nm"
        ),
        (
            text(
                "25〜30 ℃ で 1 時間発色させ、同じ操作をした捕集溶液を対照とする。",
                "The colour develops for an hour at 25–30 °C, and is read against collecting solution treated alike.",
            ),
            text("気体排出口の濃度は JIS K 0099 で測る。", "An outlet's concentration is measured by JIS K 0099."),
            OUTLET_FLOW,
        ),
        from_aliquot=True,
        has_blank_test=False,
    ),
    Method(
        2,
        text("硫黄化合物", "Sulfur compounds"),
        {
            "methyl-mercaptan": Analyte(0.0002),
            "hydrogen-sulfide": Analyte(0.0002),
            "dimethyl-sulfide": Analyte(0.0005),
            "dimethyl-disulfide": Analyte(0.0005),
        },
        ("uL",),
        text(
            "試料採取袋に 5 L を 6〜30 秒で採り、低温濃縮する。排出水は瓶に満たして密栓し、ヘッドスペース法で測る。",
            "5 L into a sampling bag in 6 to 30 seconds, then a cold trap. "
            "Water fills a sealed bottle, for the headspace method.",
        ),
        text("炎光光度検出器（FPD）付きガスクロマトグラフ", "Gas chromatograph with a flame photometric detector"),
        (
            BLANK,
            text(
                "気体排出口の硫化水素は、採取後 12 時間以内に分析する。",
                "Hydrogen sulfide from an outlet is analysed within 12 hours.",
            ),
            text("排出水は 0〜5 ℃ の暗所に保存する。", "Water is kept dark at 0–5 °C."),
            text(
                "バイアルは 30 ℃ で 30 分置く。試験後の pH が 3.0〜4.0 でなければ無効。",
                "The vial stands for 30 minutes at 30 °C. The test is void unless the pH afterwards is 3.0–4.0.",
            ),
            OUTLET_FLOW,
        ),
    ),
    Method(
        3,
        text("トリメチルアミン", "Trimethylamine"),
        {"trimethylamine": Analyte(0.0005, printed_molar_mass=59)},
        ("ng",),
        text(
            "硫酸溶液に 50 L を吸引する。50 mL に定容し、その一部を分解して低温濃縮する。",
            "50 L drawn through sulfuric acid solution; "
            "made up to 50 mL, of which an aliquot is decomposed into a cold trap.",
        ),
        FID,
        (BLANK, OUTLET_FLOW),
        from_aliquot=True,
    ),
    Method(
        4,
        text("アルデヒド類", "Aldehydes"),
        {
            "acetaldehyde": Analyte(0.0005),
            "propionaldehyde": Analyte(0.0005),
            "n-butyraldehyde": Analyte(0.0005),
            "isobutyraldehyde": Analyte(0.0005),
            "n-valeraldehyde": Analyte(0.0005, dnph_limit_ppm=0.002),
            "isovaleraldehyde": Analyte(0.0005, dnph_limit_ppm=0.002),
        },
        ("ug", "uL"),
        text(
            "試料採取袋に採り、30 L を毎分 1 L で DNPH 捕集管に通す（量は µg）。"
            "GC-MS 法では常温で吸着させる（量は µL）。",
            "Into a sampling bag; then 30 L through a DNPH tube at 1 L/min (amounts in µg), or adsorbed at room "
            "temperature for GC-MS (amounts in µL).",
        ),
        text(
            "アルカリ熱イオン化検出器（FTD）付きガスクロマトグラフ、またはガスクロマトグラフ質量分析計",
            "Gas chromatograph with an alkali thermionic detector, or with a mass spectrometer",
        ),
        (
            BLANK,
            text("捕集管は両端に栓をし、遮光して運ぶ。", "Tubes are capped, and carried away from light."),
            text(
                "DNPH 法は、ジフェニルアミンを内標準として定量する。",
                "The DNPH method uses diphenylamine as an internal standard.",
            ),
            OUTLET_FLOW,
        ),
    ),
    Method(
        5,
        text("イソブタノール", "Isobutanol"),
        {"isobutanol": Analyte(0.01, printed_molar_mass=74)},
        ("ug",),
        text("試料採取袋に採り、低温濃縮する。", "Into a sampling bag, then a cold trap."),
        FID,
        (BLANK, OUTLET_FLOW),
    ),
    Method(
        6,
        text("酢酸エチル・メチルイソブチルケトン", "Ethyl acetate and methyl isobutyl ketone"),
        {"ethyl-acetate": Analyte(0.01), "methyl-isobutyl-ketone": Analyte(0.01)},
        ("ug",),
        COLD_OR_ADSORBED,
        FID,
        (BLANK, OUTLET_FLOW),
    ),
    Method(
        7,
        text("トルエン・スチレン・キシレン", "Toluene, styrene and xylene"),
        {"toluene": Analyte(0.01), "styrene": Analyte(0.01), "xylene": Analyte(0.01)},
        ("ug",),
        COLD_OR_ADSORBED,
        FID,
        (
            BLANK,
            text("キシレンは、o-、m-、p- の各異性体の合計とする。", "Xylene is the sum of its o-, m- and p- isomers."),
            OUTLET_FLOW,
        ),
    ),
    Method(
        8,
        text("低級脂肪酸", "Fatty acids"),
        {
            "propionic-acid": Analyte(0.0005),
            "n-butyric-acid": Analyte(0.0005),
            "n-valeric-acid": Analyte(0.0005),
            "isovaleric-acid": Analyte(0.0005),
        },
        ("uL",),
        text(
            "ガラスビーズの捕集管に、毎分 5 L で 5 分間吸引する。",
            "Drawn through a tube of glass beads at 5 L/min for 5 minutes.",
        ),
        FID,
        (BLANK,),
    ),
)
METHOD_OF: dict[str, Method] = {key: method for method in METHODS for key in method.analytes}


def molar_mass_g_mol(substance: str) -> float:
    """Where the notification's formula prints a rounded one, that counts."""
    return METHOD_OF[substance].analytes[substance].printed_molar_mass or SUBSTANCES[substance].molar_mass_g_mol
