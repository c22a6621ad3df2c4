"""Bulletins, standing notices, and pages to groups, stations and people."""

import pytest

from tests.firehouse import Firehouse


@pytest.fixture
def house():
    return Firehouse("carroll")


def standing(house, time):
    return house.at(f"{time} @dispatch /board")


@pytest.mark.parametrize(
    "words", ["weather ice storm tonight", "road Rt 27 closed", "hospital Carroll General red", "announce drill moved"]
)
def test_a_routine_announcement_is_one_quiet_bulletin(house, words):
    step = house.play(f"10:00 @dispatch /page {words}")
    assert len(step.sent("#bulletin", *words.split()[1:])) == 1
    assert not step.sent(loud=True)


@pytest.mark.parametrize(
    "words", ["road Rt 27 closed", "hazmat leak", "@chief3 call", "station 3 drill", "snow plan on"]
)
def test_a_page_takes_an_officer(house, words):
    step = house.at(f"10:00 @crew3 /page {words}")
    assert not step.ok
    assert not step.messages


@pytest.mark.parametrize(
    "words", ["road", "hospital Carroll", "divers needed", "@nobody call", "station 99 drill", "clear 4", "coming 5m"]
)
def test_a_page_that_cannot_be_sent_is_refused(house, words):
    step = house.at(f"10:00 @dispatch /page {words}")
    assert not step.ok
    assert not step.messages


def test_a_notice_stands_for_a_day_or_its_own_time(house):
    house.play("10:00 @dispatch /page road Rt 27 closed", "10:00 @dispatch /page road Rt 31 closed for 2h")
    assert standing(house, "11:59").says("Rt 27", "Rt 31")
    assert not standing(house, "12:00").says("Rt 31")
    assert standing(house.on("2026-03-03"), "09:59").says("Rt 27")
    assert not standing(house, "10:00").says("Rt 27")


@pytest.mark.parametrize(
    "text",
    [
        "Main St closed in the 1400-1600 block",
        "bridge closed, 5 min detour by Rt 31",
        "Rt 97 closed 200 m south of Rt 32",
    ],
)
def test_numbers_in_a_notice_are_not_mistaken_for_its_time(house, text):
    assert house.play(f"10:00 @dispatch /page road {text}").sent("#bulletin", text)
    assert standing(house, "20:00").says(text)


def test_a_cleared_notice_is_announced_and_leaves_the_board(house):
    assert house.play("10:00 @dispatch /page road Rt 27 closed").says("notice 1")
    assert house.play("11:00 @officer3 /page clear 1").sent("#bulletin", "Rt 27", loud=False)
    assert not standing(house, "11:01").says("Rt 27")


def test_a_hospital_has_one_status_at_a_time(house):
    house.play("10:00 @dispatch /page hospital Red Cedar yellow", "10:01 @dispatch /page hospital Sinai red")
    house.play("11:00 @dispatch /page hospital red cedar red")
    assert not standing(house, "11:01").says("yellow")
    assert house.play("12:00 @dispatch /page hospital Red Cedar clear").sent("#bulletin", "Red Cedar")
    assert not standing(house, "12:01").says("Cedar")
    assert standing(house, "12:01").says("Sinai")


def test_the_snow_plan_brings_its_blue_alert_and_both_are_lifted_together(house):
    assert house.play("10:00 @dispatch /page snow plan on").sent("#bulletin", "snow", "Blue Alert")
    assert not house.at("10:01 @supervisor /page snow plan on").sent("#bulletin", loud=True)
    assert len(house.play("15:00 @dispatch /page snow plan lifted").sent("#bulletin", "snow", "lifted")) == 1
    assert not standing(house, "15:01").says("snow")


def test_a_snow_plan_can_be_lifted_after_its_notice_has_lapsed(house):
    house.play("10:00 @dispatch /page snow plan on")
    assert house.on("2026-03-04").play("10:00 @dispatch /page snow plan lifted").sent("#bulletin", "lifted")


@pytest.mark.parametrize(("time", "loud"), [("20:59:59", True), ("21:00", False), ("06:59:59", False), ("07:00", True)])
def test_a_personal_page_always_arrives_and_is_quiet_at_night(house, time, loud):
    step = house.play(f"{time} @dispatch /page @ems3 call the office")
    assert [(message.to, message.loud) for message in step.sent(None, "call the office")] == [
        ("@ems3", loud),
        ("#dispatch", False),
    ]


def test_a_night_page_that_says_it_is_no_emergency_stays_quiet(house):
    assert house.play("23:00 @dispatch /page @ems3 no emergency, call tomorrow").sent("@ems3", loud=False)


