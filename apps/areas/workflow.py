from apps.areas.models import Designation
from apps.core.workflow import Workflow

State = Designation.State

# "In force", "changed" and "lifted" are not states: they follow from the days of the announced notices.
DESIGNATION_WORKFLOW = Workflow(
    {
        State.DRAFT: {State.CONSULTING, State.ANNOUNCED, State.DISCARDED},
        State.CONSULTING: {State.ANNOUNCED, State.DISCARDED},
        State.ANNOUNCED: {State.CORRECTED, State.WITHDRAWN},
    }
)
