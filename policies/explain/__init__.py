"""The policy, stated back in sentences that a chief can hold against the written one."""

from dataclasses import dataclass

from policies.department import Department
from policies.duty.lineup import Lineup
from policies.explain import accountability, command, coverage, duty, mail, paging, staffing
from policies.roster import Service


@dataclass(frozen=True, slots=True)
class Topic:
    title: str
    sentences: tuple[str, ...]


def explain(department: Department, lineup: Lineup | None = None) -> list[Topic]:
    """With a lineup, it says who is on in the week from then."""
    policy = department.policy
    services = {kind.service for unit in department.units.values() for kind in unit.types}
    topics = {
        "The department": command.overview(department),
        "Who decides": command.approvals(department),
        "Who is on": duty.coming_week(lineup) if lineup else (),
        "Staffing": staffing.rules(department),
        **{coverage.TITLES[s]: coverage.rules(department, s) for s in Service if s in services},
        "Moves": coverage.moves(department),
        "Outages and status": accountability.statuses(policy),
        "Every day": accountability.schedule(policy),
        "Incidents": paging.incidents(policy),
        "Pages and feeds": paging.pages(policy),
        "Dispatch mail": mail.rules(department.mail) if department.mail else (),
        "Your words": command.vocabulary(policy),
    }
    return [Topic(title, said) for title, sentences in topics.items() if (said := tuple(sentences))]
