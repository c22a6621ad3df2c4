"""A place among the words. A form that finds nothing there may leave it moved, and its caller puts it back."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from commands.grammar.vocabulary import Phrases, table
from commands.grammar.words import Word, text_at


def is_unit_of_time(words: Sequence[Word], at: int) -> bool:
    """The M of "Engine 31 M39" is not."""
    word = text_at(words, at)
    starts_a_name = len(word) == 1 and not words[at].joined and text_at(words, at + 1).isdecimal()
    return table("minutes").at(words, at) is not None and not starts_a_name


@dataclass(slots=True)
class Cursor:
    words: Sequence[Word]
    at: int
    today: date

    def ahead(self, count: int) -> str:
        return text_at(self.words, self.at + count)

    @property
    def last(self) -> str:
        return self.ahead(-1)

    @property
    def next(self) -> str:
        return text_at(self.words, self.at)

    @property
    def after_next(self) -> str:
        return text_at(self.words, self.at + 1)

    @property
    def is_singular(self) -> bool:
        return not self.words[self.at - 1].text.endswith("s")

    @property
    def runs_on(self) -> bool:
        """The figures go on, as in 12V or 1015-1130-22."""
        more_figures = self.next in ("-", "/") and self.after_next.isdecimal()
        return self.is_joined(self.at) and (more_figures or (self.next.isalpha() and self.next != "ish"))

    @property
    def stands_alone(self) -> bool:
        """The number counts nothing that follows it, as the 2 of "for 2 flat tires" does."""
        if self.runs_on or self.next.isdecimal():
            return False
        joining = table("common", "filler", "we", "and", "but", "for", "to", "condition", "hedge", "future")
        ends_time = self.is_next("roughly_after", "more_after", "ago", "back")
        return not self.next.isalpha() or ends_time or joining.at(self.words, self.at) is not None

    def is_joined(self, at: int) -> bool:
        return at < len(self.words) and self.words[at].joined

    def is_next(self, *keys: str) -> bool:
        return table("time", *keys).at(self.words, self.at) is not None

    def take(self, *texts: str) -> str:
        if self.next not in texts:
            return ""
        self.at += 1
        return self.words[self.at - 1].text

    def take_phrase(self, phrases: Phrases[str]) -> str | None:
        if not (found := phrases.at(self.words, self.at)):
            return None
        meaning, self.at = found
        return meaning
