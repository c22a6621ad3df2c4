"""What must hold of any text at all."""

import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from commands.door import LONGEST, VERBS
from commands.inputs import Replied, Typed
from policies.board import IncidentStatus, RequestStatus, Status
from policies.phrasebook import vocabulary
from tests.commands.readings.effects import attempt, effects, say, scene
from tests.commands.readings.test_wordings import rows

BUSY = "/oos Engine 111 pump 3h >> /transfer Engine 22 to 9 >> /incident working fire at 1 Elm St with E101"
PHRASES = sorted({phrase for table in vocabulary().values() for phrases in table.values() for phrase in phrases})
ODD = [
    "E91",
    "Engine 22",
    "M95",
    "A96",
    "T2",
    "E19",
    "station 2",
    "1",
    "9",
    "0",
    "99999999999999999999",
    "²",
    "٣",
    "1e9h",
]
ODD += ["2h", "until 2500", "7-9", "2/30", "1:", ":", ",", ".", "-", "(", '"', "?", "@bc2", "@", "#", "İ", "ſecond"]
TEXTS = st.lists(st.sampled_from(ODD) | st.sampled_from(PHRASES) | st.text(max_size=3), max_size=8).map(" ".join)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(TEXTS)
def test_no_text_crashes_the_reader(text):
    house = scene("howard", "bc1", BUSY)
    for verb in (*VERBS, "watchdesk"):
        answer, _ = attempt(house, Typed("bc1", f"/{verb} {text}"))
        assert answer.text
    attempt(house, Replied("bc1", None, text))


def is_risky(before, change):
    """Whether it put a unit in service, approved something or raised an alarm."""
    after = change.board
    return (
        any(s.status is Status.AVAILABLE and before.units[s.name].status is not s.status for s in after.units.values())
        or any(r.status is RequestStatus.APPROVED and r != before.requests.get(r.id) for r in after.requests.values())
        or any(
            each.status is IncidentStatus.WORKING
            and (each.id not in before.incidents or each.alarm > before.incidents[each.id].alarm)
            for each in after.incidents.values()
        )
    )


def test_a_question_mark_or_a_not_leaves_no_return_approval_or_alarm_standing():
    """A "not" goes before each word in turn of a wording's first phrase. A later remark may have its own."""
    standing, tried = [], 0
    for template, sender, setup, text, expected in (row.values for row in rows()):
        house = scene(template, sender, setup)
        is_one_report = len([each for each in expected if "request" not in each]) == 1 and "," not in text
        if not is_one_report or "emergency" in text or not is_risky(house.board, say(house, sender, text)[1]):
            continue
        words = text.split()
        key_words = ("in", "back", "available", "approve", "approved", "working", "second", "2nd", "to", "fixed")
        places = {1, *(at for at, word in enumerate(words) if at and word.casefold() in key_words)}
        for changed in (f"{text}?", *(" ".join((*words[:at], "not", *words[at:])) for at in places)):
            tried += 1
            if is_risky(house.board, change := say(house, sender, changed)[1]):
                standing.append((changed, effects(house.board, change)))
    assert not standing, standing
    assert tried > 250


def steps_taken(house, text):
    """Calls of Python functions, which do not vary with the machine's load as seconds do."""
    count = 0

    def count_call(*_):
        nonlocal count
        count += 1

    sys.settrace(count_call)
    try:
        say(house, "bc1", text)
    finally:
        sys.settrace(None)
    return count


@pytest.mark.parametrize(
    ("start", "piece"),
    [
        ("/oos ", "E91/"),
        ("/oos ", "E91 pump 2h, "),
        ("/oos E91 ", "not out "),
        ("/oos E91 ", "1 hour and "),
        ("/oos E91 ", "about "),
        ("/ins ", "our engine is back. "),
        ("/unit E91 ", "crew 3 x "),
        ("/maan station 9 ", "E91 available, "),
        ("/transfer ", "Engine 22 to x and "),
        ("/transfer ack ", "at to "),
        ("/bc approve ", "E12, "),
        ("/incident working fire ", "at 1 Elm St, E91 "),
        ("/incident working fire with ", "E91 PG8 "),
        ("/incident ", "second alarm box "),
        ("/page ", "@bc2 "),
        ("/page station 1", ", 2"),
    ],
)
def test_reading_takes_steps_in_proportion_to_the_length(start, piece):
    house = scene("howard", "bc1", BUSY)
    count = (LONGEST - len(start)) // len(piece)
    short, long = (steps_taken(house, start + piece * times) for times in (count // 4, count))
    assert long < 4.6 * short


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.sampled_from(["/oos", "/ins"]),
    st.lists(st.sampled_from(["brakes", "flat", "rear", "5-1", "tire", "x"]), max_size=3),
    st.sampled_from(["", "2h", "an hour and a half", "0m", "900 days"]),
)
def test_a_plain_report_reads_as_it_would_with_a_please_before_it(verb, reason, length):
    house = scene("howard", "bc1", BUSY)
    text = " ".join(("Engine 91", *reason, length))
    plain, polite = (effects(house.board, say(house, "bc1", f"{verb} {lead}{text}")[1]) for lead in ("", "please "))
    assert plain == polite
