"""Sets of stations that overlap so closely that more can be said of them together than of each alone.

Of three stations that are each other's neighbours, two must be covered if no pair is to be empty. Rules for the pairs
alone are met by half an engine in each, and the solver would spend most of its time learning that there is no such
thing. The same goes for triples that share a station: while it is empty, they are pairs.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations

Stations = tuple[str, ...]


def cliques(sets: Iterable[Stations]) -> Iterator[tuple[Stations, Stations]]:
    """Each `shared, others` such that `shared` and any two of the three or more `others` make one of these sets."""
    graphs: dict[Stations, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for stations in sets:
        for one, other in combinations(stations, 2):
            graph = graphs[tuple(station for station in stations if station not in (one, other))]
            graph[one].add(other)
            graph[other].add(one)
    for shared, graph in graphs.items():
        found = {_grown(graph, one, other) for one in graph for other in graph[one] if one < other}
        yield from ((shared, others) for others in sorted(found) if len(others) > 2)


def _grown(graph: dict[str, set[str]], one: str, other: str) -> Stations:
    members, common = [one, other], graph[one] & graph[other]
    while common:
        members.append(min(common))
        common &= graph[members[-1]]
    return tuple(sorted(members))
