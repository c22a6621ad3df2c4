"""Twilio's account, and the number that texts are sent from."""

from collections.abc import AsyncIterator

from bot.delivery.failures import Permanent, Temporary
from bot.delivery.twilio import TwilioLine
from bot.doctor.findings import Finding, Setup, Verdict
from bot.environment import TWILIO_NEEDS


async def check_twilio(setup: Setup) -> AsyncIterator[Finding]:
    if not setup.environment.twilio:
        if setup.department.rung_roles:
            mend = f"Set {', '.join(TWILIO_NEEDS)}, or take call = true out of the policy."
            yield Finding(Verdict.FAULT, "The policy rings people, but Twilio is not set up.", mend)
        return
    line = TwilioLine(setup.environment.twilio, setup.http, setup.pace)
    try:
        account = await line.get()
    except Temporary as failure:
        mend = "Check this machine's network, and TWILIO_API_URL if it is set."
        yield Finding(Verdict.FAULT, f"Twilio did not answer ({failure.code}).", mend)
        return
    except Permanent as failure:
        mend = "In Twilio's console, see that it is active, and copy TWILIO_ACCOUNT_SID and TWILIO_AUTH_TOKEN again."
        yield Finding(Verdict.FAULT, f"Twilio refused the account ({failure.code}).", mend)
        return
    if (status := account.get("status")) != "active":
        yield Finding(Verdict.FAULT, f"The Twilio account is {status}.", "Check its balance in Twilio's console.")
        return
    yield Finding(Verdict.OK, "The Twilio account is active.")
    if account.get("type") == "Trial":
        text = "It is a trial account, which texts only the phones that it has verified."
        yield Finding(Verdict.NOTE, text, "Upgrade it in Twilio's console.")
    if line.sender.startswith("+"):  # a short code or a name is not among the account's numbers
        yield await _sender(line, rings=bool(setup.department.rung_roles))
    text = "US carriers block texts from a number with no A2P 10DLC registration or toll-free verification."
    yield Finding(Verdict.NOTE, text, "Only a real text shows whether yours has it: use --send-test @person.")


async def _sender(line: TwilioLine, *, rings: bool) -> Finding:
    try:
        owned = (await line.get("IncomingPhoneNumbers", {"PhoneNumber": line.sender})).get("incoming_phone_numbers")
    except (Temporary, Permanent) as failure:
        return Finding(Verdict.NOTE, f"Twilio did not list the account's numbers ({failure.code}).")
    if rings and owned and not any((number.get("capabilities") or {}).get("voice") for number in owned):
        return Finding(Verdict.FAULT, f"{line.sender} cannot place calls.", "Set TWILIO_FROM to a number that can.")
    if any((number.get("capabilities") or {}).get("sms") for number in owned or ()):
        return Finding(Verdict.OK, f"{line.sender} belongs to it, and can send texts.")
    fault = "cannot send texts" if owned else "is not one of its numbers"
    mend = "Set TWILIO_FROM to one of the account's numbers that can send SMS."
    return Finding(Verdict.FAULT, f"{line.sender} {fault}.", mend)
