from apps.cases import services
from apps.core.roles import Role
from tests.core.factories import make_user


def make_case(organisation, facility=None, *, by=None, **fields):
    """About the facility, if one is given. `by` is the officer in charge."""
    return services.open_case(by=by or make_user(organisation, Role.OFFICER), facility=facility, **fields)
