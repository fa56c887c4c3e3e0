"""Bounds on the shape of JSON, checked before it is parsed: parsed, it takes up to 50 times its size."""

import json
import re

from odorcalc.refusal import Refusal
from odorcalc.text import text

DEEPEST_NESTING = 32
MOST_VALUES = 2_000_000

TOO_DEEP = text(
    f"JSON の入れ子が深すぎます。{DEEPEST_NESTING} 段までにしてください。",
    f"The JSON is nested too deeply. Keep it to {DEEPEST_NESTING} levels.",
)
TOO_MANY = text(
    f"JSON の値が {MOST_VALUES:,} 個を超えています。分けてください。",
    f"The JSON holds over {MOST_VALUES:,} values. Split it.",
)
NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
STRING_OR_BRACKET = re.compile(rb'"[^"]*"?|(?P<opening>[\[{])|(?P<closing>[\]}])')


def check_shape(raw: bytes) -> None:
    """Raises `Refusal`. What is not JSON at all may pass, for the parser to say where it is wrong."""
    if not (encoding := json.detect_encoding(raw)).startswith("utf-8"):
        raw = raw.decode(encoding, "replace").encode(errors="replace")
    structure = raw.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, NOT_STRUCTURE)
    # A comma or a bracket in a string counts too, which only input near the limit could notice.
    if raw.count(b",") + structure.count(b"[") + structure.count(b"{") > MOST_VALUES:
        raise Refusal("", TOO_MANY)
    depth = 0
    for count, found in enumerate(STRING_OR_BRACKET.finditer(structure.replace(b'""', b""))):
        depth += {"opening": 1, "closing": -1, None: 0}[found.lastgroup]
        if depth > DEEPEST_NESTING:
            raise Refusal("", TOO_DEEP)
        if count > 2 * MOST_VALUES:
            raise Refusal("", TOO_MANY)
