"""The pinned status board."""

from dataclasses import replace

import pytest

from bot.delivery.slack_line import POST
from tests.doubles.slack import Fault
from tests.serving import QUICK, department_folder, serving


async def report(shift, command="/oos Engine 11 flat tire 20m"):
    await shift.slack.member("officer1").command(command)


async def shows(shift, words):
    await shift.until(lambda: any(words in board.shown for board in shift.boards()))


async def test_the_board_is_edited_in_place_and_a_restart_pins_no_second(shift):
    await shift.restart()
    await report(shift)
    await shows(shift, "flat tire")
    [board] = shift.boards()
    assert board.pinned and not board.pings
    assert len(shift.slack.called("pins.add")) == 1


async def test_a_new_database_takes_over_the_board_that_is_pinned(shift, tmp_path):
    shift.url = f"sqlite:///{tmp_path}/new.db"
    await shift.restart()
    await report(shift)
    await shows(shift, "flat tire")
    assert len(shift.boards()) == 1


async def test_a_board_whose_answer_was_lost_is_not_posted_again(tmp_path):
    async with serving(tmp_path, before=lambda slack: slack.faults.add(Fault.ACCEPT_THEN_DROP, POST)) as shift:
        await shift.until(lambda: any(board.pinned for board in shift.boards()))
        assert len(shift.boards()) == 1


async def test_a_board_that_someone_deleted_comes_back(shift):
    shift.slack.workspace.channel("#dispatch").posts.clear()
    await report(shift)
    await shift.until(lambda: [board.pinned for board in shift.boards()] == [True])


async def test_a_run_of_changes_waits_for_the_boards_turn(tmp_path):
    async with serving(tmp_path, pace=replace(QUICK, board_gap=600)) as shift:
        for unit in ("Engine 11", "Engine 21", "Medic 15"):
            await report(shift, f"/oos {unit} flat tire 20m")
        await shift.delivered()
        assert not shift.slack.called("chat.update")


async def test_the_board_of_220_stations_fits_and_shows_what_is_out_at_the_last(tmp_path):
    folder = department_folder(tmp_path, "general")
    numbers = range(1, 221)
    stations = [f"{n},Firehouse {n},{40 + n // 15 / 100},{-74 + n % 15 / 100}" for n in numbers]
    kinds = (("Engine", "engine"), ("Ladder", "aerial"), ("Ambulance", "ambulance"))
    units = [f"{name} {n},{kind},{n}" for n in numbers for name, kind in kinds]
    (folder / "stations.csv").write_text("\n".join(["station,name,lat,lon", *stations]))
    (folder / "units.csv").write_text("\n".join(["unit,type,station", *units]))
    (folder / "people.csv").write_text("handle,slack_id,roles\nofficer1,U0OFFICER1,battalion-chief\n")
    async with serving(tmp_path, folder=folder) as shift:
        await report(shift, "/oos Ladder 220 flat tire 20m")
        await shows(shift, "flat tire")
        [board] = shift.boards()
        assert board.blocks and "Every other unit is available" in board.shown
        await shift.cad([{"id": n, "unit": f"Ambulance {n}", "status": "hospital"} for n in numbers])
        await shows(shift, "more than fits here")
        assert not [call for call in shift.slack.calls if call.error]


@pytest.mark.parametrize("code", ["is_inactive", "edit_window_closed", "cant_update_message"])
async def test_a_board_that_can_no_longer_be_edited_is_posted_and_pinned_anew(shift, code):
    shift.slack.faults.add(code, "chat.update")
    await report(shift)
    await shift.until(lambda: any("flat tire" in board.shown and board.pinned for board in shift.boards()[1:]))
    assert not shift.boards()[0].pinned


async def test_a_board_that_is_refused_for_any_other_reason_is_reported_until_it_moves_again(shift):
    shift.slack.faults.add("brand_new_error", "chat.update", times=None)
    await report(shift)
    await shift.until(lambda: any("pinned board is out of date" in post.text for post in shift.posts("#dispatch")))
    shift.slack.faults.clear()
    await shows(shift, "flat tire")
    await shift.until_health(lambda health: "pinned board" not in str(health["warnings"]))
