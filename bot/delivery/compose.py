"""Builds the message to send from those in the backlog: edits applied, several merged, lateness noted."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from bot.delivery.backlog import Job
from commands.view import View
from policies.department import Department
from policies.messages import Message, Topic

LATE = timedelta(minutes=2)


def folded(original: Message, edit: Message | None) -> Message:
    """The original as it would read after its edit. Once none of its buttons is left, it is not loud."""
    if not edit:
        return original
    asked = {button.command for button in original.buttons}
    stands = not asked or any(button.command in asked for button in edit.buttons)
    return replace(
        original, text=edit.text, buttons=edit.buttons, loud=original.loud and stands, sms=original.sms and stands
    )


def current(view: View, job: Job, edit: Message | None) -> Message:
    """What is true to send now. One that is over says so, unless an edit has."""
    message = folded(job.message, edit)
    if not job.over:
        return message
    text = message.text if edit else view.say("delivery.over", text=message.text)
    return replace(message, text=text, loud=False, sms=False)


def merged(view: View, messages: Sequence[Message]) -> Message:
    """One message for several, each with its own time if it comes late."""
    first = messages[0]
    late = view.now - first.at > LATE
    if len(messages) == 1:
        text = view.say("delivery.late", text=first.text, time=view.clock(first.at)) if late else first.text
        return replace(first, text=text, edit=False)
    texts = [f"{view.clock(message.at)} {message.text}" if late else message.text for message in messages]
    between = "\n\n" if any("\n" in text for text in texts) else "\n"
    return replace(first, topic=Topic.STATUS, text=between.join(texts))


def addressed(view: View, message: Message, via: str) -> Message:
    """A message that is rerouted to another channel gains the name of its intended recipient."""
    if via == message.to:
        return message
    text = view.say("delivery.elsewhere", to=named(view.department, message.to), text=message.text)
    return replace(message, to=via, text=f"{text}\n{view.say('delivery.pass_on')}" if message.loud else text)


def named(department: Department, to: str) -> str:
    return department.name_of(to[1:]) if to.startswith("@") else to
