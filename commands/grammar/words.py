"""Words within a command, and undoing what phones do to them."""

import re
import unicodedata

_STRAIGHT = str.maketrans({
    **dict.fromkeys("‘’‚′`", "'"), **dict.fromkeys("“”„″«»", '"'), **dict.fromkeys("‐‑‒–—―−", "-"),
})  # fmt: skip


def tidy(text: str) -> str:
    """One line, with straight quotes and dashes, single spaces and nothing invisible."""
    spaced = re.sub(r"\s+", " ", text.translate(_STRAIGHT))
    if not spaced.isprintable():
        spaced = "".join(c for c in spaced if unicodedata.category(c) not in ("Cc", "Cf", "Cs"))
    return re.sub(r" +", " ", spaced).strip()


def trimmed(text: str) -> str:
    """Free text without the punctuation that joined it to the rest of the command."""
    return " ".join(text.split()).strip(" ,;:.").removeprefix("- ").removesuffix(" -").strip(" ,;:.").replace(" ,", ",")


def first_word(text: str) -> tuple[str, str]:
    word, _, rest = text.strip().partition(" ")
    return word.casefold().strip(".,:;!"), rest.strip()


def after(text: str, *phrases: str) -> str | None:
    """What follows the longest of these phrases that the text starts with. A hyphen in one may be a space."""
    for phrase in sorted(phrases, key=len, reverse=True):
        pattern = "[ -]?".join(map(re.escape, re.split("[ -]", phrase)))
        if found := re.match(rf"{pattern}(?![\w-])[ .,:;!]*", text, re.I):
            return text[found.end() :]
    return None
