"""The deodorizing methods of Table 5.1 of JICA's textbook, and which substances each suits."""

from dataclasses import dataclass
from typing import Literal

from odorcalc.text import Text, text

Fit = Literal["suits", "general", "partly", "depends", "unstated", "poor"]
FIT_NAMES: dict[Fit, Text] = {
    "suits": text("適する", "Suits"),
    "general": text("広く使える", "Works on most odors"),
    "partly": text("一部の物質に適する", "Suits some of them"),
    "depends": text("物質による", "Depends on the substance"),
    "unstated": text("効果の記載なし", "Effect not stated"),
    "poor": text("効果が小さい", "Works poorly"),
}

# The table names families of compounds. Which of the 22 belong to each is our reading.
BASES = frozenset({"ammonia", "trimethylamine"})
ACIDS = frozenset({"propionic-acid", "n-butyric-acid", "n-valeric-acid", "isovaleric-acid"})
ALDEHYDES = frozenset(
    {"acetaldehyde", "propionaldehyde", "n-butyraldehyde", "isobutyraldehyde", "n-valeraldehyde", "isovaleraldehyde"}
)
SOLVENTS = frozenset({"isobutanol", "ethyl-acetate", "methyl-isobutyl-ketone", "toluene", "styrene", "xylene"})
OXIDIZABLE = frozenset({"hydrogen-sulfide", "methyl-mercaptan", "dimethyl-disulfide"})


@dataclass(frozen=True)
class Method:
    key: str
    name: Text
    principle: Text
    merits: Text
    drawbacks: Text
    suits: frozenset[str] = frozenset()
    poor: frozenset[str] = frozenset()
    general: bool = False

    def fit(self, substances: frozenset[str]) -> Fit:
        if substances and substances <= self.suits:
            return "suits"
        if self.general:
            return "general"
        if self.suits and not substances:
            return "depends"
        if substances & self.suits:
            return "partly"
        return "poor" if substances & self.poor else "unstated"


