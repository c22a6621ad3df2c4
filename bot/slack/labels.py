"""The metadata on each of our posts, from which it can be known again when the database has no record of it."""

from collections.abc import Sequence

from bot.slack.text import Json

EVENT_TYPE = "watchdesk_message"


def metadata(tags: Sequence[str], part: int = 0, parts: int = 1, ref: str | None = None) -> Json:
    payload = {"outbox": " ".join(tags), "part": part, "parts": parts, **({"ref": ref} if ref else {})}
    return {"event_type": EVENT_TYPE, "event_payload": payload}


def label_of(message: Json) -> Json:
    """Empty for anyone else's message."""
    label = message.get("metadata") or {}
    return (label.get("event_payload") or {}) if label.get("event_type") == EVENT_TYPE else {}
