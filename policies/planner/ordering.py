"""A problem in one fixed order, since the path that a solver takes depends on the order of its input."""

from dataclasses import replace

from policies.planner.problem import Cover, Limit, Problem, Route


def in_order(problem: Problem) -> Problem:
    return replace(
        problem,
        movers=tuple(replace(m, routes=_by_station(m.routes)) for m in sorted(problem.movers, key=lambda m: m.unit)),
        hosts=tuple(replace(h, routes=_by_station(h.routes)) for h in sorted(problem.hosts, key=lambda h: h.station)),
        goals=tuple(replace(g, sets=_sorted_sets(g.sets)) if isinstance(g, Cover) else g for g in problem.goals),
        holds=_sorted_sets(problem.holds),
        limits=tuple(Limit(*fields) for fields in sorted((tuple(sorted(x.units)), x.most) for x in problem.limits)),
    )


def _by_station(routes: tuple[Route, ...]) -> tuple[Route, ...]:
    return tuple(sorted(routes, key=lambda route: route.to))


def _sorted_sets(sets: tuple[tuple[str, ...], ...]) -> tuple[tuple[str, ...], ...]:
    return tuple(sorted(tuple(sorted(set(stations))) for stations in sets))