METHODS = (
    Method(
        "water-scrubber",
        text("水洗法", "Water scrubbing"),
        text("水に溶ける成分を水で洗い落とす。", "Washes out what dissolves in water."),
        text(
            "薬品が要らず管理しやすい。ミストや粉じんも取れる。",
            "Needs no chemicals, is easy to run, and takes out mist and dust too.",
        ),
        text(
            "硫化水素やメルカプタンなど、水に溶けにくい物質には効かない。",
            "Does little for hydrogen sulfide, mercaptans and whatever else dissolves poorly.",
        ),
        suits=BASES | ACIDS,
        poor=frozenset({"hydrogen-sulfide", "methyl-mercaptan"}),
    ),
    Method(
        "chemical-scrubber",
        text("薬液洗浄法", "Chemical scrubbing"),
        text(
            "アンモニアやアミンは酸で、硫化水素や低級脂肪酸はアルカリで洗浄する。",
            "Washes with acid for ammonia and amines, and with alkali for hydrogen sulfide and short fatty acids.",
        ),
        text("ミストや粉じんも取れる。", "Takes out mist and dust too."),
        text("運転費が高く、薬液の管理に注意が要る。", "Costly to run, and the liquor needs care."),
        suits=BASES | ACIDS | {"hydrogen-sulfide"},
    ),
    Method(
        "carbon",
        text("活性炭吸着法", "Activated carbon"),
        text("活性炭、シリカゲル、ゼオライトなどに吸着させる。", "Holds odors on carbon, silica gel or zeolite."),
        text("多くの有機化合物に効き、管理しやすい。", "Works on many organic compounds, and is easy to run."),
        text("アンモニア、アミン、アルデヒドには効きにくい。", "Weak on ammonia, amines and aldehydes."),
        suits=SOLVENTS | ACIDS | {"methyl-mercaptan", "dimethyl-sulfide", "dimethyl-disulfide"},
        poor=BASES | ALDEHYDES,
    ),
    Method(
        "ion-exchange",
        text("イオン交換法", "Ion exchange"),
        text("イオン交換樹脂の電荷で捕らえる。", "Captures odors on the charge of a resin."),
        text("幅広い臭気に使える。", "Works on a wide range of gases."),
        text("樹脂が高価である。", "The resin is expensive."),
        general=True,
    ),
    Method(
        "combustion",
        text("直接燃焼法", "Direct combustion"),
        text("600～800℃で燃やして分解する。", "Burns the gas at 600 to 800 °C."),
        text("99.9%以上を除去でき、管理しやすい。", "Removes 99.9% or more, and is easy to run."),
        text(
            "燃料費が高い。前処理で除湿が要り、不完全燃焼では効果が落ちる。",
            "Fuel is costly, the gas must be dried first, and incomplete burning spoils it.",
        ),
        general=True,
    ),
    Method(
        "catalytic-combustion",
        text("触媒燃焼法", "Catalytic combustion"),
        text("触媒を使い、直接燃焼より低い温度で分解する。", "Burns at a lower temperature over a catalyst."),
        text("直接燃焼と同等の効果で、燃料費を抑えられる。", "As effective as direct combustion, on less fuel."),
        text(
            "前処理で除湿が要り、管理が難しい。触媒毒に注意が要る。",
            "The gas must be dried first, upkeep is hard, and some gases poison the catalyst.",
        ),
        general=True,
    ),
    Method(
        "ozone",
        text("オゾン酸化法", "Ozone oxidation"),
        text("オゾンで酸化し、残るにおいも覆う。", "Oxidizes odors with ozone, which also masks them."),
        text("硫黄化合物、アミン、アルデヒドに効く。", "Works on sulfur compounds, amines and aldehydes."),
        text("アンモニアには効きにくい。オゾン量の調整が要る。", "Weak on ammonia, and the dose must be adjusted."),
        suits=OXIDIZABLE | ALDEHYDES | {"trimethylamine"},
        poor=frozenset({"ammonia"}),
    ),
    Method(
        "chlorine",
        text("塩素酸化法", "Chlorine oxidation"),
        text("次亜塩素酸などで酸化する。", "Oxidizes odors with hypochlorous or chloric acid."),
        text("硫黄化合物に効き、運転操作が簡単である。", "Works on sulfur compounds, and is simple to operate."),
        text("保守が難しく、酸化剤の量の調整が要る。", "Upkeep is hard, and the dose must be adjusted."),
        suits=OXIDIZABLE,
    ),
    Method(
        "soil",
        text("土壌脱臭法（生物脱臭）", "Soil beds (biological)"),
        text(
            "土壌中の微生物で分解する。畜産、し尿・下水処理、化製場、食品工場で使われる。",
            "Soil microbes break odors down. Used at farms, sewage and night-soil works, rendering and food plants.",
        ),
        text("維持費が安く、排水処理が要らない。", "Cheap to keep, with no wastewater."),
        text("広い敷地が要り、微生物の管理が難しい。", "Needs much land, and the microbes are hard to keep."),
        suits=BASES | {"hydrogen-sulfide"},
    ),
    Method(
        "neutralizing",
        text("中和法（消臭剤）", "Neutralizing agents"),
        text(
            "別のにおいと混ぜて打ち消す。下水処理場、化学工場、食品工場で使われる。",
            "Cancels one smell with another. Used at sewage works, chemical and food plants.",
        ),
        text("扱いやすく、設備費が安い。", "Easy to handle, and cheap to install."),
        text(
            "薬剤が高めで管理が難しく、使える範囲が狭い。",
            "The agent is fairly costly, upkeep is hard, and its uses are few.",
        ),
    ),
    Method(
        "masking",
        text("マスキング法", "Masking"),
        text(
            "より強い芳香で覆う。油脂・皮革・繊維の加工場や飲食店で使われる。",
            "Covers the odor with a stronger scent. Used at fat, leather and textile works and restaurants.",
        ),
        text("扱いやすく、設備費が安い。", "Easy to handle, and cheap to install."),
        text(
            "薬剤が高く、使える範囲が狭い。物質は減らず、臭気の濃度はかえって高くなる。",
            "The agent is costly and its uses are few. It removes nothing, and raises the odor concentration.",
        ),
    ),
)
