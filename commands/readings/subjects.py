"""Which units are meant: by name, as "our engine", or as all of a station's. Nothing is ever guessed."""

from collections.abc import Iterable
from typing import NoReturn

from commands.change import Change, Refusal
from commands.grammar.senses import Sense
from commands.grammar.spans import PADDING, Sentence, Span
from commands.grammar.units import is_resting, own_unit, vehicle
from policies.cover.moves import alike
from policies.messages import Button
from policies.roster import UnitType, unit_type
from policies.unit_names import spelling
from policies.wording import listed

MOST_CHOICES = 6
_JOINS = (Sense.AND, Sense.COMMA, Sense.EXCEPT, Sense.BUT)
GROUPS = (
    "ALL|EACH OF? THE? STATION BE? FLEET|UNIT_TYPE",  # all station 2's engines
    "ALL OF? THE? STATION",  # all of station 2
    "ALL|EACH OF? OWN|THE? FLEET|UNIT_TYPE? AT|FROM|USING|OF STATION",  # everything at station 2
    "STATION COMMA|COLON? ALL|EACH FLEET|UNIT_TYPE?",  # station 2, all units
    "ALL|EACH OF? OWN|THE? FLEET|UNIT_TYPE",  # both of our engines
    "STATION BE? FLEET|UNIT_TYPE",  # station 2's medic
    "THE? UNIT_TYPE FROM STATION|NUMBER",  # the tower from 2
    "OWN|THE UNIT_TYPE",  # our engine
    "ALL",
    "STATION",
    "UNIT_TYPE",
)
# "Station 2 training" is about all its units. "Station 2 pump failure" and "all tires flat" are not.
_OF_A_WHOLE_STATION = (Sense.OUT, Sense.DOWN, Sense.AVAILABLE, Sense.UP, Sense.UNSTAFFED, Sense.PLANNED, Sense.TIME)


def with_groups(change: Change, sentence: Sentence, station: str | None, *, any_type: bool = False) -> Sentence:
    """With one span for each such phrase as "our engine". With `any_type`, a bare "engine" is that station's.

    That is for a morning report, which speaks of resting reserves too, so one of those may be the engine meant.
    """
    if not sentence.has(Sense.ALL, Sense.EACH, Sense.STATION, Sense.UNIT_TYPE):
        return _with_we(change, sentence, station)
    named = sentence.until(Sense.EXCEPT, Sense.BUT).has(Sense.UNIT)
    spans: list[Span] = []
    at, seen = 0, False
    while at < len(sentence):
        phrase = sentence.shaped(at, *GROUPS)
        continues = len(spans) > 1 and spans[-1].sense in _JOINS and spans[-2].sense in (Sense.UNIT, Sense.GROUP)
        if phrase and (any_type or _names_units(sentence, phrase, at, first=not seen, named=named, listed=continues)):
            spans.append(_group(change, phrase, station, may_be_resting=any_type))
            at += len(phrase)
        else:
            spans.append(sentence[at])
            at += 1
        seen = seen or spans[-1].sense in (Sense.UNIT, Sense.GROUP)
    return _with_we(change, sentence.of(spans), station)


def _with_we(change: Change, sentence: Sentence, station: str | None) -> Sentence:
    """At a station with one unit, "we" is that unit."""
    if (
        not sentence
        or sentence[0].words not in ("we", "were")
        or sentence.until(Sense.PASSING).has(Sense.UNIT, Sense.GROUP)
    ):
        return sentence
    units = station_units(change, station)
    return sentence.of((sentence[:1].as_one(Sense.UNIT, units), *sentence[1:])) if len(units) == 1 else sentence


def _names_units(sentence: Sentence, phrase: Sentence, at: int, *, first: bool, named: bool, listed: bool) -> bool:
    """Once a unit is named, "the engine" may as well be what is under its hood."""
    following = sentence[at + len(phrase) : at + len(phrase) + 4].without(*PADDING).sense_at(0)
    if phrase.has(Sense.OWN) or phrase.find("UNIT_TYPE FROM"):
        return True
    if phrase.shaped(0, "THE? UNIT_TYPE"):
        in_list = listed and (sentence.sense_at(at - 1) in (Sense.AND, Sense.EXCEPT) or not named)
        # A bare "engine" or "ladder" is as likely the part that failed. A bare "medic" is not.
        kind = unit_type(phrase[-1].words)
        is_plain = at == 0 and (kind is UnitType.AMBULANCE or sentence.shaped(1, "AND THE? UNIT_TYPE") is not None)
        return in_list or (first and not named and (phrase.has(Sense.THE) or is_plain))
    if len(phrase) > 1:
        return first
    is_vague = phrase.has(Sense.STATION) or phrase[0].words in ("all", "whole", "entire")
    return first and not named and (not is_vague or following in (None, Sense.EXCEPT, Sense.BUT, *_OF_A_WHOLE_STATION))


