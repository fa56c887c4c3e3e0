from apps.core.workflow import Workflow
from apps.letters.models import Letter

State = Letter.State

LETTER_WORKFLOW = Workflow(
    {
        State.DRAFT: {State.SUBMITTED, State.WITHDRAWN},
        State.SUBMITTED: {State.APPROVED, State.RETURNED, State.DRAFT, State.WITHDRAWN},
        State.RETURNED: {State.SUBMITTED, State.WITHDRAWN},
        State.APPROVED: {State.ISSUED, State.DRAFT, State.WITHDRAWN},
        State.ISSUED: {State.SERVED, State.WITHDRAWN},
        State.SERVED: {State.WITHDRAWN},
    }
)
