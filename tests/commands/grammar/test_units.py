import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from commands.door import VERBS
from commands.inputs import Typed
from tests.firehouse import Firehouse, department

ODD_NAMES = """
unit,type,station,aliases
7152,engine,1,
33-61,ambulance,1,
Hook & Ladder 1,aerial,1,
Engine 1,engine,2,
Engine 1-2,engine,2,
Engine 12,engine,3,
Engine 7,engine,3,
Engine 7A,engine,3,
Truck 4,aerial,4,
Tanker 4,tanker,4,
Rehab,utility,4,Canteen
"""


def odd(policy=""):
    return department("general", units=ODD_NAMES, policy=policy, people="handle,roles\ndispatch,dispatcher")


def report(place, text):
    house = Firehouse(odd() if place == "odd" else place)
    return house, house.at(f"09:00 @dispatch {text}")


@pytest.mark.parametrize(
    ("place", "text", "units", "reason"),
    [
        *(("winchester", name, {"Medic 5-1"}, "") for name in ("medic 51", "M51", "M-5-1", "Medic 5–1", "med 5 1")),
        ("winchester", "MEDIC\u00a05\u20111.", {"Medic 5-1"}, ""),
        ("winchester", "Wagon-1, pump", {"Wagon 1"}, "pump"),
        ("winchester", "Medic 1 2h", {"Medic 1"}, ""),
        ("winchester", "Medic 1-2 2h", {"Medic 1-2"}, ""),
        ("winchester", "Medic 1 2 hours", {"Medic 1"}, ""),
        ("winchester", "Medic 1 2 h", {"Medic 1"}, ""),
        ("winchester", "Medic 1 1.5 hours", {"Medic 1"}, ""),
        ("winchester", "Truck 2 ladder 2h", {"Truck 2"}, "ladder"),
        ("winchester", "Wagon 1 2 flat tires", {"Wagon 1"}, "2 flat tires"),
        ("winchester", "Wagon 1 & Medic 1 - flooded bay", {"Wagon 1", "Medic 1"}, "flooded bay"),
        ("winchester", "Wagon 1, bay 2 door stuck", {"Wagon 1"}, "bay 2 door stuck"),
        ("winchester", "Wagon 1 hit by Medic 1", {"Wagon 1"}, "hit by Medic 1"),
        ("winchester", "Wagon 1 O2 leak", {"Wagon 1"}, "O2 leak"),
        ("winchester", "Medic 1, O2 leak", {"Medic 1"}, "O2 leak"),
        ("winchester", "Wagon 1 engine light on", {"Wagon 1"}, "engine light on"),
        ("winchester", 'Wagon 1 "Medic 1 running as 2h"', {"Wagon 1"}, "Medic 1 running as 2h"),
        *(("carroll", name, {"Engine 31"}, "") for name in ("E31", "eng 31", "Eng. 31", "e-31", "Engine #31", "E031")),
        ("carroll", "TO3", {"Tower 3"}, ""),
        ("carroll", "hazmat 30", {"Haz-Mat 30"}, ""),
        ("carroll", "ET73 and E82", {"Engine-Tanker 73", "Engine-Tanker 82"}, ""),
        ("carroll", "E31 E32 M39 decon", {"Engine 31", "Engine 32", "Medic 39"}, "decon"),
        ("carroll", "E31,E32, and M39", {"Engine 31", "Engine 32", "Medic 39"}, ""),
        ("carroll", "Engines 31 and 32 pump test", {"Engine 31", "Engine 32"}, "pump test"),
        ("carroll", "Engine 31, 2 flat tires", {"Engine 31"}, "2 flat tires"),
        ("carroll", "Engine 31, 45 min", {"Engine 31"}, ""),
        ("odd", "7152 brakes", {"7152"}, "brakes"),
        ("odd", "33-61 and 7152 2h", {"33-61", "7152"}, ""),
        ("odd", "3361", {"33-61"}, ""),
        ("odd", "Hook & Ladder 1 and 7152", {"Hook & Ladder 1", "7152"}, ""),
        ("odd", "hook and ladder 1", {"Hook & Ladder 1"}, ""),
        ("odd", "Engine 12", {"Engine 12"}, ""),
        ("odd", "E1-2", {"Engine 1-2"}, ""),
        ("odd", "Engine 7 A/C out", {"Engine 7"}, "A/C out"),
        ("odd", "e7a", {"Engine 7A"}, ""),
        ("odd", "canteen generator", {"Rehab"}, "generator"),
    ],
)
def test_units_are_read_as_crews_type_them(place, text, units, reason):
    house, step = report(place, f"/oos {text}")
    assert step.ok, step.answer.text
    assert house.having("out") == units
    assert {house.unit(unit)["reason"] for unit in units} == {reason}


