"""A message as it is said aloud. Read as written, Medic 5-1 would be "five minus one", and 1700 a quantity."""

import re

from policies.department import Department
from policies.settings.fields import DAY_NAMES
from policies.unit_names import spelling

_LENGTHS = {"min": "minute", "h": "hour", "d": "day"}
_CLOCK = r"(?:[01]\d|2[0-3])[0-5]\d"
_DAYS = {day[:3]: day for day in map(str.capitalize, DAY_NAMES)}
_BEFORE_A_TIME = rf"\b(?:until|at|by|since|{'|'.join(_DAYS)}) "


def spoken(department: Department, text: str) -> str:
    names = sorted((name for name in department.units if name in text), key=len, reverse=True)
    if names:
        unit = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, names))})(?![\w-])")
        text = unit.sub(lambda found: _unit(department, found[0]), text)
    text = re.sub(rf"\b({_CLOCK})-({_CLOCK})\b", lambda found: f"{_number(found[1])} to {_number(found[2])}", text)
    # Not the 1200 of "at 1200 Main St".
    text = re.sub(rf"({_BEFORE_A_TIME})({_CLOCK})\b(?! [A-Z])", lambda found: found[1] + _number(found[2]), text)
    text = re.sub(rf"\b({'|'.join(_DAYS)})(?= (?:oh |\d))", lambda found: _DAYS[found[1]], text)
    text = re.sub(
        r"\b(\d+) (min|h|d)\b", lambda found: f"{found[1]} {_LENGTHS[found[2]]}{'s' * (found[1] != '1')}", text
    )
    text = re.sub(r"(?<=\d)-(?=\d)", " ", text).replace(" · ", ". ").replace("§", "section ")
    sentences = (line.strip("• ") for line in text.splitlines())
    return " ".join(line if line[-1] in ".?!" else f"{line}." for line in sentences if line)


def digit_by_digit(code: str) -> str:
    return ", ".join(code)


def _unit(department: Department, name: str) -> str:
    """A roster may call a unit E91. Where its letter is not its type's, it is said as a letter."""
    head, kind = spelling(name).head, department.units[name].type.replace("-", " ")
    word = department.policy.words.prefixes.get(head) or (kind if len(head) <= 3 and kind.startswith(head) else "")
    if head and word:
        name = re.sub(r"^\D+", f"{word.capitalize()} ", name)
    return " ".join(re.sub(r"\d+", lambda found: f" {_number(found[0])} ", name).replace("-", " ").split())


def _number(digits: str) -> str:
    """In pairs from the right, as on the radio: 3 11, 1 oh 1, 17 hundred, oh 7 30."""
    if len(digits) not in (3, 4):
        return digits
    first, last = digits[:-2], digits[-2:]
    return " ".join(re.sub("^0", "oh ", pair) for pair in (first, "hundred" if last == "00" else last))
