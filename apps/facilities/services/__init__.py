from apps.facilities.services.estimates import delete_estimate, save_estimate
from apps.facilities.services.merging import mark_distinct, merge, unmerge
from apps.facilities.services.parts import alter_part, clear_f_max, delete_part, enter_f_max, save_part
from apps.facilities.services.register import (
    change_operator,
    delete_operation,
    register_facility,
    save_facility,
    save_operation,
    save_operator,
)

__all__ = [
    "alter_part",
    "change_operator",
    "clear_f_max",
    "delete_estimate",
    "delete_operation",
    "delete_part",
    "enter_f_max",
    "mark_distinct",
    "merge",
    "register_facility",
    "save_estimate",
    "save_facility",
    "save_operation",
    "save_operator",
    "save_part",
    "unmerge",
]
