"""Undoing, once, what Slack does to the text that people type."""

import re
from collections.abc import Mapping

from rich.emoji import Emoji, NoEmoji

from bot.slack.text import unescaped

_ESCAPE = re.compile(r"<(?P<target>(?:[@#!]|[a-z]+:)[^<>|]*)(?:\|(?P<label>[^<>]*))?>|&(?:amp|lt|gt);")
# Between two digits, a colon belongs to a time.
_EMOJI = re.compile(r"(?!(?<=\d):\d):(?P<name>[a-z0-9_+-]+):(?::skin-tone-\d:)?")
_USER = re.compile(r"<@(\w+)(?:\|[^<>]*)?>")
_STYLED = re.compile(r"(```|[`*_])(.+)\1", re.DOTALL)


def mentioned(text: str) -> list[str]:
    """The ids of the people named in a text."""
    return list(dict.fromkeys(_USER.findall(text)))


def without_address(text: str, bot_user: str | None) -> str:
    """Without the mention of the bot at either end. One in mid-sentence is talk about it, and stays."""
    mention = rf"<@{re.escape(bot_user) if bot_user else r'[A-Z0-9]+'}(?:\|[^<>]*)?>"
    text, found = re.subn(rf"^{mention}[\s,:]*", "", text.strip())
    return text if found else re.sub(rf"{mention}$", "", text).strip()


def as_typed(text: str, handles: Mapping[str, str]) -> str:
    """People become @handle. One who is not in `handles` keeps Slack's id: a display name can be anyone's."""

    def undo(found: re.Match[str]) -> str:
        target, label = found["target"], found["label"]
        if target is None:
            return unescaped(found[0])
        match target[0]:
            case "@":
                return "@" + handles.get(target[1:], target[1:])
            case "#":
                shown = "#" + (label or target[1:])
            case "!":
                shown = "@" + (label or target[1:]).removeprefix("@")
            case _:
                shown = label or re.sub("^(?:mailto|tel):", "", target)
        return unescaped(shown)

    # A command copied from one of our messages arrives still set as code.
    styled = _STYLED.fullmatch(text.strip())
    return _EMOJI.sub(_picture, _ESCAPE.sub(undo, styled[2] if styled else text)).strip()


def _picture(found: re.Match[str]) -> str:
    """Slack sends 👍 as :+1:. A workspace's own emoji has no character, and keeps its name."""
    try:
        return str(Emoji(found["name"]))
    except NoEmoji:
        return found[0]
