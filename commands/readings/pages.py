"""What is sent to /page. Its first words say whom or what. The message after them is kept as it was typed.

(weather | road | announce) MESSAGE TIME?        hospital NAME (red | yellow | clear)        snow plan (on | lifted)
(station LIST | all) MESSAGE                     (GROUP | @PERSON)+ MESSAGE
clear NUMBER      cancel NUMBER?                 (coming TIME? | can't) (page NUMBER)?
"""

from dataclasses import dataclass, replace

from commands.change import Change, Refusal
from commands.grammar.marking import mark
from commands.grammar.senses import Sense
from commands.grammar.spans import PADDING, PAUSES, Sentence, Span
from commands.grammar.stations import opening_station, read_station
from commands.grammar.time_phrases.parts import Role
from commands.grammar.times import impossible_time, read_timing
from commands.grammar.vocabulary import table
from commands.grammar.words import Word, text_at, words_of
from policies.board import When


@dataclass(frozen=True, slots=True)
class ListNotices:
    pass


@dataclass(frozen=True, slots=True)
class Notice:
    kind: str  # weather, road or announce
    text: str
    when: When | None


@dataclass(frozen=True, slots=True)
class HospitalAlert:
    name: str
    colour: str | None  # None: it is clear
    remark: str = ""
    when: When | None = None


@dataclass(frozen=True, slots=True)
class SnowPlan:
    on: bool
    remark: str = ""
    when: When | None = None


@dataclass(frozen=True, slots=True)
class ClearNotice:
    number: int | None


@dataclass(frozen=True, slots=True)
class CancelPage:
    number: int | None


@dataclass(frozen=True, slots=True)
class ToCompanies:
    stations: tuple[str, ...]
    text: str


@dataclass(frozen=True, slots=True)
class ToPeople:
    addressees: tuple[str, ...]  # groups, roles and @handles
    text: str
    urgent: bool  # it starts with "emergency" or "from the scene"


@dataclass(frozen=True, slots=True)
class PageAnswer:
    coming: bool
    number: int | None
    when: When | None = None


Page = ListNotices | Notice | HospitalAlert | SnowPlan | ClearNotice | CancelPage | ToCompanies | ToPeople | PageAnswer


def read_page(change: Change, text: str) -> Page:
    if not text:
        return ListNotices()
    sentence = mark(change, text, "page")
    if answer := sentence.opens_with(Sense.COMING, Sense.NOT_COMING):
        return _answer(change, sentence, answer)
    change.require_officer()
    word = next((span for span in sentence if span.sense not in (Sense.FILLER, Sense.SYMBOL)), sentence[0])
    rest = sentence.after(word)
    match word.sense:
        case Sense.SNOW_PLAN:
            return _snow_plan(change, rest)
        case Sense.OFF if rest.opens_with(Sense.SNOW_PLAN) and not rest.has(Sense.QUESTION):
            return SnowPlan(on=False)
        case Sense.HOSPITAL:
            return _hospital(change, rest)
        case Sense.CLEAR:
            return ClearNotice(rest[-1].number if (rest := rest.without(*PADDING)) and len(rest) < 3 else None)
        case Sense.CANCEL:
            if (number := rest.without(*PADDING)) and (len(number) > 1 or number[0].number is None):
                raise Refusal("page.cancel_how")
            return CancelPage(number[0].number if number else None)
        case Sense.WEATHER | Sense.ROAD | Sense.ANNOUNCE:
            return Notice(word.sense, _message(sentence.typed_after(word), word.sense), _closing_time(change, rest))
    if word.sense is Sense.STATION or table("places", "station").at(words_of(word.words), 0):
        return _companies(change, sentence, word)
    if people := _people(change, text):
        return people
    if word.sense is Sense.ALL:
        return ToCompanies(change.department.own_stations, _message(sentence.typed_after(word), word.words))
    raise Refusal("page.how", groups="".join(f", {name}" for name in change.policy.pages.groups))


def _message(text: str, lead: str) -> str:
    if not text.strip(" .,:"):
        raise Refusal("page.empty", lead=lead.strip())
    return text.strip()


def _closing_time(change: Change, sentence: Sentence) -> When | None:
    """A time at the very end is the notice's own. One within it, or "snow in 2 hours", is only part of the news."""
    last = sentence.stripped(*PAUSES)[-1:]
    return read_timing(change, last).when if last and last[0].time and last[0].time.role is not Role.WITHIN else None


def _snow_plan(change: Change, rest: Sentence) -> SnowPlan:
    word = rest.opens_with(Sense.ON, Sense.OFF)
    if word is None or rest.has(Sense.QUESTION):
        raise Refusal("page.snow_how")
    return SnowPlan(word.sense is Sense.ON, rest.typed_after(word), read_timing(change, rest).when)


