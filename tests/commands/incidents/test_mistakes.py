"""Taking back a wrong address, page, alarm or close, and who hears of it."""

import pytest

from tests.commands.feed.events import cad, incidents
from tests.firehouse import Firehouse


@pytest.fixture
def house():
    return Firehouse("carroll")


@pytest.fixture
def fire(house):
    house.play("14:00 @dispatch /incident second alarm house fire box 3-9 at 120 Main St with E31, E32, M39")
    return house


def woken(step, *words):
    return sorted(message.to for message in step.sent(None, *words, loud=True))


@pytest.mark.parametrize("words", ["correct address 410 Oak Ave", "at 410 Oak Ave", "1 third alarm at 410 Oak Ave"])
def test_a_new_address_wakes_all_who_were_sent_to_the_old_one(fire, words):
    fire.play("14:00 @dispatch /page hazmat drums burning at 120 Main Street", "14:00 @dispatch /page atr call in")
    step = fire.play(f"14:01 @dispatch /incident {words}")
    assert woken(step, "410 Oak Ave", "Not 120 Main St") == ["#bulletin", "@hazmat1", "@marshal"]
    assert step.sent("#bulletin", "FYI", "410 Oak Ave", edit=True)


@pytest.mark.parametrize(("detail", "value"), [("type", "barn fire"), ("box", "3-2")])
def test_a_new_type_or_box_is_told_quietly(fire, detail, value):
    step = fire.play(f"14:01 @dispatch /incident correct {detail} {value}")
    assert fire.state["incidents"][0][detail] == value
    assert step.sent("@marshal", value) and step.sent("#bulletin", value)
    assert not woken(step)


@pytest.mark.parametrize(
    "words", ["correct", "correct address", "correct address 120 Main St", "cancel 2", "cancel E31"]
)
def test_a_correction_that_is_not_clear_changes_nothing(fire, words):
    assert not fire.at(f"14:01 @dispatch /incident {words}").ok


@pytest.mark.parametrize("words", ["correct type fall", "cancel", "release E31", "reopen", "same as 2"])
def test_a_crew_member_may_not_correct(fire, words):
    assert not fire.at(f"14:01 @crew3 /incident {words}").ok


def test_the_pages_cancel_button_stands_everyone_down_and_can_be_undone(house):
    (page,) = house.play("14:00 @dispatch /incident second alarm at 120 Main St with E31").sent("#bulletin")
    step = house.press("dispatch", page, "Cancel")
    assert woken(step, "disregard", "120 Main St") == ["#bulletin", "@marshal"]
    assert (incidents(house), house.having("committed")) == (["closed"], set())
    assert woken(house.press("dispatch", step, "Undo"), "still on") == ["#bulletin", "@marshal"]
    assert (incidents(house), house.having("committed")) == (["working"], {"Engine 31"})


def test_cancelling_a_call_that_was_never_paged_wakes_nobody(house):
    house.play("14:00 @dispatch /incident open fall at 3 Pine Ct with M39")
    step = house.play("14:01 @dispatch /incident cancel duplicate call")
    assert step.sent("#dispatch", "cancelled", "duplicate call")
    assert not step.sent("#bulletin") and not woken(step)


def test_undoing_a_declaration_that_opened_an_incident_cancels_it(fire):
    assert woken(fire.play("14:01 @dispatch /watchdesk undo"), "disregard") == ["#bulletin", "@marshal"]
    assert (incidents(fire), fire.having("committed")) == (["closed"], set())


def test_an_undone_alarm_leaves_the_call_as_it_was_and_a_real_one_pages_afresh(house):
    house.play("14:00 @dispatch /incident open alarm bells box 12-1 at 3 Pine Ct with E121")
    (first,) = house.play("14:01 @officer3 /incident second alarm with E31").sent("#bulletin", loud=True)
    assert woken(house.play("14:02 @officer3 /watchdesk undo"), "3 Pine Ct") == ["#bulletin", "@marshal"]
    assert (incidents(house), house.having("committed")) == (["open"], {"Engine 121"})
    assert not house.at("14:45").messages
    (second,) = house.play("14:46 @dispatch /incident working fire").sent("#bulletin", loud=True)
    assert second.ref != first.ref


def test_a_second_alarm_taken_back_from_a_working_fire_wakes_only_those_whom_it_woke(house):
    house.play("14:00 @dispatch /incident working fire at 3 Pine Ct", "14:01 @dispatch /incident second alarm")
    step = house.play("14:02 @dispatch /watchdesk undo")
    assert woken(step) == ["@marshal"] and step.sent("#bulletin", "taken back")
    assert [(each["alarm"], each["status"]) for each in house.state["incidents"]] == [(1, "working")]


