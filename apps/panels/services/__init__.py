from apps.panels.services.register import record_screening, save_panelist, strike_out_screening
from apps.panels.services.running import (
    begin_answers,
    draw_bags,
    finish_early,
    open_test,
    record_answers,
    record_paper_test,
    start_test,
    stop_test,
)

__all__ = [
    "begin_answers",
    "draw_bags",
    "finish_early",
    "open_test",
    "record_answers",
    "record_paper_test",
    "record_screening",
    "save_panelist",
    "start_test",
    "stop_test",
    "strike_out_screening",
]
