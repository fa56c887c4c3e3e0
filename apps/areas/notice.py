"""The gazette notice, with its tables and its map."""

from collections.abc import Sequence
from typing import Any

from django.utils import timezone, translation
from django.utils.translation import gettext as _

from apps.areas import geometry
from apps.areas.grouping import BY_FILE, attributes_of, groups_of
from apps.areas.limits import effluent_index, outlet_rows, substance_rows
from apps.areas.models import Designation, Zone
from apps.areas.selectors.changes import predecessor
from apps.areas.selectors.shapes import shape_of
from apps.areas.sketch import colour_of, sheets
from apps.core.selectors import signer_on
from apps.core.text import local
from apps.letters.pdf import render_pdf
from odorcalc import SUBSTANCES
from odorcalc.limits.effluent import FLOW_BANDS


def land_of_each_zone(designation: Designation, zones: Sequence[Zone]) -> dict[int, str]:
    """In the officer's words, or else by the names of its districts."""
    districts = list(designation.districts.defer("geometry"))
    groups = groups_of(districts, next(iter(attributes_of(districts)), BY_FILE))
    from_files = [group for group in groups if group.districts[0].upload_id]
    drawn_into = {district.zone_id for district in districts if not district.upload_id}
    land = {}
    for zone in zones:
        names = [
            group.name if len(group.zone_ids) == 1 else _("part of %(district)s") % {"district": group.name}
            for group in from_files
            if zone.pk in group.zone_ids
        ]
        names += [_("the land shown on the map")] if zone.pk in drawn_into else []
        if zone.covers_rest:
            names = [_("All the land that no other zone covers") if len(zones) > 1 else _("The whole municipality")]
        land[zone.pk] = zone.description or "、".join(names)
    return land


def notice_pdf(designation: Designation, language: str = "ja") -> bytes:
    with translation.override(language):
        context = _context(designation)
    return render_pdf("areas/print/notice.html", context, language=language, stylesheets=("css/areas-print.css",))


def _context(designation: Designation) -> dict[str, Any]:
    zones = list(designation.zones.defer("geometry"))
    land = land_of_each_zone(designation, zones)
    by_index = [zone for zone in zones if zone.standards.regime == "index"]
    by_substance = [zone for zone in zones if zone not in by_index]
    rows = {zone.pk: {row.key: row for row in substance_rows(zone.standards)} for zone in by_substance}
    table = [(local(each.name), [rows[zone.pk].get(key) for zone in by_substance]) for key, each in SUBSTANCES.items()]
    boundary = geometry.from_geojson(designation.boundary)
    signed_on = designation.notice_on or timezone.localdate()
    return {
        "designation": designation,
        "watermark": _watermark(designation),
        # Who signed a notice that was entered afterwards is not on record.
        "signer": None if designation.is_transcript else signer_on(designation.organisation, signed_on),
        "earlier": designation.based_on
        if designation.corrects_id
        else predecessor(designation, designation.organisation),
        "zones": [(zone, land[zone.pk]) for zone in zones],
        "by_index": [(zone, effluent_index(zone.standards)) for zone in by_index],
        "by_substance": by_substance,
        "substances": [(name, cells) for name, cells in table if any(cells)],
        "effluents": [(zone, [row for row in rows[zone.pk].values() if row.effluent_mg_l]) for zone in by_substance],
        "flow_bands": FLOW_BANDS,
        "outlet_tables": [(zone, outlet_rows(zone.standards)) for zone in zones if zone.standards.outlet_rules],
        "sheets": sheets([shape_of(zone) if zone.geometry_digest else None for zone in zones], boundary),
        "key": [(zone, colour_of(number)) for number, zone in enumerate(zones, start=1)],
        "has_drawn_shapes": designation.districts.filter(upload=None).exists(),
    }


def _watermark(designation: Designation) -> str:
    if designation.is_open:
        return translation.pgettext("watermark of a notice", "Draft")
    is_valid = designation.state == Designation.State.ANNOUNCED
    return "" if is_valid else translation.pgettext("watermark of a notice", "Void")
