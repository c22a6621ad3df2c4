from datetime import UTC, datetime, timedelta

import pytest

from commands.desk import Desk
from policies.settings.mail import Mail
from tests.mailing import MailHouse, dispatch, message, taught

pytestmark = pytest.mark.usefixtures("no_faults")

FIRE = dispatch(kind="WORKING FIRE")
TWO_O_CLOCK = datetime(2026, 3, 2, 19, tzinfo=UTC)
VALUES = {"incident": "F100", "type": "HOUSE FIRE", "address": "10 MAIN ST", "units": ("E91", "E71")}


def verdict(results):
    return [("Authentication-Results", f"mx.ourfd.example; {results}")]


def test_a_routine_call_reaches_the_board_in_silence_and_its_notes_go_nowhere():
    house = MailHouse()
    assert not house.mail("14:00", dispatch(kind="CHEST PAIN", units="A55", notes="Jo Bloggs, HIV")).messages
    assert house.having("committed") == {"Medic 55"}
    sent = house.mail("14:01", dispatch("F101", "WORKING FIRE", "2 ELM ST", notes="Jo Bloggs is inside")).messages
    assert sent and "Bloggs" not in repr((sent, house.board, house.logbook()))


def test_a_repeat_changes_nothing_whatever_its_headers():
    house = MailHouse()
    assert house.mail("14:00", FIRE).sent("#bulletin", "10 MAIN ST", loud=True)
    house.play("14:30 @dispatch /incident 1 close")
    step = house.mail("14:40", message(FIRE, subject="Resent", headers=[("Message-ID", "<2@ecc.example>")]))
    assert step.says("repeat") and not house.having("committed") and not step.sent("#bulletin")


def test_the_same_words_with_no_number_are_a_new_call_the_next_day():
    rules = taught(Mail(), message("FALL;9 ELM CT;M95"), type="FALL", address="9 ELM CT", units=("M95",))
    house = MailHouse(rules)
    house.mail("14:00", "FALL;9 ELM CT;M95")
    assert house.mail("14:20", "FALL;9 ELM CT;M95").says("repeat")
    house.on("2026-03-03").mail("14:00", "FALL;9 ELM CT;M95")
    assert house.status("Medic 95") == "committed" and len(house.board.incidents) == 2


def test_a_strangers_mail_is_never_shown():
    house = MailHouse()
    assert not house.mail("14:00", message(FIRE, sender="cad@ecc.example.net")).messages
    assert not house.board.incidents


@pytest.mark.parametrize("how", [{"headers": verdict("dmarc=fail")}, {"subject": "FW: Dispatch"}, {"subject": "TEST"}])
def test_a_forgery_a_forward_or_a_test_pages_nobody_and_does_not_stop_the_real_one(how):
    house = MailHouse()
    [told] = house.mail("14:00", message(FIRE, **how)).messages
    assert (told.to, told.loud, house.board.incidents) == ("#dispatch", False, {})
    assert house.mail("14:01", FIRE).sent("#bulletin", loud=True)


def test_a_sender_that_was_vouched_for_in_the_example_must_always_be():
    passed = verdict("spf=pass smtp.mailfrom=ecc.example")
    house = MailHouse(taught(Mail(), message(dispatch(), headers=passed), **VALUES))
    assert house.mail("14:00", message(FIRE, headers=verdict("spf=pass smtp.mailfrom=x.example"))).says("turned away")
    assert house.mail("14:01", message(FIRE, headers=passed)).sent("#bulletin", loud=True)


@pytest.mark.parametrize(
    ("text", "loud"), [("Barn fire, Old Mill Rd", True), ("Fire Dept: CAD is down at 0200", False)]
)
def test_what_cannot_be_read_goes_to_dispatch_once_and_not_into_the_logbook(text, loud):
    house = MailHouse()
    assert house.mail("14:00", text).sent("#dispatch", text, loud=loud)
    assert not house.mail("14:01", text).messages
    assert text not in repr(house.logbook())


