"""The guided minute as a short commented shift, for a terminal."""

from rich.console import Console
from rich.text import Text

from bot.demo.guide import Guide
from bot.demo.sandbox import Sandbox
from commands.inputs import Typed
from policies.department import Department
from policies.messages import Button, Message, Topic
from policies.wording import own_commands

WIDEST = 110


def play_shift(department: Department, console: Console) -> None:
    console.width = min(console.width, WIDEST)
    console.print(Text.assemble((department.policy.name, "bold"), ": a short shift, on an illustrative roster."))
    with Sandbox(department) as sandbox:
        guide = Guide(sandbox)
        while step := guide.step:
            console.print(Text.assemble("\n", (f"# {step.title}. ", "bold"), step.comment, style="green"))
            for action in step.actions:
                outcome = sandbox.play(action)
                line = Text(sandbox.desk.view().clock(sandbox.clock()), style="bold")
                if isinstance(action, Typed):
                    line.append(f" @{action.handle} {own_commands(department.policy, action.text)}")
                console.print(line)
                if isinstance(action, Typed):
                    _print(console, Text("reply", style="cyan"), outcome.answer.text, ())
                for rooms, message in _gathered(outcome.messages):
                    heading = Text.assemble((", ".join(rooms), "cyan"), (" LOUD" if message.loud else "", "bold red"))
                    _print(console, heading, message.text, message.buttons)
            guide.move_on()


def _gathered(messages: list[Message]) -> list[tuple[list[str], Message]]:
    """Each text once, with everywhere that it went. Edits and status lines only repeat what is already shown."""
    gathered: dict[str, tuple[list[str], Message]] = {}
    for message in messages:
        if not message.edit and (message.loud or message.topic is not Topic.STATUS):
            gathered.setdefault(message.text, ([], message))[0].append(message.to)
    return list(gathered.values())


def _print(console: Console, heading: Text, text: str, buttons: tuple[Button, ...]) -> None:
    body = Text.assemble(heading, "\n" if "\n" in text else "  ", text)
    if buttons:
        body.append("\n" + " ".join(f"[{button.label}]" for button in buttons), style="yellow")
    for line in body.wrap(console, console.width - 5):
        line.rstrip()
        console.print(Text("     ") + line)
