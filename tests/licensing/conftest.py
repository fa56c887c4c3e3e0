from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from tests.licensing.factories import Desk


@pytest.fixture
def today_is(time_machine):
    """Half an hour into the day in Japan, when it is still yesterday in UTC."""

    def move(*day):
        time_machine.move_to(datetime(*day, 0, 30, tzinfo=ZoneInfo("Asia/Tokyo")))

    return move


@pytest.fixture
def desk(db, today_is):
    today_is(2026, 6, 10)
    return Desk()
