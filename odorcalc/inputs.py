"""Strict input: whatever is not plainly a right value is refused, with its field and the reason in both languages."""

import re
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainSerializer, StrictBool, ValidationError
from pydantic_core import ErrorDetails

from odorcalc.refusal import Refusal
from odorcalc.text import Text, text
from odorcalc.trace import show

# Nothing that the law measures lies outside these sizes, and within them no formula overflows.
LARGEST = Decimal("1e15")
SMALLEST = Decimal("1e-15")
MOST_DIGITS = 40
# Any other year is a slip, such as a year of the era.
YEARS = range(1900, 2201)
DECIMAL_TEXT = re.compile(r"-?[0-9]{1,20}(\.[0-9]{1,20})?([eE][-+]?[0-9]{1,3})?")

REQUIRED = text("入力してください。", "This is required.")
NOT_A_NUMBER = text("数値で入力してください。", "Enter a number.")
NOT_A_DATE = text("実在する日付を 2026-06-10 の形で入力してください。", "Enter a real date, written as 2026-06-10.")
NOT_AN_OBJECT = text("JSON のオブジェクトで指定してください。", "Give a JSON object.")
NOT_A_LIST = text("配列で指定してください。", "Give a list.")
REASONS = {
    "missing": REQUIRED,
    "extra_forbidden": text("この項目はありません。つづりを確認してください。", "No such field. Check its spelling."),
    "float_type": NOT_A_NUMBER,
    "finite_number": NOT_A_NUMBER,
    "bool_type": text("true か false で指定してください。", "Give true or false."),
    "string_type": text("文字列で指定してください。", "Give a string."),
    "model_type": NOT_AN_OBJECT,
    "dict_type": NOT_AN_OBJECT,
    "list_type": NOT_A_LIST,
    "tuple_type": NOT_A_LIST,
    "greater_than": text("{gt} より大きい値を入力してください。", "Enter a value over {gt}."),
    "greater_than_equal": text("{ge} 以上の値を入力してください。", "Enter {ge} or more."),
    "less_than": text("{lt} 未満の値を入力してください。", "Enter a value under {lt}."),
    "less_than_equal": text(
        "{le} 以下の値を入力してください。単位も確認してください。", "Enter {le} or less. Check the unit."
    ),
    "too_short": text("{min_length} 件以上必要です。", "At least {min_length} are needed."),
    "too_long": text("{max_length} 件までです。", "At most {max_length} are allowed."),
    "string_too_long": text("{max_length} 文字までです。", "At most {max_length} characters are allowed."),
    "literal_error": text("次のいずれかを指定してください: {expected}", "Give one of: {expected}"),
}
UNUSABLE = text("この値は使えません。", "This value cannot be used.")


def _exact(value: object) -> Decimal:
    if isinstance(value, str) and DECIMAL_TEXT.fullmatch(value):
        value = Decimal(value)
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        raise Refusal("", NOT_A_NUMBER)
    number = Decimal(str(value) if isinstance(value, float) else value)
    if not number.is_finite():
        raise Refusal("", text("NaN や無限大は使えません。", "NaN and infinity cannot be used."))
    if not number:
        return Decimal(0)
    if not SMALLEST <= number.copy_abs() <= LARGEST or len(number.as_tuple().digits) > MOST_DIGITS:
        raise Refusal(
            "", text("桁が多すぎます。値と単位を確認してください。", "Too many digits. Check the value and its unit.")
        )
    return number


def _number(value: object) -> float:
    return float(_exact(value))


def _whole(value: object) -> int:
    number = _exact(value)
    if number != number.to_integral_value():
        raise Refusal("", text("整数で入力してください。", "Enter a whole number."))
    return int(number)


def _day(value: object) -> date:
    if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        try:
            value = date.fromisoformat(value)
        except ValueError:
            raise Refusal("", NOT_A_DATE) from None
    if isinstance(value, datetime) or not isinstance(value, date):
        raise Refusal("", NOT_A_DATE)
    if value.year not in YEARS:
        raise Refusal("", text("西暦 1900 年から 2200 年までで入力してください。", "Enter a year from 1900 to 2200."))
    return value


def _decimal_text(number: Decimal) -> str:
    return f"{number:f}"


Number = Annotated[float, BeforeValidator(_number)]
Positive = Annotated[float, Field(gt=0), BeforeValidator(_number)]
NotNegative = Annotated[float, Field(ge=0), BeforeValidator(_number)]
Whole = Annotated[int, BeforeValidator(_whole)]
# Kept in decimal, and stored as a string, for whatever is compared with a limit.
Exact = Annotated[Decimal, BeforeValidator(_exact), PlainSerializer(_decimal_text, when_used="json")]
PositiveExact = Annotated[Exact, Field(gt=0)]
Day = Annotated[date, BeforeValidator(_day)]
Flag = StrictBool


class Input(BaseModel):
    """Make one with `parse`, which raises a `Refusal`. A validator raises `Refusal` too, naming its own field."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @classmethod
    def parse(cls, data: object) -> Self:
        try:
            return cls.model_validate(data)
        except UnicodeEncodeError:
            raise Refusal(
                "", text("文字として読めない部分があります。", "Some of the text is not valid Unicode.")
            ) from None
        except ValidationError as invalid:
            errors = invalid.errors(include_url=False, include_input=False)
            # A misspelt field is also a missing one, and the spelling is the better clue.
            raise _refusal(min(errors, key=lambda error: error["type"] != "extra_forbidden")) from None

    def to_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json")


def _refusal(error: ErrorDetails) -> Refusal:
    path = [str(part)[:60] for part in error["loc"] if part != "[key]"]
    context = error.get("ctx", {})
    cause = context.get("error")
    if isinstance(cause, Refusal):
        return Refusal(".".join([*path, cause.field] if cause.field else path), cause.message)
    values = {name: show(value) if isinstance(value, float) else str(value) for name, value in context.items()}
    reason = REASONS.get(error["type"], UNUSABLE)
    message: Text = text(reason["ja"].format(**values).replace("' or '", "', '"), reason["en"].format(**values))
    return Refusal(".".join(path), message)
