"""The plan, with its score, for a chosen set of moves and stand-bys."""

from collections import Counter
from collections.abc import Sequence

from policies.planner.problem import Cover, Host, Least, Mover, Plan, Problem, Route


def plan_of(problem: Problem, moves: Sequence[tuple[Mover, Route]], standbys: Sequence[tuple[Host, Route]]) -> Plan:
    """The plan and its score, less any stand-by for a station that is covered without it."""
    pieces = Counter({post.station: post.pieces for post in problem.posts})
    pieces.subtract(mover.origin for mover, _ in moves if mover.counts)
    pieces.update(route.to for _, route in moves)
    standbys = [(host, route) for host, route in standbys if pieces[route.to] < 1]
    covered = set(+pieces) | {route.to for _, route in standbys}
    figures = {
        Least.LAST_RESORTS: sum(mover.last_resort for mover, _ in moves),
        Least.MOVES: len(moves),
        Least.HOSTS: len({host.station for host, _ in standbys if not host.already}),
        Least.UNWANTED: sum(route.unwanted for _, route in moves),
        Least.DRIVING: sum(route.cost for _, route in moves),
        Least.RANK: sum(mover.rank for mover, _ in moves) + sum(route.cost for _, route in standbys),
    }
    return Plan(
        moves=tuple((mover.unit, route.to) for mover, route in moves),
        standbys=tuple((host.station, route.to) for host, route in standbys),
        score=tuple(
            sum(map(covered.isdisjoint, goal.sets)) if isinstance(goal, Cover) else figures[goal]
            for goal in problem.goals
        ),
    )
