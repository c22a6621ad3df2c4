"""First guesses at an example's values, for a person to confirm."""

import re
from collections.abc import Iterator

from policies.department import Department
from policies.mail import layout, looks
from policies.mail.learning.candidates import labels_in
from policies.mail.learning.example import Values
from policies.mail.letters import Letter
from policies.mail.unit_lists import UnitFinder, roster_unit
from policies.mail.vocabulary import LABELS, LINKS, any_of, words_in

MOST_LINES = 80
_LAST_WORD_OF_LABEL = {
    "incident": {"id", "inc", "incident", "event", "evt", "cfs", "run", "case", "call"},
    "type": {"call", "type", "nature", "nat", "problem", "complaint"},
    "address": {"addr", "address", "adr", "add", "loc", "location"},
    "box": {"box", "bx", "zone"},
}
_PHONE = r"(?:\d{3}-){1,2}\d{4}\b"
_LONG_NUMBER = re.compile(rf"(?<![\w.-])(?!{_PHONE}|{looks.DATE})(?=(?:[A-Z-]{{0,5}}\d){{6}})[A-Z\d-]{{5,20}}\d")
_LAST_LINK = re.compile(rf" {any_of(LINKS)}$")
_SIGNATURE = re.compile(r"\n-- ?\n")
_DIVIDER = re.compile(r'[\t;|~*"<>\[\]]|//|  | - ')


def guess(department: Department, letter: Letter) -> Values:
    """A value is taken by its label; failing that, by its look."""
    body = layout.unwrapped(letter.text) if layout.is_one_line(letter.text) else letter.text
    unsigned = _SIGNATURE.split(body)[0]
    lines = layout.lines_of(f"{unsigned}\n{letter.subject}")[:MOST_LINES]
    pieces = [piece for line in lines for piece in _pieces(line)]
    texts = [text for _, text in pieces]

    def labelled(name: str) -> list[str]:
        return [text for label, text in pieces if label in _LAST_WORD_OF_LABEL[name]]

    numbers = (text.split()[0] for text in labelled("incident") if re.match(r"[\w-]*\d", text))
    found = (match[0] for text in texts if (match := _LONG_NUMBER.search(text)))
    incident = next(numbers, "") or next(found, "")
    texts = [part.strip() for text in texts for part in text.split(incident or "\n")]
    streets = (text.partition(",")[0] for text in labelled("address"))
    address = next(streets, "") or next(filter(None, (looks.address_in(text, at_start=False) for text in texts)), "")
    texts = [_LAST_LINK.sub("", part.strip()) for text in texts for part in text.split(address or "\n")]
    kinds = (text for text in labelled("type") if incident not in text or not incident)
    kind = next(kinds, "") or _likeliest_type(texts)
    box = next((text.split()[0] for text in labelled("box")), "")
    return Values(
        incident, kind, address, box, units=_units(department, [line.replace(incident or "\n", " ") for line in lines])
    )


def _pieces(line: str) -> Iterator[tuple[str, str]]:
    """Each stretch between dividers and labels, with the last word of its label if it has one."""
    labels = labels_in(line)
    starts, ends = [0, *(end for _, _, end in labels)], [*(start for _, start, _ in labels), len(line)]
    for label, start, end in zip(("", *(label for label, _, _ in labels)), starts, ends, strict=True):
        words = words_in(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label))
        name = "".join([word for word in words if word not in ("no", "number")][-1:])
        for piece in filter(None, (piece.strip(" ,") for piece in _DIVIDER.split(line[start:end]))):
            yield name, piece
            name = ""


def _likeliest_type(texts: list[str]) -> str:
    """A short piece that names a kind of call; failing that, such words within a longer one."""
    naming = [text for text in texts if looks.call_in(text, at_start=False, at_end=False) and not _is_heading(text)]
    short = (text for text in naming if len(text.split()) < 5 and not re.search(r"\d\d", text))
    return next(short, "") or next((looks.call_in(text, at_start=False, at_end=False) for text in naming), "")


def _is_heading(text: str) -> bool:
    return set(words_in(text)) <= LABELS | {"for", "of", "service", "new"}


def _units(department: Department, lines: list[str]) -> tuple[str, ...]:
    """The longest list with one of ours in it, or else the units that start their lines."""
    finder = UnitFinder(department, "Engine 1")
    runs = [
        (line, run) for line in lines for run in finder.runs(line) if any(roster_unit(department, u) for u in run.units)
    ]
    longest = max((run.units for _, run in runs), key=len, default=())
    rows = tuple(dict.fromkeys(run.units[0] for line, run in runs if len(words_in(line[: run.start])) < 2))
    return max(longest, rows, key=len)
