from apps.core.workflow import Workflow
from apps.panels.models import PanelTest

State = PanelTest.State

PANEL_TEST_WORKFLOW = Workflow(
    {
        State.BETWEEN: {State.PREPARING, State.FINISHED, State.STOPPED},
        State.PREPARING: {State.ANSWERING, State.FINISHED, State.STOPPED},
        State.ANSWERING: {State.BETWEEN, State.PREPARING, State.FINISHED, State.STOPPED},
    }
)
