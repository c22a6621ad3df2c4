"""The first step of reading: text becomes words, whatever a phone, a thumb or dictation did to it."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from policies.phrasebook import vocabulary

_STRAIGHT = str.maketrans({
    **dict.fromkeys("‘’‚′`", "'"), **dict.fromkeys("“”„″«»", '"'), **dict.fromkeys("‐‑‒–—―−", "-"),
})  # fmt: skip
_WORD = re.compile(
    r"""
      (?<!\d)"[^"]*"                    # a quotation, but not the inches of 5" hose
    | (?<!\d):[\w+-]{1,40}:             # an emoji, as Slack names it
    | @[^\W\d][^\s,:;]*(?<![.!?])       # a person
    | \b[ap]\.m\b\.? | \b[a-z]/[a-z]\b | \bw/ | [-=]-?>
    | \d+(?:[.:]\d+|,\d(?=\ ?h))* | (?<![\w.])\.\d+
    | [^\W\d_]+(?:'(?!s\b)[^\W\d_]+)? | 's\b
    | \S
    """,
    re.VERBOSE | re.IGNORECASE,
)
_SPELLING = vocabulary()["spelling"]
_NUMBERS = {word: value for value, word in enumerate(_SPELLING["numbers"])}
_TENS = {word: 10 * value for value, word in enumerate(_SPELLING["tens"], 2)}
_FIGURES = {*_NUMBERS, *_TENS, "oh", "dash"}
_WRITTEN = {other: word for word, others in vocabulary()["written"].items() for other in others}
ORDINALS = {word: value for value, word in enumerate(_SPELLING["ordinals"], 1)}


class Word(NamedTuple):
    text: str  # in lower case, with no apostrophe, and a spelt number in figures
    start: int  # where it stands in what was typed
    end: int
    joined: bool = False  # no space comes before it, as with the 91 of E91
    spelt: bool = False  # a number that was written out

    @property
    def is_number(self) -> bool:
        return self.text.isdecimal()


def words_of(text: str) -> list[Word]:
    words: list[Word] = []
    for found in _WORD.finditer(text):
        start, end = found.span()
        joins_words = found[0] == "-" and text[start - 1 : start].isalpha() and text[end : end + 1].isalpha()
        if joins_words and words[-1].text not in ("am", "pm"):
            continue  # "out-of-district" is three words, but "9am-noon" is a window
        words.append(Word(_folded(found[0]), start, end, bool(words) and words[-1].end == start))
    return words if _FIGURES.isdisjoint(word.text for word in words) else _with_figures(words)


def text_at(words: Sequence[Word], at: int) -> str:
    """The word at that place, or nothing past either end."""
    return words[at].text if 0 <= at < len(words) else ""


@lru_cache(maxsize=2048)
def _folded(typed: str) -> str:
    word = typed.casefold()
    if word in _WRITTEN:
        return _WRITTEN[word]
    if word.startswith("'"):
        return word
    word = word.replace("'", "")
    return next((meant for meant in _SPELLING["forgiven"] if _is_slip(word, meant)), word)


def _is_slip(typed: str, meant: str) -> bool:
    """One letter is missing, added, wrong or out of order. The first letter is right, and a plural is no slip."""
    if typed[0] != meant[0] or abs(len(typed) - len(meant)) > 1 or meant.startswith(typed) or typed.startswith(meant):
        return False
    at = next(at for at, (one, other) in enumerate(zip(typed, meant, strict=False)) if one != other)
    rest, right = typed[at:], meant[at:]
    return right[1:] in (rest, rest[1:]) or rest[1:] == right or rest[1::-1] + rest[2:] == right


def _with_figures(words: list[Word]) -> list[Word]:
    """Numbers as dictation spells them: "ninety one" is 91, "sixteen hundred" 1600, and "one oh one" 1, 0, 1."""
    folded: list[Word] = []
    for at, word in enumerate(words):
        following = text_at(words, at + 1)
        before_number = following in _NUMBERS or following in _TENS or following.isdecimal()
        so_far = int(folded[-1].text) if folded and folded[-1].spelt else 0
        value = 0 if word.text == "oh" and before_number else _TENS.get(word.text, _NUMBERS.get(word.text))
        after_hundreds = so_far % 100 == 0 and "hundred" in (text_at(words, at - 1), text_at(words, at - 2))
        if word.text == "hundred" and 0 < so_far < 100:
            folded[-1] = folded[-1]._replace(text=str(so_far * 100), end=word.end)
        elif word.text == "and" and so_far == 100 and before_number:
            continue
        elif word.text == "dash" and before_number:
            folded.append(word._replace(text="-"))
        elif value is None:
            folded.append(word)
        elif value and so_far and (after_hundreds or (words[at - 1].text in _TENS and value < 10)):
            folded[-1] = folded[-1]._replace(text=str(so_far + value), end=word.end)
        else:
            folded.append(word._replace(text=str(value), spelt=True))
    return folded


def tidy(text: str) -> str:
    """One line, with straight quotes and dashes, single spaces and nothing invisible."""
    if not text.isprintable():
        text = "".join(c for c in text if c.isspace() or unicodedata.category(c) not in ("Cc", "Cf", "Cs"))
    return " ".join(text.translate(_STRAIGHT).split())


def trimmed(text: str) -> str:
    """Free text without the punctuation that joined it to the rest of the command."""
    return " ".join(text.split()).strip(" ,;:.").removeprefix("- ").removesuffix(" -").strip(" ,;:.").replace(" ,", ",")


def first_word(text: str) -> tuple[str, str]:
    word, _, rest = text.strip().partition(" ")
    return word.casefold().strip(".,:;!"), rest.strip()
