"""Every table of section 4-3 of the national manual for calculating PRTR releases, in the manual's order."""

from odorcalc.emissions.manual import coatings, devices, foundries, general, guides, materials, metals, services
from odorcalc.emissions.manual.table import Table

_ALL = (
    general.SOLVENTS, general.TANKS, general.TANK_TRANSFERS, general.FUEL_CONTENTS, general.GAS_STATIONS,
    services.GARAGES, services.DRY_CLEANING, services.LAUNDRIES,
    services.AQUEOUS_WASHING, services.SOLVENT_WASHING, services.CARBON_SATURATION,
    coatings.PAINTING, metals.ELECTROPLATING, metals.GALVANIZING, metals.PICKLING,
    materials.ASBESTOS, materials.CEMENT_BOARD, metals.VALVES, materials.OPTICAL_GLASS,
    foundries.ALUMINIUM_ALLOYS, foundries.IRON_CASTING, foundries.IRON_PAINTING,
    foundries.NONFERROUS_CASTING, foundries.DIE_CASTING,
    materials.PAPER, materials.CHLOROFORM, services.HEAT_TREATMENT, coatings.PAINT_MAKING, coatings.PRINTING_INK,
    coatings.FRP_STYRENE, coatings.FRP_COVERS, coatings.FRP_METHACRYLATE,
    materials.CAR_CHEMICALS_WASHED, materials.CAR_CHEMICALS_COLLECTED, materials.FIBERBOARD,
    coatings.PAINT_TRANSFER, metals.PLATING_BATHS, devices.GAS_DEVICES, devices.WATER_DEVICES,
    guides.HENRY, guides.UNITS,
)  # fmt: skip

TABLES: dict[str, Table] = {table.key: table for table in _ALL}
