"""Several undecided requests as one message, so that a repeat sounds once however many are open."""

from commands.descriptions import move_line
from commands.view import View
from policies.board import Request
from policies.clock import minutes_between
from policies.messages import Button
from policies.wording import duration, lines


def all_in_one(view: View, waiting: list[Request]) -> tuple[str, tuple[Button, ...]]:
    oldest = minutes_between(min(request.opened_at for request in waiting), view.now)
    head = view.say("request.repeat", count=len(waiting), duration=duration(oldest))
    buttons = (button for request in waiting for button in _numbered_buttons(view, request.id))
    return lines(head, *(_in_brief(view, request) for request in waiting)), tuple(buttons)


def _in_brief(view: View, request: Request) -> str:
    """Its question, and any moves that the question leaves out: nobody should approve what they cannot see."""
    question = request.text.partition("\n")[0]
    several = len(request.moves) > 1 and request.is_recommendation
    moves = [f"• {move_line(view, move)}" for move in request.moves if several]
    return lines(view.say("request.line", number=request.id, text=question), *moves)


def _numbered_buttons(view: View, number: int) -> tuple[Button, Button]:
    return (
        Button(view.say("button.approve_number", number=number), f"/transfer approve {number}", "primary"),
        Button(view.say("button.deny_number", number=number), f"/transfer deny {number}", "danger"),
    )
