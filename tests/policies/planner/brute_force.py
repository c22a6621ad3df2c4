"""Every plan tried, straight from the words of `problem.py`. It shares no code with the solver."""

from itertools import product

from policies.planner.problem import Cover, Least


def best_score(problem):
    scores = (
        judged(problem, moves, standbys)
        for moves in every_move(problem.movers)
        for standbys in every_standby(problem, moves)
    )
    return min(score for score in scores if score is not None)


def every_move(movers, taken=()):
    if not movers:
        yield ()
        return
    yield from every_move(movers[1:], taken)
    for route in movers[0].routes:
        if route.to not in taken:
            for rest in every_move(movers[1:], (*taken, route.to)):
                yield ((movers[0].unit, route.to), *rest)


def every_standby(problem, moves):
    offers = {}
    for host in problem.hosts:
        for route in host.routes:
            if pieces_at(problem, moves, route.to) < 1:
                offers.setdefault(route.to, [None]).append((host.station, route.to))
    return ([pair for pair in pairs if pair] for pairs in product(*offers.values()))


def moved(problem, moves):
    return [
        (mover, route)
        for unit, to in moves
        for mover in problem.movers
        if mover.unit == unit
        for route in mover.routes
        if route.to == to
    ]


def pieces_at(problem, moves, station):
    start = sum(post.pieces for post in problem.posts if post.station == station)
    return start + sum(
        (route.to == station) - (mover.origin == station and mover.counts) - (station in mover.also)
        for mover, route in moved(problem, moves)
    )


def engines_at(problem, moves, station):
    start = sum(post.engines for post in problem.posts if post.station == station)
    return start + sum(
        (route.to == station) - (mover.origin == station) for mover, route in moved(problem, moves) if mover.engine
    )


def judged(problem, moves, standbys):
    """The plan's score, or None if it breaks a hard rule."""
    going = moved(problem, moves)
    standing = [
        (host, route)
        for station, to in standbys
        for host in problem.hosts
        if host.station == station
        for route in host.routes
        if route.to == to
    ]
    units, stood_for = [unit for unit, _ in moves], [to for _, to in standbys]
    named = {post.station for post in problem.posts} | {to for _, to in moves}
    covered = {station for station in named if pieces_at(problem, moves, station) >= 1}
    lawful = (
        len(going) == len(moves) == len(set(units)) == len({to for _, to in moves})
        and len(standing) == len(standbys) == len(set(stood_for))
        and not covered.intersection(stood_for)
        and all(engines_at(problem, moves, host.station) >= 1 for host, _ in standing)
        and all(sum(other is host for other, _ in standing) <= host.capacity for host in problem.hosts)
        and all(sum(unit in limit.units for unit in units) <= limit.most for limit in problem.limits)
        and all(any(station in covered or station in stood_for for station in hold) for hold in problem.holds)
    )
    if not lawful:
        return None
    covered.update(stood_for)
    return tuple(figure(goal, covered, going, standing) for goal in problem.goals)


def figure(goal, covered, going, standing):
    match goal:
        case Cover():
            return len([stations for stations in goal.sets if not any(station in covered for station in stations)])
        case Least.IDLE_SPARES:
            return -len([route for _, route in going if route.spare_fills])
        case Least.LAST_RESORTS:
            return len([mover for mover, _ in going if mover.last_resort])
        case Least.TRAVEL:
            return -sum(route.saves for _, route in going)
        case Least.MOVES:
            return len(going)
        case Least.HOSTS:
            return len({host.station for host, _ in standing if not host.already})
        case Least.UNWANTED:
            return sum(route.unwanted for _, route in going)
        case Least.DRIVING:
            return sum(route.cost for _, route in going)
        case Least.RANK:
            return sum(mover.rank for mover, _ in going) + sum(route.cost for _, route in standing)
