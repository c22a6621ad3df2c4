"""App Home and modals as Slack's views, within its limits."""

import json
from collections.abc import Sequence

from bot.slack.blocks import actions
from bot.slack.text import SECTION, Json, clipped, escaped, plain, styled, unescaped
from commands.screens.form_parts import Field, Form, Option
from commands.screens.home import Part, Row
from commands.view import View
from policies.messages import Answer

FORM, REFRESH = "form", "refresh"

_MOST_BLOCKS = 100
_TITLE, _HEADER, _LABEL, _VALUE = 24, 150, 75, 150
_IN_A_MENU = 100
_MENU_BYTES = 110_000  # two such menus stay within a view's 250 kB


def home_view(view: View, parts: Sequence[Part], answer: Answer | None = None) -> Json:
    """With the answer to the last press at the top, where the eye is."""
    as_of = view.say("home.as_of", department=view.policy.name, time=view.clock(view.now))
    refresh = {"type": "button", "action_id": REFRESH, "text": plain(view.say("home.refresh"), _LABEL)}
    blocks = [{"type": "section", "text": plain(as_of), "accessory": refresh}]
    if answer and answer.text:
        blocks += _row(Row(answer.text, answer.buttons))
    # The short parts take what they need first, so that a long one crowds out none of them.
    room, shown = _MOST_BLOCKS - len(blocks), {}
    for done, number in enumerate(sorted(range(len(parts)), key=lambda number: len(parts[number].rows))):
        shown[number] = _part(view, parts[number], room // (len(parts) - done))
        room -= len(shown[number])
    return {"type": "home", "blocks": blocks + [block for number in sorted(shown) for block in shown[number]]}


def modal_view(view: View, form: Form, kept: str) -> Json:
    """Slack hands `kept` back with the submission."""
    note = [{"type": "section", "text": plain(form.note)}] if form.note else []
    return {
        "type": "modal",
        "callback_id": FORM,
        "private_metadata": kept,
        "title": plain(form.title, _TITLE),
        "submit": plain(form.submit, _TITLE),
        "close": plain(view.say("slack.cancel"), _TITLE),
        "blocks": note + [_input(view, field) for field in form.fields],
    }


def filled_in(modal: Json) -> dict[str, str]:
    """A submitted modal's values, by the name of their field."""
    return {
        name: unescaped(chosen["value"]) if (chosen := state.get("selected_option")) else state.get("value") or ""
        for name, elements in modal["state"]["values"].items()
        for state in elements.values()
    }


def _part(view: View, part: Part, room: int) -> list[Json]:
    blocks = [{"type": "header", "text": plain(part.title, _HEADER)}]
    for number, row in enumerate(part.rows):
        rendered = _row(row)
        if len(blocks) + len(rendered) >= room:
            return blocks + _row(Row(view.say("home.more", count=len(part.rows) - number)))
        blocks += rendered
    return blocks


def _row(row: Row) -> list[Json]:
    section: Json = {"type": "section", "text": styled(clipped(row.text, SECTION // 2))}
    buttons = actions(row.buttons)
    if len(row.buttons) == 1 and buttons:
        return [section | {"accessory": buttons[0]["elements"][0]}]
    return [section, *buttons]


def _input(view: View, field: Field) -> Json:
    element = _menu(view, field)
    fits = len(json.dumps(element)) <= _MENU_BYTES and all(len(escaped(o.value)) <= _VALUE for o in field.options)
    if not field.options or not fits:
        element = _line(field)
    return {
        "type": "input",
        "block_id": field.name,
        "label": plain(field.label, _HEADER),
        "optional": not field.required,
        "element": element | {"action_id": field.name},
        **({"hint": plain(field.hint, _HEADER)} if field.hint else {}),
    }


def _line(field: Field) -> Json:
    initial = {"initial_value": field.initial} if field.initial else {}
    return {"type": "plain_text_input", "max_length": field.longest, **initial}


def _menu(view: View, field: Field) -> Json:
    menu: Json = {"type": "static_select", "placeholder": plain(view.say("slack.choose"), _HEADER)}
    if initial := next((option for option in field.options if option.value == field.initial), None):
        menu["initial_option"] = _option(initial)
    if len(field.options) <= _IN_A_MENU:
        return menu | {"options": [_option(option) for option in field.options]}
    groups = [field.options[start : start + _IN_A_MENU] for start in range(0, len(field.options), _IN_A_MENU)]
    return menu | {
        "option_groups": [
            {"label": plain(f"{group[0].value} … {group[-1].value}", _LABEL), "options": [*map(_option, group)]}
            for group in groups
        ]
    }


def _option(option: Option) -> Json:
    return {"text": plain(option.label, _LABEL), "value": escaped(option.value)}
