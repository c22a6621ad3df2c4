"""The details of an incident, in any order. Nothing here refuses: a page never waits on a part that was not understood.

    details  (TYPE | box BOX | at? PLACE | staging PLACE | with? UNITS)*

Without "at", a place is known by its shape: a house number, a street, a route, or a name.
"""

from collections.abc import Callable
from dataclasses import dataclass

from commands.change import Change
from commands.grammar.senses import Sense
from commands.grammar.spans import PADDING, PAUSES, Sentence, Span
from commands.grammar.words import words_of
from commands.readings.subjects import is_certain

LONGEST_STREET = 5  # spans between a house number and "St"
_SEPARATORS = (*PAUSES, Sense.AND, Sense.WITH)
_KEYWORDS = (Sense.AT, Sense.STAGING, Sense.BOX)
_DESCRIBING = (Sense.DESCRIPTION, Sense.FIRE, Sense.ALARM)
_BESIDE_UNITS = (*PADDING, Sense.ON_SCENE, Sense.ADD)
_LANDMARK = (Sense.NEAR, Sense.FROM, Sense.AT, Sense.OF, Sense.TO, Sense.FOR, Sense.STAGING)


@dataclass(frozen=True, slots=True)
class Details:
    type: str = ""
    box: str = ""
    place: str = ""
    staging: str = ""
    units: tuple[str, ...] = ()
    not_ours: tuple[str, ...] = ()  # listed among the units, as typed: a neighbour's, a slip, or one of two
    in_passing: tuple[str, ...] = ()  # our units that are only part of the text


def read_details(change: Change, sentence: Sentence) -> Details:
    box = _box(sentence)
    listed = _listed_units(sentence, box)
    ours = [span for span in listed.only(Sense.UNIT) if _is_ours(change, listed, span)]
    others = listed.less(ours).split(*_SEPARATORS, Sense.ON_SCENE)
    runs = _runs(sentence.less((*box, *listed)))
    staging = _staging(change, runs)
    kind, place = _type_and_place(_runs(sentence.less((*box, *listed, *staging))), box)
    passing = (span.units[0] for span in sentence.less(listed).only(Sense.UNIT) if is_certain(change, span))
    return Details(
        kind,
        box[1:].stripped(*PADDING).typed,
        place,
        staging[1:].stripped(*PAUSES, Sense.COLON, Sense.BE, Sense.AT).typed,
        tuple(dict.fromkeys(span.units[0] for span in ours)),
        tuple(text for other in others if (text := other.stripped(*_BESIDE_UNITS).typed)),
        tuple(dict.fromkeys(passing)),
    )


def place_called(change: Change, name: str) -> str:
    """That of the one open incident whose address has these words: "Elm St" for 44 Elm St."""
    words = {word.text for word in words_of(name)}
    places = [each.place for each in change.board.open_incidents()]
    fitting = [place for place in places if words <= {word.text for word in words_of(place)}]
    return fitting[0] if words and len(fitting) == 1 else ""


def _box(sentence: Sentence) -> Sentence:
    """The word "box" and what is typed after it with no space, if that has a figure: 3-9, HQ-1."""
    for at in range(len(sentence)):
        if not (word := sentence.shaped(at, "BOX COLON|BE? FILLER?")) or at + len(word) == len(sentence):
            continue
        first = end = at + len(word)
        while end < len(sentence) and sentence[end].sense not in PAUSES and (end == first or _touches(sentence, end)):
            end += 1
        if any(letter.isdecimal() for span in sentence[first:end] for letter in span.words):
            return sentence[at:end]
    return sentence[:0]


def _touches(sentence: Sentence, at: int) -> bool:
    return sentence[at - 1].end == sentence[at].start


def _runs(kept: Sentence) -> list[Sentence]:
    """The stretches of a sentence that are left when parts have been taken out."""
    cuts = [at for at in range(1, len(kept)) if kept.text[kept[at - 1].end : kept[at].start].strip(" -")]
    runs = (kept[start:end] for start, end in zip((0, *cuts), (*cuts, len(kept)), strict=True))
    return [run for each in runs if (run := each.stripped(*_SEPARATORS, Sense.COLON))]


