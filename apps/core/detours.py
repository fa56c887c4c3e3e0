"""A page that sends its user off to mend something names itself in `next`, and gets them back."""

from urllib.parse import urlsplit, urlunsplit

from django.http import HttpRequest, QueryDict
from django.utils.encoding import iri_to_uri
from django.utils.http import url_has_allowed_host_and_scheme

LONGEST_NEXT = 4000


def own_path(wanted: str) -> str:
    """Empty unless it is a page of this site."""
    is_ours = wanted.startswith("/") and wanted.isprintable() and url_has_allowed_host_and_scheme(wanted, None)
    return iri_to_uri(wanted) if is_ours and len(iri_to_uri(wanted)) < LONGEST_NEXT else ""


def sent_from(request: HttpRequest) -> str:
    return own_path(request.GET.get("next", ""))


def with_query(url: str, name: str, value: object) -> str:
    parts = urlsplit(url)
    query = QueryDict(parts.query, mutable=True)
    query[name] = str(value)
    return urlunsplit(parts._replace(query=query.urlencode()))
