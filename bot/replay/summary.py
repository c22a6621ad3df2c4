"""A replay's findings in words, and as JSON."""

from bot.replay import comparison
from bot.replay.figures import Figures, Minutes, ServiceFigures
from bot.replay.history import History, Skipped, SkipReason
from bot.replay.study import Study
from bot.replay.travel import words as travel_words
from bot.replay.words import Table, counted, table_lines
from policies.checks.findings import quoted, some

NOTICEABLE = 0.01  # a smaller gain is not called help
EXAMPLES = 6


def change(minutes: Minutes) -> str:
    if not minutes.change:
        return "no change"
    share = f" ({minutes.change / minutes.without:+.1%})" if round(minutes.without) else ""
    return f"{minutes.change:+,}{share}"


def verdict(figures: ServiceFigures) -> str:
    """What the transfers did, whether or not they helped."""
    empty, together = figures.empty.total, figures.together.total
    if not empty.without and not empty.with_transfers:
        return "No station was ever empty in this log."
    if not figures.recommendations and not figures.moves and not empty.change:
        return "The policy moved nothing."
    shares = [minutes.change / max(1, minutes.without) for minutes in (empty, together)]
    if min(shares) > -NOTICEABLE:
        opening = "Transfers did not help"
    else:
        opening = "Transfers helped" if max(shares) <= 0 else "Transfers helped, at a cost"
    return f"{opening}: stations were empty {_compared(empty)}, and neighbours together {_compared(together)}."


def _compared(minutes: Minutes) -> str:
    if not minutes.change:
        return "just as long"
    by = f"{abs(minutes.change) / minutes.without:.1%}" if round(minutes.without) else counted(minutes.change, "minute")
    return f"{by} {'longer' if minutes.change > 0 else 'less'}"


def asked(figures: Figures) -> str:
    if not figures.asked:
        return "No chief would have been asked."
    nights = sum(not 7 <= at.hour < 22 for at in figures.asked)
    times, rate = counted(len(figures.asked), "time"), len(figures.asked) / figures.history.days
    return f"A chief would have been asked {times} ({rate:.1f} a day), {nights:,} of them between 2200 and 0700."


def skipping(why: SkipReason, skipped: Skipped) -> str:
    values = [quoted(value) for value, _ in skipped.values.most_common()]
    which = f" ({some(values, EXAMPLES)})" if values else ""
    where = f"line{'s' * (len(skipped.lines) > 1)} {some(skipped.lines, 3)}"
    return f"{counted(len(skipped.lines), 'row')} where {why.reason}{which}: {where}. {why.fix}"


def skipped_rows(history: History) -> list[str]:
    return [skipping(why, history.skipped[why]) for why in SkipReason if why in history.skipped]


def extent(figures: Figures) -> str:
    history = figures.history
    return (
        f"{history.name}: {counted(history.rows, 'row')}, {history.rows - len(history.responses):,} skipped,"
        f" from {figures.start:%d %b %Y %H%M} to {figures.end:%d %b %Y %H%M}."
    )


def noise_table(figures: Figures) -> Table:
    rows = ([heard.reader, f"{heard.messages:.1f}", f"{heard.loud:.1f}"] for heard in figures.noise)
    return [["Messages a day", "all", "loud"], *rows]


def as_text(study: Study, other: Study | None = None) -> str:
    figures = study.figures
    lines = [extent(figures), *(f"  Skipped {line}" for line in skipped_rows(figures.history))]
    for travel in study.travel:
        said = (*travel_words.findings(travel), travel_words.curve_line(travel.curve))
        lines += ["", *table_lines(travel_words.table(travel)), *(f"  {line}" for line in said)]
    lines += ["", study.untimed] if study.untimed else []
    for service in figures.services:
        lines += ["", f"{service.service.title() + 's':36}{'without':>10}{'with transfers':>16}"]
        for label, m in (
            ("Empty station-minutes", service.empty.total),
            ("Neighbours empty together", service.together.total),
        ):
            lines.append(f"  {label:34}{m.without:10,.0f}{m.with_transfers:16,.0f}  {change(m)}")
        lines.append(f"  {verdict(service)}")
    lines += ["", f"{counted(figures.recommendations, 'recommendation')}, {counted(figures.moves, 'move')}."]
    scope = " for the minutes and counts" * bool(study.travel)
    lines += [
        asked(figures),
        f"Calls are not reassigned{scope}: a unit that has moved still runs the calls that the log gives it.",
    ]
    if figures.refusals:
        lines.append(f"The rules refused {counted(len(figures.refusals), 'answer')}, first with: {figures.refusals[0]}")
    lines += ["", *table_lines(noise_table(figures))]
    if other:
        lines += ["", *table_lines(comparison.table(study, other))]
        lines += [f"  {line}" for line in comparison.findings(study, other)]
    return "\n".join(lines)


def as_json(study: Study, other: Study | None = None) -> dict[str, object]:
    found = _figures_json(study.figures)
    if study.travel:
        found["travel_seconds"] = {travel.service: travel_words.as_json(travel) for travel in study.travel}
    if other:
        difference = comparison.differences(study, other)
        found["compare"] = {"folder": other.folder, **as_json(other), "difference_seconds": difference}
    return found


def _figures_json(figures: Figures) -> dict[str, object]:
    history = figures.history
    return {
        "rows": history.rows,
        "skipped": history.rows - len(history.responses),
        "recommendations": figures.recommendations,
        "moves": figures.moves,
        "uncovered_minutes": {each.service: _both(each.empty.total) for each in figures.services},
        "neighbours_uncovered_minutes": {each.service: _both(each.together.total) for each in figures.services},
        "asked": len(figures.asked),
        "refused": len(figures.refusals),
        "messages_per_day": {
            heard.key: {"all": round(heard.messages, 1), "loud": round(heard.loud, 1)} for heard in figures.noise
        },
        "from": figures.start.isoformat(),
        "to": figures.end.isoformat(),
        "skipped_because": [
            {"why": why.reason, "rows": len(skipped.lines), "first_lines": skipped.lines[:EXAMPLES], "fix": why.fix}
            for why, skipped in history.skipped.items()
        ],
    }


def _both(minutes: Minutes) -> dict[str, int]:
    return {"without": round(minutes.without), "with": round(minutes.with_transfers)}
