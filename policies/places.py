"""Whether two spellings of an address or a box mean the same."""

import re
from functools import lru_cache

_SHORT = {
    "street": "st", "road": "rd", "avenue": "ave", "av": "ave", "drive": "dr", "lane": "ln", "court": "ct",
    "boulevard": "blvd", "route": "rt", "rte": "rt", "highway": "hwy", "place": "pl", "circle": "cir",
    "parkway": "pkwy", "terrace": "ter", "north": "n", "south": "s", "east": "e", "west": "w",
}  # fmt: skip
_STREET_ENDINGS = {*_SHORT.values(), "way", "pike"} - {"n", "s", "e", "w"}
_ANOTHER_STREET = ("n", "s", "e", "w", "ne", "nw", "se", "sw", "ext", "extended", "extension")


def _words(text: str) -> list[str]:
    return [_SHORT.get(word, word.lstrip("0") or "0") for word in re.findall(r"\w+", text.casefold())]


@lru_cache(maxsize=1024)
def plain(text: str) -> str:
    """Without case, punctuation or long forms: "10 elm st" for "10 Elm Street.". A corner's streets are sorted."""
    streets = [_words(each) for each in re.split(r"[&/@]|\band\b", text.casefold())]
    if len(streets) == 2 and all(words and not words[0].isdigit() for words in streets):
        return " and ".join(sorted(map(" ".join, streets)))
    return " ".join(_words(text))


def adds_to(longer: str, shorter: str) -> bool:
    """Whether it only adds something, such as a town or a floor, to a street address.

    "10 Elm St N" and "10 Elm Ridge Rd" are on other streets than "10 Elm St" and "10 Elm".
    """
    if not plain(longer).startswith(plain(shorter) + " "):
        return False
    start = plain(shorter).split()
    added = plain(longer).split()[len(start) :]
    if len(start) < 2 or not start[0][0].isdigit() or added[0] in _ANOTHER_STREET:
        return False
    return not _STREET_ENDINGS.isdisjoint((*start, added[0])) or _STREET_ENDINGS.isdisjoint(added)


def same_place(one: str, other: str) -> bool:
    one, other = plain(one), plain(other)
    if one[:1] != other[:1]:  # which settles most, and every event is compared with every open call
        return False
    return bool(one) and (one == other or adds_to(one, other) or adds_to(other, one))


def boxes_apart(one: str, other: str) -> bool:
    """Whether they lie in different stations' areas, as 3-9 and 12-1 do. Each town may have its own 10 Main St."""
    first, second = plain(one).partition(" ")[0], plain(other).partition(" ")[0]
    return first.isdigit() and second.isdigit() and first != second


def is_exact(place: str) -> bool:
    """Whether two calls to it must be to one spot. "I-95" and "Main St" could each have two fires."""
    words = plain(place).split()
    return len(words) > 2 or (len(words) == 2 and words[0][0].isdigit())


def names_place(text: str, place: str) -> bool:
    """Whether the text gives this address, with or without whatever follows its street, or this corner."""
    said, words = f" {' '.join(_words(text))} ", _words(place)
    street_ends = [at + 1 for at, word in enumerate(words) if at > 1 and word in _STREET_ENDINGS]
    if street_ends and words[0].isdigit():
        return f" {' '.join(words[: street_ends[0]])} " in said
    return bool(words) and all(f" {street} " in said for street in plain(place).split(" and "))
