from apps.areas.models.address import Address, AddressFile
from apps.areas.models.consultation import AreaRequest, Opinion
from apps.areas.models.designation import Designation
from apps.areas.models.local_rule import LocalRule
from apps.areas.models.zone import District, MapUpload, Zone

__all__ = [
    "Address",
    "AddressFile",
    "AreaRequest",
    "Designation",
    "District",
    "LocalRule",
    "MapUpload",
    "Opinion",
    "Zone",
]
