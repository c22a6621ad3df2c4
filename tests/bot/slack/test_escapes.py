import html

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.slack.escapes import as_typed, without_address


@pytest.mark.parametrize(
    ("arrives", "typed"),
    [
        ("Hook &amp; Ladder 1", "Hook & Ladder 1"),
        ("&amp;lt;b&amp;gt;", "&lt;b&gt;"),
        ("&lt;!channel&gt; &lt;@U1&gt;", "<!channel> <@U1>"),
        ("command <@U1>", "command @bc1"),
        ("command <@U1|someone.else>", "command @bc1"),
        ("command <@U2|bc1>", "command @U2"),
        ("to <#C1|station-9>", "to #station-9"),
        ("<!here> <!channel|@channel> <!subteam^S1|@hazmat>", "@here @channel @hazmat"),
        ("training <tel:1400-1600|1400-1600>", "training 1400-1600"),
        ("<http://Main.St|Main.St> <https://example.org/?a=1&amp;b=2>", "Main.St https://example.org/?a=1&b=2"),
        ("<mailto:shop@example.org>", "shop@example.org"),
        ("`/ins Medic 5-1 repaired`", "/ins Medic 5-1 repaired"),
        ("*approve*", "approve"),
        ("approve :+1:", "approve 👍"),
        ("approve:-1::skin-tone-3::fire_engine:", "approve👎🚒"),
        ("Engine 91:+1:", "Engine 91👍"),
        ("until 14:00:30, box 3:100:2 :our-badge:", "until 14:00:30, box 3:100:2 :our-badge:"),
        ("~approve~", "~approve~"),
    ],
)
def test_slacks_escapes_are_undone_once(arrives, typed):
    assert as_typed(arrives, {"U1": "bc1"}) == typed


@settings(derandomize=True, deadline=None, max_examples=100)
@given(st.lists(st.sampled_from(["&", "<", ">", "amp;", "lt;", "@U1", "!channel", "|", "http:", "x"])).map("".join))
def test_whatever_was_typed_comes_back_as_typed(typed):
    assert as_typed(html.escape(typed, quote=False), {"U1": "bc1"}) == typed


@pytest.mark.parametrize(
    ("arrives", "left"),
    [
        ("<@UBOT> oos E91", "oos E91"),
        ("<@UBOT|watchdesk>: page <@U1>", "page <@U1>"),
        ("oos E91 <@UBOT>", "oos E91"),
        ("<@U1> try <@UBOT> oos E91", "<@U1> try <@UBOT> oos E91"),
    ],
)
def test_only_a_mention_at_either_end_addresses_the_bot(arrives, left):
    assert without_address(arrives, "UBOT") == left
