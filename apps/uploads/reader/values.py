"""A result's item, value and unit, whether the items run down the rows or across the columns."""

import difflib
import re
from collections.abc import Callable, Iterable
from decimal import Decimal

from apps.sheets.headers import split_heading
from apps.sheets.meanings import Coded
from apps.sheets.numbers import Amount, parse_amount
from apps.sheets.problems import unreadable
from apps.sheets.tables import Row
from apps.sheets.units import convert, known_unit, same_kind
from apps.sheets.words import is_nothing, key, narrow
from apps.uploads.reader.choices import ITEM, KIND, NO_UNIT, UNIT
from apps.uploads.reader.results import LabSample
from odorcalc import ODOR_INDEX, Reading, Refusal, find_item
from odorcalc.readings import KIND_NAMES, units_for
from odorcalc.substances import ITEM_NAMES
from odorcalc.text import Text, text

_EMISSION_RATE = {key(name) for name in ("臭気排出強度", "odor emission rate", "emission rate", "OER")}
_NO_UNIT = {key(name) for name in ("なし", "無", "無次元", "指数", "臭気指数", "none", "index")}
_LESS_THAN_MARK = re.compile(r"<|(?:(?:定量|検出)(?:下限|限界)値?)?未満|N\.?D\.?|不検出")
_LIKE_A_UNIT = re.compile(r"[/%×]|10|pp|mol", re.IGNORECASE)
_ITEMS_BY_NAME = {key(name): item for item, names in ITEM_NAMES.items() for name in (names["ja"], names["en"])}


def parse_item(typed: str) -> str:
    name, remark = split_heading(typed)
    item = find_item(typed) or find_item(name.rstrip(".。").removesuffix("濃度")) or _ITEMS_BY_NAME.get(key(name))
    # The bracket may repeat the name or give the unit, but アンモニア(性窒素) would be another thing.
    if item and (
        not remark or find_item(typed) or known_unit(remark) or find_item(remark) == item or is_nothing(remark)
    ):
        return item
    if key(name) in _EMISSION_RATE:
        return ODOR_INDEX
    raise unknown_item(typed)


def unknown_item(typed: str) -> Refusal:
    if key(typed).startswith(("臭気濃度", "odorconcentration", "odourconcentration")):
        return unreadable(
            typed,
            "では判定しません。臭気指数（10 × log 臭気濃度）で入力してください。",
            "is not what the law judges. Give the odor index, which is 10 × its logarithm.",
        )
    if re.search("キシレン|xylene", key(typed)):
        return unreadable(
            typed,
            "だけでは判定しません。異性体の合計を「キシレン」として入力してください。",
            "is not judged alone. Give the sum of the isomers as “xylene”.",
        )
    near = difflib.get_close_matches(key(typed)[:60], _ITEMS_BY_NAME, n=1, cutoff=0.75)
    name = ITEM_NAMES[_ITEMS_BY_NAME[near[0]]] if near else None
    return unreadable(
        typed,
        "は特定悪臭物質でも臭気指数でもありません。"
        + (f"「{name['ja']}」の誤りなら直してください。" if name else "名称を直すか、削除してください。"),
        "is neither a specified substance nor the odor index. "
        + (f"If it means “{name['en']}”, correct it." if name else "Correct the name, or remove it."),
    )


def read_value(
    row: Row, name: str, item: str, sample: LabSample, lower_limit: Callable[[], Amount | None]
) -> Reading | None:
    """The reading in the column `name`. `lower_limit` gives what N.D. stands for."""
    amount = row.read_number(name, parse_amount, required=True)
    before = len(row.problems)
    unit = _stated_unit(row, name, item, amount.unit if amount else None)
    if amount is None or len(row.problems) > before:
        return None
    if not amount.below and (mark := _less_than_beside(row, name)):
        row.fail(
            name,
            text(
                f"別のセルに「{mark}」とあります。未満の値なら、このセルに「<0.002」のように入力してください。",
                f"Another cell says “{mark}”. If this is a less-than value, write it in this cell, as in <0.002.",
            ),
        )
        return None
    limit = lower_limit() if amount.value is None else None
    if row.has_fault("lower_limit") and amount.value is None:
        return None
    try:
        value = _not_detected(row.text(name), unit, limit) if amount.value is None else amount.value
        value, unit = _in_accepted_unit(value, unit, item, sample)
        return Reading.parse(
            {
                "kind": sample.kind,
                "item": item,
                "value": value,
                "less_than": amount.below,
                "unit": unit,
                "effluent_flow_m3_s": sample.effluent_flow_m3_s,
                "outlet": sample.outlet if "height_m" in sample.outlet else None,
            }
        )
    except Refusal as refusal:
        in_unit_column = refusal.field == "unit" and row.table.has("unit") and not amount.unit
        row.fail("unit" if in_unit_column else name, refusal.message)
        return None


def _less_than_beside(row: Row, name: str) -> str:
    """A sign in a column that is not read would turn a limit of determination into a result."""
    own = row.table.header.columns[name][0]
    others = (each for each in row.table.header.others if name == "value" or abs(each.index - own.index) == 1)
    return next((words for each in others if _LESS_THAN_MARK.fullmatch(words := narrow(row.under(each)))), "")