def test_a_declaration_cannot_be_undone_once_another_has_raised_it(fire):
    fire.play("14:01 @officer3 /incident third alarm")
    assert fire.at("14:02 @dispatch /watchdesk undo").refused("changed since")


@pytest.mark.parametrize(("at", "told"), [("14:02", ["#bulletin", "@marshal"]), ("14:07", ["@marshal"]), ("14:30", [])])
def test_an_early_close_wakes_those_on_the_way_and_so_does_taking_it_back(fire, at, told):
    assert woken(fire.play(f"{at} @dispatch /incident close"), "no need") == told
    assert woken(fire.play(f"{at} @officer3 /incident reopen"), "120 Main St", "still on") == told


def test_a_reopened_incident_gets_back_only_the_units_that_have_not_moved_on(fire):
    fire.play("14:30 @dispatch /incident close", "14:31 @crew3 /oos E32 pump", cad("14:32", "M39", "dispatched"))
    assert fire.play("14:33 @dispatch /incident 1 reopen").says("Left as they are", "Engine 32", "Medic 39")
    assert [name for name, state in fire.board.units.items() if state.incidents] == ["Engine 31"]
    assert fire.at("14:40").sent("#dispatch", "40 min")


def test_a_feeds_incident_that_is_reopened_with_no_unit_stays_open(house):
    house.play(cad("14:00", "E31", "dispatched", number="F7"), cad("14:20", "E31", "available", number="F7"))
    house.play("14:21 @dispatch /incident F7 reopen", "14:30")
    assert incidents(house) == ["open"]


def test_release_frees_some_units_and_late_news_does_not_commit_them_again(house):
    house.play(*(cad("14:00", unit, "dispatched", "14:00", number="F7") for unit in ("E31", "E32")))
    assert house.play("14:10 @officer3 /incident release E32, E91").says("Engine 32 available", "Not on it", "91")
    house.play(cad("14:11", "E32", "onscene", "14:05", number="F7"))
    assert (incidents(house), house.having("committed")) == (["open"], {"Engine 31"})


def test_naming_a_unit_again_does_not_bring_it_back_from_hospital(fire):
    fire.play("14:20 @crew3 /unit M39 hospital 20m", "14:21 @dispatch /incident add M39, E91")
    assert (fire.status("Medic 39"), fire.until("Medic 39")) == ("hospital", "03-02 14:40")


@pytest.mark.parametrize(
    ("words", "kept", "told"), [("2 same as 1", 1, []), ("1 same as 2", 2, ["#bulletin", "@marshal"])]
)
def test_two_incidents_become_one_with_one_page(fire, words, kept, told):
    fire.play(cad("14:01", "E91", "dispatched", number="F7", type="smoke", location="7 Back Ln"))
    assert woken(fire.play(f"14:01:30 @dispatch /incident {words}"), "7 Back Ln") == told
    assert [(each.id, each.alarm) for each in fire.board.open_incidents()] == [(kept, 2)]
    assert not fire.play(cad("14:03", "E91", "onscene", number="F7", working=True)).sent("#bulletin", loud=True)
    assert fire.play(f"14:30 @dispatch /incident {3 - kept} close").says("Engine 31", "Engine 91")


def test_a_number_that_could_mean_two_incidents_is_asked_about_but_never_holds_up_a_mayday(house):
    house.play(cad("14:00", "E11", "dispatched", number="2", location="15 Ridge Ave"))
    house.play(cad("14:01", "E31", "dispatched", number="3", location="10 Elm St"))
    step = house.at("14:02 @dispatch /incident 2 working fire")
    assert step.refused("Which one?", "15 Ridge Ave", "10 Elm St")
    (elm,) = (button.label for button in step.buttons if "Elm" in button.label)
    assert house.press("dispatch", step, elm).sent("#bulletin", "10 Elm St", loud=True)
    assert house.play("14:03 @crew3 /incident 2 mayday").sent("#chiefs", "mayday", loud=True)


@pytest.mark.parametrize("words", ["working fire box 3-9", "working fire at 120 Main St", "second alarm"])
def test_a_new_fire_is_not_taken_for_one_that_nobody_closed(fire, words):
    fire.play("15:00 @dispatch /ins E31, E32, M39")
    assert len(fire.play(f"19:00 @dispatch /incident {words}").sent("#bulletin", loud=True)) == 1
    assert len(incidents(fire)) == 2


def test_dispatch_and_command_are_asked_about_an_incident_every_twelve_hours_until_it_is_closed(house):
    house.play("09:00 @officer3 /incident open fall at 3 Pine Ct")
    assert not house.at("20:59").sent(None, "has been open")
    assert [m.to for m in house.at("21:00").sent(None, "3 Pine Ct", "12 h", loud=False)] == ["#dispatch", "@officer3"]
    (question,) = house.on("2026-03-03").at("09:00").sent("#dispatch", "has been open")
    assert house.press("dispatch", question, "Close it").ok
    assert not house.at("23:00").sent(None, "has been open")