def _listed_units(sentence: Sentence, box: Sentence) -> Sentence:
    """The spans of every list of units, whoever's they are."""
    listed: list[Span] = []
    for run in _runs(sentence.less(box)):
        starts = [0, *(at for at, span in enumerate(run) if at and span.sense in (*_SEPARATORS, *_KEYWORDS))]
        in_list = run.has(Sense.UNIT) and sentence.before(run[0])[-1:].has(Sense.WITH)
        for start, end in zip(starts, (*starts[1:], len(run)), strict=True):
            item = run[start:end]
            units = _units_of_item(item, in_list=in_list)
            listed += units
            in_list = bool(units) or (in_list and not item.without(*_SEPARATORS))
    return sentence.of(listed)


def _units_of_item(item: Sentence, *, in_list: bool) -> Sentence:
    """Of what stands between two commas, the part that lists units: all of it, its end, or none."""
    words = item.without(*_SEPARATORS, *_BESIDE_UNITS)
    is_place = item.has(Sense.STREET, *_KEYWORDS)
    first = next((span for span in words.only(Sense.UNIT) if not _is_in_address(item, span)), None)
    if first is None:  # "PG814" and "Laurel 49"
        return (
            item
            if in_list and not is_place and words.shaped(0, "TEXT TEXT? NUMBER") and not words.has(*_DESCRIBING)
            else item[:0]
        )
    head, tail = words.before(first), words.after(first)
    if not head and (number := tail.first(Sense.NUMBER)) and not tail.before(number).without(Sense.UNIT):
        units = item.before(number)
        if item[len(units) :].has(Sense.STREET):  # "E91 E22 120 Main St"
            return units
    if not first.units and not (in_list or item.has(Sense.WITH) or tail.has(Sense.UNIT) or not head):
        return item[:0]
    goes_on = tail.has(Sense.NUMBER, Sense.FROM) or tail[-1:].has(Sense.UNIT)  # "E91 PG Engine 849"
    if tail.without(Sense.UNIT, Sense.TEXT, Sense.NUMBER, Sense.FROM) or (tail.has(Sense.TEXT) and not goes_on):
        return item[:0]  # "Engine 91 reports heavy smoke"
    names_an_agency = not head.without(Sense.TEXT, Sense.ROUTE) and (in_list or item.sense_at(0) in _SEPARATORS)
    return item if not head or names_an_agency else item.after(head[-1])


def _is_in_address(item: Sentence, unit: Span) -> bool:
    """As in "120 E 21 St", "Apt B2" and "across from Engine 91"; and the unit of "not Engine 22"."""
    before = item.before(unit)[-1:]
    return before.has(*_LANDMARK, Sense.NOT) or item.after(unit)[:1].has(Sense.STREET) or unit.words.startswith("unit ")


def _is_ours(change: Change, listed: Sentence, unit: Span) -> bool:
    """Not "Montgomery Engine 22", nor "Engine 22 from Laurel"."""
    around = listed.before(unit)[-1:].has(Sense.TEXT, Sense.ROUTE) or listed.after(unit)[:1].has(Sense.FROM)
    return is_certain(change, unit) and not around


def _staging(change: Change, runs: list[Sentence]) -> Sentence:
    """An "at" belongs to the staging area, unless an address follows or only a new incident can be meant."""
    has_place = bool(change.board.open_incidents())
    for run in runs:
        for at, span in enumerate(run):
            if span.sense is Sense.STAGING and run.sense_at(at - 1) is not Sense.NUMBER:  # "12 Staging Rd"
                rest = run[at + 2 :]
                end = rest.find("AT NUMBER", "COMMA NUMBER TEXT") or (None if has_place else rest.find("AT"))
                return run[at:].before(end[0]) if end else run[at:]
            has_place = has_place or span.sense in (Sense.AT, Sense.STREET)
    return Sentence("", ())


