"""Small problems that use every field, with goals in any order and many ties."""

from dataclasses import replace

from policies.planner.problem import Cover, Host, Least, Limit, Mover, Post, Problem, Route

OTHER_POSTS = ["ambulance at 1", "aerial at 2"]


def random_problem(dice):
    stations = [str(number) for number in range(1, dice.randint(4, 8))]
    holes = dice.sample(stations, dice.randint(1, 3))
    staffed = [station for station in stations if station not in holes] or stations
    targets = holes + dice.sample([station for station in staffed if station not in holes], len(staffed) > 3)
    movers = [random_mover(dice, f"E{n}", dice.choice(staffed), targets) for n in range(dice.randint(0, 6))]
    movers = [replace(mover, also=tuple(some(dice, OTHER_POSTS, 0.15))) for mover in movers]
    posts = [random_post(dice, station, movers) for station in staffed]
    posts += [Post(post, sum(post in mover.also for mover in movers) + dice.choice((0, 0, 1))) for post in OTHER_POSTS]
    covered = [post.station for post in posts if post.pieces]
    goals = [random_cover(dice, stations + OTHER_POSTS, holes) for _ in range(dice.randint(1, 4))] + list(Least)
    if dice.random() < 0.3:
        goals = goals[:1] + dice.sample(goals[1:], dice.randint(0, len(goals) - 1))
    return Problem(
        posts=tuple(posts),
        movers=tuple(movers),
        goals=tuple(goals),
        holds=tuple((station, *dice.sample(stations, dice.randint(0, 2))) for station in some(dice, covered, 0.4)),
        limits=tuple(random_limit(dice, movers) for _ in range(dice.randint(0, 2))),
        hosts=tuple(random_host(dice, station, stations) for station in some(dice, stations, dice.choice((0, 0.4)))),
        seconds=60,
    )


def some(dice, things, share):
    return [thing for thing in things if dice.random() < share]


def random_mover(dice, unit, origin, targets):
    places = [to for to in some(dice, targets, 0.8) if to != origin]
    routes = [
        Route(
            to,
            dice.randint(0, 6),
            dice.choice((0, 0, 0, 0, 1, 2)),
            dice.choice((0, 0, 0, 0, 0, 90, 400)),
            dice.random() < 0.2,
        )
        for to in places
    ]
    counts = dice.random() < 0.9
    return Mover(unit, origin, tuple(routes), counts, dice.random() < 0.8, dice.random() < 0.15, dice.randint(0, 3))


def random_post(dice, station, movers):
    here = [mover for mover in movers if mover.origin == station]
    others = dice.choice((0, 0, 1))
    return Post(station, sum(m.counts for m in here) + others, sum(m.engine for m in here) + dice.randint(0, others))


def random_cover(dice, stations, holes):
    singles = [(station,) for station in some(dice, dice.choice((holes, stations)), 0.8)]
    groups = [tuple(dice.sample(stations, dice.randint(2, 3))) for _ in range(dice.choice((0, 0, 4)))]
    return Cover("some", (*singles, *groups))


def random_limit(dice, movers):
    origin = dice.choice(movers).origin if movers else None
    units = dice.choice(([mover for mover in movers if mover.origin == origin], some(dice, movers, 0.5)))
    return Limit(tuple(mover.unit for mover in units), dice.randint(0, 2))


def random_host(dice, station, stations):
    routes = [Route(to, dice.randint(0, 3)) for to in some(dice, stations, 0.4) if to != station]
    return Host(station, tuple(routes), dice.randint(1, 2), dice.random() < 0.3)


def tangled_problem(dice, holes=5, givers=5):
    """A city with no spares and rings of neighbours, where units sent in fractions would do better than real ones."""
    empty, staffed = [f"h{n}" for n in range(holes)], [f"g{n}" for n in range(givers)]
    groups = sorted({tuple(sorted(dice.sample(empty, dice.choice((2, 2, 3))))) for _ in range(2 * holes)})
    holds = [(station, *dice.sample(empty + staffed, dice.choice((1, 1, 2)))) for station in staffed]
    movers = [
        Mover(f"E{s}", s, tuple(Route(to, dice.randint(1, 30)) for to in some(dice, empty, 0.7))) for s in staffed
    ]
    goals = (Cover("groups", tuple(groups)), Cover("emptied", tuple((station,) for station in staffed)), *Least)
    return Problem(tuple(Post(station, 1, 1) for station in staffed), tuple(movers), goals, tuple(holds), seconds=60)
