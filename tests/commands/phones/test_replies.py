from functools import partial
from itertools import count

import pytest

from commands.inputs import Texted
from commands.phones.codes import code_for, questions_in
from tests.shift_work import BREAKDOWN, shift_house

AMES, DEPUTY, CREW = "+14105550111", "+14105550114", "+14105550119"
SIDS = count()


def code_in(house, shown, handle):
    return house.desk.perform(partial(code_for, question=questions_in(shown.buttons)[0], handle=handle))


def text(house, phone, body, key=None):
    return house.give(Texted(phone, body, key or f"text:{next(SIDS)}"))


def other_than(code):
    return "1000" if code != "1000" else "1001"


@pytest.fixture
def house():
    house = shift_house()
    [house.asked] = house.play(f"10:00 {BREAKDOWN}").sent("@ames")
    house.code = code_in(house, house.asked, "ames")
    return house


@pytest.mark.parametrize(
    ("body", "status"),
    [
        *((body, "approved") for body in ("YES #", "yes#", " Yes, #.\n", "# yes", "y #", "approve # thanks")),
        *((body, "approved") for body in ("yes code #", "Yes please #", "YES #\nSent from my iPhone")),
        *((body, "denied") for body in ("NO #", "no # back in ten", "Deny #")),
        *((body, "pending") for body in ("yes", "#", "YES #?", "YES # or NO #", "NO # or YES #", "yes #1", "not #")),
        *((body, "pending") for body in ("Liked “Reply YES # or NO #”", "yes # if it is late", "coming #", "\0", "")),
    ],
)
def test_only_a_plain_answer_with_its_code_decides(house, body, status):
    step = text(house, AMES, body.replace("#", house.code))
    assert house.request(1)["status"] == status and step.answer.text
    logged = [entry for entry in house.logbook() if "Text message from Chief Ames" in entry.what]
    assert len(logged) == 1 and house.code not in logged[0].typed.split()


def test_a_yes_with_a_change_decides_nothing_and_is_not_told_to_tap(house):
    assert text(house, AMES, f"YES {house.code} but use Engine 21").says("Reply only YES or NO")
    assert house.request(1)["status"] == "pending" and not house.transfers("alerted")


def test_a_code_is_good_from_its_own_phone_only_and_a_stranger_learns_nothing(house):
    assert text(house, DEPUTY, f"YES {house.code}").says("not right")
    assert text(house, "+12025550100", f"YES {house.code}").answer.text.startswith("This phone is not on our roster")
    assert text(house, "+12025550100", "hello").answer.text == ""
    assert house.request(1)["status"] == "pending" and code_in(house, house.asked, "boyd") is None


def test_it_meets_the_checks_of_a_button(house):
    deputys = code_in(house, house.asked, "deputy")
    house.play("10:01 @ames /duty off")
    assert text(house, AMES, f"YES {house.code}").says("off duty")
    assert text(house, DEPUTY, f"NO {deputys}").ok and house.request(1)["by"] == "deputy"
    assert text(house, AMES, f"YES {house.code}").says("denied", "Deputy")


def test_a_changed_plan_needs_its_new_code(house):
    house.play("10:01 @captain /oos Engine 22 tire 3h")
    step = text(house, AMES, f"YES {house.code}")
    assert step.says("plan has changed", "Engine 12") and not house.transfers("alerted")
    text(house, AMES, f"YES {code_in(house, step, 'ames')}")
    assert house.transfers("alerted") == {("1", "9")}


def test_guessing_is_cut_off_for_an_hour_and_the_old_code_is_void(house):
    steps = [text(house, AMES, f"YES {other_than(house.code)}") for _ in range(5)]
    assert steps[-1].says("Too many") and steps[-1].sent("#dispatch", "Chief Ames")
    assert text(house, AMES, f"YES {house.code}").answer.text == "" and code_in(house, house.asked, "ames") is None
    house.at("11:00")
    assert text(house, AMES, f"YES {house.code}").says("not right")
    assert text(house, AMES, f"YES {code_in(house, house.asked, 'ames')}").says("approved")


def test_a_mayday_that_is_read_is_taken_from_a_member_but_not_from_a_stranger(house):
    assert not text(house, "+12025550100", "mayday").messages
    assert text(house, CREW, "MAYDAY trapped on floor 2").sent("#dispatch", "floor 2", loud=True)


def test_one_text_is_taken_once(house):
    for _ in range(6):
        text(house, AMES, f"YES {other_than(house.code)}", key="text:same")
    assert text(house, AMES, f"YES {house.code}").says("approved")


def test_a_crew_answers_a_move_and_reports_its_arrival(house):
    [order] = house.play("10:01 @ames /bc approve").sent("#station-2", loud=True)
    code = code_in(house, order, "captain")
    assert text(house, "+14105550115", "yes").says("Not understood")
    assert code_in(house, text(house, "+14105550115", f"YES {code}"), "captain") == code
    assert house.transfers("responding") == {("2", "9")}
    text(house, "+14105550115", f"arrived {code}")
    assert house.transfers("arrived") == {("2", "9")}


@pytest.mark.parametrize(
    ("body", "told"),
    [
        ("YES #", "coming"),
        ("yes # 10", "1011"),
        ("Coming", "coming"),
        ("coming 15 min", "1016"),
        ("NO #", "can"),
        ("On my way", "coming"),
    ],
)
def test_a_page_is_answered_with_its_code_or_without(house, body, told):
    [page] = house.play("10:01 @dispatch /page @crew9 tanker leaking").sent("@crew9")
    assert text(house, CREW, body.replace("#", code_in(house, page, "crew9"))).sent("#dispatch", "Crew 9", told)
