"""The guides in docs/guides, as pages. They travel with the program, because many city networks are closed."""

import re
from dataclasses import dataclass
from functools import cache

from django.conf import settings
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe
from markdown_it import MarkdownIt

from apps.core.models import User
from apps.core.roles import Permission

# Each guide, with the permissions that make it someone's own.
READERS = {
    "intake": {Permission.LOG_COMPLAINTS},
    "officer": {Permission.HANDLE_CASES},
    "approver": {Permission.APPROVE},
    "contractor": {Permission.VIEW_ORDERS},
    "licensing": {Permission.VIEW_LICENSING},
    "administrator": {Permission.ADMINISTER},
    "auditor": {Permission.AUDIT},
    "glossary": {Permission.SIGNED_IN},
}
LINK_TO_A_GUIDE = re.compile(r"\]\((\w+)\.md\)")
markdown = MarkdownIt("commonmark", {"html": False}).enable("table")


@dataclass(frozen=True)
class Guide:
    name: str
    title: str
    summary: str
    body: SafeString

    def get_absolute_url(self) -> str:
        return reverse("guides:guide", args=[self.name])

    def is_for(self, user: User) -> bool:
        return any(map(user.can, READERS[self.name]))


@cache
def guide(name: str, language: str) -> Guide:
    """A guide's file opens with its title, and then a paragraph that sums it up."""
    source = (settings.GUIDES_DIR / language / f"{name}.md").read_text(encoding="utf-8")
    title, summary, body = source.split("\n\n", 2)
    body = LINK_TO_A_GUIDE.sub(lambda link: f"]({reverse('guides:guide', args=[link[1]])})", body)
    return Guide(name, title.removeprefix("# "), summary, mark_safe(markdown.render(body)))
