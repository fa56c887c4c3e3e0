"""What other apps ask of the regulated areas."""

from apps.areas.selectors.atlas import Applied, Atlas, Period, applied_at, applied_at_many, history_at, zones_across
from apps.areas.selectors.changes import Change, changes_under, last_changed_at

__all__ = [
    "Applied",
    "Atlas",
    "Change",
    "Period",
    "applied_at",
    "applied_at_many",
    "changes_under",
    "history_at",
    "last_changed_at",
    "zones_across",
]
