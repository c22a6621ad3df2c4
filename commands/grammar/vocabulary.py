"""Finding the phrases of policies/vocabulary.toml among a sentence's words."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from typing import Generic, TypeVar

from commands.grammar.senses import Sense
from commands.grammar.words import Word, words_of
from policies.phrasebook import vocabulary
from policies.settings import Policy

Meaning = TypeVar("Meaning")


class Phrases(Generic[Meaning]):
    """Phrases, each with a meaning. Of two that are the same, the later stands."""

    def __init__(self, meanings: Iterable[tuple[str, Meaning]]) -> None:
        self._meanings = {key: meaning for phrase, meaning in meanings if (key := _key(phrase))}
        self._longest = {key[0]: len(key) for key in sorted(self._meanings, key=len)}

    def at(self, words: Sequence[Word], at: int) -> tuple[Meaning, int] | None:
        """The meaning of the longest phrase that starts at that word, and where it ends."""
        if at >= len(words) or words[at].text not in self._longest:
            return None
        texts = tuple([word.text for word in words[at : at + self._longest[words[at].text]]])
        for length in range(len(texts), 0, -1):
            if texts[:length] in self._meanings:
                return self._meanings[texts[:length]], at + length
        return None

    @property
    def openings(self) -> Iterable[str]:
        """The words that a phrase starts with."""
        return self._longest.keys()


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
