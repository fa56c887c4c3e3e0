"""Reads a laboratory's sheet into results that odorcalc can judge. No Django, and nothing is stored."""

from apps.uploads.reader.results import LabResult
from apps.uploads.reader.sheet import read_lab_sheet

__all__ = ["LabResult", "read_lab_sheet"]
