"""Travel times in words, in tables, and as JSON."""

from collections.abc import Callable

from bot.replay.travel.curve import Curve
from bot.replay.travel.times import FEWEST_DAYS, FEWEST_FIRES, FEWEST_TO_SHOW, Interval, Level, ServiceTravel, Times
from bot.replay.words import Table, counted

TOO_FEW = "too few to tell"
MEASURES: dict[str, Callable[[Level], str]] = {
    "mean": lambda level: f"{level.mean:.0f} s",
    "90th percentile": lambda level: f"{level.ninetieth:.0f} s",
    "over 4 minutes": lambda level: f"{level.over_target:.1f}%",
}


def signed(seconds: float) -> str:
    return f"{round(seconds, 1) + 0.0:+.1f}"  # adding zero turns -0.0 into 0.0


def sooner(change: float, between: Interval | None, lacking: str = f"calls on {FEWEST_DAYS} days") -> str:
    """A change of the mean, with how far it can be trusted."""
    if between is None:
        return f"{TOO_FEW}; it takes {lacking}"
    if not any(round(seconds, 1) for seconds in (change, *between)):
        return "no change"
    interval = f"95% interval {signed(between[0])} to {signed(between[1])} s"
    if between[0] <= 0 <= between[1]:
        return f"{TOO_FEW} whether it is sooner or later ({signed(change)} s; {interval})"
    return f"{abs(change):.1f} s {'sooner' if change < 0 else 'later'} ({interval})"


def findings(travel: ServiceTravel) -> list[str]:
    everyday, fires = travel.all_calls, travel.during_fires
    enough_fires = f"{FEWEST_FIRES} fires, on {FEWEST_DAYS} days"
    return [
        f"All calls: {sooner(everyday.change or 0, everyday.change_between)}.",
        f"During {counted(travel.fires, 'fire')}: {sooner(fires.change or 0, fires.change_between, enough_fires)}.",
        who_loses(travel),
        f"That takes {travel.moves_a_day:.1f} moves and {travel.asks_a_day:.1f} asks a day.",
    ]


def who_loses(travel: ServiceTravel) -> str:
    if not travel.worst:
        return f"Who loses: {TOO_FEW}."
    station, change = travel.worst
    if round(change, 1) <= 0:
        return "No district loses, of those with calls enough to tell."
    between = travel.districts[station].change_between
    sure = between is not None and between[0] > 0
    how = sooner(change, between) if sure else f"{change:.1f} s later, but its calls are {TOO_FEW}"
    return f"Station {station}'s district loses most: {how}."


def table(travel: ServiceTravel) -> Table:
    logged = travel.all_calls.logged is not None
    rows: Table = [[f"First {travel.service}'s travel", *["logged"] * logged, "without", "with moves"]]
    for title, times in (("All calls", travel.all_calls), ("During fires", travel.during_fires)):
        levels = (*[times.logged] * logged, times.without, times.with_moves)
        if times.calls >= FEWEST_TO_SHOW:
            rows.append([f"{title} ({times.calls:,})", *[""] * len(levels)])
            for measure, written in MEASURES.items():
                rows.append([f"  {measure}", *(written(level) if level else "-" for level in levels)])
    return rows if rows[1:] else [[rows[0][0]]]


def curve_line(curve: Curve) -> str:
    source = f"fitted to {counted(curve.trips, 'trip')} in the log" if curve.trips else "assumed, from [travel]"
    return f"A trip takes {curve.minutes:.2f} minutes, and {curve.minutes_per_km:.2f} more for each km ({source})."


def as_json(travel: ServiceTravel) -> dict[str, object]:
    worst, curve = travel.worst, travel.curve
    return {
        "all": _times(travel.all_calls),
        "during_fires": _times(travel.during_fires),
        "worst_station": worst and {"station": worst[0], "change": tenths(worst[1])},
        "by_station": {s: {"calls": t.calls, "change": tenths(t.change)} for s, t in travel.districts.items()},
        "fires": travel.fires,
        "moves_per_day": round(travel.moves_a_day, 2),
        "asked_per_day": round(travel.asks_a_day, 2),
        "curve": {
            "response_minutes": round(curve.minutes, 2),
            "response_minutes_per_km": round(curve.minutes_per_km, 2),
            "fitted_to": curve.trips,
        },
    }


def tenths(figure: float | None) -> float | None:
    return None if figure is None else round(figure, 1) + 0.0


def _times(times: Times) -> dict[str, object]:
    levels = {"logged": times.logged, "without": times.without, "with": times.with_moves}
    return {
        "calls": times.calls,
        **{name: level and tenths(level.mean) for name, level in levels.items()},
        "change_between": times.change_between and [tenths(end) for end in times.change_between],
        "percentile_90": {name: level and tenths(level.ninetieth) for name, level in levels.items()},
        "percent_over_4_minutes": {name: level and tenths(level.over_target) for name, level in levels.items()},
    }
