"""Reply codes. A text that asks something ends with a random code, good for that question from that phone only."""

import re
import secrets
from collections.abc import Iterable
from datetime import datetime, timedelta

from commands.change import Change
from commands.view import View
from policies.board import ON_THE_WAY, Asking, Question, ReplyCode, TransferStatus
from policies.chains import may_decide
from policies.messages import Button
from policies.wording import lines

KEPT = timedelta(hours=24)  # after that, only while its question is open
LATE_REPLIES = timedelta(minutes=30)  # someone who answers second is still told at once who decided
PAGE_AWAITED = timedelta(hours=3)
CUT_OFF = timedelta(hours=1)
CODES = range(1000, 10_000)
MOST_IN_ONE_TEXT = 5

# A message is known by the button that says yes. These commands are already in Slack, so they never change.
_YES_BUTTONS = {
    Asking.REQUEST: re.compile(r"/transfer approve (\d+)"),
    Asking.MOVE: re.compile(r"/transfer (?:ack|arrived) move (\d+)"),
    Asking.PAGE: re.compile(r"/page coming \w+ page (\d+)"),
}


def questions_in(buttons: Iterable[Button]) -> list[Question]:
    """What the buttons ask that a text can answer: one thing, or the first few of several requests."""
    asked = dict.fromkeys(
        Question(kind, int(found[1]))
        for button in buttons
        for kind, pattern in _YES_BUTTONS.items()
        if (found := pattern.fullmatch(button.command))
    )
    if len(asked) == 1:
        return list(asked)
    return [question for question in asked if question.kind is Asking.REQUEST][:MOST_IN_ONE_TEXT]


def reply_lines(change: Change, questions: list[Question], handles: Iterable[str]) -> dict[str, str]:
    """How each of these people can answer by text. Whoever cannot is left out."""

    def line(question: Question, handle: str) -> str:
        if (code := code_for(change, question, handle)) is None:
            return ""
        how = _reply_line(change, question, code)
        return how if len(questions) == 1 else change.say("request.line", number=question.number, text=how)

    endings = {handle: lines(*(line(question, handle) for question in questions)) for handle in handles}
    return {handle: ending for handle, ending in endings.items() if ending}


def must_be_whole(view: View, questions: list[Question]) -> bool:
    """Whether a text that was cut short could hide a move or a request that its code approves."""
    requests = (view.board.requests.get(each.number) for each in questions if each.kind is Asking.REQUEST)
    return len(questions) > 1 or any(request and len(request.moves) > 1 for request in requests)


def code_for(change: Change, question: Question, handle: str) -> str | None:
    """Asked again, a person gets the same code, unless the plan has changed."""
    person, plan = change.department.people.get(handle), plan_of(change, question)
    if not (person and person.phone) or is_cut_off(change, person.phone) or not _may_answer(change, question, handle):
        return None
    change.board.codes = {key: each for key, each in change.board.codes.items() if _is_live(change, each)}
    related = [each for each in change.board.codes.values() if each.phone == person.phone or each.question == question]
    for each in related:
        if (each.phone, each.handle, each.question, each.plan) == (person.phone, handle, question, plan):
            return each.code
    taken = {int(each.code) for each in related}
    code = str(secrets.choice([number for number in CODES if number not in taken]))
    change.board.codes[f"{person.phone} {code}"] = ReplyCode(code, person.phone, handle, question, change.now, plan)
    return code


def codes_of(view: View, phone: str) -> list[ReplyCode]:
    """Oldest first. A code lapses when the roster gives its person another phone."""
    people = view.department.people
    theirs = (each for each in view.board.codes.values() if each.phone == phone and _is_live(view, each))
    return [each for each in theirs if each.handle in people and people[each.handle].phone == phone]


def plan_of(view: View, question: Question) -> str:
    """What a yes would set in motion, where that can change under one number."""
    request = view.board.requests.get(question.number) if question.kind is Asking.REQUEST else None
    return "; ".join(f"{move.unit} to {move.to}" for move in request.moves) if request else ""


def latest(view: View, question: Question) -> Question:
    """The request that has taken this one's place, if any has."""
    request = view.board.requests.get(question.number) if question.kind is Asking.REQUEST else None
    return latest(view, Question(Asking.REQUEST, request.successor)) if request and request.successor else question


def is_awaited(view: View, question: Question, handle: str) -> bool:
    board, number = view.board, latest(view, question).number
    if question.kind is Asking.REQUEST:
        return number in board.requests and board.requests[number].pending
    if question.kind is Asking.MOVE:
        return number in board.transfers and board.transfers[number].status in ON_THE_WAY
    page = board.callouts.get(number)
    if page is None or page.cancelled or view.now - page.at >= PAGE_AWAITED:
        return False
    return all(response.handle != handle for response in page.responses)


def listening_since(view: View) -> datetime | None:
    """No earlier text can be an answer. None when there is no code that anyone could send."""
    return min((each.at for each in view.board.codes.values() if _is_live(view, each)), default=None)


def expects_replies(view: View) -> bool:
    codes = view.board.codes.values()
    return any(view.now - each.at < LATE_REPLIES or is_awaited(view, each.question, each.handle) for each in codes)


def wrong_tries(view: View, phone: str) -> tuple[datetime, ...]:
    """They are forgotten together, an hour after the last."""
    tries = view.board.wrong_codes.get(phone, ())
    return tries if tries and view.now - tries[-1] < CUT_OFF else ()


def is_cut_off(view: View, phone: str) -> bool:
    return len(wrong_tries(view, phone)) >= view.policy.approvals.wrong_codes


def _is_live(view: View, code: ReplyCode) -> bool:
    return view.now - code.at < KEPT or is_awaited(view, code.question, code.handle)


def _may_answer(view: View, question: Question, handle: str) -> bool:
    if question.kind is Asking.REQUEST:
        request = view.board.requests.get(question.number)
        return bool(request and request.pending and may_decide(view.lineup, handle, request))
    return question.number in (view.board.transfers if question.kind is Asking.MOVE else view.board.callouts)


def _reply_line(view: View, question: Question, code: str) -> str:
    if question.kind is Asking.REQUEST:
        return view.say("phone.reply", code=code)
    if question.kind is Asking.MOVE:
        responding = view.board.transfers[question.number].status is TransferStatus.RESPONDING
        return view.say("phone.reply_arrived", code=code) if responding else view.say("phone.reply_move", code=code)
    return view.say("phone.reply_page", code=code)
