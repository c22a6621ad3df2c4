"""Each goal as a weighted sum to minimise."""

import zlib
from collections import Counter
from typing import assert_never

from policies.planner.model import Model
from policies.planner.problem import Cover, Least
from policies.planner.program import Sum, as_one, count

# Goals are solved together while no weight exceeds this, so that rounding cannot hide a difference in the last one.
MAX_WEIGHT = 1_000
# The rank only breaks ties, and a round of its own would repeat the whole search of the goal before it.
MAX_WEIGHT_WITH_RANK = 100_000_000


def rounds(model: Model) -> list[list[Sum]]:
    """The goals in order, in runs that can be settled together."""
    runs: list[list[Sum]] = []
    for goal in model.problem.goals:
        total = _sum_for(goal, model)
        limit = MAX_WEIGHT_WITH_RANK if goal is Least.RANK else MAX_WEIGHT
        if runs and max(map(abs, as_one([*runs[-1], total]).values()), default=0) <= limit:
            runs[-1].append(total)
        else:
            runs.append([total])
    return runs


def _sum_for(goal: Cover | Least, model: Model) -> Sum:
    movers = [(model.leaves[mover.unit], mover) for mover in model.problem.movers if mover.routes]
    match goal:
        case Cover(sets=sets):
            return dict(Counter(gap for stations in sets if (gap := model.gaps[stations]) is not None))
        case Least.IDLE_SPARES:
            return count((choice for choice, (_, route) in model.moves.items() if route.spare_fills), -1)
        case Least.LAST_RESORTS:
            return count(leaves for leaves, mover in movers if mover.last_resort)
        case Least.TRAVEL:
            return {choice: -route.saves for choice, (_, route) in model.moves.items() if route.saves}
        case Least.MOVES:
            return count(leaves for leaves, _ in movers)
        case Least.HOSTS:
            return count(
                model.hosting[host.station] for host in model.problem.hosts if host.routes and not host.already
            )
        case Least.UNWANTED:
            return {choice: route.unwanted for choice, (_, route) in model.moves.items() if route.unwanted}
        case Least.DRIVING:
            return {choice: route.cost for choice, (_, route) in model.moves.items()}
        case Least.RANK:
            ranks = {leaves: mover.rank for leaves, mover in movers}
            return ranks | {choice: route.cost for choice, (_, route) in model.standbys.items()}
    assert_never(goal)


def tie_breaks(model: Model) -> Sum:
    """Costs that decide between equal plans. Each is a hash of names, so an unrelated change cannot flip a tie."""
    moves = {choice: tie_break(mover.unit, route.to) for choice, (mover, route) in model.moves.items()}
    return moves | {choice: tie_break(host.station, route.to) for choice, (host, route) in model.standbys.items()}


def tie_break(who: str, to: str) -> int:
    return 1 + zlib.crc32(f"{who}>{to}".encode()) % 997
