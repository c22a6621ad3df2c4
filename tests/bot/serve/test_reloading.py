"""Files that are saved while `serve` runs."""

import asyncio
from dataclasses import replace

from tests.serving import QUICK, Serving, serving


def told(shift):
    return "\n".join(post.text for post in shift.posts("#dispatch"))


async def test_saved_files_are_taken_by_every_instance_and_dispatch_hears_once_what_changed(tmp_path):
    async with serving(tmp_path) as shift:
        second = Serving(shift.folder, shift.slack, clock=shift.clock)
        await second.start()
        try:
            people, policy = shift.folder / "people.csv", shift.folder / "policy.toml"
            people.write_text(people.read_text().replace("+14105550101", "+14105550177") + "pat,Pat,U0PAT,crew\n")
            policy.write_text(policy.read_text().replace("step_minutes = 3", "step_minutes = 4"))
            await shift.until(
                lambda: all(each.desk.department.policy.approvals.step_minutes == 4 for each in (shift, second))
            )
            await shift.until(lambda: "policy: approvals" in told(shift))
            await shift.delivered()
        finally:
            await second.stop()
        assert told(shift).count("Added to people: @pat") == 1
        assert "@bc1 (phone)" in told(shift) and "0177" not in told(shift)


async def test_a_half_written_file_is_waited_out(tmp_path):
    async with serving(tmp_path, pace=replace(QUICK, saved=0, half_saved=60)) as shift:
        units, reloading, readings = shift.folder / "units.csv", shift.server.reloading, asyncio.Queue()
        reload, whole = reloading.reload, units.read_text()

        async def counted(**how):
            await reload(**how)
            readings.put_nowait(None)

        reloading.reload = counted
        for half in ("", whole[: whole.index("Engine 91")], whole[: whole.index("Engine 91") + 12]):
            units.write_text(half)
            await asyncio.wait_for(readings.get(), 10)
        units.write_text(f"{whole}Engine 99,engine,9,no,,4,\n")
        await shift.until(lambda: told(shift))
        assert told(shift).splitlines()[1:] == ["• Added to units: Engine 99"]


async def test_dispatch_hears_why_a_broken_file_was_refused_and_that_it_is_mended(tmp_path):
    async with serving(tmp_path) as shift:
        units = shift.folder / "units.csv"
        whole = units.read_text()
        units.write_text(f"{whole}Engine 99,engine,404,no,,4,\n")
        await shift.until(lambda: "units.csv, line 48" in told(shift))
        units.write_text(whole)
        await shift.until(lambda: "now in use" in told(shift))
        assert told(shift).count("could not be loaded") == 1


async def test_a_slip_in_a_units_hours_is_refused_while_serving_and_told_at_a_start(tmp_path):
    async with serving(tmp_path, "township") as shift:
        units = shift.folder / "units.csv"
        units.write_text(units.read_text().replace("0700-1900", "7-7"))
        await shift.until(lambda: "could not be loaded" in told(shift))
        assert "morning or evening" in told(shift) and shift.desk.department.units["Medic 4"].hours
    async with serving(tmp_path, folder=shift.folder) as shift:
        await shift.until(lambda: "started without these cells" in told(shift))
        assert "morning or evening" in told(shift)
