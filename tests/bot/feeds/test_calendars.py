"""Calendars, from an address or a file to who is on."""

import pytest

from policies.roster import Duty
from tests.doubles.loopback import HANG
from tests.doubles.web import WebDouble
from tests.serving import serving
from tests.shift_work import calendar, shift_folder, with_calendar

TODAY = calendar("DTSTART:20260302T120000Z DTEND:20260303T120000Z")


@pytest.fixture
def host():
    with WebDouble() as host:
        host.pages["s3cret"] = TODAY
        yield host


def is_on(shift):
    return shift.desk.view().lineup.duty("ames") is Duty.ON


def notices(shift):
    return [post.text for post in shift.posts("#dispatch") if "calendar" in post.text]


async def test_the_last_good_copy_outlives_faults_and_a_restart_and_dispatch_is_told_once(tmp_path, host, caplog):
    folder = shift_folder(tmp_path, people=with_calendar("$AMES"))
    async with serving(tmp_path, folder=folder, environment={"AMES": f"{host.address}/s3cret"}) as shift:
        await shift.until(lambda: is_on(shift))
        host.faults["s3cret"] = 404
        shift.jump(minutes=5)
        await shift.until(lambda: notices(shift))
        host.faults["s3cret"] = (200, "<html>Sign in at /s3cret</html>")
        await shift.restart()
        await shift.until(lambda: "not a whole iCalendar" in str([vars(record) for record in caplog.records]))
        await shift.delivered()
        assert is_on(shift) and len(notices(shift)) == 1 and "last good copy" in notices(shift)[0]

        host.faults.clear()
        host.pages["s3cret"] = calendar()
        shift.jump(minutes=1)
        await shift.until(lambda: not is_on(shift) and "can be read again" in notices(shift)[-1])
        assert "s3cret" not in f"{notices(shift)}{caplog.text}{shift.store.board()}{shift.desk.department}"


async def test_a_saved_file_is_read_at_once_though_another_calendar_hangs(tmp_path, host):
    host.faults["s3cret"] = HANG
    people = with_calendar("ames.ics").replace("+14105550112,", f"+14105550112,{host.address}/s3cret")
    folder = shift_folder(tmp_path, people=people)
    (folder / "ames.ics").write_text(calendar())
    async with serving(tmp_path, folder=folder) as shift:
        await shift.slack.member("crew9").command("/oos Engine 91 pump 3h")
        await shift.until(lambda: shift.posts("@deputy") and "ames" in shift.store.board().calendars)
        (folder / "ames.ics").write_text(TODAY)
        await shift.until(lambda: [post for post in shift.posts("@ames") if "request 1" in post.text], 5)
