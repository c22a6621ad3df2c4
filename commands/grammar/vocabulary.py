"""What words can mean, and finding the phrases of policies/vocabulary.toml among a sentence's words."""

from collections.abc import Iterable, Sequence
from enum import StrEnum, auto
from functools import cache, lru_cache
from typing import Generic, TypeVar

from commands.grammar.words import Word, words_of
from policies.phrasebook import vocabulary
from policies.settings import Policy

Meaning = TypeVar("Meaning")


class Sense(StrEnum):
    """What a span of words means. The vocabulary shows each one's phrases."""

    # Found by their shape, or in the roster
    TEXT, QUOTATION, NUMBER, PERSON, TIME = auto(), auto(), auto(), auto(), auto()
    UNIT, UNIT_TYPE, STATION = auto(), auto(), auto()
    GROUP = auto()  # several units at once, such as "all of station 2"
    COMMA, STOP, COLON, HYPHEN, QUESTION, SYMBOL = auto(), auto(), auto(), auto(), auto(), auto()

    # Joining words, and those that cast doubt
    FILLER, BE, AND, OR, BUT, EXCEPT = auto(), auto(), auto(), auto(), auto(), auto()
    FROM, TO, WITH, FOR, AT, OF = auto(), auto(), auto(), auto(), auto(), auto()
    NOT, NO, HEDGE, CONDITION, FUTURE, LATER, ASKING = auto(), auto(), auto(), auto(), auto(), auto(), auto()

    # Reports on units
    ONLY, ALSO, EACH, STILL = auto(), auto(), auto(), auto()
    BEEN, WAS, EXTEND = auto(), auto(), auto()
    OWN, THE, WE, ALL, FLEET = auto(), auto(), auto(), auto(), auto()
    AVAILABLE, OUT, COMMITTED, HOSPITAL, OUT_OF_DISTRICT = auto(), auto(), auto(), auto(), auto()
    THIRD_RUN, UNSTAFFED, UP, DOWN, IN_THE_SHOP, UNAVAILABLE = auto(), auto(), auto(), auto(), auto(), auto()
    REPAIRED, MENDED, UNFINISHED, ERRAND, CANCEL, SUBSTITUTE = auto(), auto(), auto(), auto(), auto(), auto()
    CREW, PEOPLE, SHORT = auto(), auto(), auto()
    AS, COVERING, IN_ITS_PLACE, REPLACED_BY, USING, SWAP = auto(), auto(), auto(), auto(), auto(), auto()
    PASSING, INTRODUCING, SAYS, ASIDE, OTHER_PARTY, AWAY = auto(), auto(), auto(), auto(), auto(), auto()
    HELPING, BROKEN, FAULT, PLANNED = auto(), auto(), auto(), auto()
    REST, NOTHING, NOTHING_ELSE, AS_SHOWN = auto(), auto(), auto(), auto()

    # Moves and decisions
    INSTEAD, REMARK, EMERGENCY, ROUTINE, AID = auto(), auto(), auto(), auto(), auto()
    WHY, WHAT_IF, LIST = auto(), auto(), auto()
    ACK, GOING, DECLINE, ARRIVED, IN_QUARTERS, HOME = auto(), auto(), auto(), auto(), auto(), auto()
    SPEAKER, APPROVE, DENY, MODIFY = auto(), auto(), auto(), auto()
    ASSENT, DISSENT, WAIT = auto(), auto(), auto()

    # Incidents
    MAYDAY, WORKING_FIRE, WORKING_RESCUE, WORKING, FIRE, ALARM = auto(), auto(), auto(), auto(), auto(), auto()
    OPEN, ADD, RELEASE, CORRECT, COMMAND, ME = auto(), auto(), auto(), auto(), auto(), auto()
    UNDER_CONTROL, CLOSE, CLEAR, REOPEN, SAME_AS = auto(), auto(), auto(), auto(), auto()
    TASK_FORCE, WORKING_FIRE_DISPATCH, ELAPSED_OFF = auto(), auto(), auto()
    ADDRESS, TYPE, BOX, STAGING, ON_SCENE = auto(), auto(), auto(), auto(), auto()
    STREET, NEAR, ROUTE, DESCRIPTION = auto(), auto(), auto(), auto()

    # Pages, duty, requests and the logbook
    COMING, NOT_COMING, SNOW_PLAN, COLOUR, WEATHER, ROAD = auto(), auto(), auto(), auto(), auto(), auto()
    ANNOUNCE, SCENE, ON, OFF, ON_CALL, BUSY = auto(), auto(), auto(), auto(), auto(), auto()
    REASSIGN, RIDE_ALONG, TODAY = auto(), auto(), auto()


class Phrases(Generic[Meaning]):
    """Phrases, each with a meaning. Of two that are the same, the later stands."""

    def __init__(self, meanings: Iterable[tuple[str, Meaning]]) -> None:
        self._meanings = {key: meaning for phrase, meaning in meanings if (key := _key(phrase))}
        self._longest = {key[0]: len(key) for key in sorted(self._meanings, key=len)}

    def at(self, words: Sequence[Word], at: int) -> tuple[Meaning, int] | None:
        """The meaning of the longest phrase that starts at that word, and where it ends."""
        longest = self._longest.get(words[at].text, 0) if at < len(words) else 0
        for end in range(min(at + longest, len(words)), at, -1):
            if (key := tuple(word.text for word in words[at:end])) in self._meanings:
                return self._meanings[key], end
        return None


def _key(phrase: str) -> tuple[str, ...]:
    return tuple(word.text for word in words_of(phrase))


@cache
def table(name: str, *keys: str) -> Phrases[str]:
    """One table of the vocabulary, or some of its keys. A phrase's meaning is its key."""
    return Phrases((phrase, key) for key in keys or vocabulary()[name] for phrase in vocabulary()[name][key])


def senses(policy: Policy, topics: tuple[str, ...]) -> Phrases[Sense]:
    """The phrases of these topics, with the department's own, which win."""
    statuses = tuple((phrase, Sense[status.name]) for phrase, status in policy.words.statuses.items())
    return _senses(topics, statuses if "report" in topics else (), tuple(policy.words.same_as.items()))


@lru_cache(maxsize=32)
def _senses(
    topics: tuple[str, ...], statuses: tuple[tuple[str, Sense], ...], same_as: tuple[tuple[str, str], ...]
) -> Phrases[Sense]:
    tables = (vocabulary()[topic] for topic in ("common", *topics))
    known = {phrase: Sense(key) for each in tables for key, phrases in each.items() for phrase in phrases}
    synonyms = ((phrase, known[same]) for phrase, same in same_as if same in known)
    return Phrases((*known.items(), *statuses, *synonyms))
