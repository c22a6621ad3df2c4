"""Slack's tokens and scopes, and then the workspace's people and channels."""

from collections.abc import AsyncIterator, Iterator

from bot.doctor.channels import check_channels
from bot.doctor.findings import REINSTALL, Finding, Setup, Verdict
from bot.doctor.people import check_people, find_accounts
from bot.environment import BadEnvironment
from bot.slack import api
from bot.slack.manifest import EVENTS_PATH, OPTIONAL_SCOPES, SCOPES
from policies.wording import listed


async def check_slack(setup: Setup) -> AsyncIterator[Finding]:
    environment = setup.environment
    try:
        environment.require_slack()
    except BadEnvironment as bad:
        for problem in str(bad).splitlines():
            yield Finding(Verdict.FAULT, problem)
    if not environment.bot_token:
        return
    try:
        who = await setup.slack.auth_test()
    except api.FAILURES as failure:
        yield _refused("SLACK_BOT_TOKEN", failure, 'Copy it again from the app\'s "OAuth & Permissions" page.')
        return
    yield Finding(Verdict.OK, f"The bot token is that of @{who.get('user')} in {who.get('team')}.")
    for finding in _scopes(who.headers.get("X-OAuth-Scopes")):
        yield finding
    if environment.app_token or environment.signing_secret:
        yield await _transport(setup)
    async for finding in _workspace(setup, who.get("user_id", "")):
        yield finding


def _scopes(granted: str | None) -> Iterator[Finding]:
    if granted is None:
        yield Finding(Verdict.NOTE, "Slack did not say which scopes the token has.")
        return
    have = {scope.strip() for scope in granted.split(",")}
    if missing := [f"{scope} (to {use})" for scope, use in SCOPES.items() if scope not in have]:
        yield Finding(Verdict.FAULT, f"The bot token lacks {listed(missing)}.", REINSTALL)
    else:
        yield Finding(Verdict.OK, "It has every scope that it needs.")
    for scope, use in OPTIONAL_SCOPES.items():
        if scope not in have:
            yield Finding(Verdict.NOTE, f"The optional scope {scope} would let watchdesk {use}.", REINSTALL)


async def _transport(setup: Setup) -> Finding:
    if not (app_token := setup.environment.app_token):
        text = f"Only Slack can test the signing secret. Start `serve`, and verify {EVENTS_PATH} on the app's"
        return Finding(Verdict.NOTE, f'{text} "Event Subscriptions" page.')
    try:
        # Only the address is asked for: a connection would take commands away from a running `serve`.
        await setup.slack.apps_connections_open(app_token=app_token)
    except api.FAILURES as failure:
        mend = 'On the app\'s "Basic Information" page, generate an app-level token with connections:write.'
        return _refused("SLACK_APP_TOKEN", failure, mend)
    return Finding(Verdict.OK, "The app token opens Socket Mode.")


async def _workspace(setup: Setup, bot_user: str) -> AsyncIterator[Finding]:
    accounts = None
    try:
        accounts = await find_accounts(setup)
    except api.FAILURES as failure:
        yield _not_listed("people", failure)
    else:
        async for finding in check_people(setup, accounts):
            yield finding
    try:
        async for finding in check_channels(setup, accounts, bot_user):
            yield finding
    except api.FAILURES as failure:
        yield _not_listed("channels and their members", failure)


def _not_listed(what: str, failure: Exception) -> Finding:
    code = api.error_code(failure)
    mend = REINSTALL if code == "missing_scope" else "Run this again in a minute."
    return Finding(Verdict.FAULT, f"Slack did not list its {what} ({code}).", mend)


def _refused(variable: str, failure: Exception, mend: str) -> Finding:
    code = api.error_code(failure)
    if code in ("no_connection", "timeout", "server_error", "ratelimited"):
        text = f"Slack did not answer the test of {variable} ({code})."
        return Finding(Verdict.FAULT, text, "Check this machine's network, and SLACK_API_URL if it is set.")
    if code == "accesslimited":
        mend = "Have this machine's address added to those that the app or the organization allows."
    return Finding(Verdict.FAULT, f"Slack refused {variable} ({code}).", mend)