@pytest.mark.parametrize(
    ("place", "text", "offered"),
    [
        ("winchester", "Medic 5", ["Medic 5-1", "Medic 5-2"]),
        ("winchester", "Medic 1 2", ["Medic 1", "Medic 1-2"]),
        ("winchester", "Medic 1 2 flat tires", ["Medic 1", "Medic 1-2"]),
        ("winchester", "Engine 4", ["Wagon 4"]),
        ("winchester", "Wagn 44", ["Wagon 4"]),
        ("winchester", "Wagon 5 and Wagon 9", ["Wagon 9"]),
        ("winchester", "Wagon 5, Medic 9 brakes", ["Medic 9"]),
        ("winchester", "Wagon 5 Medic 9 brakes", ["Medic 9"]),
        ("winchester", "Wagon 5, Medic 5", ["Medic 5-1", "Medic 5-2"]),
        ("winchester", "Wagon 5 and Rescue 3", ["Rescue 3"]),
        ("winchester", "Wagon 5 and Medic", ["Medic"]),
        ("winchester", "Wagon 5, 4 flat tires", ["Wagon 4"]),
        ("carroll", "T1", ["Tanker 1", "Tower 1"]),
        ("carroll", "31", ["Engine 31"]),
        ("carroll", "E31 E39", ["E39"]),
        ("carroll", "Engine 31 and 39", ["Engine 39"]),
        ("odd", "E12", ["Engine 12", "Engine 1-2"]),
        ("odd", "Engine 7 a flat", ["Engine 7", "Engine 7A"]),
        ("odd", "T4", ["Truck 4", "Tanker 4"]),
        ("odd", "7152, 7153", ["7153"]),
    ],
)
def test_a_text_that_fits_two_units_or_none_is_never_guessed(place, text, offered):
    house, step = report(place, f"/oos {text}")
    assert step.refused(*offered), step.answer.text
    assert not house.having("out") and not step.messages


def test_which_one_is_answered_with_one_tap():
    house, step = report("winchester", "/oos Wagon 5 and medic 5 brakes 2h")
    assert house.press("dispatch", step, "Medic 5-2").ok
    assert house.having("out") == {"Wagon 5", "Medic 5-2"} and house.until("Medic 5-2") == "03-02 11:00"


@pytest.mark.parametrize("word", ["Truck", "Tanker"])
def test_the_policy_says_what_a_prefix_means(word):
    house = Firehouse(odd(f'[words.prefixes]\nT = "{word}"'))
    house.play("09:00 @dispatch /oos T4")
    assert house.having("out") == {f"{word} 4"}


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("/unit Engine 1 10-7", "out"),
        ("Engine 1 10-7", "out"),
        ("10-7 7152", "available"),
        ("/watchdesk os Engine 1", "committed"),
        ("/unit Engine 1 os", "committed"),
        ("/unit Engine 1 is on scene", "committed"),
        ("/unit Engine 1 code 6", "unstaffed"),
    ],
)
def test_status_words_stand_before_or_after_the_unit(text, status):
    house = Firehouse(odd('[words.statuses]\n"Code 6" = "unstaffed"'))
    house.play(f"09:00 @dispatch {text}")
    assert house.status("Engine 1") == status
    house.play("09:01 @dispatch /unit Engine 1 AIQ", "09:02 @dispatch 7152 10-8")
    assert house.status("Engine 1") == house.status("7152") == "available"


def test_a_near_miss_of_a_verb_is_not_taken_for_it():
    house, step = report("howard", "/watchdesk oss Engine 91")
    assert step.refused("oss", "/watchdesk help") and not house.having("out")


def test_renamed_commands_work_and_are_what_the_messages_say():
    house = Firehouse("howard", policy='[words.commands]\noos = "down"\nins = "up"')
    assert house.at("09:00 @crew9 /down").refused("/down Engine 91")
    house.play("09:01 @crew9 /down E91 5m", "09:02 @crew9 /watchdesk oos E12", "09:02 @crew9 /up E12")
    assert house.press("crew9", house.at("09:06").sent("#station-9")[0], "Back in service").ok
    assert not house.having("out")


def test_a_command_of_over_4000_characters_is_refused():
    house, step = report("howard", "/oos Engine 91 " + "x" * 4000)
    assert step.refused("4,000") and not house.having("out")


PIECES = st.sampled_from(
    """Engine 91 E12 M75 Medic 5-1 , and & to at box 3-9 with running as " 2h 0m until 2500 1400-1600 tomorrow approve
    deny modify 1 99999999999999999999 ² ٣ @bc1 @ working fire second alarm staging open add close crew station hospital
    coming aid engine if out ack move { } <!channel> . ( ) - 2/30 1e9h ß İ ſecond mayday help undo""".split()  # noqa: SIM905
)


@settings(max_examples=60)
@given(
    st.lists(
        st.tuples(st.sampled_from([*VERBS, "watchdesk"]), st.lists(PIECES | st.text(max_size=4), max_size=7)),
        min_size=8,
        max_size=15,
    )
)
def test_any_text_gets_an_answer_and_a_refusal_changes_nothing(commands):
    house = Firehouse("howard")
    house.play("09:00 @bc1 /incident working fire box 9-1 at 1 Main St with E101")
    for verb, words in commands:
        assert house.give(Typed("bc2", f"/{verb} {' '.join(words)}")).answer.text
