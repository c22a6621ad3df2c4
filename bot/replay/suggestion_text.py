"""Suggested settings, as lines to paste and as JSON."""

import csv
import io
from collections.abc import Iterator

from bot.replay.suggestion import BUDGETS, Suggestion
from bot.replay.words import counted
from policies.roster import Service

SHORT_LOG_DAYS = 28


def as_text(suggestion: Suggestion) -> str:
    history, column = suggestion.history, io.StringIO()
    csv.writer(column, lineterminator="\n").writerows(
        [("station", "calls_per_year"), *suggestion.calls_per_year.items()]
    )
    lines = [f"From {counted(round(history.days), 'day')} of {history.name}. Add this column to stations.csv:", ""]
    lines += [column.getvalue(), "Add these to policy.toml, and keep one minutes_saved in each table:"]
    if suggestion.curve.trips:
        lines += ["", "[travel]  # or put these two in the [travel] table that you have"]
        lines += [f"{key} = {value}" for key, value in _curve(suggestion).items()]
    for service in suggestion.rules:
        lines += ["", *_table(suggestion, service)]
    played = counted(round(suggestion.days_played), "day")
    lines += ["", f"Moves were counted over {played}, with this rule alone. Other rules' moves come on top."]
    if history.days < SHORT_LOG_DAYS:
        lines.append("That is a short log, so these figures are rough. A month or more is better.")
    lines.append("To see what it buys, edit a copy of the folder, and replay another period with --compare.")
    return "\n".join(lines)


def as_json(suggestion: Suggestion) -> dict[str, object]:
    return {
        "calls_per_year": suggestion.calls_per_year,
        "travel": _curve(suggestion),
        "worth": {
            service: {
                **_habits(suggestion, service),
                "choices": [{"moves_per_day": c.moves_a_day, "minutes_saved": c.minutes_saved} for c in choices],
            }
            for service, choices in suggestion.choices.items()
        },
    }


def _table(suggestion: Suggestion, service: Service) -> Iterator[str]:
    if not (choices := suggestion.choices[service]):
        yield f"# No move of an {service} would have been worth making."
        return
    yield f"[coverage.{service}.worth]"
    yield from (f"{key} = {value:g}" for key, value in _habits(suggestion, service).items())
    for at, choice in enumerate(choices):
        most = "" if choice.moves_a_day in BUDGETS else ", the most that was found"
        line = f"minutes_saved = {choice.minutes_saved:g}  # about {choice.moves_a_day:g} moves a day{most}"
        yield f"# {line}" if at else line


def _habits(suggestion: Suggestion, service: Service) -> dict[str, float]:
    return suggestion.rules[service].model_dump(exclude_unset=True, exclude={"minutes_saved"})


def _curve(suggestion: Suggestion) -> dict[str, float]:
    curve = suggestion.curve
    return {"response_minutes": round(curve.minutes, 2), "response_minutes_per_km": round(curve.minutes_per_km, 2)}
