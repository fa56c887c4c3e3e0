from apps.facilities.models.estimate import Estimate
from apps.facilities.models.facility import Facility, Operation, Operator
from apps.facilities.models.parts import Building, Drain, Equipment, Outlet, Part

__all__ = ["Building", "Drain", "Equipment", "Estimate", "Facility", "Operation", "Operator", "Outlet", "Part"]
