"""Clique and odd-cycle cuts: extra constraints, from overlapping sets of stations, that speed the solver up.

Of three stations that are each other's neighbours, two must be covered if no pair is to be empty. Rules for the pairs
alone are met by half an engine in each, and the solver would spend most of its time learning that there is no such
thing. The same goes for a ring of five or seven, and for triples that share a station: while it is empty, they are
pairs. None of this changes the best plan, so none of it has to be complete.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations, islice

Stations = tuple[str, ...]
Graph = dict[str, set[str]]

LONGEST_RING = 7
MAX_PATHS = 20_000  # in a dense graph the number of paths explodes


def cliques(sets: Iterable[Stations]) -> Iterator[tuple[Stations, Stations]]:
    """Each `shared, others` such that `shared` and any two of the three or more `others` make one of these sets."""
    for shared, graph in _graphs(sets).items():
        found = {_clique_around(graph, one, other) for one in graph for other in graph[one] if one < other}
        yield from ((shared, others) for others in sorted(found) if len(others) > 2)


def odd_rings(sets: Iterable[Stations], through: Iterable[str]) -> Iterator[Stations]:
    """Rings of five or more stations, each paired with the next and with no other, that pass through one of some."""
    graph = _graphs(stations for stations in sets if len(stations) == 2)[()]
    for path in islice(_paths_from_each(graph, through), MAX_PATHS):
        if len(path) > 3 and len(path) % 2 and path[0] in graph[path[-1]] and path[1] < path[-1]:
            yield path


def _graphs(sets: Iterable[Stations]) -> dict[Stations, Graph]:
    """For any stations, the pairs that make a set along with them."""
    graphs: dict[Stations, Graph] = defaultdict(lambda: defaultdict(set))
    for stations in sets:
        for one, other in combinations(stations, 2):
            graph = graphs[tuple(station for station in stations if station not in (one, other))]
            graph[one].add(other)
            graph[other].add(one)
    return graphs


def _clique_around(graph: Graph, one: str, other: str) -> Stations:
    members, common = [one, other], graph[one] & graph[other]
    while common:
        members.append(min(common))
        common &= graph[members[-1]]
    return tuple(sorted(members))


def _paths_from_each(graph: Graph, starts: Iterable[str]) -> Iterator[Stations]:
    done: set[str] = set()
    for start in starts:
        done.add(start)
        for second in sorted(graph[start] - done):
            yield from _paths(graph, (start, second), done)


def _paths(graph: Graph, path: Stations, barred: set[str]) -> Iterator[Stations]:
    """Every chordless extension of a path, until it comes back beside its start."""
    for station in sorted(graph[path[-1]] - barred):
        yield (longer := (*path, station))
        if len(longer) < LONGEST_RING and station not in graph[path[0]]:
            yield from _paths(graph, longer, barred | graph[path[-1]] | {path[-1]})
