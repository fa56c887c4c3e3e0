from apps.contracts.models import Contract, Delivery, WorkOrder
from apps.core.workflow import Workflow

CONTRACT_WORKFLOW = Workflow(
    {
        Contract.State.DRAFT: {Contract.State.CONCLUDED, Contract.State.ABANDONED},
        Contract.State.CONCLUDED: {Contract.State.CANCELLED},
    }
)

State = WorkOrder.State
ORDER_WORKFLOW = Workflow(
    {
        State.ORDERED: {State.SCHEDULED, State.DELIVERED, State.CANCELLED},
        State.SCHEDULED: {State.SCHEDULED, State.DELIVERED, State.CANCELLED},
        State.DELIVERED: {State.ACCEPTED, State.RETURNED},
        State.RETURNED: {State.SCHEDULED, State.DELIVERED, State.CANCELLED},
    }
)

DELIVERY_WORKFLOW = Workflow(
    {
        Delivery.State.PREVIEW: {Delivery.State.SENT},
        Delivery.State.SENT: {Delivery.State.ACCEPTED, Delivery.State.RETURNED},
    }
)
