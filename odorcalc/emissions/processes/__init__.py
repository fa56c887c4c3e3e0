"""Every way to estimate a release, in the manual's order."""

from odorcalc.emissions.manual import TABLES
from odorcalc.emissions.manual.general import FUEL_CONTENTS, GAS_STATIONS
from odorcalc.emissions.manual.services import CARBON_SATURATION, SOLVENT_WASHING
from odorcalc.emissions.processes.base import Process
from odorcalc.emissions.processes.formulas import BLEACHING, OWN, PAINT_SOLIDS, PLATING
from odorcalc.emissions.processes.plastics import METHACRYLATE, STYRENE
from odorcalc.emissions.processes.tanks import TANKS

_PARTICULAR = {
    process.key: process
    for process in (
        TANKS, BLEACHING, STYRENE, METHACRYLATE, PAINT_SOLIDS, PLATING,
        Process(GAS_STATIONS, also=(FUEL_CONTENTS,)), Process(SOLVENT_WASHING, also=(CARBON_SATURATION,)),
    )
}  # fmt: skip

PROCESSES: dict[str, Process] = {
    key: _PARTICULAR.get(key) or Process(table)
    for key, table in TABLES.items()
    if table.is_factor_table or key in _PARTICULAR
} | {OWN.key: OWN}
