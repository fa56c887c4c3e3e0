from apps.enforcement.services.drafting import draft, revise
from apps.enforcement.services.records import find, receive
from apps.enforcement.services.steps import issue, serve, submit, withdraw

__all__ = ["draft", "find", "issue", "receive", "revise", "serve", "submit", "withdraw"]