def _stated_unit(row: Row, name: str, item: str, in_cell: str | None) -> str:
    """The unit may stand in the cell, in a column of its own, beside the item or in the heading. They must agree."""
    # A unit that is stated for the whole table or row is the substances': an odor index has none.
    shared = item == ODOR_INDEX and (name != "value" or not row.table.column("unit"))
    in_column = None if shared else unit_in_column(row, item)
    in_heading = unit_in_heading(row, name, item)
    if item == ODOR_INDEX and in_heading != "m3N/min":
        in_heading = None
    beside_item = known_unit(split_heading(row.text("item"))[1]) if name == "value" else None
    stated = sorted({unit for unit in (in_cell, in_column, beside_item, in_heading) if unit})
    if len(stated) > 1:
        row.fail(
            name,
            text(
                f"単位が {' と '.join(stated)} で食い違っています。どちらかにそろえてください。",
                f"The unit is given as both {' and '.join(stated)}. Make them agree.",
            ),
        )
    if not stated and name == "value" and key(split_heading(row.text("item"))[0]) in _EMISSION_RATE:
        row.fail(
            "unit", text("臭気排出強度の単位（m3N/min）を入力してください。", "Give the emission rate's unit, m3N/min.")
        )
    return stated[0] if stated else ""


def unit_in_column(row: Row, item: str = "") -> str | None:
    typed = row.text("unit")
    return None if is_nothing(typed) or key(typed) in _NO_UNIT else _unit(row, "unit", typed, item)


def unit_in_heading(row: Row, name: str, item: str = "") -> str | None:
    column = row.table.column(name)
    if not column or column.unit:
        return column.unit if column else None
    is_meant = _LIKE_A_UNIT.search(column.remark) and not find_item(column.remark)
    return _unit(row, name, column.remark, item) if is_meant else None


def _unit(row: Row, name: str, typed: str, item: str) -> str | None:
    unit = known_unit(typed) or row.meaning(UNIT, typed)
    if unit is None:
        row.fail(name, _wrong_unit(typed, item, None), "values")
    return None if unit == NO_UNIT else unit


def own_words(row: Row, name: str, item: str) -> tuple[str, ...]:
    """Those behind the result in the column `name`."""
    column = row.table.header.columns[name][0]
    named = row.text("item") if name == "value" else split_heading(column.heading)[0]
    units = [] if item == ODOR_INDEX and name != "value" else [(UNIT, row.text("unit"))]
    return answered_among(row, [(KIND, row.text("kind")), (ITEM, named), *units, (UNIT, column.remark)])


def answered_among(row: Row, typed: Iterable[tuple[Coded, str]]) -> tuple[str, ...]:
    glossary = row.table.vocabulary.glossary
    return tuple(dict.fromkeys(words for coded, words in typed if glossary.was_answered(coded.key, words)))


def _not_detected(typed: str, unit: str, lower_limit: Amount | None) -> Decimal:
    if lower_limit is None or lower_limit.value is None:
        raise unreadable(
            typed,
            "だけでは基準値以下か分かりません。「<0.002」のように定量下限を書くか、「定量下限」の列を加えてください。",
            "alone does not show that the limit is met. Write its limit of determination, as in <0.002, or add a "
            "column headed “limit of determination”.",
        )
    return convert(lower_limit.value, lower_limit.unit, unit) if lower_limit.unit and unit else lower_limit.value


def _in_accepted_unit(value: Decimal, unit: str, item: str, sample: LabSample) -> tuple[Decimal, str]:
    accepted = {known_unit(each) or "": each for each in units_for(sample.kind, item)}
    if unit in accepted:
        return value, accepted[unit]
    for each in accepted:
        if unit and each and same_kind(unit, each):
            return convert(value, unit, each), accepted[each]
    raise Refusal("unit", _wrong_unit(unit, item, sample))


def _wrong_unit(unit: str, item: str, sample: LabSample | None) -> Text:
    if item == ODOR_INDEX:
        return unreadable(
            unit,
            "は不要です。臭気指数の単位は空欄にしてください。",
            "does not belong: an odor index has no unit. Leave it empty.",
        ).message
    if sample is None:
        return unreadable(
            unit,
            "という単位は読み取れません。ppm、ppb、mg/L などにしてください。",
            "is not a known unit. Use one such as ppm, ppb or mg/L.",
        ).message
    units, kind = [known_unit(each) or "" for each in units_for(sample.kind, item)], KIND_NAMES[sample.kind]
    ja, en = "、".join(units), " or ".join(units)
    if not unit:
        return text(f"単位がありません。{ja} のいずれかを入力してください。", f"The unit is missing. Give it as {en}.")
    return unreadable(
        unit,
        f"は{kind['ja']}の濃度の単位ではありません。{ja} の値にするか、区分を確かめてください。",
        f"is the wrong unit for {kind['en']} samples. Give the value in {en}, or check the kind.",
    ).message
