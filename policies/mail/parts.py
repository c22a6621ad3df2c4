"""Texts that a gateway has split: the number on each part, and putting the parts together."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta

from policies.board import MailPart
from policies.mail.letters import Letter
from policies.mail.looks import LABEL
from policies.mail.vocabulary import CALLS, STREETS

KEPT = timedelta(minutes=5)  # parts further apart than this are of different messages

_NUMBER = r"(?:(?:part|pt|msg|message|page|pg)\.? ?)?0?([1-9]) ?(?:/|of) ?0?([2-9])"
_MARK = rf"(?:\(con'?t\) ?)?(?:[(\[<{{]{_NUMBER}[)\]>}}]|{_NUMBER}(?![\w/]))"
_AT_START = re.compile(rf"\A{_MARK}(?! mile)[:.-]?[ \n]?", re.I)
_AT_END = re.compile(rf"(?:[ \n]|(?=[(\[<{{])){_MARK} ?\Z", re.I)
_IN_SUBJECT = re.compile(rf"(?:\A{_MARK}[:.-]? ?| ?(?<![\w/]){_MARK}\Z)", re.I)
_MORE = re.compile(r"\s?\((?:con'?t|more|end)\)\Z", re.I)


def part_of(letter: Letter, now: datetime) -> MailPart | None:
    for mark, where in ((_AT_START, "text"), (_AT_END, "text"), (_IN_SUBJECT, "subject")):
        marked: str = getattr(letter, where)
        if found := mark.search(marked):
            number, total = (int(digit) for digit in found.groups() if digit)
            today = letter.sent or now
            is_date = mark is not _AT_START and found[0].strip() in (
                f"{today.month}/{today.day}",
                f"0{number}/0{total}",
            )
            if number <= total and not is_date:
                rest = marked[: found.start()] + marked[found.end() :]
                text, subject = (rest, letter.subject) if where == "text" else (letter.text, rest)
                subject = _IN_SUBJECT.sub("", subject)
                return MailPart(letter.sender, number, total, subject, _MORE.sub("", text), now, letter.sent)
    return None


def belongs_with(part: MailPart, waiting: Sequence[Sequence[MailPart]]) -> int | None:
    """Which of the waiting messages a part is of. Of several that lack it: the oldest that is new and not overdue."""
    alike = [
        at
        for at, parts in enumerate(waiting)
        if (parts[0].sender, parts[0].total) == (part.sender, part.total) and part.arrived - parts[0].arrived <= KEPT
    ]
    lacking = [at for at in alike if all(other.number != part.number for other in waiting[at])]
    holding = [
        at for at in alike if any((other.number, other.text) == (part.number, part.text) for other in waiting[at])
    ]
    best = min(lacking, key=lambda at: (all(other.handled for other in waiting[at]), at), default=None)
    return holding[0] if holding else best


def added(parts: Sequence[MailPart], part: MailPart) -> tuple[MailPart, ...]:
    return tuple(parts) if any(other.number == part.number for other in parts) else (*parts, part)


def joined(parts: Sequence[MailPart]) -> Letter:
    """The whole letter, or as much as can be trusted: a missing part may have cut the words beside it."""
    ordered = sorted(parts, key=lambda part: part.number)
    numbers = {0, ordered[0].total + 1, *(part.number for part in ordered)}
    text = ""
    for part in ordered:
        piece = part.text if part.number - 1 in numbers else "… " + re.sub(r"\A\w+", "", part.text)
        piece = piece if part.number + 1 in numbers else re.sub(r"(?<![\w-])[\w-]+\Z", "", piece) + "\n"
        text += _lost_space(text, piece) + piece
    return Letter(text, ordered[0].subject, ordered[0].sender, ordered[0].sent)


def _lost_space(before: str, after: str) -> str:
    """A gateway cuts anywhere, and trims a space or a line end that falls at the cut."""
    if not (before[-1:].isalnum() and after[:1].isalnum()):
        return ""
    last, first = re.split(r"\W", before[-40:])[-1], re.split(r"\W", after[:40])[0]
    if re.match(LABEL, after) and not re.match(LABEL, last + after):
        return "\n" if "\n" in before else " "
    words = CALLS | STREETS
    whole = (
        len(last) > 1 and len(first) > 1 and (last.lower() in words or first.lower() in words - {"st", "ter", "way"})
    )
    return " " if (whole and (last + first).lower() not in words) or (last[-1].isdigit() and first[0].isalpha()) else ""
