from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.core import attachments
from apps.enforcement.forms.steps import SubmissionForm
from apps.enforcement.kinds import Sent

HELP = {
    Sent.ANSWER: _("Say why the order should not be made. You may attach evidence."),
    Sent.PLAN: _("Say what you will do, and in what order. Sending a plan does not move a deadline."),
    Sent.STOP_REQUEST: _(
        "Give your name and address, the recommendation and its article, "
        "and which of that article's conditions you think is not met, and why."
    ),
}


class PortalForm(SubmissionForm):
    def __init__(self, *args: Any, kind: str, **kwargs: Any) -> None:
        super().__init__(*args, kind=kind, **kwargs)
        self.fields = {name: field for name, field in self.fields.items() if name not in {"received_on", "reported"}}
        self.fields["sender"].required, self.fields["sender"].label = True, _("Your name and post")
        self.fields["body"].help_text = HELP.get(Sent(kind), "")
        self.fields["files"].help_text = _("Up to %(limit)s MB in all.") % {"limit": attachments.LARGEST_FILE_MB}
