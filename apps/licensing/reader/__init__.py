"""Reads a register of judges, marks and bank statements. No Django, and nothing is stored."""

from apps.licensing.reader.judges import read_judges
from apps.licensing.reader.marks import read_marks
from apps.licensing.reader.payments import read_payments

__all__ = ["read_judges", "read_marks", "read_payments"]