def _hospital(change: Change, rest: Sentence) -> HospitalAlert:
    colours = rest[1:].only(Sense.COLOUR, Sense.CLEAR)
    if not colours:
        raise Refusal("page.hospital_how")
    named, remark = rest.before(colours[-1]), rest.after(colours[-1])
    is_clear = colours[-1].sense is Sense.CLEAR
    is_denied = named.without(Sense.ON)[-1:].has(Sense.NOT, Sense.OFF)
    while named[-1:].has(Sense.BE, Sense.ON, Sense.OFF, Sense.NOT, Sense.FILLER, Sense.COLON, *PAUSES):
        named = named[:-1]
    if not named or (is_clear and is_denied):
        raise Refusal("page.hospital_how")
    when = _closing_time(change, remark)
    colour = None if is_clear or is_denied else colours[-1].words.split()[0]
    return HospitalAlert(named.typed, colour, (remark.stripped(*PAUSES)[:-1] if when else remark).typed, when)


def _companies(change: Change, sentence: Sentence, word: Span) -> ToCompanies:
    """One station or a list. A list has an "and": the 2 of "station 3, 2 members needed" is none."""
    if not word.station:
        read_station(change, word.words.split()[-1] if word.sense is Sense.STATION else sentence.after(word)[:1].typed)
    found, certain = [(word.station or "", word)], 1
    rest = sentence.after(word)
    while join := rest.shaped(0, "COMMA AND", "COMMA|AND"):
        if not (station := opening_station(change, rest[len(join) :])):
            break
        found.append((station[0], rest[len(join) + station[1] - 1]))
        certain, rest = len(found) if join.has(Sense.AND) else certain, rest[len(join) + station[1] :]
    stations = tuple(dict.fromkeys(station for station, _ in found[:certain]))
    return ToCompanies(stations, _message(sentence.typed_after(found[certain - 1][1]), f"station {stations[0]}"))


def _people(change: Change, text: str) -> ToPeople | None:
    groups, words = change.policy.pages.groups, words_of(text)
    roles = {role for person in change.department.people.values() for role in person.roles}
    named: list[str] = []
    at = 0
    while True:
        ahead = at
        while named and text_at(words, ahead) in (",", "+", "&", "/", "and"):
            ahead += 1
        if text_at(words, ahead).startswith("@") and len(words[ahead].text) > 1:
            typed = text[words[ahead].start : words[ahead].end]
            if typed[1:].casefold() not in change.department.people:
                raise Refusal("page.who", handle=typed[1:])
            named, at = [*named, typed.casefold()], ahead + 1
            continue
        # After the first, only a group of the policy's is read as one: "hazmat, crew needed" pages no crews.
        group = _group_at(words, ahead, {*groups, *(() if named else roles)} - set(named))
        if group is None or (named and ahead == at and all(name.startswith("@") for name in named)):
            break
        named, at = [*named, group[0]], group[1]
    if not named:
        return None
    message = _message(text[words[at - 1].end :].lstrip(" ,:.;!"), text)
    urgent = table("page", "emergency", "scene").at(words_of(message[:40]), 0) is not None
    return ToPeople(tuple(dict.fromkeys(named)), message, urgent)


def _group_at(words: list[Word], at: int, names: set[str]) -> tuple[str, int] | None:
    """A group's name, however it is hyphenated: hazmat, haz-mat, haz mat."""
    letters = {"".join(word.text for word in words_of(name)).replace("-", ""): name for name in sorted(names)}
    for end in range(min(at + 5, len(words)), at, -1):
        typed = "".join(word.text for word in words[at:end]).replace("-", "")
        if typed in letters and words[end - 1].text != "-":
            return letters[typed], end
    return None


def _answer(change: Change, sentence: Sentence, word: Span) -> PageAnswer:
    numbered = sentence[-2:] if sentence[-2:].shaped(0, "FILLER NUMBER") and sentence[-2].words == "page" else None
    number, rest = numbered[1].number if numbered else None, sentence.after(word).less(numbered or ())
    if word.sense is Sense.NOT_COMING:
        return PageAnswer(False, number)
    if sentence.has(Sense.QUESTION) or rest.opens_with(Sense.NOT):
        raise Refusal("report.unsure", text=sentence.typed)
    count = rest.without(*PADDING)
    if len(count) == 1 and count[0].number is not None and count[0].number < 1000:
        rest = mark(change, f"{count[0].number}m")
    # Here a time of day is when they will arrive.
    arrival = (replace(s, time=replace(s.time, role=Role.UNTIL)) if s.time and s.time.clock else s for s in rest)
    timing = read_timing(change, rest.of(arrival))
    if timing.unreadable_text:
        raise impossible_time(timing)
    return PageAnswer(True, number, timing.when)
