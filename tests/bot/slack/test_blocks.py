import html
import re
from dataclasses import replace
from datetime import UTC, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.slack.blocks import pressed, render, render_answer, render_parts
from policies.messages import Answer, Button, Message, Topic
from tests.doubles.slack import Post, Rejected, check_message
from tests.doubles.slack.limits import texts

NOON = datetime(2026, 3, 2, 17, tzinfo=UTC)
AWKWARD = [
    "&",
    "<",
    ">",
    "<!channel>",
    "@here",
    "*",
    "_",
    "`",
    "\n",
    " ",
    "/oos ",
    "&" * 900,
    "word " * 700,
    "x" * 3100,
]
awkward = st.lists(st.sampled_from(AWKWARD), min_size=1, max_size=25).map("".join).filter(str.strip)


def message(text, **how):
    return replace(Message(NOON, "#dispatch", Topic.STATUS, text), **how)


def seen(arguments):
    return Post("C1", "1.0", arguments["text"], arguments["blocks"])


def test_a_request_reads_fact_first_with_its_buttons_below():
    buttons = (Button("Approve", "/transfer approve 4", "primary"), Button("Modify", "/transfer", form="modify:4"))
    sent = render(message("Station 9 has no engine.\nrequest 4", topic=Topic.APPROVAL, buttons=buttons))
    assert sent["text"] == "Station 9 has no engine.\nrequest 4"
    assert seen(sent).shown == "*Station 9 has no engine.*\nrequest 4\nApprove\nModify"
    assert [pressed(button)[1] for button in seen(sent).buttons.values()] == [None, "modify:4"]


@pytest.mark.parametrize(
    ("how", "pings"),
    [({"loud": True}, True), ({}, False), ({"loud": True, "edit": True}, False), ({"loud": True, "to": "@bc1"}, False)],
)
def test_only_a_new_loud_message_in_a_channel_pings(how, pings):
    sent = render(message("Working fire", **how))
    assert seen(sent).pings is pings
    assert sent["text"].startswith("Working fire")


@pytest.mark.parametrize("reason", ["*bold*", "_slant_", "~struck~", "`code`", ":fire:", "\n> quoted"])
def test_a_reason_that_looks_like_markup_is_shown_as_typed(reason):
    [text] = texts(render(message(f"Engine 91 out: {reason}"))["blocks"])
    assert text == {"type": "plain_text", "text": f"Engine 91 out: {reason}", "emoji": False}


@pytest.mark.parametrize(
    ("text", "commands"),
    [
        ("Type /ins Medic 5-1 repaired.", ["/ins Medic 5-1 repaired"]),
        ("/transfer ack or /transfer decline", ["/transfer ack", "/transfer decline"]),
        ("Say /unit M75 hospital 1.5h, then wait.", ["/unit M75 hospital 1.5h"]),
        ("/board lists them all. Or /oos Engine 11, Engine 12 20m", ["/board", "/oos Engine 11, Engine 12 20m"]),
        ("Closed 3/4 mile, see https://example.org/roads and/or call", []),
    ],
)
def test_commands_are_set_as_code(text, commands):
    assert re.findall("`(.*?)`", seen(render(message(text))).shown) == commands


@settings(derandomize=True, deadline=None, max_examples=40)
@given(awkward, st.booleans(), st.integers(0, 40))
def test_any_text_fits_slacks_limits_loses_nothing_and_pings_only_when_loud(text, loud, count):
    buttons = (Button(text, "/oos Engine 91", form=f"oos:{text}"),) * count
    whole = message(text, loud=loud, buttons=buttons, topic=Topic.PAGE)
    parts, answers = render_parts(whole), render_answer(Answer(True, text, buttons))
    for sent in (render(whole), *parts):
        check_message(sent, longest=4000)
    for sent in answers:
        check_message(sent)
        assert not seen(sent).pings
    assert [seen(sent).pings for sent in parts] == [loud] + [False] * (len(parts) - 1)
    for sent in (render_parts(replace(whole, loud=False)), answers):
        assert "".join(html.unescape("\n".join(part["text"] for part in sent)).split()) == "".join(text.split())


def test_a_command_too_long_for_a_button_is_never_cut_short():
    buttons = (Button("Long", "/oos Medic 5-1 " + "x" * 2000), Button("Short", "/board"))
    assert list(seen(render(message("Which one?", buttons=buttons))).buttons) == ["Short"]


@pytest.mark.parametrize(
    "blocks",
    [
        [{"type": "divider"}] * 51,
        [{"type": "section", "text": {"type": "mrkdwn", "text": "x" * 3001}}],
        [{"type": "section", "text": {"type": "mrkdwn", "text": ""}}],
        [{"type": "header", "text": {"type": "plain_text", "text": "x" * 151}}],
        [{"type": "actions", "elements": [{"type": "button", "text": {"type": "plain_text", "text": "x" * 76}}]}],
        [{"type": "banner"}],
    ],
)
def test_the_double_refuses_what_slack_refuses(blocks):
    with pytest.raises(Rejected, match="invalid_blocks"):
        check_message({"text": "x", "blocks": blocks})


def test_a_button_comes_back_as_it_was_made():
    button = Button(
        "Out", "/oos Hook & Ladder 1 <!channel> &amp;", form="oos:Hook & Ladder 1", seen="7:Hook & Ladder 1"
    )
    sent = render(message("Out?", buttons=(button,)))
    assert pressed(seen(sent).buttons["Out"]) == (button.value, button.form)
    assert "<!channel>" not in str(sent)


def test_an_edit_is_measured_in_bytes():
    check_message(render(Message(NOON, "#dispatch", Topic.DIGEST, "• E1 · M1\n" * 390)), longest=4000)


def test_no_section_may_be_folded_away():
    blocks = render(Message(NOON, "#dispatch", Topic.DIGEST, "Station 1: Engine 11\n" * 200))["blocks"]
    assert [block["expand"] for block in blocks] == [True, True]
