"""Messages and answers as the arguments of chat.postMessage and chat.update, within Slack's limits."""

import json
from collections.abc import Sequence

from bot.slack.text import Json, escaped, pieces, plain, styled, unescaped
from policies.messages import Answer, Button, Message, Topic

PING = "<!channel>"
PRESS = "press"

# Each leaves room under Slack's limit for our own markup.
_SECTION = 2800
_TEXT = 3900  # chat.update takes 4,000 bytes
_ALL_SECTIONS, _ALL_BUTTONS = 8000, 4000  # Slack refuses blocks of about 13,000 characters in all

_BUTTONS_IN_A_ROW = 5
_LONGEST_LABEL, _LONGEST_VALUE, _LONGEST_ID = 75, 2000, 255


def render(message: Message) -> Json:
    """As one message, whatever its length. What does not fit is left off, and an ellipsis says so."""
    text = _start(message.text, _ALL_SECTIONS)
    return _arguments(message, text, _start(text, _TEXT), message.buttons, first=True)


def render_parts(message: Message) -> list[Json]:
    """All of it, in as many messages as it takes. The first pings, and the last has the buttons."""
    parts = pieces(message.text, _TEXT) or ["-"]
    return [
        _arguments(message, part, part, message.buttons if number == len(parts) else (), first=number == 1)
        for number, part in enumerate(parts, 1)
    ]


def render_answer(answer: Answer) -> list[Json]:
    """What the sender is shown. Only a very long board or logbook takes more than one message."""
    parts = pieces(answer.text, _ALL_SECTIONS)
    return [
        _content(escaped(part), sections(part) + actions(answer.buttons if number == len(parts) else ()))
        for number, part in enumerate(parts, 1)
    ]


def sections(text: str, *, headline: bool = False) -> list[Json]:
    """Without `expand`, Slack may fold a long one behind "see more"."""
    return [
        {"type": "section", "text": styled(piece, headline=headline and not number), "expand": True}
        for number, piece in enumerate(pieces(text, _SECTION))
    ]


def actions(buttons: Sequence[Button]) -> list[Json]:
    """A button that does not fit is left out, since part of a command is another command."""
    elements, room = [], _ALL_BUTTONS
    for element in (_button(button, number) for number, button in enumerate(buttons)):
        if len(element["value"]) <= _LONGEST_VALUE and (size := len(json.dumps(element))) <= room:
            elements.append(element)
            room -= size
    starts = range(0, len(elements), _BUTTONS_IN_A_ROW)
    return [{"type": "actions", "elements": elements[start : start + _BUTTONS_IN_A_ROW]} for start in starts]


def pressed(action: Json) -> tuple[str, str | None]:
    """A pressed button's `value` and `form`."""
    return unescaped(action["value"]), unescaped(action["action_id"].partition(" ")[2]) or None


def _button(button: Button, number: int) -> Json:
    """The value is escaped here, so that it reads back the same whether or not Slack escapes it too."""
    name = f"{PRESS}-{number}"
    with_form = escaped(f"{name} {button.form}")
    return {
        "type": "button",
        "action_id": with_form if button.form and len(with_form) <= _LONGEST_ID else name,
        "text": plain(button.label, _LONGEST_LABEL),
        "value": escaped(button.value),
        **({} if button.style == "plain" else {"style": button.style}),
    }


def _arguments(message: Message, text: str, notification: str, buttons: Sequence[Button], *, first: bool) -> Json:
    headline = first and message.topic is not Topic.STATUS and ("\n" in text or message.loud)
    blocks = sections(text, headline=headline)
    if not (first and message.loud and not message.edit and message.to.startswith("#")):
        return _content(escaped(notification), blocks + actions(buttons))
    ping = {"type": "section", "text": {"type": "mrkdwn", "text": PING, "verbatim": True}}
    # The ping comes last, so that a lock screen starts with the fact.
    return _content(f"{escaped(notification)} {PING}", [*blocks, ping, *actions(buttons)]) | {"mrkdwn": True}


def _content(text: str, blocks: list[Json]) -> Json:
    flags = {"mrkdwn": False, "parse": "none", "unfurl_links": False, "unfurl_media": False}
    return {"text": text, "blocks": blocks, **flags}


def _start(text: str, longest: int) -> str:
    first, *rest = pieces(text, longest) or ["-"]
    return f"{first}\n…" if rest else first
