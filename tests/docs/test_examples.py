"""The examples in the docs are run.

A block fenced as `drill TEMPLATE` is played, and each line of the `text` blocks that follow it must be one that
watchdesk said. On a card, the commands in the tables' first column are sent from top to bottom; comments say who sends
them (`<!-- howard @crew9 -->`, which also starts afresh) and what happens before the line's own command
(`<!-- then @bc1 /bc approve -->`).
"""

import re
from datetime import timedelta
from pathlib import Path

import pytest

from commands.inputs import Typed
from tests.firehouse import Firehouse

pytestmark = pytest.mark.usefixtures("no_faults")

ROOT = Path(__file__).parents[2]
PAGES = {path.name: path for path in (*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"))}
WORKED = [
    pytest.param(found[1], found[2], found[3], id=f"{name}-{at}")
    for name, path in sorted(PAGES.items())
    for at, found in enumerate(
        re.finditer(
            r"^```drill (\w+)\n(.*?)^```\n(.*?)(?=^```drill|^#|\Z)", path.read_text(encoding="utf-8"), re.S | re.M
        )
    )
]


@pytest.mark.parametrize(("template", "script", "following"), WORKED)
def test_a_worked_example_says_what_the_page_shows(template, script, following):
    house, said = Firehouse(template), set()
    for line in script.splitlines():
        if line.startswith("date "):
            house.on(line.removeprefix("date "))
            continue
        step = house.play(line)
        said.update(part for text in (step.answer.text, *(m.text for m in step.messages)) for part in text.splitlines())
    shown = [line for block in re.findall(r"```text\n(.*?)```", following, re.S) for line in block.splitlines() if line]
    assert shown and [line for line in shown if line not in said] == [], "\n".join(sorted(said))


@pytest.mark.parametrize("page", ["crews.md", "own-words.md", "chiefs.md", "dispatchers.md"])
def test_every_command_on_a_card_works(page):
    sent = 0
    for line in PAGES[page].read_text(encoding="utf-8").splitlines():
        commands = []
        for template, handle in re.findall(r"<!-- (\w+) @(\w+) -->", line):
            house, sender = Firehouse(template), handle
            house.play("09:00")
        commands += re.findall(r"<!-- then @(\w+) (.*?) -->", line)
        if line.startswith("|"):
            commands += [(sender, command) for command in re.findall(r"`(/[^`]*)`", line.split("|")[1])]
        for handle, command in commands:
            house.clock.at += timedelta(seconds=31)
            step = house.give(Typed(handle, command))
            assert step.ok, f"{command}: {step.answer.text}"
            sent += 1
    assert sent > 10


@pytest.mark.parametrize("page", sorted(PAGES))
def test_every_link_leads_somewhere(page):
    text = PAGES[page].read_text(encoding="utf-8")
    for target, _, anchor in (link.partition("#") for link in re.findall(r"\]\((?!https?:)([^)]+)\)", text)):
        path = PAGES[page].parent / target if target else PAGES[page]
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings], anchor
