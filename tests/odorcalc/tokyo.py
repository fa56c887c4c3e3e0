from odorcalc.standards import OutletRule


def tokyo_outlet_rules(small: int, medium: int, large: int, wake_coefficient: int) -> tuple[OutletRule, ...]:
    """The shape of Tokyo's tables: under 15 m an index for each of three diameters; from 15 m, in a wake, c·Ho²."""
    rows = [
        {"height_below_m": 15, "diameter_below_m": 0.6, "value": small},
        {"height_below_m": 15, "diameter_from_m": 0.6, "diameter_below_m": 0.9, "value": medium},
        {"height_below_m": 15, "diameter_from_m": 0.9, "value": large},
        {"height_from_m": 15, "building": "under-2.5", "kind": "rate-per-height-squared", "value": wake_coefficient},
    ]
    return tuple(OutletRule.parse(row) for row in rows)
