"""Whether each channel exists, and holds both watchdesk and the people whom its pages are for."""

from collections.abc import AsyncIterator

from bot.delivery.audience import reads
from bot.doctor.findings import REINSTALL, Finding, Setup, Verdict
from bot.doctor.people import Accounts
from bot.slack import api
from bot.slack.text import Json
from policies.wording import listed

INVITE = "type `/invite @watchdesk` in the channel."
INVITED_AT_ONCE = 100


async def check_channels(setup: Setup, accounts: Accounts | None, bot_user: str) -> AsyncIterator[Finding]:
    """Without `accounts`, it cannot say who is missing from a channel."""
    found = {f"#{channel.get('name')}": channel async for channel in api.channels(setup.slack)}
    wanted, joined = setup.department.channels, {}
    for name in wanted:
        channel = found.get(name)
        if channel and channel.get("is_archived"):
            yield Finding(Verdict.FAULT, f"{name} is archived.", "Unarchive it in the channel's settings.")
            continue
        if not (channel and channel.get("is_member")):
            finding, channel = await _enter(setup, name, channel)
            yield finding
        if channel:
            joined[name] = channel
    if not joined:
        return
    yield Finding(Verdict.OK, f"watchdesk is in {len(joined)} of its {len(wanted)} channels.")
    if accounts is not None:
        gaps = [await _check_members(setup, name, channel, accounts, bot_user) for name, channel in joined.items()]
        for finding in list(filter(None, gaps)) or [Finding(Verdict.OK, "Each holds the people whom it is for.")]:
            yield finding


async def _enter(setup: Setup, name: str, channel: Json | None) -> tuple[Finding, Json | None]:
    """Also gives the channel, if watchdesk is now in it."""
    fault = f"watchdesk is not in {name}" if channel else f"{name} is missing, or private without watchdesk"
    if not setup.fix:
        return Finding(Verdict.FAULT, f"{fault}.", f"Run this again with --fix, or {INVITE}"), None
    try:
        if channel:
            await api.call(setup.slack, "conversations.join", api.BACKGROUND_TRIES, channel=channel["id"])
            return Finding(Verdict.FIXED, f"Joined {name}."), channel
        created = await api.call(setup.slack, "conversations.create", api.BACKGROUND_TRIES, name=name[1:])
    except api.FAILURES as failure:
        code = api.error_code(failure)
        if code.startswith("invalid_name"):
            mend = "A channel's name takes lower-case letters, digits, - and _. Set another in stations.csv."
        elif code == "missing_scope":
            mend = REINSTALL
        else:
            mend = f"It exists, so {INVITE}" if channel or code == "name_taken" else f"Create it, and {INVITE}"
        return Finding(Verdict.FAULT, f"{fault}, and Slack refused the fix ({code}).", mend), None
    return Finding(Verdict.FIXED, f"Created {name}."), created.get("channel")


async def _check_members(setup: Setup, name: str, channel: Json, accounts: Accounts, bot_user: str) -> Finding | None:
    """@channel notifies only a channel's members."""
    department, by_hand = setup.department, "Add them in the channel's settings."
    members = {
        str(user) async for user in api.listed(setup.slack, "conversations.members", "members", channel=channel["id"])
    }
    missing = {
        account["id"]: f"@{handle}"
        for handle, account in accounts.items()
        if reads(department, department.people[handle], name) and account["id"] not in members
    }
    if not missing:
        if members - {bot_user}:
            return None
        text = f"{name} holds only watchdesk, so its pages reach nobody."
        return Finding(Verdict.FAULT, text, "Add its people to the channel, and to people.csv.")
    who = listed(missing.values())
    fault = f"Pages in {name} do not reach {who}, who {'is' if len(missing) == 1 else 'are'} not in it"
    if channel.get("is_private"):
        return Finding(Verdict.FAULT, f"{fault}.", by_hand)
    if not setup.fix:
        return Finding(Verdict.FAULT, f"{fault}.", "Run this again with --fix, or add them in the channel's settings.")
    try:
        await _invite(setup, channel, list(missing))
    except api.FAILURES as failure:
        return Finding(Verdict.FAULT, f"{fault}, and Slack refused the fix ({api.error_code(failure)}).", by_hand)
    return Finding(Verdict.FIXED, f"Added {who} to {name}.")


async def _invite(setup: Setup, channel: Json, users: list[str]) -> None:
    for start in range(0, len(users), INVITED_AT_ONCE):
        some = ",".join(users[start : start + INVITED_AT_ONCE])
        await api.call(setup.slack, "conversations.invite", api.BACKGROUND_TRIES, channel=channel["id"], users=some)
