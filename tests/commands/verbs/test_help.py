"""Every example that the help shows is run, as it is shown to a member of the department."""

import pytest

from commands.change import Change
from commands.door import VERBS
from commands.verbs.help import examples
from storage.folder import TEMPLATES
from tests.firehouse import Firehouse

FIRE = ["@dispatch /incident open house fire box 3-1 at 1 Elm St"]
ALERTED = ["@supervisor /transfer Engine 31 to 6"]
# What must have happened before an example makes sense, by the words that it holds.
BEFORE = {
    "/incident release": ["@dispatch /incident open fall at 3 Pine Ct with E31"],
    "/incident cancel": FIRE,
    "/page cancel": ["@dispatch /page @officer3 call in"],
    "cancel Engine": ALERTED,
    " cancel": ["@officer3 /oos Engine 31 training 1400-1600"],
    "/mdo": ["@officer3 /unit Medic 39 third-run 1h"],
    "/bc": ["@officer3 /transfer Engine 32 to 6"],
    "/transfer ack": ALERTED,
    "/transfer decline": ALERTED,
    "/transfer arrived": ALERTED,
    "/transfer return": [*ALERTED, "@officer3 /transfer arrived"],
    "/incident open": [],
    "/incident": FIRE,
    "lifted": ["@dispatch /page snow plan on"],
    "/page clear": ["@dispatch /page snow plan on"],
    "/page coming": ["@dispatch /page @officer3 call in"],
}


def shown(house, handle, verb):
    view = house.desk.view()
    return examples(Change(view.department, view.board, view.now, who=handle), verb)


@pytest.mark.parametrize(("name", "at"), [(v.name, at) for v in VERBS.values() for at in range(len(v.examples))])
def test_each_example_is_in_the_help_and_works(name, at):
    # This department has something for every blank. Here its ambulance moves wait for a decision too.
    house = Firehouse("carroll", swap=(("approval = false\n", ""),))
    help_ = house.play(f"09:00 @officer3 /watchdesk help {name}")
    example = shown(house, "officer3", VERBS[name])[at]
    assert example in help_.answer.text.splitlines()
    before = next((lines for words, lines in BEFORE.items() if words in example), [])
    if example.startswith("/mdo modify"):
        before = ["@officer3 /transfer ambulance to 8"]
    sender = "supervisor" if name in ("mdo", "bc") else "officer3"
    house.play(*(f"09:01 {line}" for line in before))
    step = house.at(f"09:02 @{sender} {example}")
    assert step.ok, step.answer.text


@pytest.mark.parametrize("template", TEMPLATES)
def test_the_first_example_names_a_unit_of_the_senders_own_station(template):
    house = Firehouse(template)
    example = house.play("09:00 @officer2 /watchdesk help").answer.text.splitlines()[1]
    house.play(f"09:01 @officer2 {example}")
    assert [house.unit(unit)["station"] for unit in house.having("out")] == ["2"]


def test_help_on_an_unknown_verb_lists_the_known_ones():
    assert Firehouse("howard").at("09:00 @crew1 /watchdesk help pizza").refused("pizza", "oos", "transfer")
