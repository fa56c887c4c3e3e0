"""What can be measured: the 22 specified substances, and the odor index."""

import re
import unicodedata
from typing import Annotated

from pydantic import AfterValidator, Field, StrictStr

from odorcalc.refusal import Refusal
from odorcalc.substances.substance import Substance
from odorcalc.substances.table import TABLE
from odorcalc.text import Text, text

__all__ = ["INTENSITIES", "ITEM_NAMES", "ODOR_INDEX", "SUBSTANCES", "ItemKey", "Substance", "SubstanceKey", "find_item"]

SUBSTANCES: dict[str, Substance] = {substance.key: substance for substance in TABLE}
INTENSITIES = ("2.5", "3.0", "3.5")
ODOR_INDEX = "odor-index"
ITEM_NAMES: dict[str, Text] = {ODOR_INDEX: text("臭気指数", "odor index")} | {s.key: s.name for s in TABLE}


def _folded(name: str) -> str:
    plain = unicodedata.normalize("NFKC", name).casefold().replace("normal", "n")
    return re.sub(r"[\s\-‐‑–—−ー_・]", "", plain)


_KEYS_BY_NAME = {
    _folded(name): substance.key
    for substance in TABLE
    for name in (substance.key, substance.name["ja"], substance.name["en"], substance.formula, *substance.aliases)
} | {_folded(name): ODOR_INDEX for name in (ODOR_INDEX, "臭気指数", "odour index")}


def find_item(name: str) -> str | None:
    """The key for a name, alias or formula, whatever its case, width, spaces and hyphens. It never guesses."""
    return _KEYS_BY_NAME.get(_folded(name))


def _item_key(name: str) -> str:
    if key := find_item(name):
        return key
    raise Refusal(
        "",
        text(
            f"「{name[:40]}」は特定悪臭物質ではありません。ammonia、硫化水素のように指定してください。",
            f"“{name[:40]}” is not a specified substance. Give a name such as ammonia or hydrogen-sulfide.",
        ),
    )


def _substance_key(name: str) -> str:
    if (key := _item_key(name)) == ODOR_INDEX:
        raise Refusal("", text("特定悪臭物質を指定してください。", "Give a specified substance, not the odor index."))
    return key


ItemKey = Annotated[StrictStr, AfterValidator(_item_key), Field(json_schema_extra={"enum": [*ITEM_NAMES]})]
SubstanceKey = Annotated[StrictStr, AfterValidator(_substance_key), Field(json_schema_extra={"enum": [*SUBSTANCES]})]
