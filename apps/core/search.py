import re
import unicodedata
from collections import defaultdict
from typing import Any

import jaconv
from django.db.models import Q, QuerySet

from apps.core import bigrams

DASHES = re.compile("[‐‑‒–—―−]")
# Further words are only checked, which keeps the statement short.
MOST_INDEXED_WORDS = 4


def search_key(*texts: object) -> str:
    """Folds width, case and kana type, and drops spaces, so that ﾄﾝｼｬ finds とんしゃ."""
    folded = (jaconv.kata2hira(unicodedata.normalize("NFKC", str(text)).casefold()) for text in texts if text)
    return "\n".join(DASHES.sub("-", "".join(text.split())) for text in folded)


def matching(query: str, *fields: str) -> Q:
    """Rows that hold every word of the query, in one of the search keys named."""
    keys = fields or ("search_text",)
    return Q(*(Q(*((f"{key}__contains", search_key(word)) for key in keys), _connector=Q.OR) for word in query.split()))


def found(model: Any, organisation_id: int, query: str, *fields: str) -> Q:
    """As `matching`, among one organisation's rows, and through the bigram index where the model has one."""
    words = sorted(set(query.split()), key=lambda word: (-len(search_key(word)), word))
    indexed = [word for word in words if len(search_key(word)) > 1][:MOST_INDEXED_WORDS]
    if not bigrams.is_indexed(model):
        indexed = []
    tests = [Q(pk__in=holders(model, organisation_id, word, fields or ("search_text",))) for word in indexed]
    return Q(*tests) & matching(" ".join(word for word in words if word not in indexed), *fields)


def holders(model: Any, organisation_id: int, word: str, fields: tuple[str, ...]) -> QuerySet[Any]:
    """A union of ids, one part for each table: neither database uses indexes for an OR across a join."""
    keys_by_relation = defaultdict(list)
    for field in fields:
        relation, _, key = field.partition("__") if "__" in field else ("", "", field)
        keys_by_relation[relation].append(key)
    tests = []
    for relation, keys in keys_by_relation.items():
        if relation:
            related = holders(model._meta.get_field(relation).related_model, organisation_id, word, tuple(keys))
            tests.append(Q((f"{relation}__in", related)))
        elif set(keys) <= set(getattr(model, "INDEXED_KEYS", ())):
            tests.append(Q(pk__in=bigrams.candidates(model, organisation_id, search_key(word))) & matching(word, *keys))
        else:
            tests.append(Q(organisation_id=organisation_id) & matching(word, *keys))
    first, *others = (model._base_manager.filter(test).order_by().values("pk") for test in tests)
    return first.union(*others, all=True) if others else first
