"""An incident from its opening to its close."""

import pytest

from tests.firehouse import Firehouse


@pytest.fixture
def house():
    return Firehouse("carroll")


@pytest.fixture
def fire(house):
    house.play("10:00 @dispatch /incident open barn fire box 5-2 at 88 Mill Rd with E51, Medic 59")
    house.play("10:05 @officer5 /incident working fire")
    return house


def incidents(house):
    return [(each["alarm"], each["status"]) for each in house.state["incidents"]]


@pytest.mark.parametrize("who", ["officer2", "dispatch", "supervisor", "chief3", "ems3"])
def test_officers_dispatchers_and_chiefs_may_declare(house, who):
    step = house.play(f"10:00 @{who} /incident working fire box 2-1 at 4 High St")
    assert len(step.sent("#bulletin", "FYI", "2-1", "4 High St", topic="page", loud=True)) == 1


@pytest.mark.parametrize("who", ["crew5", "hazmat1", "nobody"])
@pytest.mark.parametrize("words", ["second alarm", "add E52", "close"])
def test_others_may_not(fire, who, words):
    step = fire.at(f"10:06 @{who} /incident {words}")
    assert not step.ok
    assert not step.messages


@pytest.mark.parametrize(
    ("words", "shown"),
    [
        ("working fire at 4 High St box 2-1", ["4 High St", "box 2-1"]),
        ("Working Fire, box 2-1, at 4 High St.", ["4 High St", "2-1"]),
        ("working fire box 2-1 at Rt. 140 at Bethel Rd", ["Rt. 140 at Bethel Rd"]),
        ("working fire box 2-1 at 12 Box Elder Ct", ["12 Box Elder Ct", "box 2-1"]),
        ("working fire at 12 Staging Post Ln", ["12 Staging Post Ln"]),
        ("working fire box 2-1 at the house with the red door", ["red door"]),
        ("working house fire box 2-1 at 4 High St", ["house fire"]),
        ("working rescue box 2-1 at 4 High St", ["rescue"]),
        ("2nd alarm box 2-1 at 4 High St staging at the high school with E21", ["4 High St", "high school"]),
        ("working fire box 2-1", ["2-1"]),
        ("working fire box 99-1 at 4 High St", ["99-1"]),
    ],
)
def test_a_declaration_pages_however_it_is_put(house, words, shown):
    step = house.play(f"10:00 @dispatch /incident {words}")
    assert len(step.sent("#bulletin", *shown, loud=True)) == 1


def test_a_type_may_hold_the_word_with(house):
    step = house.play("10:00 @dispatch /incident open crash with entrapment box 2-1 at 4 High St with Squad 4")
    assert step.says("crash with entrapment")
    assert house.having("committed") == {"Squad 4"}


def test_a_unit_that_is_not_ours_is_named_and_holds_nothing_up(house):
    step = house.play("10:00 @dispatch /incident open barn fire box 2-1 at 4 High St with E21, E27")
    assert step.says("Not committed", "E27") and house.having("committed") == {"Engine 21"}


def test_declaring_with_nothing_open_says_how(house):
    assert house.at("10:00 @dispatch /incident working fire").refused("box")


def test_later_alarms_update_the_page_and_go_in_its_thread_quietly(fire):
    for minute, (alarm, name) in enumerate([(2, "second"), (3, "third"), (4, "fourth")], 10):
        step = fire.play(f"10:{minute} @officer5 /incident {name} alarm staging the fairground")
        assert incidents(fire) == [(alarm, "working")]
        assert not step.sent("#bulletin", loud=True)
        assert [bool(message.thread) for message in step.sent("#bulletin", "alarm")] == [True]
        assert step.sent("#bulletin", "FYI", "88 Mill Rd", "alarm", edit=True)


def test_a_lower_alarm_never_lowers_the_incident(fire):
    fire.play("10:10 @officer5 /incident third alarm staging the fairground")
    fire.at("10:11 @dispatch /incident second alarm")
    assert incidents(fire) == [(3, "working")]


