"""Every rule that could lead to a value, each with its risk: how likely it is to fail on the next message.

The least risky rule that reads the example is kept. Each way of finding a value starts at a risk below, and gains
more for every word that it leans on which may not be the format's own. Only the order of the sums matters.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from policies.mail import layout, looks
from policies.mail.learning.example import Spot
from policies.mail.vocabulary import LABELS, LINKS, words_in
from policies.settings.mail import Format, Place

# From the surest to the least sure. A usual label, such as "Address:", has no risk.
USUAL_HEADING = 0.2
UNUSUAL_LABEL = 0.3
LABEL_WITHOUT_COLON = 0.4
LIKELY_HEADING = 0.8
CELL_BESIDE = 0.9
FIELD = 1
COLUMNS = 1.4
POSSIBLE_HEADING = 1.8
FREE_TEXT = 2
LONG_NUMBER_ANYWHERE = 2.25
NUMBERED_LINE = 2.3
ANY_WORDS_ABOVE = 3
ANY_WORDS_BESIDE = 3.5
PERHAPS_A_NAME = 4
IN_SUBJECT = 0.6  # added: the body is surer

_LABEL_WORD = r"(?:[^\W\d][\w/'-]{0,30}+|\(\w{1,12}\))(?:\(s\))?\.? ?"
_MARKED_LABEL = re.compile(
    rf"(?<![^\W\d])((?:{_LABEL_WORD}){{1,4}})((?:[ .]{{0,30}}[:=#]){{1,2}}|\.{{2,}}|\" ?:|[>\]](?=[ \w]|$))"
)
_BARE_LABEL = re.compile(r"(?:^|\t|\| ?)\s*([^\W\d][^\d\t|]{0,30}?)(?: ?\t|  | \|)[\s|]*$")
_DASHED_LABEL = re.compile(r" *([A-Za-z][A-Za-z #]{1,30} -) ")
_CELL_END = re.compile(r"\t|\||  ")
_LONGEST_LABEL = 60
_LONGEST_LEAD = 120


@dataclass(frozen=True, slots=True)
class Candidate:
    risk: float
    place: Place

    def plus(self, risk: float, keys: Mapping[str, object]) -> "Candidate":
        return Candidate(self.risk + risk, self.place.model_copy(update=keys))


@dataclass(frozen=True, slots=True)
class _Enclosure:
    """What the layout sets apart, and what else stands in it before and after the value."""

    candidate: Candidate
    lead: str = ""
    tail: str = ""


def candidates(name: str, spot: Spot, format: Format, known: Mapping[str, str]) -> Iterator[Candidate]:
    """`known` holds the fields that are read before this one."""
    for enclosure in (
        *_by_label(spot),
        *_by_heading(spot),
        *_by_field(spot, format),
        *_by_column(spot),
        *_in_free_text(spot),
        *(
            [_Enclosure(Candidate(LONG_NUMBER_ANYWHERE, Place()))]
            if name == "incident" and len(spot.written) > 6
            else ()
        ),
    ):
        base = enclosure.candidate.plus(IN_SUBJECT * spot.subject, {"subject": spot.subject})
        # A number or a list of units shows its own start and end.
        shaped = name in ("incident", "units", "box")
        for start in _starts(base, enclosure.lead, known, name):
            if shaped and not start.place.before:
                yield start
            else:
                yield from _ends(start, enclosure.tail, known, name)


def labels_in(line: str) -> list[tuple[str, int, int]]:
    """Each label on a line, with its start and end. Of the words before a colon, only those usual in labels are its."""
    found = []
    for match in _MARKED_LABEL.finditer(line[: layout.LONGEST_LINE]):
        words = list(re.finditer(r"\S+", match[1]))
        first = len(words) - 1
        while first and words[first - 1][0].casefold().strip(".") in LABELS:
            first -= 1
        start = match.start() + words[first].start()
        bracket = {">": "<", "]": "["}.get(match[2])
        is_name = bracket == "<" or set(words_in(match[1])) <= LABELS  # square brackets hold values too
        if bracket and is_name and line[: match.start()].endswith(bracket):
            found.append((line[match.start() - 1 : match.end()], match.start() - 1, match.end()))
        elif not bracket and not re.search(r"\d", words[-1][0][:-1]) and not line[start - 1 : start].isdigit():
            found.append((line[start : match.end()], start, match.end()))
    return [each for each in found if len(each[0]) <= _LONGEST_LABEL]


def _by_label(spot: Spot) -> Iterator[_Enclosure]:
    lead = spot.lead
    following = labels_in(spot.tail)
    tail = re.split(r"\t|   ", spot.tail[: following[0][1]] if following else spot.tail)[0]
    on_line = labels_in(lead)
    ends = tuple(label for label, _, _ in following[:3])
    ends += ("{label}",) if following or len(on_line) > 1 else ()
    few = sum(len(labels_in(line)) for line in spot.text.split("\n")[:60]) < 3
    for label, start, end in on_line[-1:]:
        # An unusual word at the head of a message is more often the sender's or a station's name than a label.
        at_head = spot.start == len(lead) and len(on_line) == 1 and (few or "\n" not in spot.text.strip())
        unusual = PERHAPS_A_NAME if at_head or re.search(r"\d", label) else UNUSUAL_LABEL
        risk = 0 if LABELS.intersection(words_in(label)) else unusual
        cell = re.split(r"\t|  ", lead[:end])[-1].strip()
        last_word = re.sub(r"^.* (?=\w)", "", label)
        for extra, written in enumerate(dict.fromkeys((label, cell, last_word))):
            if len(written) <= _LONGEST_LABEL and "{" not in written and (written != cell or len(cell) >= end - start):
                yield _Enclosure(Candidate(risk + extra / 10, Place(label=written, before=ends)), lead[end:], tail)
    if (dashed := _DASHED_LABEL.match(lead)) and set(words_in(dashed[1])) <= LABELS:
        yield _Enclosure(
            Candidate(LABEL_WITHOUT_COLON, Place(label=dashed[1], before=ends)), lead[dashed.end() :], tail
        )
    if bare := _BARE_LABEL.search(lead[-_LONGEST_LEAD:]):
        starts_pair = lead.strip() == bare[1].strip() and "\t" in lead and "\t" not in spot.tail
        unusual = CELL_BESIDE if starts_pair else ANY_WORDS_BESIDE
        risk = LABEL_WITHOUT_COLON if LABELS.intersection(words_in(bare[1])) else unusual
        yield _Enclosure(Candidate(risk, Place(label=bare[1].strip(), before=ends)), "", tail)


def headings_above(spot: Spot) -> Iterator[tuple[str, float]]:
    """Each cell of the few lines above that could be a heading, nearest first, with the risk that it is not one."""
    above = layout.lines_of(spot.text[: spot.start - len(spot.lead)])
    for distance, line in enumerate(reversed(above[-3:])):
        cells = [cell.strip() for cell in _CELL_END.split(line) if cell.strip()]
        heads_table = len(cells) > 2 and not re.search(r"\d", line)
        for cell in cells:
            words = set(words_in(cell))
            if words and re.fullmatch(r"[^\d{}]{1,40}", cell) and not re.search(r"(?::| - ).*\w", cell):
                yield cell, _heading_risk(words, set_apart=heads_table or cell.endswith(":")) + distance / 20
        if len(cells) < 2:
            return  # only a table's own headings may stand between a heading and its values


def _heading_risk(words: set[str], *, set_apart: bool) -> float:
    if words - LINKS <= LABELS:
        return USUAL_HEADING
    if set_apart:
        return LIKELY_HEADING
    return POSSIBLE_HEADING if words & LABELS else ANY_WORDS_ABOVE


def _by_heading(spot: Spot) -> Iterator[_Enclosure]:
    lead, tail = _CELL_END.split(spot.lead)[-1], _CELL_END.split(spot.tail)[0]
    for heading, risk in headings_above(spot):
        yield _Enclosure(Candidate(risk, Place(under=heading)), lead, tail)


def _by_field(spot: Spot, format: Format) -> Iterator[_Enclosure]:
    fields = layout.fields_of(spot.text, format.separator) if format.separator else []
    for number, field in enumerate(fields if len(fields) > 1 else (), 1):
        lead, found, tail = field.partition(spot.written)
        if found:
            yield _Enclosure(Candidate(FIELD, Place(field=number)), lead, tail)


def _by_column(spot: Spot) -> Iterator[_Enclosure]:
    line = spot.lead + spot.written + spot.tail
    if not spot.subject and "\t" not in line and re.search(r"\S {2,}\S", line):
        padding = len(spot.tail) - len(spot.tail.lstrip())
        last = len(spot.lead) + len(spot.written) + padding if spot.tail.strip() else None
        if len(line) < 2000:
            yield _Enclosure(
                Candidate(COLUMNS, Place(line=_line_number(spot), from_column=len(spot.lead) + 1, to_column=last))
            )


def _in_free_text(spot: Spot) -> Iterator[_Enclosure]:
    first_line = _line_number(spot) == 1
    if spot.lead.strip() or spot.subject or (first_line and spot.tail.strip()):
        yield _Enclosure(Candidate(FREE_TEXT, Place()), spot.lead, spot.tail)
    if not spot.subject:
        yield _Enclosure(Candidate(NUMBERED_LINE, Place(line=_line_number(spot))), spot.lead, spot.tail)


def _line_number(spot: Spot) -> int:
    return min(2000, len(layout.lines_of(spot.text[: spot.start] + "x")))


def _starts(base: Candidate, lead: str, known: Mapping[str, str], name: str) -> Iterator[Candidate]:
    if not lead.strip():
        yield base
        return
    tokens = _tokens(lead[-_LONGEST_LEAD:], known)
    for count in range(1, min(len(tokens), 8) + 1):
        phrase = "".join(tokens[-count:])
        if not phrase.strip() or len(phrase) > 60 or phrase.count("{") > 4:
            continue
        spaced = not phrase.strip()[0].isalnum() and len(tokens) > count and tokens[-count - 1].isspace()
        phrase = f" {phrase}" if spaced and phrase.strip() in ("-", "/") else phrase.strip()
        risk = _risk(phrase)
        yield base.plus(0.5 + risk + count / 50, {"after": phrase, "by_look": risk > 0 and name in ("address", "type")})
    if name in ("address", "type"):
        yield base.plus(1.6 if name == "address" else 3, {"by_look": True})
    else:
        # A short number could be a house's, and words between a label and the value mean that it is another's label.
        short = name == "incident" and len(known.get("sample", "")) < 6
        yield base.plus(3.2 if short or (base.place.enclosed and words_in(lead)) else 1.1, {})


def _ends(start: Candidate, tail: str, known: Mapping[str, str], name: str) -> Iterator[Candidate]:
    labels = start.place.before
    tokens = _tokens(tail[:_LONGEST_LEAD], known)
    marks = [at for at, token in enumerate(tokens) if not token.isspace()]
    if not marks or name in ("incident", "units", "box"):
        yield start
    if not marks:
        return
    first = tokens[marks[0]]
    phrase = f" {first} " if first in ("-", "/") and marks[0] else first
    # What follows may be empty next time, so the fixed things after it end the value too.
    later = [
        token for token in tokens[marks[0] + 1 :] if token in ("{incident}", "{units}", "{address}", "{time}", "{date}")
    ]
    risk = _risk(phrase)
    by_look = start.place.by_look or (risk > 1 and name in ("address", "type"))
    longer = "".join(tokens[marks[0] : marks[0] + 3]).strip()
    for extra, written in enumerate((phrase, longer)):
        ends = tuple(dict.fromkeys((written, *later, *labels)))
        yield start.plus(0.3 + min(risk, 1.2) + extra, {"before": ends, "by_look": by_look})


def _tokens(text: str, known: Mapping[str, str]) -> list[str]:
    """Words, marks and spaces, with a blank in place of whatever is sure to differ next time."""
    blanks = {name: re.escape(known[name]) for name in ("incident", "units", "address") if known.get(name)}
    blanks |= {"date": looks.DATE, "time": looks.TIME, "number": r"\b\d+\b"}
    pieces = "|".join(f"(?P<{name}>{pattern})" for name, pattern in blanks.items())
    found = re.finditer(rf"{pieces}|\w+|\s+|[^\w{{}}]", text)
    return [f"{{{token.lastgroup}}}" if token.lastgroup else " " if token[0].isspace() else token[0] for token in found]


def _risk(phrase: str) -> float:
    """Marks and linking words are the format's own. Any other word may be a town's or a station's name."""
    words = words_in(re.sub(r"\{\w+\}", " ", phrase))
    return 2 * sum(word not in LABELS | LINKS for word in words) + 0.8 * ("{number}" in phrase)
