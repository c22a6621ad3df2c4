"""After a few months, the numbers in the buttons look like times of day."""

import pytest

from tests.firehouse import Firehouse


@pytest.mark.parametrize("number", [930, 1005, 1400, 2026, 2401])
def test_a_move_s_buttons_work_whatever_its_number(number):
    house = Firehouse("howard")
    house.play("14:00")
    house.desk.perform(lambda change: change.board.counters.update(request=number - 1, transfer=number - 1))
    house.play("14:00 @dispatch /oos Engine 91 pump 3h", "14:00 @dispatch /oos Engine 71 pump 3h")
    house.play(f"14:01 @bc1 /transfer approve {number + 1}")
    house.play(f"14:02 @dispatch /transfer ack move {number}", f"14:03 @bc1 /transfer cancel move {number + 1}")
    assert len(house.transfers("responding")) == len(house.transfers("cancelled")) == 1