def test_the_same_place_typed_otherwise_is_the_same_fire_and_another_place_is_not(fire):
    assert not fire.play("10:06 @dispatch /incident working fire box 5-2 at 88  mill rd.").sent(loud=True)
    assert not fire.play("10:07 @dispatch /incident second alarm at 88 Mill Rd").sent("#bulletin", loud=True)
    assert fire.play("10:08 @dispatch /incident working fire box 5-2 at 8 Mill Rd").sent("#bulletin", loud=True)
    assert len(incidents(fire)) == 2


def test_a_rekindle_after_the_close_pages_again(fire):
    fire.play("11:00 @officer5 /incident close")
    assert fire.play("13:00 @dispatch /incident working fire box 5-2 at 88 Mill Rd").sent("#bulletin", loud=True)


def test_a_closed_or_unknown_number_takes_nothing(fire):
    fire.play("11:00 @officer5 /incident close")
    assert fire.at("11:01 @dispatch /incident 1 add E52").refused("not open")
    assert fire.at("11:01 @dispatch /incident 7 second alarm").refused("7")


def test_a_second_alarm_asks_for_staging_tells_the_marshal_once_and_lists_what_is_due(fire):
    step = fire.play("10:10 @officer5 /incident second alarm")
    assert step.says("staging")
    assert len(step.sent("@marshal", "88 Mill Rd")) == 1
    assert step.sent("#dispatch", "air unit", "medic", "RIT")
    step = fire.play("10:11 @officer5 /incident second alarm staging the fairground")
    assert step.sent(None, "fairground")
    assert not step.sent("@marshal")
    assert not fire.play("10:15 @officer5 /incident third alarm").sent("@marshal")


def test_a_fire_that_goes_straight_to_a_third_alarm_still_tells_the_marshal(fire):
    assert fire.play("10:10 @officer5 /incident third alarm").sent("@marshal")


def test_the_working_fire_dispatch_goes_by_card_own_station_first_and_commits_nothing(fire):
    step = fire.play("10:06 @officer5 /incident working fire dispatch")
    assert step.sent("#dispatch", "Engine 52", "Ambulance 58", "Air Unit 14")
    assert fire.having("committed") == {"Engine 51", "Medic 59"}


def test_a_proposal_passes_over_a_short_crew_and_says_what_cannot_be_had(fire):
    fire.play("10:06 @crew5 /unit E52 crew 2", "10:06 @crew7 /oos Air Unit 7 and Air Unit 14 compressor")
    (proposal,) = fire.play("10:07 @officer5 /incident working fire dispatch").sent("#dispatch", "Engine 111")
    assert "Engine 52" not in proposal.text
    assert "air" in proposal.text


@pytest.mark.parametrize(
    ("kind", "units"),
    [
        ("medical", {"Medic 39", "Medic 99", "Ambulance 38", "Engine 31"}),
        ("rescue", {"Medic 39", "Ambulance 38", "Ambulance 58", "Engine 31", "Squad 4", "Squad 8"}),
        ("brush", {"Brush 95", "Brush 105", "Brush 135", "Engine 31", "Tanker 6"}),
        ("tanker", {"Tanker 6", "Engine-Tanker 133", "Tanker 14", "Engine 31", "Engine 32"}),
        ("structure", {"Engine 31", "Engine 32", "Engine 91", "Tower 3", "Medic 39"}),
    ],
)
def test_a_task_force_is_proposed_by_card_and_one_press_commits_it(house, kind, units):
    house.play("10:00 @dispatch /incident open woods fire box 3-9 at Poole Rd")
    (proposal,) = house.play(f"10:01 @officer3 /incident task force {kind}").sent("#dispatch")
    assert not house.having("committed")
    assert house.press("dispatch", proposal, proposal.buttons[0].label).ok
    assert house.having("committed") == units


def test_an_unknown_task_force_gets_the_five(fire):
    assert fire.at("10:06 @officer5 /incident task force foam").refused("medical", "structure")


