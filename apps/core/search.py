import re
import unicodedata

import jaconv
from django.db.models import Q

DASHES = re.compile("[‐‑‒–—―−]")


def search_key(*texts: object) -> str:
    """Folds width, case and kana type, and drops spaces, so that ﾄﾝｼｬ finds とんしゃ."""
    folded = (jaconv.kata2hira(unicodedata.normalize("NFKC", str(text)).casefold()) for text in texts if text)
    return "\n".join(DASHES.sub("-", "".join(text.split())) for text in folded)


def matching(query: str, *fields: str) -> Q:
    """Rows that hold every word of the query, in one of the search keys named."""
    keys = fields or ("search_text",)
    return Q(*(Q(*((f"{key}__contains", search_key(word)) for key in keys), _connector=Q.OR) for word in query.split()))
