"""Every route of the site, and an address for each in the demo."""

import re
from dataclasses import dataclass
from html.parser import HTMLParser
from urllib.parse import urlsplit

from django.apps import apps
from django.urls import Resolver404, URLResolver, get_resolver, resolve, reverse

from apps.core.roles import Permission

# For the parts of a path that are not a record's id.
SAMPLES = {"name": "effluent-limit", "key": "ammonia", "table": 2, "step": "issue", "code": "kasumi"}


@dataclass(frozen=True)
class Route:
    name: str
    view: object
    parameters: tuple[str, ...]

    @property
    def is_api(self):
        return self.name.startswith("api:")

    @property
    def names_a_record(self):
        return any(name == "pk" or name.endswith("_id") for name in self.parameters)

    @property
    def methods(self):
        return [method for method in getattr(self.view, "actions", ["get", "post"]) if method != "head"]

    def access(self, method="get"):
        if not self.is_api:
            return getattr(self.view, "access", None)
        view = self.view.cls(**self.view.initkwargs)
        return getattr(view, "read_permission" if method == "get" else "write_permission", Permission.SIGNED_IN)

    def guessed_url(self):
        return reverse(self.name, kwargs={name: self.sample(name) for name in self.parameters})

    def sample(self, parameter):
        if parameter == "pk" and getattr(self.view.cls, "queryset", None) is not None:
            models = [self.view.cls.queryset.model]
        elif parameter.endswith("_id"):
            wanted = parameter.removesuffix("_id").replace("_", "")
            models = [model for model in apps.get_models() if model._meta.model_name == wanted]
        else:
            return SAMPLES.get(parameter, "1")
        models.sort(key=lambda model: model._meta.app_label != self.name.split(":")[0])
        first = models and models[0]._base_manager.order_by("pk").first()
        return first.pk if first else 1


def all_routes(resolver=None, prefix="", outer=()):
    for entry in (resolver or get_resolver()).url_patterns:
        parameters = (*outer, *entry.pattern.regex.groupindex)
        if isinstance(entry, URLResolver):
            yield from all_routes(entry, f"{prefix}{entry.namespace}:" if entry.namespace else prefix, parameters)
        else:
            yield Route(f"{prefix}{entry.name}", entry.callback, parameters)


def route_name(url):
    try:
        return resolve(urlsplit(url).path).view_name
    except Resolver404:
        return None


class Page(HTMLParser):
    """Where a page's links and forms lead."""

    def __init__(self, html):
        super().__init__()
        self.links, self.actions = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        self.links += [found[name] for name in ("href", "hx-get", "src") if found.get(name)]
        self.links += re.findall(r'"(/[^"]+)"', found.get("data-config") or "")
        self.actions += [found[name] for name in ("action", "formaction", "hx-post") if found.get(name)]


def is_own(link):
    return link.startswith("/") and not link.startswith("/static/")
