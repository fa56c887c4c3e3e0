from apps.cases.services.duties import (
    add_reminder,
    finish_reminder,
    hold,
    meet_deadline,
    release,
    responded,
    set_deadline,
)
from apps.cases.services.ending import close, merge, reopen, transfer, undo_merge
from apps.cases.services.fieldwork import add_note, correct_visit, record_visit
from apps.cases.services.opening import assign, change_case, hand_over, open_case, split_off
from apps.cases.services.retention import redact, remove_free_text
from apps.cases.services.timeline import lock, lock_open, write

__all__ = [
    "add_note",
    "add_reminder",
    "assign",
    "change_case",
    "close",
    "correct_visit",
    "finish_reminder",
    "hand_over",
    "hold",
    "lock",
    "lock_open",
    "meet_deadline",
    "merge",
    "open_case",
    "record_visit",
    "redact",
    "release",
    "remove_free_text",
    "reopen",
    "responded",
    "set_deadline",
    "split_off",
    "transfer",
    "undo_merge",
    "write",
]
