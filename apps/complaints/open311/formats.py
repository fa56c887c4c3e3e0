"""GeoReport's two formats. Its JSON is its XML with the root and the tags of a list's items left out."""

import re
from datetime import datetime
from typing import Any
from xml.etree import ElementTree

from django.http import HttpResponse, JsonResponse
from django.utils import timezone

ITEM_TAGS = {
    "attributes": "attribute",
    "endpoints": "endpoint",
    "errors": "error",
    "formats": "format",
    "service_requests": "request",
    "services": "service",
    "values": "value",
}
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def w3_time(moment: datetime) -> str:
    return timezone.localtime(moment).isoformat(timespec="seconds")


def element(tag: str, value: Any) -> ElementTree.Element:
    node = ElementTree.Element(tag)
    if isinstance(value, dict):
        node.extend([element(name, each) for name, each in value.items()])
    elif isinstance(value, list):
        node.extend([element(ITEM_TAGS[tag], each) for each in value])
    elif value is not None:
        node.text = str(value).lower() if isinstance(value, bool) else NOT_IN_XML.sub("", str(value))
    return node


def respond(extension: str, root: str, content: Any, status: int = 200) -> HttpResponse:
    if extension == "json":
        options = {"safe": False, "json_dumps_params": {"ensure_ascii": False}}
        return JsonResponse(content, status=status, content_type="application/json; charset=utf-8", **options)  # type: ignore[arg-type]
    document = ElementTree.tostring(element(root, content), encoding="UTF-8", xml_declaration=True)
    return HttpResponse(document, status=status, content_type="text/xml; charset=utf-8")
