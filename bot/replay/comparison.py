"""Two policies side by side: what each buys, against how often it asks."""

from collections.abc import Callable
from itertools import product

import numpy as np

from bot.replay.study import Study
from bot.replay.travel.times import Interval, ServiceTravel, Times, paired_interval
from bot.replay.travel.words import TOO_FEW, signed, sooner, tenths
from bot.replay.words import Table
from policies.roster import Service


def table(one: Study, other: Study) -> Table:
    rows: Table = [["Side by side", one.folder, other.folder]]
    timed = {pair[0].service: pair for pair in _timed(one, other)}
    for mine, theirs in product(one.figures.services, other.figures.services):
        if theirs.service is mine.service and (mine.empty.total.without or mine.service in timed):
            rows.append([f"{mine.service.title()}s", "", ""])
            for label, written in _TRAVEL_ROWS.items() if mine.service in timed else ():
                rows.append([f"  {label}", *map(written, timed[mine.service])])
            rows.append(["  empty station-minutes", *(f"{each.empty.total.change:+,}" for each in (mine, theirs))])
    both = one.figures, other.figures
    if not timed:
        rows.append(["Asks a day", *(f"{len(each.asked) / each.history.days:.1f}" for each in both)])
    rows.append(["Loud messages a day", *(f"{each.noise[-1].loud:.1f}" for each in both)])
    return rows


def findings(one: Study, other: Study) -> list[str]:
    found = []
    for mine, theirs in _timed(one, other):
        if difference := _difference(mine, theirs):
            more = theirs.asks_a_day - mine.asks_a_day
            asks = f"{abs(more):.1f} {'fewer' if more < 0 else 'more'} asks a day"
            found.append(f"{mine.service.title()}s under {other.folder}, with {asks}: {sooner(*difference)}.")
    return found


def differences(one: Study, other: Study) -> dict[Service, object]:
    """For JSON: the other's mean less this one's."""
    found = {mine.service: _difference(mine, theirs) for mine, theirs in _timed(one, other)}
    return {
        service: each and {"change": tenths(each[0]), "change_between": each[1] and [*map(tenths, each[1])]}
        for service, each in found.items()
    }


def _timed(one: Study, other: Study) -> list[tuple[ServiceTravel, ServiceTravel]]:
    return [(mine, theirs) for mine in one.travel for theirs in other.travel if mine.service is theirs.service]


def _difference(mine: ServiceTravel, theirs: ServiceTravel) -> tuple[float, Interval | None] | None:
    """Call for call. None where the two rosters do not let the same calls be played."""
    if not mine.all_calls.without or not np.array_equal(mine.demand.times, theirs.demand.times):
        return None
    changes = theirs.trips - mine.trips
    return float(changes.mean()), paired_interval(mine.demand.days, changes)


def _saved(times: Times) -> str:
    if times.change is None or not times.change_between:
        return TOO_FEW
    saved, most, least = (tenths(-seconds) for seconds in (times.change, *times.change_between))
    return f"{saved} ({least} to {most})"


def _worst(travel: ServiceTravel) -> str:
    return f"Station {travel.worst[0]}, {signed(travel.worst[1])} s" if travel.worst else TOO_FEW


_TRAVEL_ROWS: dict[str, Callable[[ServiceTravel], str]] = {
    "seconds saved a call (95% interval)": lambda travel: _saved(travel.all_calls),
    "the same, during fires": lambda travel: _saved(travel.during_fires),
    "worst district": _worst,
    "asks a day": lambda travel: f"{travel.asks_a_day:.1f}",
}
