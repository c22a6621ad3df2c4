"""/mdo and /bc: decide a request. Authority comes from the sender's role, never from which of them was typed."""

from functools import partial

from commands.change import Change
from commands.decisions.deciding import decide
from commands.readings.transfers.decisions import Decision, read_ruling
from commands.verbs.request import open_requests
from commands.verbs.verb import Verb
from policies.messages import Answer
from policies.roster import Service


def run(service: Service | None, change: Change, decision: Decision | None) -> Answer | str:
    return decide(change, decision, service) if decision else open_requests(change, service)


MDO = Verb(
    "mdo",
    partial(read_ruling, "/mdo"),
    partial(run, Service.AMBULANCE),
    ("/mdo approve", "/mdo deny two are clearing", "/mdo modify {medic} to {other}"),
)
BC = Verb(
    "bc",
    partial(read_ruling, "/bc"),
    partial(run, None),
    ("/bc approve", "/bc approve 1", "/bc deny 1 back in ten", "/bc modify 1 {unit} to {other}"),
)
