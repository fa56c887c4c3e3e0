from apps.cases.models import Case
from apps.core.workflow import Workflow

State = Case.State

CASE_WORKFLOW = Workflow(
    {
        State.OPEN: {State.CLOSED, State.TRANSFERRED, State.MERGED},
        State.CLOSED: {State.OPEN},
        State.TRANSFERRED: {State.OPEN},
        State.MERGED: {State.OPEN},
    }
)
