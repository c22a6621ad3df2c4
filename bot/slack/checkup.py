"""A live test of the Slack set-up. Each finding that is a fault says how to mend it."""

from collections.abc import AsyncIterator
from dataclasses import dataclass
from enum import StrEnum

from slack_sdk.web.async_client import AsyncWebClient

from bot.environment import BadEnvironment, Environment
from bot.slack import api
from bot.slack.manifest import EVENTS_PATH, SCOPES
from bot.slack.text import Json
from policies.department import Department
from policies.roster import Person
from policies.wording import listed

REINSTALL = 'Paste what `watchdesk manifest` prints into the app\'s "App Manifest" page, and reinstall the app.'


class Verdict(StrEnum):
    OK = "ok"
    NOTE = "note"
    FIXED = "fixed"
    FAULT = "FAULT"


@dataclass(frozen=True, slots=True)
class Finding:
    verdict: Verdict
    text: str
    mend: str = ""


class Checkup:
    def __init__(self, client: AsyncWebClient, department: Department, *, fix: bool) -> None:
        """Unless `fix` is set, it changes nothing in the workspace. It never posts."""
        self._client, self._department, self._fix = client, department, fix

    async def findings(self, environment: Environment) -> AsyncIterator[Finding]:
        try:
            environment.require_slack()
        except BadEnvironment as bad:
            for problem in str(bad).splitlines():
                yield Finding(Verdict.FAULT, problem)
        if not environment.bot_token:
            return
        try:
            who = await self._client.auth_test()
        except api.FAILURES as failure:
            yield _refused("SLACK_BOT_TOKEN", failure, 'Copy it again from the app\'s "OAuth & Permissions" page.')
            return
        yield Finding(Verdict.OK, f"The bot token is that of @{who.get('user')} in {who.get('team')}.")
        yield _scopes(who.headers.get("X-OAuth-Scopes"))
        if environment.app_token or environment.signing_secret:
            yield await self._transport(environment.app_token)
        for what, check in (("channels", self._channels), ("people", self._people)):
            try:
                async for finding in check():
                    yield finding
            except api.FAILURES as failure:
                code = api.error_code(failure)
                mend = REINSTALL if code == "missing_scope" else "Run this again in a minute."
                yield Finding(Verdict.FAULT, f"Slack did not list its {what} ({code}).", mend)

    async def _transport(self, app_token: str | None) -> Finding:
        if not app_token:
            text = f"Only Slack can test the signing secret. Start `serve`, and verify {EVENTS_PATH} on the app's"
            return Finding(Verdict.NOTE, f'{text} "Event Subscriptions" page.')
        try:
            # Only the address is asked for: a connection would take commands away from a running `serve`.
            await self._client.apps_connections_open(app_token=app_token)
        except api.FAILURES as failure:
            mend = 'On the app\'s "Basic Information" page, generate an app-level token with connections:write.'
            return _refused("SLACK_APP_TOKEN", failure, mend)
        return Finding(Verdict.OK, "The app token opens Socket Mode.")

    async def _channels(self) -> AsyncIterator[Finding]:
        found = {f"#{channel.get('name')}": channel async for channel in api.channels(self._client)}
        wanted, ready = self._department.channels, 0
        for name in wanted:
            channel = found.get(name)
            if channel and channel.get("is_archived"):
                yield Finding(Verdict.FAULT, f"{name} is archived.", "Unarchive it in the channel's settings.")
            elif channel and channel.get("is_member"):
                ready += 1
            else:
                finding = await self._enter(name, channel)
                ready += finding.verdict is Verdict.FIXED
                yield finding
        if ready:
            yield Finding(Verdict.OK, f"watchdesk is in {ready} of its {len(wanted)} channels.")

    async def _enter(self, name: str, channel: Json | None) -> Finding:
        fault = f"watchdesk is not in {name}" if channel else f"{name} is missing, or private without watchdesk"
        invite = "type `/invite @watchdesk` in the channel."
        if not self._fix:
            return Finding(Verdict.FAULT, f"{fault}.", f"Run this again with --fix, or {invite}")
        try:
            if channel:
                await api.call(self._client, "conversations.join", api.BACKGROUND_TRIES, channel=channel["id"])
                return Finding(Verdict.FIXED, f"Joined {name}.")
            await api.call(self._client, "conversations.create", api.BACKGROUND_TRIES, name=name[1:])
        except api.FAILURES as failure:
            code = api.error_code(failure)
            if code.startswith("invalid_name"):
                mend = "A channel's name takes lower-case letters, digits, - and _. Set another in stations.csv."
            elif code == "missing_scope":
                mend = REINSTALL
            else:
                mend = f"It exists, so {invite}" if channel or code == "name_taken" else f"Create it, and {invite}"
            return Finding(Verdict.FAULT, f"{fault}, and Slack refused the fix ({code}).", mend)
        return Finding(Verdict.FIXED, f"Created {name}. It holds only watchdesk, so add its people.")

    async def _people(self) -> AsyncIterator[Finding]:
        everyone = api.listed(self._client, "users.list", "members")
        users = [user async for user in everyone if not user.get("deleted")]
        ids = {user["id"] for user in users}
        emails = {((user.get("profile") or {}).get("email") or "").lower() for user in users}
        people = self._department.people.values()
        faults = [fault for person in people if (fault := _unmatched(person, ids, emails))]
        for fault in faults:
            yield fault
        if len(faults) < len(people):
            yield Finding(Verdict.OK, f"{len(people) - len(faults)} of the roster's {len(people)} people are in Slack.")


def _scopes(granted: str | None) -> Finding:
    if granted is None:
        return Finding(Verdict.NOTE, "Slack did not say which scopes the token has.")
    have = {scope.strip() for scope in granted.split(",")}
    if missing := [f"{scope} (to {use})" for scope, use in SCOPES.items() if scope not in have]:
        return Finding(Verdict.FAULT, f"The bot token lacks {listed(missing)}.", REINSTALL)
    return Finding(Verdict.OK, "It has every scope that it needs.")


def _unmatched(person: Person, ids: set[str], emails: set[str]) -> Finding | None:
    if person.slack_id:
        found, why = person.slack_id in ids, f"no active member has the id {person.slack_id}"
    elif person.email:
        found, why = person.email.lower() in emails, f"no active member has the address {person.email}"
    else:
        found, why = False, "the roster gives neither slack_id nor email"
    mend = 'Invite them to the workspace, or correct people.csv: "Copy member ID" in their profile gives the slack_id.'
    return None if found else Finding(Verdict.FAULT, f"@{person.handle} cannot be reached: {why}.", mend)


def _refused(variable: str, failure: Exception, mend: str) -> Finding:
    code = api.error_code(failure)
    if code in ("no_connection", "timeout", "server_error", "ratelimited"):
        text = f"Slack did not answer the test of {variable} ({code})."
        return Finding(Verdict.FAULT, text, "Check this machine's network, and SLACK_API_URL if it is set.")
    return Finding(Verdict.FAULT, f"Slack refused {variable} ({code}).", mend)