def _type_and_place(runs: list[Sentence], box: Sentence) -> tuple[str, str]:
    found = (
        _first(runs, _after_at)
        or _first(runs, _address)
        or next(
            ((run, 0, 0) for run in runs if box and run[0].start > box[0].start and not run.has(*_DESCRIBING)), None
        )
        or _first(runs, _name)
    )
    if found is None:
        return _described(runs), ""
    run, cut, start = found
    place = run[start:]
    remarks = (at for at, span in enumerate(place) if span.sense in (Sense.WITH, *PAUSES) and _is_remark(place[at:]))
    end = next(remarks, None) or _end_of_street(place, type_may_follow=len(runs) == 1 and start == 0)
    while end > 1 and place[end - 1].sense in PADDING and place.typed_of(place[end - 1]).islower():
        end -= 1  # "at 120 Main St we have a", but not "Apt A"
    others = [part for each in runs for part in ((run[:cut], place[end:]) if each is run else (each,))]
    return _described(others), place[:end].stripped(*_SEPARATORS, Sense.COLON).typed


def _first(
    runs: list[Sentence], find: Callable[[Sentence], tuple[int, int] | None]
) -> tuple[Sentence, int, int] | None:
    """The first run that holds a place: where its type ends, and where the place starts."""
    return next(((run, *found) for run in runs if (found := find(run))), None)


def _after_at(run: Sentence) -> tuple[int, int] | None:
    at = next((at for at, span in enumerate(run[:-1]) if span.sense in (Sense.AT, Sense.ADDRESS)), None)
    earlier = _address(run[:at]) if at else None  # "120 Main St at Oak Ave"
    return None if at is None else earlier or (at, at + 1 + (run.sense_at(at + 1) in (Sense.BE, Sense.COLON)))


def _address(run: Sentence) -> tuple[int, int] | None:
    for at, span in enumerate(run):
        following = run[at + 1 : at + 1 + LONGEST_STREET].until(*PAUSES, Sense.WITH, Sense.FIRE)
        counts = bool(following.shaped(0, "HYPHEN? DESCRIPTION"))  # "2 story house"
        counts = counts or (following.has(Sense.DESCRIPTION) and not following[1:].has(Sense.STREET))
        numbered = span.sense is Sense.NUMBER and following.has(Sense.STREET, Sense.TEXT, Sense.ROUTE) and not counts
        if numbered or run.shaped(at, "ROUTE HYPHEN? NUMBER", "TEXT|ME HYPHEN NUMBER", "TEXT TEXT? STREET"):
            return at, at
    return None


def _name(run: Sentence) -> tuple[int, int] | None:
    """A capital letter marks a name, such as Walmart."""
    names = (at for at, span in enumerate(run) if span.sense is Sense.TEXT and run.typed_of(span).istitle())
    return None if (at := next(names, None)) is None else (at, at)


def _is_remark(rest: Sentence) -> bool:
    """As in "with entrapment" and ", heavy smoke showing"; but not ", Apt 4" or the ". Paul" of "St. Paul St"."""
    phrase = rest[1:].until(*PAUSES)
    return rest[0].sense is Sense.WITH or (phrase.has(*_DESCRIBING, Sense.NOT) and not phrase.has(Sense.STREET))


def _end_of_street(place: Sentence, *, type_may_follow: bool) -> int:
    """As in "120 Main St house fire" and "120 Main St gas leak"."""
    ends = (
        at + 1
        for at in range(len(place))
        if place.shaped(at, "STREET DESCRIPTION|FIRE|NOT|NO|COMMAND")
        or (type_may_follow and place.shaped(at, "STREET TEXT TEXT") and place[at + 1 :].typed.islower())
    )
    return next(ends, len(place))


def _described(parts: list[Sentence]) -> str:
    edges = (*PADDING, Sense.FOR, Sense.AT, Sense.ON, Sense.ON_SCENE)
    texts = [text for part in parts if (text := part.stripped(*edges).typed)]
    return ", ".join(texts).replace(", with ", " with ")
