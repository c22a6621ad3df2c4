"""Plain text as Slack's text objects. Nothing that a person typed can ping anyone or turn into markup."""

import re
from collections.abc import Iterator
from typing import Any

Json = dict[str, Any]

SECTION = 3000

# Slack has no escape for these, so a text that holds one is sent as plain_text.
_MARKUP = re.compile(r"[*`]|_.*_|~.*~|:[\w+-]+:|^\s*>", re.MULTILINE)
# A command runs to the end of its clause, to the next command, or to a word that only a sentence about it would use.
_PROSE = "lists|shows|takes|first|alone|when|with one|for a|in that"
_END = rf",? (?:or |then |and )?/| [·(]|[.;:?)](?:\s|$)|,(?! [A-Z\d])(?:\s|$)| (?:{_PROSE})\b"
_COMMAND = re.compile(rf"(?<![^\s(])/[a-z][\w-]*+(?!/)(?:(?!{_END})[^\n])*")


def escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def unescaped(text: str) -> str:
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")


def size(text: str) -> int:
    """As Slack measures the text of an edit: in bytes, once escaped."""
    return len(escaped(text).encode(errors="replace"))


def clipped(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


def plain(text: str, longest: int = SECTION) -> Json:
    """Slack does not say whether plain_text undoes escapes, so the brackets of its links become look-alikes."""
    text = re.sub(r"<(?=[!@#]|\w+:)", "‹", text)
    return {"type": "plain_text", "text": clipped(text.strip(), longest) or "-", "emoji": False}


def styled(text: str, *, headline: bool = False) -> Json:
    """With its commands set as code, and its first line in bold if asked."""
    marked = _COMMAND.sub(r"`\g<0>`", escaped(text))
    first, newline, rest = marked.partition("\n")
    if headline and first.strip() and "`" not in first:
        marked = f"*{first.strip()}*{newline}{rest}"
    if _MARKUP.search(text) or len(marked) > SECTION or not text.strip():
        return plain(text)
    return {"type": "mrkdwn", "text": marked, "verbatim": True}


def pieces(text: str, longest: int) -> list[str]:
    """The text in pieces that are each within this `size`, cut between lines where it can be."""
    done: list[list[str]] = [[]]
    room = longest
    for line in (part for whole in text.split("\n") for part in _wrapped(whole, longest)):
        if size(line) > room:
            done.append([])
            room = longest
        done[-1].append(line)
        room -= size(line) + 1
    return [piece for lines in done if (piece := "\n".join(lines)).strip()]


def _wrapped(line: str, longest: int) -> Iterator[str]:
    while size(line) > longest:
        end = longest
        while (over := size(line[:end]) - longest) > 0:
            end -= max(1, over // len("&amp;"))
        end = line.rfind(" ", end // 2, end) + 1 or end
        yield line[:end]
        line = line[end:]
    yield line
