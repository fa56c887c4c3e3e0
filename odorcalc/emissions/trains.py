"""A facility's devices in series, with the ranges of the manual's tables (4-3-6)."""

from itertools import product
from typing import NamedTuple

from odorcalc.emissions.activity import Device
from odorcalc.emissions.manual.table import Span, Table
from odorcalc.emissions.processes.base import OWN_FIGURE, span_text
from odorcalc.emissions.treatment import Rates, ResidueTo
from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcalc.trace import Working, show

OTHER_DEVICE = text("その他の装置", "Another device")


class Train(NamedTuple):
    """`extremes` puts each device at either end of its range, in every combination."""

    typical: tuple[Rates, ...]
    extremes: list[tuple[Rates, ...]]


def train(medium: str, table: Table, devices: tuple[Device, ...], form: str | None, working: Working) -> Train:
    """`medium` is "gas" or "water"."""
    elsewhere: ResidueTo = "water" if medium == "gas" else "air"
    typical, ends = [], []
    for place, device in enumerate(devices):
        field, row = f"{medium}_devices.{place}", table.row(device.device)
        if row is None and device.device != "other":
            named = ", ".join([*(row.key for row in table.rows), "other"])
            raise Refusal(f"{field}.device", text(f"次のいずれかを指定してください: {named}", f"Give one of: {named}"))
        if device.residue_to not in ("waste", elsewhere):
            raise Refusal(
                f"{field}.residue_to", text(f"waste か {elsewhere} を指定してください。", f"Give waste or {elsewhere}.")
            )
        removal, decomposition = _rates(table, device, form, medium)
        name = row.label if row else OTHER_DEVICE
        working.step(
            text(f"{name['ja']}の除去率 R と分解率 D", f"{name['en']}: removal R and decomposition D"),
            table.citation if device.removal_pct is None else OWN_FIGURE,
            formula="R, D",
            numbers=f"{span_text(removal.low, removal.high)}%, {span_text(decomposition.low, decomposition.high)}%",
            result=f"{show(removal.typical)}%, {show(decomposition.typical)}%",
        )
        if not removal.high:
            working.warn(
                text(
                    "除去率が0の装置があります。この形態の物質には効きません。",
                    "One device removes nothing of a substance in this form.",
                )
            )
        typical.append(Rates(removal.typical, decomposition.typical, device.residue_to))
        ends.append(
            {
                Rates(removal.low, decomposition.low, device.residue_to),
                Rates(removal.high, decomposition.high, device.residue_to),
            }
        )
    return Train(tuple(typical), list(product(*ends)))


def _rates(table: Table, device: Device, form: str | None, medium: str) -> tuple[Span, Span]:
    if device.removal_pct is not None:
        decomposed = device.decomposition_pct or 0
        return Span(device.removal_pct, device.removal_pct), Span(decomposed, decomposed)
    if form is None:
        raise Refusal(
            f"{medium}_form",
            text(
                "装置の除去率を決めるため、物質の形態を選んでください。",
                "Choose the substance's form: a device's rates depend on it.",
            ),
        )
    return _span(table, device.device, f"{form}-removal"), _span(table, device.device, f"{form}-decomposition")


def _span(table: Table, row_key: str, column_key: str) -> Span:
    cell = table.cell(row_key, column_key)
    if isinstance(cell, Span):
        return cell
    return Span(table.number(row_key, column_key), table.number(row_key, column_key))
