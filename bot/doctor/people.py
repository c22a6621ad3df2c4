"""Whether each person on the roster has a Slack account that a page would reach."""

from collections.abc import AsyncIterator, Mapping

from bot.doctor.findings import Finding, Setup, Verdict
from bot.slack import api
from bot.slack.text import Json
from policies.roster import Person
from policies.wording import listed

Accounts = Mapping[str, Json]  # Slack's active users, by the roster's handle

DND_AT_ONCE = 50
CORRECT_ROSTER = (
    'Invite them to the workspace, or correct people.csv: "Copy member ID" in their profile gives the slack_id.'
)
TURN_OFF_DND = (
    "Turn off the workspace's default Do Not Disturb hours in its settings, and have each person check their own "
    "notification schedule."
)


async def find_accounts(setup: Setup) -> Accounts:
    users = [user async for user in api.listed(setup.slack, "users.list", "members") if not user.get("deleted")]
    by_id = {user["id"]: user for user in users}
    by_email = {email.lower(): user for user in users if (email := (user.get("profile") or {}).get("email"))}
    return {
        person.handle: user
        for person in setup.department.people.values()
        if (user := by_id.get(person.slack_id) if person.slack_id else by_email.get(person.email.lower()))
    }


def account_fault(person: Person, accounts: Accounts) -> Finding | None:
    if account := accounts.get(person.handle):
        if not account.get("is_invited_user"):
            return None
        text = f"@{person.handle} cannot be reached: they were invited to Slack, and have never signed in."
        return Finding(Verdict.FAULT, text, "Have them accept the invitation, and sign in on their phone.")
    if person.slack_id:
        why = f"no active member has the id {person.slack_id}"
    elif person.email:
        why = f"no active member has the address {person.email}"
    else:
        why = "the roster gives neither slack_id nor email"
    return Finding(Verdict.FAULT, f"@{person.handle} cannot be reached: {why}.", CORRECT_ROSTER)


async def check_people(setup: Setup, accounts: Accounts) -> AsyncIterator[Finding]:
    people = setup.department.people.values()
    faults = [fault for person in people if (fault := account_fault(person, accounts))]
    for fault in faults:
        yield fault
    if len(faults) < len(people):
        yield Finding(Verdict.OK, f"{len(people) - len(faults)} of the roster's {len(people)} people are in Slack.")
        yield await _do_not_disturb(setup, accounts)


async def _do_not_disturb(setup: Setup, accounts: Accounts) -> Finding:
    """Slack takes a post for someone whom it has silenced, so no text follows."""
    handles = {account["id"]: f"@{handle}" for handle, account in accounts.items()}
    ids = list(handles)
    schedules: dict[str, Json] = {}
    try:
        for start in range(0, len(ids), DND_AT_ONCE):
            users = ",".join(ids[start : start + DND_AT_ONCE])
            answer = await api.call(setup.slack, "dnd.teamInfo", api.BACKGROUND_TRIES, users=users)
            schedules.update(answer.get("users") or {})
    except api.FAILURES as failure:
        text = f"Slack did not say who has Do Not Disturb hours ({api.error_code(failure)})."
        return Finding(Verdict.NOTE, text, TURN_OFF_DND)
    if silenced := [handle for user, handle in handles.items() if schedules.get(user, {}).get("dnd_enabled")]:
        return Finding(Verdict.NOTE, f"Do Not Disturb hours silence pages to {listed(silenced)}.", TURN_OFF_DND)
    return Finding(Verdict.OK, "None of them has Do Not Disturb hours.")