def test_a_fourth_alarm_with_units_offers_the_supervisor_a_task_force_from_other_companies(fire):
    assert not fire.play("10:10 @officer5 /incident fourth alarm staging the fairground").sent("@supervisor")
    step = fire.play("10:11 @dispatch /incident add E52, E81, E61, E111")
    (offer,) = step.sent("@supervisor", "task force")
    assert not [name for name in ("Engine-Tanker 82", "Medic 89", "Medic 69") if name in offer.text]
    assert not fire.play("10:12 @dispatch /incident add Tanker 6").sent("@supervisor", "task force")


def test_elapsed_time_counts_from_the_opening_and_asks_about_transfers_only_once(fire):
    assert not fire.at("10:19:59").messages
    assert [message.to for message in fire.at("10:20").sent(None, "20 min", "transfer")] == ["@officer5"]
    step = fire.at("10:40")
    assert [message.to for message in step.sent(None, "40 min", topic="reminder")] == ["@officer5"]
    assert not step.sent(None, "transfer")


@pytest.mark.parametrize("words", ["elapsed off", "under control", "close"])
def test_elapsed_time_stops_when_told(fire, words):
    fire.play(f"10:25 @officer5 /incident {words}")
    assert not fire.at("13:00").messages


def test_a_routine_incident_has_no_elapsed_time_and_a_late_declaration_keeps_the_opening_clock(house):
    house.play("10:00 @dispatch /incident open smoke box 5-2 at 88 Mill Rd with E51")
    assert not house.at("10:29").messages
    house.play("10:30 @officer5 /incident working fire")
    assert house.at("10:40").sent("@officer5", "40 min")


def test_with_no_commander_prompts_go_to_dispatch(house):
    house.play("10:00 @dispatch /incident working fire box 5-2 at 88 Mill Rd with E51")
    assert [message.to for message in house.at("10:20").sent(None, "20 min", topic="reminder")] == ["#dispatch"]


def test_a_named_commander_is_not_displaced_by_whoever_calls_the_next_alarm(fire):
    fire.play("10:06 @dispatch /incident command @chief3", "10:07 @officer8 /incident second alarm staging the mill")
    assert [message.to for message in fire.at("10:20").sent(None, "20 min", topic="reminder")] == ["@chief3"]


def test_command_cannot_go_to_a_stranger(fire):
    assert fire.at("10:06 @dispatch /incident command @nobody").refused("nobody")


def test_command_hears_of_a_second_call_in_the_area_and_not_of_one_across_the_county(fire):
    assert fire.play("10:10 @dispatch /incident open fall box 5-7 at 3 Oak St").sent("@officer5", "3 Oak St")
    assert not fire.play("10:11 @dispatch /incident open fall box 12-1 at 9 Elm St").sent("@officer5")


def test_the_stations_that_went_get_the_times_even_if_their_unit_left_early(fire):
    fire.play("10:10 @dispatch /incident add E81", "10:30 @crew8 /ins E81", "10:45 @officer5 /incident under control")
    step = fire.play("11:30 @officer5 /incident close")
    sent = step.sent(None, "1000", "1045", "1130", loud=False)
    assert sorted(message.to for message in sent if "station" in message.to) == ["#station-5", "#station-8"]


def test_closing_frees_no_unit_that_has_moved_on(fire):
    fire.play("10:10 @dispatch /incident add E52, E81", "10:20 @crew5 /unit Medic 59 hospital")
    fire.play("10:21 @crew8 /ins E81", "10:22 @crew8 /unit E81 committed", "10:23 @crew5 /unit E52 committed 2h")
    fire.play("11:00 @officer5 /incident close")
    assert [fire.status(name) for name in ("Medic 59", "Engine 81", "Engine 52")] == [
        "hospital",
        "committed",
        "available",
    ]


def test_an_incident_does_not_repair_a_broken_unit_that_was_listed_on_it(fire):
    fire.play("10:06 @crew5 /oos E52 pump 2 days")
    fire.at("10:10 @dispatch /incident add E52")
    fire.play("11:00 @officer5 /incident close")
    assert fire.status("Engine 52") == "out"


