import pytest

from commands.routine.digest import digest_text
from commands.screens.home import home
from tests.township import cad, township

BRUSH = "Brush 2,brush,2,no,,2,Engine 2,,"
SPARE = "Medic 9,ambulance,1,yes,ALS,2,,,"


def test_a_call_from_the_feed_unstaffs_the_crews_other_units_in_silence_until_it_is_back():
    house = township(BRUSH)
    assert not house.play(cad("10:00", "M2", "dispatched", "E1", type="fall")).messages
    assert house.having("unstaffed") == {"Engine 2", "Brush 2"} and house.uncovered() == {"2"}
    assert not house.play(cad("10:20", "M2", "available")).messages
    assert not house.having("unstaffed")


@pytest.mark.parametrize(
    ("report", "engine"),
    [
        ("/unit Medic 2 hospital", "unstaffed"),
        ("/unit Medic 2 out-of-district 20m", "unstaffed"),
        ("/oos Medic 2 training 20m", "unstaffed"),
        ("/incident open fall at 1 Main St with Medic 2", "unstaffed"),
        ("/oos Medic 2 flat tire 20m", "available"),
        ("/oos Medic 2 medic sick", "available"),
        ("/unit Medic 2 unstaffed", "available"),
    ],
)
def test_the_crew_leaves_with_a_unit_but_not_with_a_breakdown(report, engine):
    house = township()
    step = house.play(f"10:00 @officer2 {report}")
    assert house.status("Engine 2") == engine
    told = step.says("Engine 2 unstaffed: crew on Medic 2", "Station 2 has no engine") and step.sent(
        "#dispatch", "crew on"
    )
    assert bool(told) == (engine == "unstaffed")


def test_the_board_home_and_digest_say_why_and_for_how_long():
    house = township()
    house.play("10:00 @crew2 /unit Medic 2 committed")
    assert house.play("10:01 @crew2 /board").says("Engine 2 unstaffed: crew on Medic 2, since 1000")
    house.play("10:02 @crew2 /unit Medic 2 hospital 20m")
    line, view = "Engine 2 unstaffed: crew on Medic 2, until 1022", house.desk.view()
    assert line in digest_text(view) and line in [row.text for part in home(view, "crew2") for row in part.rows]
    assert [message.text[:10] for message in house.play("10:23").sent("#station-2")] == ["Is Medic 2"]


def test_the_gap_lasts_as_long_as_the_call_that_took_the_crew():
    house = township()
    house.play(cad("10:00", "M2", "dispatched", "E1", type="fall"), "10:44")
    assert not house.pending()
    assert house.play("10:45").sent("#chiefs", "Station 2 has no engine", "crew on Medic 2")


def test_a_second_crew_counts_until_all_are_back_in_quarters():
    house = township(BRUSH)
    step = house.play("10:00 @crew2 /unit Medic 2 committed", "10:01 @crew2 /ins Engine 2")
    assert step.says("crew of its own") and house.having("unstaffed") == {"Brush 2"}
    house.play(cad("10:02", "E2", "dispatched", "F1", type="alarm"), cad("10:03", "M2", "available"))
    assert not house.having("unstaffed")
    house.play(cad("10:04", "E2", "available"), "10:05 @crew2 /unit Medic 2 committed")
    assert house.having("unstaffed") == {"Engine 2", "Brush 2"}


def test_a_second_crew_that_goes_home_leaves_the_unit_to_the_first():
    house = township()
    house.play("10:00 @crew2 /unit Medic 2 committed", "10:01 @crew2 /ins Engine 2", "10:02 @crew2 /unit E2 unstaffed")
    house.play("10:03 @crew2 /ins Medic 2")
    assert house.status("Engine 2") == "available"


@pytest.mark.parametrize(("report", "status"), [("/oos E2 pump 9h", "out"), ("/unit E2 unstaffed", "unstaffed")])
def test_the_crews_return_repairs_nothing_and_overrules_nobody(report, status):
    house = township()
    house.play("10:00 @crew2 /unit Medic 2 committed", f"10:01 @crew2 {report}", "10:02 @crew2 /ins Medic 2")
    assert house.status("Engine 2") == status and "crew on" not in house.unit("Engine 2")["reason"]


