from apps.cases.models.case import Case, CaseQuerySet
from apps.cases.models.duties import Deadline, Hold
from apps.cases.models.timeline import Entry, Intensity, Visit

__all__ = ["Case", "CaseQuerySet", "Deadline", "Entry", "Hold", "Intensity", "Visit"]
