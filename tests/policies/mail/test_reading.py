import pytest

from policies.mail.letters import open_letter
from policies.mail.reading import Outcome, read_letter
from policies.settings.mail import Format, Mail, MailWords
from tests.firehouse import department
from tests.mailing import dispatch, message, plain_rules, taught


def read(text, rules=None, **how):
    return read_letter(department("howard"), rules or plain_rules(), open_letter(message(text, **how)))


@pytest.mark.parametrize(
    ("kind", "notes", "working", "alarm"),
    [
        ("WORKING FIRE", "", True, 1),
        ("FIRE - WORKING", "", True, 1),
        ("WORKING BARN FIRE", "", True, 1),
        ("HOUSE FIRE", "E91 declares a working fire, no injuries", True, 1),
        ("HOUSE FIRE", "NO HYDRANTS. WORKING FIRE", True, 1),
        ("HOUSE FIRE", "command strikes a second alarm", False, 2),
        ("3RD ALARM FIRE", "", False, 3),
        ("HOUSE FIRE", "DETECTOR NOT WORKING", False, 1),
        ("HOUSE FIRE", "MAY NOT BE A WORKING FIRE", False, 1),
        ("HOUSE FIRE", "possible working fire", False, 1),
        ("HOUSE FIRE", "working fire?", False, 1),
        ("HOUSE FIRE", "WORKING FIRE: NO", False, 1),
        ("HOUSE FIRE", "Working Fire\tNo\n2nd Alarm:\nWorking fire: N Zone: 4", False, 1),
        ("HOUSE FIRE", "Working Fire: Yes", True, 1),
        ("HOUSE FIRE", "X: NO NAME RD Rmk: WORKING FIRE", True, 1),
        ("HOUSE FIRE", "has a working fire extinguisher", False, 1),
        ("FIRE ALARM NOT WORKING", "", False, 1),
        ("FIRE ALARM", "building has a working fire alarm", False, 1),
        ("FIRE ALARM", "2ND ALARM AT THIS ADDRESS", False, 1),
        ("WORKING CARDIAC ARREST", "", False, 1),
        ("FALL", "fell while working, fire crew to force the door", False, 1),
    ],
)
def test_only_words_that_are_stated_as_fact_raise_a_fire(kind, notes, working, alarm):
    reading = read(dispatch(kind=kind, notes=notes))
    assert (reading.working, reading.alarm) == (working, alarm)


def test_a_department_can_set_the_words_and_name_their_field():
    rules = plain_rules().model_copy(update={"words": MailWords(working=("10-75",))})
    assert read(dispatch(notes="10-75 transmitted"), rules).working
    rules = taught(plain_rules(), message(dispatch() + "LEVEL: 0\n"), incident="F100", alarm="0")
    assert not read(dispatch(notes="WORKING FIRE") + "LEVEL: 1\n", rules).major
    assert read(dispatch() + "LEVEL: 2\n", rules).alarm == 2
    assert read(dispatch() + "LEVEL: WF\n", rules).working


def test_a_flat_a_road_and_a_note_are_no_units():
    example = "12 OAK ST F260001 SHED FIRE E91 E71 smoke seen"
    values = {"incident": "F260001", "type": "SHED FIRE", "address": "12 OAK ST", "units": ("E91", "E71")}
    reading = read(
        "9 ELM CT APT E11 F260002 CO2 ALARM E21 off I95, E22 is busy", taught(Mail(), message(example), **values)
    )
    assert (reading.address, reading.type, reading.units) == ("9 ELM CT APT E11", "CO2 ALARM", ("E21",))


@pytest.mark.parametrize(
    ("changes", "subject", "outcome"),
    [
        ({"kind": "TEST CALL"}, "", Outcome.TEST),
        ({}, "Test", Outcome.TEST),
        ({"notes": "THIS IS A TEST"}, "", Outcome.TEST),
        ({"notes": "THIS IS NOT A TEST"}, "", Outcome.DISPATCH),
        ({"notes": "NOT A TEST CALL"}, "", Outcome.DISPATCH),
        ({"address": "4 TEST TRACK RD"}, "4 TEST TRACK RD", Outcome.DISPATCH),
        ({"kind": "WORKING FIRE", "notes": "this is a test kitchen"}, "", Outcome.UNREADABLE),
        ({}, "Daily call summary", Outcome.SUMMARY),
        ({}, "Incident cancelled", Outcome.UNREADABLE),
        ({"units": ""}, "", Outcome.DISPATCH),
    ],
)
def test_what_is_a_dispatch(changes, subject, outcome):
    assert read(dispatch(**changes), subject=subject).outcome is outcome


def test_a_rule_is_only_ever_its_own_words():
    rules = Mail(format=(Format(name="x", senders=("@ecc.example",), units={"after": "(a+)+$"}),))
    assert read("a" * 5000 + "! E91", rules).outcome is Outcome.UNREADABLE
    assert read("(a+)+$ E91", rules).units == ("E91",)


def test_units_may_be_bare_numbers():
    rules = taught(Mail(), message("Inc# F100 Units: 107,114 Time: 09:04"), incident="F100", units=("107", "114"))
    assert read("Inc# F101 Units: 77 Time: 09:10", rules).units == ("77",)


@pytest.mark.parametrize(
    ("example", "later"),
    [
        (
            "Run#F260001 Units: E91 Type: FIRE Addr: 1 OAK ST Apt: 2",
            "Run#F260002 Units: A95 Type: FALL Addr: 4 ELM ST Pt: J DOE",
        ),
        (
            "E91 respond to 1 OAK ST in TOWN for a FIRE. F260001.",
            "A95 respond to 4 ELM ST for a FALL J DOE 88, F260002.",
        ),
    ],
)
def test_a_value_whose_end_is_missing_does_not_run_on_into_the_notes(example, later):
    rules = taught(Mail(), message(example), incident="F260001", type="FIRE", address="1 OAK ST", units=("E91",))
    reading = read(later, rules)
    assert (reading.type, reading.address, reading.units) == ("FALL", "4 ELM ST", ("A95",))


@pytest.mark.parametrize(
    ("listed", "units"),
    [("E91,E71,\n   TWR7,A95", ("E91", "E71", "TWR7", "A95")), ("E91, PG E11", ("E91", "PG E11"))],
)
def test_a_list_may_run_over_lines_and_name_a_neighbours_agency(listed, units):
    assert read(dispatch(units=listed)).units == units


@pytest.mark.parametrize(
    ("example", "later"),
    [
        ("Cleared units: E71", "Cleared units: E91"),
        ("10:00 E71 BACK", "10:00 E91 BACK\n10:01 E71 ARRIVED"),
        ("10:00 E71 CLR", "10:00 E91 CLR\n10:00 E71 CLR\n10:05 E71 PAGED"),
    ],
)
def test_a_clear_is_learnt_from_a_list_or_a_log_and_a_later_dispatch_undoes_it(example, later):
    rules = taught(plain_rules(), message(dispatch() + example), incident="F100", units=("E91",), cleared=("E71",))
    reading = read(dispatch() + later, rules)
    assert (reading.units, reading.cleared) == (("E71",), ("E91",))


def test_a_column_that_was_empty_in_the_example_is_no_part_of_the_address():
    values = {"incident": "F260001", "type": "FIRE", "address": "1 OAK ST", "units": ("E91",)}
    rules = taught(Mail(), message("E91     FIRE      1 OAK ST            F260001"), **values)
    assert read("A95     FALL      4 ELM ST      204   F260002", rules).address == "4 ELM ST"
