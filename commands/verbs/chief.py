"""/mdo and /bc: decide a request. Authority comes from the sender's role, never from which of them was typed."""

from functools import partial

from commands.change import Change, Refusal
from commands.decisions.deciding import decide, is_decision
from commands.verbs.request import open_requests
from commands.verbs.verb import Verb
from policies.messages import Answer
from policies.roster import Service


def run(name: str, service: Service | None, change: Change, text: str) -> Answer | str:
    if not text:
        return open_requests(change, service)
    if not is_decision(text):
        raise Refusal("decide.how", text=text, command=change.own_commands(f"/{name}"))
    return decide(change, text, service)


MDO = Verb(
    "mdo",
    partial(run, "mdo", Service.AMBULANCE),
    ("/mdo approve", "/mdo deny two are clearing", "/mdo modify {medic} to {other}"),
)
BC = Verb(
    "bc",
    partial(run, "bc", None),
    ("/bc approve", "/bc approve 1", "/bc deny 1 back in ten", "/bc modify 1 {unit} to {other}"),
)
