from apps.complaints import services
from apps.core.roles import Role
from tests.core.factories import make_user

HOME = {"address": "本町一丁目2番3号", "lat": 36.1051, "lon": 140.0052}
RESIDENT = {"name": "綾小路 花子", "phone": "090-1234-5678", "email": "hanako@example.org"}


def make_complaint(organisation, case=None, *, by=None, contact=None, **fields):
    """In the case, if one is given. `contact=RESIDENT` gives it a complainant."""
    by = by or make_user(organisation, Role.INTAKE)
    return services.log_complaint(by=by, case=case, contact=contact, **HOME | {"smell": "rotten_fish"} | fields)
