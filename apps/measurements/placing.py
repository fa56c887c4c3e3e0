"""Which place a sample is judged by, and what applied there on its day."""

from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _

from apps.areas import geometry
from apps.areas.selectors import Applied, Atlas
from apps.core.text import both
from apps.measurements.models import Sample
from odorcalc.text import Text, text

Point = tuple[float, float]

SOURCES = {
    "sample": _("the place where the sample was taken"),
    "outlet": _("the outlet's place, as the sample has none of its own"),
    "drain": _("the drain's place, as the sample has none of its own"),
    "facility": _("the facility's place, as the sample has none of its own"),
}
UNREGULATED = text("規制地域の外", "land outside the regulated area")


@dataclass(frozen=True)
class Placing:
    """Without a `point` nothing can be said. `spanned` names the site's zones where it lies in more than one."""

    point: Point | None = None
    source: str = ""
    applied: Applied = field(default_factory=Applied)
    spanned: tuple[str | None, ...] = ()

    @property
    def spanned_names(self) -> Text:
        names = [text(name, name) if name else UNREGULATED for name in self.spanned]
        return text("、".join(name["ja"] for name in names), ", ".join(name["en"] for name in names))

    @property
    def why_unplaced(self) -> Text:
        if self.spanned:
            return both(
                _("The site lies across %(zones)s, and the sample has no place. Mark on the map where it was taken."),
                zones=self.spanned_names,
            )
        return both(_("Neither the sample nor the facility has a place. Mark on the map where the sample was taken."))


def best_point(sample: Sample) -> tuple[Point | None, str]:
    for source, located in (("sample", sample), ("outlet", sample.outlet_then), ("drain", sample.drain_then)):
        if located and located.point:
            return located.point, source
    facility = sample.facility.current
    if facility.outline:
        outline = geometry.mended(geometry.from_geojson(facility.outline))
        inside = outline.representative_point()
        # A pin set by address may lie on the road, in another zone than the site.
        return (round(inside.y, 7), round(inside.x, 7)), "facility"
    return facility.point, "facility"


def place(sample: Sample, atlas: Atlas | None = None) -> Placing:
    atlas, outline = atlas or Atlas(sample.organisation), sample.facility.current.outline
    zones = atlas.across(outline, sample.sampled_on) if outline else []
    spanned = tuple(zone.name if zone else None for zone in zones) if len(zones) > 1 else ()
    point, source = best_point(sample)
    if point is None or (spanned and source == "facility"):
        return Placing(spanned=spanned)
    return Placing(point, source, atlas.at(point, sample.sampled_on), spanned)
