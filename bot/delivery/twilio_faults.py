"""What Twilio's error codes mean: whose fault a failed text is, and what will mend it."""

from policies.settings import Policy
from policies.wording import phrase

UNREGISTERED = frozenset({"30032", "30034"})  # a toll-free number that is not verified; a local one with no A2P 10DLC
# The credentials, a suspension, or the number that we send from. Each stops the texts to everyone.
ACCOUNT_FAULTS = UNREGISTERED | {"10001", "20003", "20005", "21212", "21606", "21659", "21660", "30002", "HTTP 401"}
BAD_NUMBERS = frozenset({"21211", "21614", "30005", "30006"})  # not a number, not in use, or a landline
SENT_STOP, PHONE_OFF = "21610", "30003"


def explain(policy: Policy, name: str, code: str) -> str:
    """Why a text did not reach this person. It always gives the code, whether or not we know it."""
    if code in UNREGISTERED:
        return phrase(policy, "delivery.unregistered", {"code": code})
    if code in ACCOUNT_FAULTS:
        return phrase(policy, "delivery.account_refused", {"code": code})
    if code in BAD_NUMBERS:
        return phrase(policy, "delivery.bad_number", {"name": name, "code": code})
    if code == SENT_STOP:
        return phrase(policy, "delivery.sent_stop", {"name": name, "code": code})
    if code == PHONE_OFF:
        return phrase(policy, "delivery.phone_off", {"name": name, "code": code})
    return phrase(policy, "delivery.text_refused", {"name": name, "code": code})