def test_a_late_fire_is_not_paged_unless_its_text_shows_that_the_senders_clock_is_wrong():
    five_hours_ago = TWO_O_CLOCK - timedelta(hours=5)
    late = MailHouse().mail("14:00", message(FIRE + "TIME: 08:59", sent=five_hours_ago))
    assert not late.sent("#bulletin") and late.sent("#dispatch", "old")
    assert MailHouse().mail("14:00", message(FIRE + "TIME: 1:59 PM", sent=five_hours_ago)).sent("#bulletin", loud=True)


def test_a_time_with_no_date_just_after_midnight_was_yesterday():
    house = MailHouse()
    house.mail("23:50", dispatch(units="E91") + "TIME: 23:50")
    house.play("23:59 @dispatch /incident 1 close")
    house.on("2026-03-03").mail("00:02", (dispatch(units="E71") + "TIME: 23:55").encode())
    assert not house.having("committed")


def test_an_update_that_lists_a_unit_again_does_not_overrule_its_crew():
    house = MailHouse()
    house.mail("14:00", dispatch())
    house.play("14:05 @officer9 /ins E91")
    house.mail("14:06", dispatch(units="E91,E71,E21"))
    assert house.having("committed") == {"Engine 71", "Engine 21"}


ONE, TWO = "1/2 CALL: WORKING FIRE\nADDR: 10 MAIN ST\nID: F100\nUNIT: E91,E11", "2/2 1\nINFO: Jo Bloggs"


@pytest.mark.parametrize("parts", [(ONE, TWO), (TWO, ONE), (ONE, ONE, TWO), (TWO, ONE, TWO, ONE)])
def test_parts_are_joined_in_any_order_across_a_restart_and_then_forgotten(parts):
    house, sent = MailHouse(), []
    for second, part in enumerate(parts):
        sent += house.mail(f"14:00:0{second}", part).messages
        house.desk = Desk(house.department, house.store, house.clock)
    sent += house.at("14:10").messages
    assert house.having("committed") == {"Engine 91", "Engine 111"}
    assert len([each for each in sent if each.to == "#bulletin" and each.loud]) == 1
    assert not house.board.split_texts and not [
        each for each in sent if "Bloggs" in each.text or "not come" in each.text
    ]


@pytest.mark.parametrize(
    "parts",
    [
        [message(ONE[4:], subject="(1 of 2) Dispatch"), message(TWO[4:], subject="(2 of 2) Dispatch")],
        [ONE[4:] + "(1/2)", TWO[4:] + " (2/2)"],
        ["[3/3] 1", "[1/3] CALL: WORKING FIRE\nADDR: 10 MAIN ST", "[2/3] ID: F100\nUNIT: E91,E11"],
    ],
)
def test_parts_are_numbered_in_many_ways(parts):
    house = MailHouse()
    for part in parts:
        house.mail("14:00", part)
    assert house.having("committed") == {"Engine 91", "Engine 111"}


def test_a_part_that_stays_alone_is_read_without_the_word_at_the_cut_and_the_rest_still_counts():
    house = MailHouse()
    house.mail("14:00", ONE)
    step = house.at("14:01")
    assert step.sent("#bulletin", loud=True) and step.sent("#dispatch", "has not come")
    assert house.having("committed") == {"Engine 91"}
    assert not house.mail("14:03", TWO).sent("#bulletin", loud=True)
    assert house.having("committed") == {"Engine 91", "Engine 111"}


def test_a_date_at_the_end_is_no_part_number():
    step = MailHouse().on("2026-03-04").mail("14:00", FIRE + "3/4")
    assert step.sent("#bulletin", loud=True)


def test_a_last_part_that_stays_alone_goes_to_dispatch():
    house = MailHouse()
    house.mail("14:00", "2/2 ,E21 INFO: FLAMES FROM THE ROOF")
    assert house.at("14:01").sent("#dispatch", "FLAMES FROM THE ROOF", loud=True)
