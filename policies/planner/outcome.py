"""The plan, with its score, for a chosen set of moves and stand-bys."""

from collections import Counter
from collections.abc import Callable, Sequence

from policies.planner.problem import Cover, Host, Least, Mover, Plan, Problem, Route

_FIGURES: dict[Least, Callable[[Mover, Route], int]] = {
    Least.IDLE_SPARES: lambda _, route: -route.spare_fills,
    Least.LAST_RESORTS: lambda mover, _: mover.last_resort,
    Least.TRAVEL: lambda _, route: -route.saves,
    Least.MOVES: lambda *_: 1,
    Least.HOSTS: lambda *_: 0,
    Least.UNWANTED: lambda _, route: route.unwanted,
    Least.DRIVING: lambda _, route: route.cost,
    Least.RANK: lambda mover, _: mover.rank,
}


def figure_of(goal: Least, mover: Mover, route: Route) -> int:
    """What one move adds to a goal."""
    return _FIGURES[goal](mover, route)


def plan_of(problem: Problem, moves: Sequence[tuple[Mover, Route]], standbys: Sequence[tuple[Host, Route]]) -> Plan:
    """The plan and its score, less any stand-by for a station that is covered without it."""
    pieces = Counter({post.station: post.pieces for post in problem.posts})
    pieces.subtract(post for mover, _ in moves for post in mover.piece_of)
    pieces.update(route.to for _, route in moves)
    standbys = [(host, route) for host, route in standbys if pieces[route.to] < 1]
    covered = set(+pieces) | {route.to for _, route in standbys}
    of_standbys = {
        Least.HOSTS: len({host.station for host, _ in standbys if not host.already}),
        Least.RANK: sum(route.cost for _, route in standbys),
    }
    return Plan(
        moves=tuple((mover.unit, route.to) for mover, route in moves),
        standbys=tuple((host.station, route.to) for host, route in standbys),
        score=tuple(
            sum(map(covered.isdisjoint, goal.sets))
            if isinstance(goal, Cover)
            else sum(figure_of(goal, *move) for move in moves) + of_standbys.get(goal, 0)
            for goal in problem.goals
        ),
    )
