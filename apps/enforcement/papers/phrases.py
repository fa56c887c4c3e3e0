"""Sentences that are suggested to an officer. Those left as they were have their English in the reference copy."""

from apps.cases.models import Case
from odorcalc.text import Text, text

Source = Case.Source

FIND_CAUSE = text(
    "悪臭原因物を発生させている施設及び工程を点検し、その運用を改善すること。",
    "Examine the equipment and processes that give off the odor, and improve how they are run.",
)
REMEDIES = {
    "boundary": text(
        "建屋及び容器の密閉、脱臭装置の設置又は改良その他の措置を執り、敷地境界における規制基準に適合させること。",
        "Seal buildings and containers, install or improve deodorising equipment, or take other measures, "
        "so that the standard at the site boundary is met.",
    ),
    "outlet": text(
        "脱臭装置の設置又は改良その他の措置を執り、気体排出口における規制基準に適合させること。",
        "Install or improve deodorising equipment, or take other measures, so that the standard at the outlet is met.",
    ),
    "effluent": text(
        "排水処理施設の改良その他の措置を執り、排出水における規制基準に適合させること。",
        "Improve the treatment of waste water, or take other measures, so that the standard for effluent is met.",
    ),
}
NEARBY = text(
    "においによる周辺の生活環境への影響を防ぐため。",
    "To keep odor from affecting the living environment nearby.",
)
PURPOSES: dict[str, Text] = {
    Source.BUSINESS: text(
        "事業活動に伴うにおいを減らし、周辺の生活環境を保全するため。",
        "To reduce odor from your business and protect the living environment nearby.",
    ),
    Source.DAILY_LIFE: text(
        "日常生活に伴う悪臭で周辺の生活環境が損なわれないよう努めることとされているため（悪臭防止法第14条）。",
        "Everyone is to try to keep odor from daily life from harming the living environment nearby (Act 14).",
    ),
    Source.OPEN_BURNING: text(
        "住居が集合している地域では、燃焼に伴って悪臭が生ずる物を、みだりに野外で多量に焼却してはならないため"
        "（悪臭防止法第15条）。",
        "Where homes stand together, things that smell when burnt must not be burnt outdoors in quantity "
        "without good reason (Act 15).",
    ),
    Source.WATERWAY: text(
        "水路等の管理者は、悪臭で周辺の生活環境が損なわれないよう適切に管理しなければならないため（悪臭防止法第16条）。",
        "Whoever manages a waterway must keep its odor from harming the living environment nearby (Act 16).",
    ),
    Source.UNKNOWN: NEARBY,
}
CHECK_SOURCE = text(
    "においの発生源を確認し、においを減らす対策を行うこと。", "Find where the odor comes from, and reduce it."
)
ADVICE: dict[str, list[Text]] = {
    Source.BUSINESS: [
        CHECK_SOURCE,
        text("対策の内容と時期を記載した改善計画を提出すること。", "Send a plan that says what you will do, and when."),
    ],
    Source.DAILY_LIFE: [CHECK_SOURCE],
    Source.OPEN_BURNING: [
        text("野外での焼却をやめ、適正に処分すること。", "Stop burning outdoors, and dispose of it properly.")
    ],
    Source.WATERWAY: [
        text("水路の清掃、しゅんせつその他の管理を行うこと。", "Clean, dredge or otherwise maintain the waterway.")
    ],
    Source.UNKNOWN: [CHECK_SOURCE],
}
REPORT_ON = [
    text("悪臭原因物を発生させている施設の運用の状況", "How the equipment that gives off the odor is run"),
    text("悪臭原因物の排出防止設備の設置の状況", "What equipment is installed to prevent its emission"),
]
INSPECT = [
    text("悪臭原因物を発生させている施設", "The equipment that gives off the odor"),
    text("悪臭原因物の排出防止設備", "The equipment that prevents its emission"),
]
EMERGENCY_STEPS = [
    text(
        "事故に係る施設の運転を停止し、悪臭原因物の排出を防止すること。",
        "Stop the equipment involved in the accident, and prevent further emission.",
    ),
    text("漏出した悪臭原因物を回収し、又は密閉すること。", "Collect or seal in what has leaked."),
]

ENGLISH = {
    phrase["ja"]: phrase["en"]
    for group in (
        [FIND_CAUSE],
        REMEDIES.values(),
        PURPOSES.values(),
        *ADVICE.values(),
        REPORT_ON,
        INSPECT,
        EMERGENCY_STEPS,
    )
    for phrase in group
}


def in_both(line: str) -> Text:
    return text(line, ENGLISH.get(line, line))
