"""A sentence as spans: runs of words, each with one sense."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from operator import attrgetter
from typing import Final, overload

from commands.grammar.senses import Sense
from commands.grammar.time_phrases.parts import TimePhrase
from commands.grammar.words import trimmed
from policies.phrasebook import vocabulary

_START, _SENSE = attrgetter("start"), attrgetter("sense")
PAUSES = (Sense.COMMA, Sense.STOP, Sense.QUESTION)
EMPTY = (Sense.FILLER, Sense.SYMBOL, Sense.THE, Sense.OWN, Sense.WE)  # they add nothing to the meaning
PADDING = (*EMPTY, *PAUSES, Sense.COLON, Sense.HYPHEN, Sense.BE, Sense.AND)
DOUBTS = (Sense.NOT, Sense.HEDGE, Sense.CONDITION, Sense.LATER, Sense.ASKING, Sense.QUESTION)


@dataclass(frozen=True, slots=True)
class Span:
    sense: Sense
    start: int  # where it stands in the text
    end: int
    words: str  # as folded
    units: tuple[str, ...] = ()  # each unit that it could name. None fits what only looks like a name
    station: str | None = None
    time: TimePhrase | None = None

    @property
    def number(self) -> int | None:
        return int(self.words) if self.sense is Sense.NUMBER and len(self.words) < 10 else None


class Sentence:
    """All the spans of a text, or some of them, in order."""

    __slots__ = ("spans", "text")

    def __init__(self, text: str, spans: tuple[Span, ...]) -> None:
        self.text: Final = text
        self.spans: Final = spans

    def __len__(self) -> int:
        return len(self.spans)

    def __iter__(self) -> Iterator[Span]:
        return iter(self.spans)

    @overload
    def __getitem__(self, at: int) -> Span: ...
    @overload
    def __getitem__(self, at: slice) -> "Sentence": ...
    def __getitem__(self, at: int | slice) -> "Span | Sentence":
        return Sentence(self.text, self.spans[at]) if isinstance(at, slice) else self.spans[at]

    def of(self, spans: Iterable[Span]) -> "Sentence":
        return Sentence(self.text, tuple(spans))

    def sense_at(self, at: int) -> Sense | None:
        return self.spans[at].sense if 0 <= at < len(self.spans) else None

    def has(self, *senses: Sense) -> bool:
        return not set(senses).isdisjoint(map(_SENSE, self.spans))

    def first(self, *senses: Sense) -> Span | None:
        return next((span for span in self.spans if span.sense in senses), None)

    def only(self, *senses: Sense) -> "Sentence":
        return self.of([span for span in self.spans if span.sense in senses])

    def without(self, *senses: Sense) -> "Sentence":
        return self.of([span for span in self.spans if span.sense not in senses])

    def less(self, spans: Iterable[Span]) -> "Sentence":
        starts = {span.start for span in spans}
        return self.of([span for span in self.spans if span.start not in starts])

    def before(self, mark: Span) -> "Sentence":
        return self[: bisect_left(self.spans, mark.start, key=_START)]

    def after(self, mark: Span) -> "Sentence":
        return self[bisect_right(self.spans, mark.start, key=_START) :]

    def until(self, *senses: Sense) -> "Sentence":
        mark = self.first(*senses)
        return self.before(mark) if mark else self

    def split(self, *senses: Sense) -> list["Sentence"]:
        """Its parts between spans of these senses. None is empty."""
        cuts = [at for at, span in enumerate(self.spans) if span.sense in senses]
        edges = zip((-1, *cuts), (*cuts, len(self)), strict=True)
        return [self[start + 1 : end] for start, end in edges if end > start + 1]

    def stripped(self, *senses: Sense) -> "Sentence":
        """Without spans of these senses at either end."""
        kept = [at for at, span in enumerate(self.spans) if span.sense not in senses]
        return self[kept[0] : kept[-1] + 1] if kept else self[:0]

    def opens_with(self, *senses: Sense) -> Span | None:
        """Its first span that is not padding, if that has one of these senses."""
        first = next((span for span in self.spans if span.sense in senses or span.sense not in PADDING), None)
        return first if first and first.sense in senses else None

    def shaped(self, at: int, *shapes: str) -> "Sentence | None":
        """The spans from here that have the first shape to fit. "CREW COLON? NUMBER|TEXT" is one: ? may be absent."""
        for shape in shapes:
            end = at
            for senses, optional in _parts(shape):
                if self.sense_at(end) in senses:
                    end += 1
                elif not optional:
                    break
            else:
                return self[at:end]
        return None

    def find(self, *shapes: str) -> "Sentence | None":
        return next((found for at in range(len(self)) if (found := self.shaped(at, *shapes))), None)

    def as_one(self, sense: Sense, units: Iterable[str] = ()) -> Span:
        return Span(sense, self[0].start, self[-1].end, " ".join(span.words for span in self), tuple(units))

    def typed_of(self, span: Span) -> str:
        return self.text[span.start : span.end]

    def typed_after(self, span: Span) -> str:
        """All the text after a span, exactly as it was typed."""
        return self.text[span.end :].lstrip(" .,:;!")

    @property
    def typed(self) -> str:
        """These spans in the sender's own spelling, with a space wherever others have been taken out."""
        parts, end = [], None
        for span in self.spans:
            gap = self.text[end : span.start] if end is not None else ""
            parts += [gap if gap in ("", "-") else " ", self.typed_of(span)]
            end = span.end
        text = trimmed("".join(parts).replace("( )", "")).replace(",,", ",")
        return text + ")" if text.count("(") > text.count(")") and self.text[end:].startswith(")") else text

    @property
    def is_question(self) -> bool:
        """It has a question mark, or it starts as a question does: "is Engine 91 back"."""
        first = next((span for span in self.spans if span.sense not in (Sense.FILLER, Sense.SYMBOL)), None)
        inverted = first is not None and first.words in vocabulary()["spelling"]["inverted"]
        return inverted or self.has(Sense.QUESTION) or self.opens_with(Sense.ASKING) is not None


@cache
def _parts(shape: str) -> list[tuple[tuple[Sense, ...], bool]]:
    return [(tuple(Sense[name] for name in part.rstrip("?").split("|")), part[-1] == "?") for part in shape.split()]
