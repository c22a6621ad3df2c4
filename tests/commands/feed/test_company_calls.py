import pytest

from tests.township import cad, township

FALL = cad("10:00", "Ambulance 3", "dispatched", "E1", type="fall", location="8 Quarry Ln")


@pytest.mark.parametrize("line", [FALL, "10:00 @dispatch /incident open fall at 8 Quarry Ln with Ambulance 3"])
def test_a_call_is_posted_once_and_its_tally_is_kept_true(line):
    house = township()
    (posted,) = house.play(line).sent("#station-3", "Ambulance 3", "8 Quarry Ln", "0 of 2", loud=True)
    assert house.press("crew3", posted, "Coming 5 min").sent("#station-3", "1 of 2", "Station 3 volunteer", edit=True)
    assert house.play("10:01 @officer3 /page coming").sent("#station-3", "2 of 2", "that is a crew", edit=True)
    step = house.play("10:02 @dispatch /incident add Quint 3")
    assert step.sent("#station-3", "Quint 3", "2 of 6", edit=True) and not step.sent("#station-3")
    assert not house.play("10:10").messages


def test_a_station_that_has_not_asked_hears_nothing():
    assert not township().play(cad("10:00", "M1", "dispatched", "E1", type="fall")).messages


def test_dispatch_is_told_when_nobody_has_answered_in_time():
    house = township()
    assert not house.play(FALL, "10:04").messages
    assert house.play("10:05").sent("#dispatch", "Nobody at Station 3", "8 Quarry Ln", loud=True)


def test_dispatch_is_told_when_the_only_one_coming_cannot():
    house = township()
    house.play(FALL, "10:01 @crew3 /page coming 15m", "10:06")
    assert house.play("10:07 @crew3 /page can't").sent("#dispatch", "Nobody is coming", loud=True)


def test_a_call_that_is_over_chases_nobody_and_takes_no_answers():
    house = township()
    (posted,) = house.play(FALL).messages
    (edit,) = house.play(cad("10:02", "Ambulance 3", "available")).messages
    assert edit.edit and "over" in edit.text and not edit.buttons
    assert house.press("crew3", posted, "Coming 5 min").refused("over") and not house.play("10:10").messages


def test_a_new_address_and_a_cancellation_are_as_loud_as_the_call():
    house = township()
    house.play(FALL)
    step = house.play("10:01 @dispatch /incident correct address 9 Mill Rd")
    assert len(step.sent("#station-3", "9 Mill Rd", "Not 8 Quarry Ln", loud=True)) == 1
    assert house.play("10:02 @dispatch /incident cancel").sent("#station-3", "CANCELLED", loud=True)


def test_a_call_that_gets_its_number_later_is_the_same_call():
    house = township()
    assert house.play(cad("09:59", "Ambulance 3", "dispatched")).sent("#station-3", loud=True)
    step = house.play(FALL)
    assert step.sent("#station-3", "8 Quarry Ln", edit=True) and not step.sent("#station-3", loud=True)


def test_old_news_and_the_companys_own_report_wake_nobody():
    assert not township().play(FALL.replace('{"id"', '{"at": "2026-03-02T08:00:00", "id"')).sent("#station-3")
    assert not township().play("10:00 @crew3 /unit Ambulance 3 committed").sent("#station-3")
    assert township().play("10:00 @dispatch /unit Ambulance 3 committed").sent("#station-3", loud=True)


@pytest.mark.parametrize("status", ["enroute", "On Scene", "hospital"])
def test_a_crew_that_has_turned_out_is_not_chased_for_that_call(status):
    house = township()
    house.play(FALL, cad("10:03", "Ambulance 3", status, "E1"))
    assert not house.play("10:10").messages
    house.play(cad("10:30", "Ambulance 3", "available"), cad("10:40", "Ambulance 3", "dispatched", "E2"))
    assert house.play("10:45").sent("#dispatch", "Nobody at Station 3", loud=True)


def test_with_no_incident_to_go_by_units_sent_together_are_on_one_call_and_a_later_one_is_on_another():
    together, apart = township(), township()
    for house in (together, apart):
        house.play(cad("10:00", "Ambulance 3", "dispatched"))
    assert not together.play(cad("10:01", "Quint 3", "dispatched")).sent("#station-3")
    (posted,) = apart.play("10:29", cad("10:30", "Quint 3", "dispatched")).messages
    assert posted.loud and "Call for Quint 3:" in posted.text and "0 of 4" in posted.text
    assert apart.play("10:35").sent("#dispatch", "answered for Quint 3 in", loud=True)
