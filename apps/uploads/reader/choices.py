"""What a laboratory's own word for an item, a kind of sample, a unit or a panel's answer may stand for."""

import re
from dataclasses import replace

from apps.sheets.meanings import Coded
from apps.sheets.words import key
from odorcalc.readings import KIND_NAMES
from odorcalc.substances import ITEM_NAMES
from odorcalc.text import text

NOT_JUDGED, NO_UNIT = "not-judged", "none"
_LEFT_OUT = {NOT_JUDGED: text("規制の対象外（判定しない）", "not regulated, so not judged")}
_UNITS = ("ppm", "ppb", "mg/L", "µg/L", "m3N/h", "m3N/min")

ITEM = Coded("item", text("項目", "item"), {**ITEM_NAMES, **_LEFT_OUT})
KIND = Coded("kind", text("区分", "kind"), {str(kind): name for kind, name in KIND_NAMES.items()})
UNIT = Coded(
    "unit",
    text("単位", "unit"),
    {**{unit: text(unit, unit) for unit in _UNITS}, NO_UNIT: text("単位なし（臭気指数）", "no unit (an odor index)")},
)
ANSWER = Coded(
    "answer",
    text("パネルの回答", "panel's answer"),
    {"correct": text("正解", "right"), "wrong": text("不正解", "incorrect"), "unsure": text("不明", "not sure")},
)
CODED = {each.key: each for each in (ITEM, KIND, UNIT, ANSWER)}

_ISOMER = "(?:[omp]|mp|オルト|メタ|パラ|ortho|meta|para)"
_ANOTHER_QUANTITY = re.compile(
    f"(?:臭気濃度|臭気強度|odou?r(?:concentration|intensity)).*|{_ISOMER}(?:キシレン|xylene)(?![omp]).*"
    f"|(?:キシレン|xylene){_ISOMER}体?"
)


def item_choices(typed: str) -> Coded:
    """No answer may turn an odor concentration into an index, or one isomer into the sum of three."""
    return replace(ITEM, choices=_LEFT_OUT) if _ANOTHER_QUANTITY.fullmatch(key(typed)) else ITEM
