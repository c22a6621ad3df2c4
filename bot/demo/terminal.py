"""The guided minute as a short commented shift, for a terminal."""

from collections import defaultdict

from rich.console import Console
from rich.text import Text

from bot.demo.guide import Guide
from bot.demo.sandbox import Sandbox
from commands.inputs import Typed
from policies.department import Department
from policies.messages import Message, Topic
from policies.wording import own_commands

WIDEST = 110
INDENT = 5


def play_shift(department: Department, console: Console) -> None:
    name = department.policy.name
    _print(console, Text.assemble((name, "bold"), ": a short shift on an illustrative roster, with repeats left out."))
    shown: set[str] = set()
    with Sandbox(department) as sandbox:
        guide = Guide(sandbox)
        while step := guide.step:
            console.print()
            _print(console, Text.assemble((f"# {step.title}. ", "bold"), step.comment, style="green"))
            for action in step.actions:
                outcome = sandbox.play(action)
                time = sandbox.desk.view().clock(sandbox.clock())
                if isinstance(action, Typed):
                    typed = own_commands(department.policy, action.text)
                    _print(console, Text(f"{time} @{action.handle} {typed}", style="bold"))
                    messages = [m for m in outcome.messages if m.loud or (m.topic is Topic.APPROVAL and m.buttons)]
                    repeated = {line for message in messages for line in message.text.split("\n")}
                    reply = [line for line in outcome.answer.text.split("\n") if line not in repeated]
                    _print(console, Text("\n".join(reply)), INDENT)
                else:
                    _print(console, Text(time, style="bold"))
                    messages = outcome.messages
                _print_messages(console, messages, shown)
            guide.move_on()


def _print_messages(console: Console, messages: list[Message], shown: set[str]) -> None:
    """Each text once, under everywhere that it went."""
    copies: dict[str, list[Message]] = defaultdict(list)
    for message in messages:
        if not message.edit:
            copies[message.text].append(message)
    for text, same in copies.items():
        first, *rest = text.split("\n")
        loud = " LOUD" if any(message.loud for message in same) else ""
        _print(console, Text.assemble((", ".join(message.to for message in same), "cyan"), (loud, "bold red")), INDENT)
        _print(console, Text("\n".join([first, *(line for line in rest if line not in shown)])), INDENT + 2)
        if buttons := same[0].buttons:
            _print(console, Text(" ".join(f"[{button.label}]" for button in buttons), style="yellow"), INDENT + 2)
        shown.update(rest)


def _print(console: Console, text: Text, indent: int = 0) -> None:
    for line in text.wrap(console, min(console.width, WIDEST) - indent):
        line.rstrip()
        console.print(Text(" " * indent) + line)
