"""A zone's standards in a few words, for legends and lists."""

from odorcalc import Standards
from odorcalc.text import Text, text


def summary_of(standards: Standards) -> Text:
    if standards.regime == "index":
        return text(f"臭気指数 {standards.boundary_index}", f"odor index {standards.boundary_index}")
    if intensity := standards.intensity:
        return text(f"特定悪臭物質（臭気強度 {intensity} 相当）", f"specified substances at intensity {intensity}")
    count = len(standards.boundary_ppm)
    return text(f"特定悪臭物質（{count} 物質、個別の値）", f"specified substances ({count}, with their own values)")
