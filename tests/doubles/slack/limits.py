"""What Slack refuses in blocks, messages and views: slack_sdk's own validation, and the limits that it leaves out."""

import json

from slack_sdk.errors import SlackObjectFormationError
from slack_sdk.models.blocks import Block
from slack_sdk.models.views import View


class Rejected(Exception):
    def __init__(self, error, detail=""):
        super().__init__(f"{error}: {detail}" if detail else error)
        self.error, self.detail = error, detail


def check_message(message, *, longest=40_000):
    if not message.get("text") and not message.get("blocks"):
        raise Rejected("no_text")
    if len((message.get("text") or "").encode(errors="replace")) > longest:
        raise Rejected("msg_too_long")
    check_blocks(message.get("blocks") or [])
    if len(json.dumps(message.get("blocks"), ensure_ascii=False, separators=(",", ":"))) > 13_200:
        raise Rejected("msg_blocks_too_long")


def check_view(view):
    check_blocks(view["blocks"], most=100)
    _need(len(view.get("private_metadata", "")) <= 3000, "private_metadata is too long")
    if len(json.dumps(view)) > 250_000:
        raise Rejected("view_too_large")
    if view["type"] == "modal":
        _need("submit" in view or all(block["type"] != "input" for block in view["blocks"]), "inputs need a submit")
        for name in {"title"} | ({"submit", "close"} & set(view)):
            _text(view[name], 24, plain=True)
    _validate(lambda: View(**view))


def check_blocks(blocks, *, most=50):
    _need(len(blocks) <= most, f"{len(blocks)} blocks")
    _unique([block["block_id"] for block in blocks if "block_id" in block])
    for block in blocks:
        _validate(lambda block=block: Block.parse(block))
        elements = [*block.get("elements", ()), *(block[key] for key in ("accessory", "element") if key in block)]
        _unique([element["action_id"] for element in elements if "action_id" in element])
        for element in elements:
            _element(element)
        match block["type"]:
            case "section":
                _need("text" in block or block.get("fields"), "an empty section")
                _need(len(block.get("fields", ())) <= 10, "over 10 fields")
                for text in block.get("fields", ()):
                    _text(text, 2000)
                if "text" in block:
                    _text(block["text"], 3000)
            case "header":
                _text(block["text"], 150, plain=True)
            case "actions" | "context":
                _need(0 < len(elements) <= (25 if block["type"] == "actions" else 10), f"{len(elements)} elements")
            case "input":
                for name in {"label"} | ({"hint"} & set(block)):
                    _text(block[name], 2000, plain=True)


def walk(value):
    """Every object in some JSON, in reading order."""
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from walk(item)


def texts(blocks):
    return [item for item in walk(blocks) if item.get("type") in ("mrkdwn", "plain_text")]


def options(select):
    return select.get("options") or [option for group in select["option_groups"] for option in group["options"]]


def _element(element):
    if "placeholder" in element:
        _text(element["placeholder"], 150, plain=True)
    match element["type"]:
        case "button":
            _text(element["text"], 75, plain=True)
            _need(0 < len(element.get("value", "-")) <= 2000, "a button's value")
            _need(element.get("style") in (None, "primary", "danger"), "a button's style")
        case "static_select":
            _need(("options" in element) != ("option_groups" in element), "options or option_groups")
            groups = element.get("option_groups", [element])
            _need(0 < len(groups) <= 100 and all(0 < len(g["options"]) <= 100 for g in groups), "1 to 100 options")
            for group in element.get("option_groups", ()):
                _text(group["label"], 75, plain=True)
            for option in options(element):
                _text(option["text"], 75, plain=True)
                _need(0 < len(option["value"]) <= 150, "an option's value")
            _need(element.get("initial_option") in (None, *options(element)), "initial_option is not an option")
        case "mrkdwn" | "plain_text":
            _text(element, 3000)


def _text(text, longest, *, plain=False):
    _need(0 < len(text["text"]) <= longest, f"a text of {len(text['text'])} characters, where {longest} fit")
    _need(text["type"] == "plain_text" or not plain, "only plain_text goes here")
    _need(("verbatim" if text["type"] == "plain_text" else "emoji") not in text, "a key of the other type of text")


def _unique(ids):
    _need(len(ids) == len(set(ids)) and all(0 < len(name) <= 255 for name in ids), f"ids {ids}")


def _validate(build):
    try:
        built = build()
        _need(built is not None, "an unknown type of block")
        built.validate_json()
        built.to_dict()  # validates what is nested
    except (SlackObjectFormationError, TypeError) as error:
        raise Rejected("invalid_blocks", str(error)) from error


def _need(condition, detail):
    if not condition:
        raise Rejected("invalid_blocks", detail)