def test_a_cleared_mayday_is_told_to_all_who_heard_it_and_raises_no_new_one(fire):
    assert fire.at("14:01 @dispatch /incident mayday cleared").refused("no mayday")
    fire.play("14:01 @dispatch /incident command @chief3", "14:01 @crew3 /incident mayday")
    assert not fire.at("14:01 @crew5 /incident mayday cleared").ok
    step = fire.play("14:01 @dispatch /incident mayday cleared, firefighter is out")
    told = {message.to for message in step.sent(None, "Mayday cleared", "firefighter is out")}
    assert told == {"#dispatch", "#chiefs", "@chief3", "#bulletin"}
    assert not woken(step)
    assert fire.play("14:01 @crew3 /incident mayday cleared the stairs but trapped").says("radio")


def test_a_page_is_cancelled_as_loudly_as_it_was_sent_and_takes_no_more_answers(house):
    house.play("22:00 @dispatch /page hazmat tanker leaking", "22:01 @dispatch /page @chief3 call the office")
    assert house.at("22:02 @dispatch /page cancel").refused("Which page", "tanker", "office")
    assert house.play("22:02 @dispatch /page cancel 2").sent("@chief3", "disregard", loud=False)
    assert house.play("22:03 @dispatch /page cancel").sent("@hazmat1", "disregard", "tanker", loud=True)
    assert house.at("22:04 @hazmat1 /page coming 10m").refused("cancelled")
    assert not house.at("22:30").messages


def test_a_number_that_was_ours_a_moment_ago_does_not_close_the_dispatch_systems_call(house):
    house.play("14:00 @dispatch /incident open fall at 3 Pine Ct", "14:10 @dispatch /incident 1 close")
    house.play(cad("14:10", "E31", "dispatched", number="1", location="10 Elm St"))
    assert house.at("14:11 @officer3 /incident 1 close").refused("Which one?")


def test_the_digest_leaves_out_a_fire_that_was_a_mistake(fire):
    fire.play("14:01 @dispatch /incident cancel", "15:00 @dispatch /incident open fall at 3 Pine Ct")
    (digest,) = fire.on("2026-03-03").at("08:00").sent("#bulletin", "3 Pine Ct", topic="digest")
    assert "120 Main St" not in digest.text


@pytest.mark.parametrize(
    ("first", "words"),
    [
        ("10 Elm", "at 10 Elm Ridge Rd"),
        ("10 Elm St", "at 10 Elm St Extended"),
        ("10 Elm St", "correct address 10 Elm St, Hampstead"),
        ("", "correct address 10 Elm St"),
    ],
)
def test_an_address_that_only_grows_may_still_be_another_place(house, first, words):
    house.play(f"14:00 @dispatch /incident second alarm box 3-9 {first and 'at'} {first}")
    assert woken(house.play(f"14:01 @dispatch /incident {words}"), "10 Elm") == ["#bulletin", "@marshal"]


def test_a_new_address_reaches_companies_and_teams_paged_before_the_fire_or_without_its_town(house):
    house.play(
        "14:00 @dispatch /page hazmat drums burning at 10 Elm St",
        cad("14:01", "E31", "dispatched", number="F1", location="10 Elm St, Hampstead", working=True),
        "14:02 @dispatch /page station 3 crew needed at 10 Elm Street",
        "14:02 @dispatch /page station 9 crew needed in quarters",
    )
    for at, place in (("14:03", "410 Oak Ave"), ("14:04", "7 Back Ln")):
        step = house.play(f"{at} @dispatch /incident correct address {place}")
        assert woken(step, place) == ["#bulletin", "#station-3", "@hazmat1"]


def test_a_company_announcement_is_cancelled_as_loudly_as_it_was_sent(house):
    house.play("14:00 @officer3 /page station 3 crew needed")
    step = house.play("14:01 @officer3 /page cancel")
    assert woken(step, "disregard", "crew needed") == ["#station-3"]
    assert step.says("Station 3") and step.sent("#station-3", "Cancelled", edit=True)


def test_nobody_waits_for_a_team_that_was_told_to_disregard_its_fire(fire):
    fire.play("14:00 @dispatch /page hazmat drums burning at 120 Main St", "14:01 @dispatch /incident cancel")
    assert not fire.at("14:30").messages


def test_whoever_was_let_sleep_through_a_page_sleeps_through_its_correction(house):
    house.play("23:00 @dispatch /incident open fall at 3 Pine Ct", "23:01 @dispatch /page @chief3 fyi 3 Pine Ct")
    assert house.play("23:02 @dispatch /incident correct address 9 Oak Ave").sent("@chief3", "9 Oak Ave", loud=False)
