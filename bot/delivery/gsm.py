"""Text for a phone. One character outside GSM-7 would cut every segment from 160 characters to 70."""

import re
import string
import unicodedata

LONGEST = 306  # two segments
LONGEST_WHOLE = 1530  # ten, which is the most that Twilio takes

# The part of GSM-7 that every carrier passes, and in which each character takes one place.
_PLAIN = frozenset(string.ascii_letters + string.digits + " \n!\"#$%&'()*+,-./:;<=>?@_§£àèéìòùäöüñÄÖÜÑÉßøØåÅæÆ")
_SPELT = str.maketrans(
    {
        **dict.fromkeys("‘’‚′`´", "'"),
        **dict.fromkeys("“”„″«»", '"'),
        **dict.fromkeys("‐‑‒–—−·•~", "-"),
        **dict.fromkeys("[{", "("),
        **dict.fromkeys("]}", ")"),
        **dict.fromkeys("\\|⁄", "/"),
        "→": "->",
        "°": " deg ",
        "€": "EUR",
        "½": " 1/2",
    }
)


def for_phone(text: str, ending: str = "", *, whole: bool = False) -> str:
    """A text that is too long is cut short, but keeps its `ending`, which goes on a line of its own."""
    longest = LONGEST_WHOLE if whole else LONGEST
    last_line = f"\n{_plain(ending)}"[: longest // 2].rstrip()
    body, room = _plain(text), longest - len(last_line)
    if len(body) > room:
        body = re.sub(r"\s\S{0,20}$", "", body[: room - 3]) + "..."
    return body + last_line


def _plain(text: str) -> str:
    plain = "".join(character if character in _PLAIN else _nearest(character) for character in text.translate(_SPELT))
    lines = (re.sub(" +", " ", line).strip() for line in plain.split("\n"))
    return "\n".join(line for line in lines if line)


def _nearest(character: str) -> str:
    """A letter loses its accent, a space of any kind is a space, and a picture is left out."""
    if character.isspace():
        return " "
    nearest = "".join(part for part in unicodedata.normalize("NFKD", character) if part in _PLAIN)
    return nearest or ("?" if character.isalnum() else "")
