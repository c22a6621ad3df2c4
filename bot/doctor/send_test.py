"""One marked test through each way of reaching a person, followed to its end."""

from collections.abc import AsyncIterator
from datetime import timedelta

from bot.delivery.alerts import send_alert
from bot.delivery.failures import Permanent, Temporary
from bot.delivery.gsm import for_phone
from bot.delivery.twilio import DELIVERED, TEXT_ENDED, TEXT_FAILED, WITH_CARRIER, TwilioLine
from bot.delivery.twilio_faults import explain
from bot.doctor.findings import Finding, Setup, Verdict
from bot.doctor.people import account_fault, find_accounts
from bot.phones.twiml import CALL_ENDED, call_fields
from bot.slack import api
from bot.slack.text import escaped
from policies.roster import Person
from policies.wording import phrase

VALID_FOR = timedelta(minutes=5)


async def send_test(setup: Setup, person: Person) -> AsyncIterator[Finding]:
    policy = setup.department.policy
    words = phrase(policy, "delivery.test", {"department": policy.name})
    for way in WAYS:
        if finding := await way(setup, person, words):
            yield finding


async def by_slack(setup: Setup, person: Person, words: str) -> Finding:
    try:
        accounts = await find_accounts(setup)
        if fault := account_fault(person, accounts):
            return Finding(Verdict.FAULT, f"No test went by Slack. {fault.text}", fault.mend)
        opened = await api.call(setup.slack, "conversations.open", users=accounts[person.handle]["id"])
        channel = opened["channel"]["id"]
        await api.call(setup.slack, "chat.postMessage", api.BACKGROUND_TRIES, channel=channel, text=escaped(words))
    except api.FAILURES as failure:
        return Finding(Verdict.FAULT, f"Slack did not take the test for {person.name} ({api.error_code(failure)}).")
    text = f"Slack posted the test to {person.name}."
    return Finding(Verdict.OK, text, "Ask whether their phone made a sound: Slack does not say.")


async def by_text(setup: Setup, person: Person, words: str) -> Finding:
    if not setup.environment.twilio:
        return Finding(Verdict.NOTE, "No test went by text message, since Twilio is not set up.")
    if not person.phone:
        return Finding(Verdict.NOTE, f"No test went by text message, since people.csv gives {person.name} no phone.")
    line, subject = TwilioLine(setup.environment.twilio, setup.http, setup.pace), f"The test text to {person.phone}"
    try:
        end = await line.follow(await line.text(person.phone, for_phone(words), VALID_FOR), TEXT_ENDED)
    except Permanent as failure:
        why = explain(setup.department.policy, person.name, failure.code)
        return Finding(Verdict.FAULT, f"{subject} was refused ({failure.code}).", why)
    except Temporary as failure:
        return Finding(Verdict.FAULT, f"{subject} may not have left ({failure.code}).", "Run this again in a minute.")
    if end.status == DELIVERED:
        return Finding(Verdict.OK, f"{subject} was delivered.")
    if end.status in TEXT_FAILED:
        why = explain(setup.department.policy, person.name, end.reason)
        return Finding(Verdict.FAULT, f"{subject} ended as {end.status} ({end.code or 'no code'}).", why)
    mend = "Ask whether it arrived, and look it up in the message log in Twilio's console."
    if end.status == WITH_CARRIER and not end.code:
        return Finding(Verdict.NOTE, f"{subject} was sent, but the carrier has not confirmed it.", mend)
    return Finding(Verdict.FAULT, f"{subject} has not been confirmed ({end.reason}).", mend)


async def by_call(setup: Setup, person: Person, words: str) -> Finding | None:
    if not (setup.department.rung_roles and setup.environment.twilio and person.phone):
        return None
    line, subject = TwilioLine(setup.environment.twilio, setup.http, setup.pace), f"The test call to {person.phone}"
    try:
        end = await line.follow(await line.create("Calls", person.phone, call_fields(words)), CALL_ENDED)
    except (Permanent, Temporary) as failure:
        mend = "Look the error up in Twilio's console, and see that the account may call that country."
        return Finding(Verdict.FAULT, f"{subject} could not be placed ({failure.code}).", mend)
    if end.status in ("completed", "in-progress"):
        return Finding(Verdict.OK, f"{subject} was picked up.", "Ask whether they heard it: voicemail picks up too.")
    if end.status in ("no-answer", "busy"):
        mend = f"Have them save {line.sender} as a contact that may ring through Do Not Disturb."
        return Finding(Verdict.NOTE, f"{subject} was not picked up ({end.status}).", mend)
    return Finding(Verdict.FAULT, f"{subject} ended as {end.reason}.", "Look it up in Twilio's call log.")


async def by_alert(setup: Setup, person: Person, words: str) -> Finding | None:
    if not person.alert:
        return None
    try:
        await send_alert(person.alert, setup.environment.variables, setup.department.policy.name, words, setup.pace)
    except (Permanent, Temporary) as failure:
        mend = "Check their alert in people.csv against Apprise's page for that service."
        return Finding(Verdict.FAULT, f"The test alert to {person.name} failed: {failure.code}.", mend)
    return Finding(Verdict.OK, f"The alert service of {person.name} took the test.", "Ask whether it made a sound.")


# Each says how its test ended. One that has nothing to say for this department gives None.
WAYS = (by_slack, by_text, by_call, by_alert)
