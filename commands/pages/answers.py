"""The answers to a page or to a company's call: the buttons that give them, and their words."""

from commands.view import View
from policies.board import Callout, Response
from policies.messages import Button

ETA_CHOICES = (5, 15, 30)  # minutes


def answer_buttons(view: View, callout: Callout) -> tuple[Button, ...]:
    coming = (
        Button(view.say("button.coming", minutes=count), f"/page coming {count}m page {callout.id}", "primary")
        for count in ETA_CHOICES
    )
    return (*coming, Button(view.say("button.cannot"), f"/page can't page {callout.id}", "danger"))


def answer_line(view: View, response: Response) -> str:
    name = view.department.name_of(response.handle)
    if not response.coming:
        return view.say("callout.cannot", name=name)
    if response.eta is None:
        return view.say("callout.coming", name=name)
    return view.say("callout.eta", name=name, time=view.clock(response.eta))