def test_a_repair_brings_no_crew():
    house = township()
    house.play("10:00 @crew2 /oos Engine 2 pump 20m", "10:01 @crew2 /unit Medic 2 committed")
    assert house.play("10:02 @crew2 /ins Engine 2").says("unstaffed: crew on Medic 2", "/ins Engine 2")


def test_undo_takes_the_crew_back_with_the_unit():
    house = township()
    assert house.play("10:00 @crew2 /unit Medic 2 committed", "10:01 @crew2 /watchdesk undo").says("Engine 2 available")
    house.play("10:02 @crew2 /unit Medic 2 committed", "10:03 @crew2 /ins Engine 2", "10:04 @crew2 /watchdesk undo")
    assert house.status("Engine 2") == "unstaffed"
    house.play("10:05 @crew2 /ins Engine 2", "10:06 @crew2 /ins Medic 2", "10:07 @crew2 /watchdesk undo")
    assert (house.status("Engine 2"), house.status("Medic 2")) == ("available", "committed")


def test_a_stand_in_takes_over_the_crew_with_the_name():
    house = township(SPARE)
    house.play("10:00 @crew2 /oos Medic 9 running as Medic 2 brakes 2 days", cad("10:01", "M2", "dispatched", "E1"))
    assert house.unit("Engine 2")["reason"] == "crew on Medic 2"
    house.play(cad("10:02", "M2", "available"), cad("10:03", "E2", "dispatched", "F1"))
    assert house.status("Medic 9") == "unstaffed"
    house.play("10:04 @crew2 /ins Medic 2 repaired", cad("10:05", "E2", "available"))
    assert (house.status("Medic 2"), house.status("Medic 9")) == ("available", "unstaffed")


def test_the_morning_report_brings_no_crew():
    house = township()
    step = house.play("07:00 @crew2 /unit Medic 2 committed", "07:01 @crew2 /maan Engine 2 is available")
    assert house.status("Engine 2") == "unstaffed" and step.says("/ins Engine 2")


def test_booked_training_waits_for_the_crews_call():
    house = township()
    house.play("09:00 @crew2 /oos Engine 2 training 1000-1030", "09:55 @crew2 /unit Medic 2 committed", "10:01")
    assert house.status("Engine 2") == "unstaffed"
    house.play(cad("10:10", "M2", "available"))
    assert house.status("Engine 2") == "out" and house.unit("Medic 2")["reason"] == "crew on Engine 2"


def test_minimum_service_counts_all_that_training_takes_away():
    house = township(policy="[minimum_service]\nambulance = 5")
    step = house.play("10:00 @crew2 /oos Engine 2 training 1h")
    assert house.pending("minimum") and step.says("4 ambulances", "crew of Medic 2")


def test_a_reserve_is_not_called_up_when_its_crew_has_left():
    house = township("Engine 22,engine,2,yes,,3,Engine 2,,", policy="[coverage.engine.reserves]")
    assert not house.play("10:00 @crew2 /unit Engine 2 committed 2h").sent("#station-2", "Engine 22")
    assert house.play("10:01 @crew2 /ins Engine 2", "10:02 @crew2 /oos Engine 2 pump 2h").sent(
        "#station-2", "Engine 22"
    )


def test_a_saved_roster_joins_and_parts_crews_at_once():
    house = township()
    house.play("10:00 @crew2 /unit Medic 2 committed")
    house.reload(township("Engine 2,engine,2,no,,3,,,").department)
    assert house.status("Engine 2") == "available"
    house.reload(township().department)
    assert house.status("Engine 2") == "unstaffed"


def test_every_planned_outage_can_be_made_to_wait_but_no_fact_does():
    house = township(policy="[outages]\nplanned_approval = true")
    house.play("10:00 @crew1 /oos Engine 11 training 1400-1600", "10:01 @crew1 /oos Medic 11 flat tire")
    house.play("10:02 @crew1 /oos Medic 1 no crew")
    assert house.having("out") == {"Medic 1", "Medic 11"} and len(house.pending()) == 1 and not house.board.planned
    house.play("10:03 @chiefa /bc approve 1", "14:00")
    assert house.status("Engine 11") == "out"
