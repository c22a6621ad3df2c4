"""Whether two spellings of an address or a box mean the same."""

import re
from functools import lru_cache

_SHORT = {
    "street": "st", "road": "rd", "avenue": "ave", "av": "ave", "drive": "dr", "lane": "ln", "court": "ct",
    "boulevard": "blvd", "route": "rt", "rte": "rt", "highway": "hwy", "place": "pl", "circle": "cir",
    "parkway": "pkwy", "terrace": "ter", "north": "n", "south": "s", "east": "e", "west": "w",
}  # fmt: skip
_COMPASS = ("n", "s", "e", "w", "ne", "nw", "se", "sw")


@lru_cache(maxsize=1024)
def plain(text: str) -> str:
    """Without case, punctuation or long forms: "10 elm st" for "10 Elm Street."."""
    return " ".join(_SHORT.get(word, word) for word in re.findall(r"\w+", text.casefold()))


def adds_to(longer: str, shorter: str) -> bool:
    """Whether it only adds something, such as a town or a floor, to a street address. "Elm St N" is another street."""
    words, start = plain(longer).split(), plain(shorter).split()
    if len(start) < 2 or len(words) <= len(start) or not start[0][0].isdigit():
        return False
    return words[: len(start)] == start and words[len(start)] not in _COMPASS


def same_place(one: str, other: str) -> bool:
    return bool(plain(one)) and (plain(one) == plain(other) or adds_to(one, other) or adds_to(other, one))


def is_exact(place: str) -> bool:
    """Whether two calls to it must be to one spot. "I-95" and "Main St" could each have two fires."""
    words = plain(place).split()
    return len(words) > 2 or (len(words) == 2 and words[0][0].isdigit())


def names_place(text: str, place: str) -> bool:
    return bool(plain(place)) and f" {plain(place)} " in f" {plain(text)} "
