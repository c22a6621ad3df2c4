import pytest

from policies.settings.mail import AssumedBack
from tests.mailing import MailHouse, dispatch, message, plain_rules, taught

pytestmark = pytest.mark.usefixtures("no_faults")


def test_each_unit_is_shown_as_assumed_and_comes_back_by_the_kind_of_call_in_silence():
    house = MailHouse()
    house.mail("14:00", dispatch(kind="FIRE ALARM", units="E21,M25"))
    assert house.at("14:01 @dispatch /board").says("assumed back at 1420", "assumed back at 1500")
    assert house.unit("Engine 21")["assumed_back"] == "2026-03-02T14:20:00-05:00"
    assert not house.at("14:21").messages
    assert house.having("committed") == {"Medic 25"}
    assert not house.at("15:01").messages
    assert not house.having("committed") and not house.board.open_incidents()


def test_the_times_are_settings():
    house = MailHouse(plain_rules().model_copy(update={"assumed_back": AssumedBack(kinds={"lockout": 5})}))
    house.mail("14:00", dispatch(kind="LOCKOUT", units="E21"))
    house.at("14:05")
    assert house.status("Engine 21") == "available"


@pytest.mark.parametrize(
    ("report", "status"),
    [("/unit M25 hospital", "hospital"), ("/oos M25 flat tire 5h", "out"), ("/unit M25 committed 3h", "committed")],
)
def test_a_crews_own_report_wins(report, status):
    house = MailHouse()
    house.mail("14:00", dispatch(kind="FALL", units="M25"))
    house.play(f"14:10 @officer2 {report}")
    house.mail("14:15", dispatch(kind="FALL", units="M25,E21"))
    house.at("16:00")
    assert house.status("Medic 25") == status and "assumed_back" not in house.unit("Medic 25")


def test_a_unit_sent_to_another_call_has_left_the_first():
    house = MailHouse()
    house.mail("14:00", dispatch(kind="HOUSE FIRE", units="E21"))
    house.mail("14:10", dispatch("F101", "CO ALARM", "2 ELM ST", "E21"))
    assert [incident.number for incident in house.board.open_incidents()] == ["F101"]
    house.at("14:31")
    assert house.status("Engine 21") == "available"


@pytest.mark.parametrize("by_mail", [True, False])
def test_a_working_fire_is_never_assumed_over_and_dispatch_is_asked(by_mail):
    house = MailHouse()
    house.mail("14:00", dispatch(units="E21"))
    if by_mail:
        house.mail("14:05", dispatch(kind="WORKING FIRE", units="E11"))
    else:
        house.play("14:05 @dispatch /incident 1 working fire")
    assert "assumed_back" not in house.unit("Engine 21")
    [asked] = house.at("16:30").sent("#dispatch", "Is this fire over?", "Engine 21")
    assert house.at("18:00").sent("#dispatch", "Is this fire over?")
    assert house.status("Engine 21") == "committed"
    house.press("dispatch", asked, "Close it")
    assert not house.having("committed") and not house.at("22:00").sent("#dispatch", "Is this fire over?")


@pytest.mark.parametrize(("word", "later"), [("CLEARED", "committed"), ("CANCELLED", "available")])
def test_nothing_is_assumed_where_the_mail_tells_of_clears_but_a_cancel_is_no_clear(word, later):
    house = MailHouse(taught(plain_rules(), message(f"{word}: E71 ID: F100"), incident="F100", cleared=("E71",)))
    house.mail("14:00", dispatch(units="E21,E11"))
    house.mail("14:05", f"{word}: E11 ID: F100")
    assert house.having("committed") == {"Engine 21"}
    house.at("16:00")
    assert house.status("Engine 21") == later


def test_a_late_upgrade_puts_back_the_units_that_were_only_assumed_clear():
    house = MailHouse()
    house.mail("14:00", dispatch(kind="FIRE ALARM", units="E21,E91,E61"))
    house.mail("14:22", dispatch("F101", "CO ALARM", "2 ELM ST", "E61"))
    house.play("14:23 @officer9 /oos E91 flat tire 1h")
    assert house.mail("14:25", dispatch(kind="WORKING FIRE", units="E11")).sent("#bulletin", loud=True)
    house.at("15:30")
    assert house.having("committed") == {"Engine 21", "Engine 11"}
