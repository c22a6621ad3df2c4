"""/duty: the sender's own availability for approvals, covers, and who is on now."""

from commands.change import Change
from commands.duty.covers import cancel_cover, cover
from commands.duty.describing import who_is_on
from commands.duty.duty import set_busy, set_duty
from commands.readings.duty import AboutDuty, CancelCover, Cover, SetDuty, WhoIsOn, read_duty
from commands.verbs.verb import Verb


def run(change: Change, reading: AboutDuty) -> str:
    match reading:
        case WhoIsOn():
            return who_is_on(change, change.who)
        case SetDuty():
            return set_duty(change, reading.duty, reading.when) if reading.duty else set_busy(change, reading.when)
        case Cover():
            return cover(change, reading.handle, reading.when)
        case CancelCover():
            return cancel_cover(change, reading.handle, reading.number)


VERB = Verb(
    "duty",
    read_duty,
    run,
    (
        "/duty on",
        "/duty on-call",
        "/duty off",
        "/duty off 2h",
        "/duty busy",
        "/duty cover @{chief} tomorrow 0700-1900",
        "/duty",
    ),
    reversible=True,
)