def _group(change: Change, phrase: Sentence, own_station: str | None, *, may_be_resting: bool) -> Span:
    named, kind = phrase.first(Sense.STATION, Sense.NUMBER), phrase.first(Sense.UNIT_TYPE)
    station = named.station or change.department.station_numbered(named.words) if named else own_station
    words = kind.words if kind else ""
    several = not kind or words.endswith("s") or phrase.has(Sense.ALL, Sense.EACH)
    units = station_units(change, station, words, resting_too=may_be_resting and not several)
    if phrase[0].words == "both" and len(units) != 2:
        units = station_units(change, station, words, resting_too=True)
        several = len(units) == 2
    return phrase.as_one(Sense.GROUP if several and units else Sense.UNIT, units)


def station_units(change: Change, station: str | None, kind: str = "", *, resting_too: bool = False) -> list[str]:
    """By the names that they answer to. A chief's car or a resting reserve counts only when asked for."""
    here = [s for s in change.board.units.values() if s.home == station and (resting_too or not is_resting(change, s))]
    names = list(dict.fromkeys(state.called for state in here))
    if not (wanted := unit_type(kind)):
        return [name for name in names if change.department.units[name].type is not UnitType.COMMAND]
    units = [change.department.units[name] for name in names]
    own_type = [unit.name for unit in units if alike(unit.type, wanted)]
    covering = [unit.name for unit in units if any(alike(each, wanted) for each in unit.covers)]
    return [name for name in own_type if name.casefold().startswith(kind)] or own_type or covering


def names_of(change: Change, spans: Sentence) -> tuple[str, ...]:
    """Roster names, as typed: a stand-in is not looked up yet. One name in doubt refuses them all."""
    names: list[str] = []
    for span in spans.only(Sense.UNIT, Sense.GROUP):
        if not span.units:
            _unknown(change, spans, span)
        if span.sense is Sense.UNIT and not is_certain(change, span):
            buttons = _choices(change, spans, span, span.units)
            raise Refusal("units.which", text=spans.typed_of(span), units=listed(span.units, "or"), buttons=buttons)
        names += span.units if span.sense is Sense.GROUP else span.units[:1]
    return tuple(dict.fromkeys(names))


def is_certain(change: Change, span: Span) -> bool:
    return len({vehicle(change, name).name for name in span.units}) == 1


def only_units(change: Change, sentence: Sentence) -> tuple[str, ...]:
    """The units of a text that should hold nothing else."""
    if not (names := names_of(change, sentence)):
        ask_which_unit(change, sentence)
    if extra := sentence.without(Sense.UNIT, Sense.GROUP, *PADDING):
        raise Refusal("units.extra", units=listed(names), extra=extra.typed)
    return names


def ask_which_unit(change: Change, sentence: Sentence) -> NoReturn:
    """No unit is named, so offer those that the sender may have meant."""
    opening = sentence.without(*PADDING)
    if slip := opening.shaped(0, "NUMBER", "TEXT HYPHEN? NUMBER"):
        _unknown(change, sentence, slip.as_one(Sense.UNIT))
    station = sentence.first(Sense.STATION)
    whose = station.station if station else change.sender.station
    if (kind := sentence.opens_with(Sense.UNIT_TYPE)) and (units := station_units(change, whose, kind.words)):
        buttons = _choices(change, sentence, kind, units)
        raise Refusal("units.near", text=sentence.typed_of(kind), units=listed(units, "or"), buttons=buttons)
    own_car = [change.sender.unit] if change.sender.unit and not station else []
    units = own_car or station_units(change, whose)
    if not units and opening:
        _unknown(change, sentence, opening[0])
    buttons = _choices(change, sentence, Span(Sense.UNIT, 0, 0, ""), units)
    raise Refusal("units.none", unit=own_unit(change), buttons=buttons)


def _unknown(change: Change, sentence: Sentence, span: Span) -> NoReturn:
    text, names = sentence.typed_of(span), change.department.names
    earlier = sentence.before(span).only(Sense.UNIT)
    if text[0].isdecimal() and earlier and earlier[-1].units:  # "Engines 31 and 39"
        number, text = text, f"{' '.join(spelling(earlier[-1].units[0]).words).title()} {text}".strip()
        if meant := names.exactly(text):
            raise Refusal("units.number", number=number, unit=meant[0], buttons=_choices(change, sentence, span, meant))
    near = names.near(span.words if text == sentence.typed_of(span) else text)
    if not near:
        raise Refusal("units.unknown", text=text, example=own_unit(change))
    buttons = _choices(change, sentence, span, near)
    if len(near) > 1 and all(spelling(name).tail.startswith(spelling(span.words).tail) for name in near):
        raise Refusal("units.which", text=text, units=listed(near, "or"), buttons=buttons)
    raise Refusal("units.near", text=text, units=listed(near, "or"), buttons=buttons)


def _choices(change: Change, sentence: Sentence, span: Span, names: Iterable[str]) -> list[Button]:
    """The same command again, with each name spelt out in place of the span."""
    if not change.typed.endswith(sentence.text):
        return []
    before = change.typed.removesuffix(sentence.text) + sentence.text[: span.start]
    behind = sentence.text[span.end :] if span.end else f" {sentence.text}"
    return [Button(name, f"{before}{name}{behind}".strip()) for name in list(names)[:MOST_CHOICES]]