def test_another_alarm_after_under_control_makes_it_working_again(fire):
    fire.play("10:15 @officer5 /incident under control")
    step = fire.play("10:25 @officer5 /incident second alarm staging the mill")
    assert incidents(fire) == [(2, "working")]
    assert not step.sent("#bulletin", loud=True)
    assert fire.at("10:40").sent("@officer5", "40 min")


@pytest.mark.parametrize("template", ["howard", "baltimore", "woodlands", "winchester", "carroll", "general"])
def test_a_mayday_is_taken_from_any_member_of_any_department(template):
    house = Firehouse(template)
    member = list(house.department.people.values())[-1]
    step = house.at(f"03:00 @{member.handle} /incident MAYDAY MAYDAY trapped on floor 2")
    assert step.says("radio")
    assert {message.to for message in step.sent(None, "mayday", "floor 2", loud=True)} == {"#dispatch", "#chiefs"}


@pytest.mark.parametrize(
    "words",
    [
        "/incident mayday",
        "/incident 9 mayday",
        "/incident mayday!",
        "/incident may day",
        "/watchdesk mayday",
        "/page mayday",
        "/incident Engine 51 mayday",
    ],
)
def test_a_mayday_is_never_refused_and_goes_out_first(fire, words):
    fire.play("10:06 @dispatch /incident open fall box 12-1 at 9 Elm St")
    step = fire.play(f"10:10 @crew5 {words}")
    assert {message.to for message in step.messages[:2] if message.loud} == {"#dispatch", "#chiefs"}
    assert step.sent("#dispatch", "extra alarm", "talkgroup", "dedicated dispatcher")


def test_a_mayday_names_the_only_incident_and_reaches_its_commander(fire):
    step = fire.play("10:10 @crew5 /incident mayday lost in the loft")
    assert step.sent("#dispatch", "88 Mill Rd", "Station 5 crew", loud=True)
    assert step.sent("@officer5", "mayday")


@pytest.mark.parametrize(
    ("kind", "notify"),
    [
        ("Trench collapse", "ATR"),
        ("silo fire", "ATR"),
        ("chemical spill", "Haz-Mat"),
        ("bomb threat", "marshal"),
        ("10-50 PI", "police"),
        ("vehicle accidents", "police"),
    ],
)
def test_an_incidents_type_prompts_its_notifications_once(house, kind, notify):
    assert len(house.play(f"10:00 @dispatch /incident open {kind} box 2-1 at 4 High St").sent("#dispatch", notify)) == 1
    assert not house.play("10:05 @officer2 /incident working rescue").sent("#dispatch", "notify", notify)


@pytest.mark.parametrize("kind", ["training fire", "burning leaves", "controlled burn", "back strain"])
def test_a_word_that_only_looks_alike_prompts_nothing(house, kind):
    assert not house.play(f"10:00 @dispatch /incident open {kind} box 2-1 at 4 Quarry Rd").sent(None, "notify")


@pytest.mark.parametrize("words", ["close the road at Main", "close?", "close 2", "under control?"])
def test_a_sentence_that_starts_with_close_closes_nothing(fire, words):
    assert not fire.at(f"10:10 @officer5 /incident {words}").ok


def test_a_box_may_begin_with_a_stations_name():
    house = Firehouse(
        "carroll",
        stations="station,lat,lon\nHQ,39.0,-78.0\nNorth End,39.1,-78.0",
        units="unit,type,station\nEngine 1,engine,HQ\nEngine 2,engine,North End",
        people="handle,roles,slack_id\ndispatch,dispatcher supervisor battalion-chief,U0DISPATCH",
    )
    house.play("10:00 @dispatch /incident working fire box HQ-1 at 2 Elm St")
    assert house.play("10:01 @dispatch /incident working fire dispatch").says("Engine 1")


def test_a_page_with_no_type_of_call_starts_with_its_alarm(house):
    [page] = house.play("10:00 @dispatch /incident second alarm box 2-1 at 4 High St").sent("#bulletin", topic="page")
    assert page.text.startswith("FYI: 2nd alarm, box 2-1, 4 High St")
