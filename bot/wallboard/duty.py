"""The wall's line of who is on, and until when."""

from dataclasses import dataclass

from commands.duty.describing import standing_words
from commands.view import View

MOST_SHOWN = 8


@dataclass(frozen=True, slots=True)
class OnDuty:
    name: str
    standing: str


def on_duty(view: View) -> list[OnDuty]:
    people = view.lineup.in_chains()
    shown = [OnDuty(person.name, standing_words(view, person.handle)) for person in people[:MOST_SHOWN]]
    return shown + ([OnDuty("", f"and {len(people) - MOST_SHOWN} more")] if len(people) > MOST_SHOWN else [])
