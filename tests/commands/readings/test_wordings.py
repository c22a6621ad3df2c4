"""Everyday wordings, and all that each must do to the board. The files in wordings/ hold them:

    @crew9 in howard after /oos Engine 91 pump      who sends what follows, and on what board, at 1400 on a Monday
    = Engine 91 available; offers /ins Medic 95     every effect, in the words of effects.py; "..." stands for any text
    /ins Engine 91 now, Medic 95 soon               a wording; "reply TEXT" is one in the newest request's thread

In place of an effect: `offers COMMAND` (a button), `says TEXT`, `refused`, `unchanged` and `silence`.
"""

from fnmatch import fnmatchcase
from pathlib import Path

import pytest

from commands.inputs import Pressed
from tests.commands.readings.effects import attempt, effects, say, scene


def rows():
    for path in sorted(Path(__file__).with_name("wordings").glob("*.txt")):
        for line in path.read_text(encoding="utf-8").splitlines():
            if line.startswith("@"):
                who, _, setup = line[1:].partition(" after ")
                sender, template = who.split(" in ")
            elif line.startswith("= "):
                expected = line[2:].split("; ")
            elif line and not line.startswith("#"):
                yield pytest.param(template, sender, setup, line, expected, id=line)


def fits(text, pattern):
    return fnmatchcase(text, pattern.replace(" ...", "*").replace("...", "*"))


@pytest.mark.parametrize(("template", "sender", "setup", "text", "expected"), list(rows()))
def test_a_wording_does_what_it_says_and_no_more(template, sender, setup, text, expected):
    house = scene(template, sender, setup)
    answer, change = say(house, sender, text)
    done, offered = effects(house.board, change), [button.command for button in answer.buttons]
    seen = f"did {done}, offered {offered}, said {answer.text!r}"

    wanted = []
    for each in expected:
        word, _, rest = each.partition(" ")
        if word == "offers":
            buttons = [button for button in answer.buttons if fits(button.command, rest)]
            assert buttons, seen
            pressed, _ = attempt(house, Pressed(sender, buttons[0].command))
            assert pressed.ok, f"{buttons[0].command}: {pressed.text}"
        elif word == "says":
            assert answer.ok and rest.casefold() in answer.text.casefold(), seen
        elif word in ("refused", "unchanged", "silence"):
            assert (answer.ok, bool(answer.text)) == (word == "unchanged", word != "silence"), seen
        else:
            wanted.append(each)
    assert len(done) == len(wanted) and all(map(fits, done, wanted)), seen
