"""The problem that a review would put to the planner, for the proof and the benchmark."""

from policies.cover.coverage import picture
from policies.cover.needs import needs_of
from policies.cover.planning import Planning
from policies.cover.worth import worth_planning


def recommendation_problem(department, board, service, now):
    """Reserves are left aside. None when nothing needs cover."""
    seen = picture(department, board, service)
    needs = needs_of(department, board, seen, now)
    return Planning(department, board, seen, needs, now).problem if needs.everywhere else None


def worth_problem(department, board, service, now):
    seen = picture(department, board, service)
    return worth_planning(department, board, seen, now, seen.empty).problem
