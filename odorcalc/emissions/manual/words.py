"""Names, columns and notes that several tables use."""

from odorcalc.emissions.manual.table import Column
from odorcalc.text import Text, text

SUBSTANCE = text("対象物質", "Substance")
PROCESS = text("工程", "Process")
MATERIAL = text("原材料", "Material")
CONDITION = text("条件", "Condition")
METHOD = text("方法", "Method")

AIR = text("大気", "Air")
WATER = text("水域", "Water")
WASTE = text("廃棄物", "Waste")
PRODUCT = text("製品", "Product")
SLUDGE = text("汚泥", "Sludge")

AIR_RATIO = Column("air", AIR, "kg/kg", "air")
WATER_RATIO = Column("water", WATER, "kg/kg", "water")
WASTE_RATIO = Column("waste", WASTE, "kg/kg", "waste")
AIR_PCT = Column("air", AIR, "%", "air", scale=0.01)
WATER_PCT = Column("water", WATER, "%", "water", scale=0.01)
WASTE_PCT = Column("waste", WASTE, "%", "waste", scale=0.01)
PRODUCT_PCT = Column("product", PRODUCT, "%", "product", scale=0.01)

BENZENE = text("ベンゼン", "Benzene")
TOLUENE = text("トルエン", "Toluene")
XYLENE = text("キシレン", "Xylene")
ETHYLBENZENE = text("エチルベンゼン", "Ethylbenzene")
TRIMETHYLBENZENE = text("1,3,5-トリメチルベンゼン", "1,3,5-Trimethylbenzene")
DICHLOROMETHANE = text("ジクロロメタン", "Dichloromethane")
TRICHLOROETHYLENE = text("トリクロロエチレン", "Trichloroethylene")
TETRACHLOROETHYLENE = text("テトラクロロエチレン", "Tetrachloroethylene")
FORMALDEHYDE = text("ホルムアルデヒド", "Formaldehyde")
PHENOL = text("フェノール", "Phenol")
LEAD = text("鉛及びその化合物", "Lead and its compounds")
MANGANESE = text("マンガン及びその化合物", "Manganese and its compounds")
CHROMIUM = text("クロム及び3価クロム化合物", "Chromium and chromium(III) compounds")
MOLYBDENUM = text("モリブデン及びその化合物", "Molybdenum and its compounds")
NICKEL = text("ニッケル", "Nickel")
NICKEL_COMPOUNDS = text("ニッケル化合物", "Nickel compounds")
BORON = text("ほう素及びその化合物", "Boron and its compounds")
ANTIMONY = text("アンチモン及びその化合物", "Antimony and its compounds")
BERYLLIUM = text("ベリリウム及びその化合物", "Beryllium and its compounds")
FLUORIDE = text("ふっ化水素及びその水溶性塩", "Hydrogen fluoride and its soluble salts")
ZINC_CHLORIDE = text("亜鉛の水溶性化合物（塩化亜鉛）", "Soluble zinc compounds (zinc chloride)")
NAME_LOST = text("（名称は判読不能）", "(name unreadable)")

AROMATICS = ("toluene", "xylene")
# Solvents among the specified substances, for rows that say "toluene, xylene and the like".
SOLVENTS = (*AROMATICS, "isobutanol", "ethyl-acetate", "methyl-isobutyl-ketone", "styrene")

SAME_PROCESS = text(
    "同種の工程であれば、他の業種でも使えます。", "Another industry may use these if its process is the same."
)
OWN_INDUSTRY = text(
    "業界が自らの工程について求めた値です。工程の名前が同じでも、他の業種には当てはまらないことがあります。",
    "The industry derived these for its own work. A process of the same name elsewhere may differ.",
)


def only_for(ja: str, en: str) -> Text:
    return text(f"{ja}以外には使えません。", f"For {en} only.")


def industry_manual(ja: str, en: str, year: int) -> Text:
    return text(f"{ja}の算出マニュアル（{year}年）", f"Calculation manual of the {en} ({year})")
