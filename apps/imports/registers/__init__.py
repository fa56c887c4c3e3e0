"""What differs between the kinds of import."""

from apps.imports.models import Import
from apps.imports.registers.base import Register
from apps.imports.registers.complaints import ComplaintRegister
from apps.imports.registers.facilities import FacilityRegister

REGISTERS: dict[str, type[Register]] = {
    Import.Kind.COMPLAINTS: ComplaintRegister,
    Import.Kind.FACILITIES: FacilityRegister,
}


def register_of(batch: Import) -> Register:
    return REGISTERS[batch.kind](batch)
