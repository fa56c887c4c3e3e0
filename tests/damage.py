"""Values that are wrong, extreme or of the wrong kind, and seeded ways to put them into good input."""

import json
import os
from copy import deepcopy

# More finds more: ODORCASE_TEST_ROUNDS=20 scripts/test -m slow -k damaged
ROUNDS = int(os.environ.get("ODORCASE_TEST_ROUNDS", "2"))

NUMBERS = ["0", "-1", "1e308", "1e-320", "1e999", "NaN", "9" * 19, "9" * 5000, "0.0000001", "999999999", "²", "１２"]
DAYS = ["0001-01-01", "9999-12-31", "1899-12-31", "2026-02-30", "2200-12-31"]
MOMENTS = [f"{day}T{time}" for day in DAYS for time in ("00:00", "23:59")]
TEXTS = [
    "",
    " ",
    "\x00",
    "a\r\nb",
    "%s{0}%(a)s",
    "<b>'\"",
    "𠮷\u202e\ufffe",
    "あ" * 5000,
    "[[",
    "{}",
    "null",
    "[1]",
    "1,2",
]
ANY_TEXT = [*NUMBERS, *DAYS, *MOMENTS[:4], *TEXTS]
ANY_VALUE = [
    *ANY_TEXT,
    *(None, True, 0, -1, 0.5, 10**9, 10**15, 2**63, 1e308, 1e-15, float("nan"), "\ud800"),
    *([], [[]], [None], [1, "a"], {}, {"a": {}}, {"type": "Polygon", "coordinates": [[1]]}),
]


def places(value):
    """Each (container, key) inside it."""
    for key in range(len(value)) if isinstance(value, list) else value if isinstance(value, dict) else ():
        yield value, key
        yield from places(value[key])


def damaged(good, random):
    """A copy in which one or two values are replaced or gone."""
    whole = [deepcopy(good)]
    for _ in range(random.choice([1, 1, 2])):
        container, key = random.choice(list(places(whole)))
        if container is not whole and random.random() < 0.15:
            del container[key]
        else:
            container[key] = deepcopy(random.choice(ANY_VALUE))
    return whole[0]


def damaged_bytes(good, random):
    """JSON that is mostly of the wrong content, and now and then cut short or with a wrong byte."""
    if random.random() < 0.85:
        return json.dumps(damaged(good, random)).encode()
    raw = json.dumps(good).encode()
    at = random.randrange(len(raw))
    return random.choice([raw[:at], raw[:at] + bytes([random.randrange(256)]) + raw[at + 1 :]])
