"""Telling dispatch what became of the files that someone saved. Several instances read them, and one speaks."""

from collections.abc import Iterable

from commands.change import Change
from policies.checks.findings import some
from policies.department import Department
from policies.messages import Topic
from policies.wording import lines
from storage.folder.changes import policy_changes, roster_changes

PROBLEMS_TOLD = 5


def files_taken(change: Change, edition: int, old: Department, left_out: list[str], *, was_refused: bool) -> None:
    differences = list(_differences(change, old))
    if _is_news(change, edition) and (differences or left_out or was_refused):
        listing = (f"• {line}" for line in (*differences, *left_out[:PROBLEMS_TOLD]))
        change.record(Topic.NOTICE, lines(change.say("files.taken"), *listing))


def files_refused(change: Change, edition: int, problems: str) -> None:
    if _is_news(change, edition):
        first = "\n".join(problems.splitlines()[:PROBLEMS_TOLD])
        change.record(Topic.NOTICE, change.say("watch.not_reloaded", problems=first))


def tell_of_unread_staffing(change: Change, edition: int) -> None:
    """At a start there are no earlier files to go on with."""
    if _is_news(change, edition, "files-at-start"):
        problems = "\n".join(change.department.unread_staffing[:PROBLEMS_TOLD])
        change.record(Topic.NOTICE, change.say("files.unread_staffing", problems=problems))


def _is_news(change: Change, edition: int, counter: str = "files") -> bool:
    told, change.board.counters[counter] = change.board.counters.get(counter), edition
    return told != edition


def _differences(change: Change, old: Department) -> Iterable[str]:
    for roster in roster_changes(old, change.department):
        if roster.added:
            yield change.say("files.added", roster=roster.file, names=some(roster.added))
        if roster.removed:
            yield change.say("files.removed", roster=roster.file, names=some(roster.removed))
        if roster.changed:
            yield change.say("files.changed", roster=roster.file, names=some(roster.changed))
    if tables := policy_changes(old, change.department):
        yield change.say("files.policy", names=some(tables))
    if old.travel != change.department.travel:
        yield change.say("files.travel")
    if old.mail != change.department.mail:
        yield change.say("files.mail")