def test_a_night_page_from_a_scene_is_loud_until_the_incident_closes(house):
    house.play("23:00 @officer5 /incident working fire box 5-2 at 88 Mill Rd with E51, E81")
    assert house.play("23:05 @officer5 /page @chief3 call me").sent("@chief3", loud=True)
    assert house.play("23:06 @officer8 /page @chief3 call me").sent("@chief3", loud=True)
    assert house.play("23:07 @officer2 /page @chief3 call me").sent("@chief3", loud=False)
    house.play("23:10 @officer5 /incident close")
    assert house.play("23:11 @officer5 /page @chief3 call me").sent("@chief3", loud=False)


def test_a_company_announcement_is_loud_only_in_that_company(house):
    step = house.play("10:00 @officer12 /page station 12 3 hands needed for a work detail")
    assert [message.to for message in step.sent(None, "3 hands", loud=True)] == ["#station-12"]


def test_a_group_page_is_loud_at_night_and_one_tap_answers_by_name(house):
    (page,) = house.play("02:00 @dispatch /page ATR man in a trench, Rt 27").sent("@atr1", "trench", loud=True)
    assert len(page.buttons) == 4
    assert house.press("atr1", page, page.buttons[1].label).sent("#dispatch", "ATR team member", "15")
    assert not house.at("03:00").messages


def test_dispatch_is_told_once_when_nobody_answers(house):
    house.play("10:00 @dispatch /page haz-mat drum leaking")
    assert not house.at("10:04:59").messages
    assert len(house.at("10:05").sent("#dispatch")) == 1
    assert not house.at("12:00").messages


def test_dispatch_is_told_when_the_only_answer_is_no(house):
    (page,) = house.play("10:00 @dispatch /page cism call the ECC").sent("@cism1")
    answered = house.press("cism1", page, page.buttons[-1].label)
    assert answered.sent("#dispatch", "CISM team member")
    assert answered.sent("#dispatch", "nobody") + house.at("10:05").sent("#dispatch", "nobody")


@pytest.mark.parametrize("eta", ["10m", "10", "in 10 minutes", "10 min"])
def test_an_answer_is_understood_as_typed_from_a_car(house, eta):
    house.play("10:00 @dispatch /page hazmat drum leaking")
    assert house.play(f"10:01 @hazmat1 /page coming {eta}").sent("#dispatch", "Haz-Mat duty", "10")


def test_an_answer_goes_to_the_page_that_the_member_got(house):
    house.play("10:00 @dispatch /page hazmat drum leaking", "10:01 @dispatch /page atr man in a trench")
    house.play("10:02 @hazmat1 /page coming 10m")
    assert [message.at.minute for message in house.at("10:10").sent("#dispatch")] == [6]


TEAMS = """handle,name,slack_id,roles,duty
dispatch,Dispatch,U0DISPATCH,dispatcher supervisor,on
ann,Ann,U0ANNXXXXX,hazmat atr,on
bob,Bob,U0BOBXXXXX,atr,off
"""


@pytest.mark.parametrize("groups", ["hazmat atr", "hazmat, atr", "hazmat and atr"])
def test_someone_in_two_paged_groups_is_paged_once(groups):
    step = Firehouse("carroll", people=TEAMS).play(f"10:00 @dispatch /page {groups} tank collapsed")
    assert sorted(message.to for message in step.messages if "@" in message.to) == ["@ann", "@bob"]


def test_a_group_with_no_members_is_never_paged_in_silence():
    step = Firehouse("carroll", people=TEAMS).at("10:00 @dispatch /page cism call the ECC")
    assert step.says("nobody")


def test_the_siren_reminder_comes_on_saturday_only(house):
    house.at("13:00")
    sirens = house.on("2026-03-13").at("13:00").sent(None, "siren")
    assert [(message.to, message.at.day, message.loud) for message in sirens] == [("#dispatch", 7, False)]


def test_a_hospital_can_be_cleared_after_its_notice_has_lapsed(house):
    house.play("10:00 @dispatch /page hospital Sinai red")
    assert house.on("2026-03-03").play("11:00 @dispatch /page hospital Sinai clear").sent("#bulletin", "Sinai")


def test_a_company_whose_name_has_a_space_gets_its_whole_announcement():
    house = Firehouse(
        "carroll",
        stations="station,lat,lon\nHQ,39.0,-78.0\nNorth End,39.1,-78.0",
        units="unit,type,station\nEngine 1,engine,HQ\nEngine 2,engine,North End",
        people="handle,roles,slack_id\ndispatch,dispatcher supervisor battalion-chief,U0DISPATCH",
    )
    assert house.play("10:00 @dispatch /page station North End drill tonight").sent("#station-north-end", ": drill")
