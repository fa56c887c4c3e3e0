from apps.core.workflow import Workflow
from apps.licensing.models import Application, Body, Revocation, Sitting

SITTING = Workflow(
    {
        Sitting.State.DRAFT: {Sitting.State.ANNOUNCED, Sitting.State.CANCELLED},
        Sitting.State.ANNOUNCED: {Sitting.State.MARKED, Sitting.State.CANCELLED},
        Sitting.State.MARKED: {Sitting.State.PUBLISHED, Sitting.State.ANNOUNCED},
    }
)
APPLICATION = Workflow(
    {
        Application.State.RECEIVED: {
            Application.State.COMPLETED,
            Application.State.REFUSED,
            Application.State.WITHDRAWN,
        },
        # Only an admission to a sitting can be taken back.
        Application.State.COMPLETED: {Application.State.REFUSED, Application.State.WITHDRAWN},
    }
)
REVOCATION = Workflow(
    {
        Revocation.State.NOTIFIED: {Revocation.State.HEARD, Revocation.State.DROPPED},
        Revocation.State.HEARD: {Revocation.State.REVOKED, Revocation.State.DROPPED},
        # Set aside on review, or by a court.
        Revocation.State.REVOKED: {Revocation.State.DROPPED},
    }
)
BODY = Workflow(
    {
        Body.State.APPLIED: {Body.State.DESIGNATED, Body.State.REFUSED},
        Body.State.DESIGNATED: {Body.State.REVOKED},
    }
)
