"""Every change to a letter. Each function returns the letter as it now is.

`submit`, `issue`, `serve` and `withdraw` have no page or API of their own. The app that drafted the letter calls them,
after checking its user's permission and its own conditions, so that nothing reaches them around those.
"""

from apps.letters.services.approval import approve, recall, send_back, submit
from apps.letters.services.drafting import draft, erase, link, revise, says
from apps.letters.services.issuing import issue, render_again, serve, withdraw

__all__ = [
    "approve",
    "draft",
    "erase",
    "issue",
    "link",
    "recall",
    "render_again",
    "revise",
    "says",
    "send_back",
    "serve",
    "submit",
    "withdraw",
]
