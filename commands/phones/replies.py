"""A text message that has come in. The right code from the right phone becomes the press of a button."""

import re
from collections.abc import Callable
from dataclasses import replace

from commands.change import Change, Refusal
from commands.inputs import Pressed, Texted
from commands.phones.codes import CUT_OFF, codes_of, is_awaited, is_cut_off, latest, plan_of, wrong_tries
from commands.phones.reply_words import Reply, Word, read_reply, without_codes
from commands.requests.request_text import decision_buttons
from commands.transfers.transfer_alerts import answer_buttons
from policies.board import Asking, ReplyCode, TransferStatus
from policies.messages import Answer, Button, Topic

LONGEST = 320
STRANGERS_ANSWERED = 10  # in an hour. Each answer costs money, and two machines could answer each other for ever
# Twilio answers these itself.
_CARRIER_WORDS = re.compile(r"(?:stop|stopall|unsubscribe|cancel|end|quit|start|unstop|help|info)\W*", re.I)
_MAYDAY = re.compile(r"mayday\b(?! cleared)", re.I)  # texts are no way to report one, but one that is read is taken

Door = Callable[[Change, Pressed], Answer]


def take_text(change: Change, texted: Texted, door: Door) -> Answer:
    """Every text is logged, so the answer is always `ok`. Its buttons are for a question that it asks in turn."""
    text = " ".join("".join(c if c.isprintable() else " " for c in texted.text[:LONGEST]).replace("’", "'").split())
    reply, codes = read_reply(text), codes_of(change, texted.phone)
    code = _code_meant(change, reply, codes) if reply else None
    owners = (person.handle for person in change.department.people.values() if person.phone == texted.phone)
    handle = code.handle if code else next(owners, None)
    change.who, change.typed = handle or "phone", without_codes(text)
    change.log(change.say("phone.received", name=change.department.name_of(handle or texted.phone)))

    if is_cut_off(change, texted.phone) or _CARRIER_WORDS.fullmatch(text):
        answer = Answer(True, "")
    elif handle is None:
        answer = Answer(True, _stranger(change, texted.phone))
    elif _MAYDAY.match(text):
        answer = _press(change, Pressed(handle, f"/incident {text}"), door)
    elif reply and code and reply.command(code.question):
        answer = _changed_plan(change, code) or _decide(change, reply, code, door)
        answer = replace(answer, buttons=answer.buttons or _arrival_button(change, code))
    elif reply and reply.code and not code:
        answer = Answer(True, _wrong_code(change, texted.phone))
    else:
        answer = Answer(True, change.say("phone.unclear"))
    change.receipts[texted.key] = answer
    return answer


def _code_meant(change: Change, reply: Reply, codes: list[ReplyCode]) -> ReplyCode | None:
    """Only a page may be answered with no code, and only when nothing else could be meant."""
    if reply.code:
        return next((each for each in codes if each.code == reply.code), None)
    awaited = [each for each in codes if is_awaited(change, each.question, each.handle)]
    if reply.word in (Word.COMING, Word.NOT_COMING):
        awaited = [each for each in awaited if each.question.kind is not Asking.REQUEST]
    return awaited[0] if len(awaited) == 1 and awaited[0].question.kind is Asking.PAGE else None


def _changed_plan(change: Change, code: ReplyCode) -> Answer | None:
    if code.question.kind is not Asking.REQUEST:
        return None
    change.require_settled()
    question = latest(change, code.question)
    request = change.board.requests.get(question.number)
    if not (request and request.pending) or (question, plan_of(change, question)) == (code.question, code.plan):
        return None
    change.log(change.say("phone.refused", why=change.say("phone.old_code")))
    return Answer(True, f"{change.say('phone.old_code')}\n{request.text}", decision_buttons(change, request))


def _decide(change: Change, reply: Reply, code: ReplyCode, door: Door) -> Answer:
    """Where only the words after the code are at fault, the door's advice on buttons is no help on a phone."""
    pressed, bare = (
        Pressed(code.handle, each.command(code.question) or "") for each in (reply, replace(reply, rest=""))
    )
    if pressed != bare and _is_refused(change, pressed, door) and not _is_refused(change, bare, door):
        return Answer(True, change.say("phone.unclear"))
    return _press(change, pressed, door)


def _is_refused(change: Change, pressed: Pressed, door: Door) -> bool:
    try:
        door(change.fork(), pressed)
    except Refusal:
        return True
    return False


def _press(change: Change, pressed: Pressed, door: Door) -> Answer:
    """A refusal throws away what the press changed, but not the record of the text."""
    attempt = change.fork()
    try:
        answer = door(attempt, pressed)
    except Refusal as refusal:
        answer = refusal.answer(change)
        change.log(change.say("phone.refused", why=" ".join(answer.text.split())))
    else:
        change.board, change.entries, change.messages = attempt.board, attempt.entries, attempt.messages
    return Answer(True, answer.text)


def _arrival_button(change: Change, code: ReplyCode) -> tuple[Button, ...]:
    move = change.board.transfers.get(code.question.number) if code.question.kind is Asking.MOVE else None
    return answer_buttons(change, move) if move and move.status is TransferStatus.RESPONDING else ()


def _wrong_code(change: Change, phone: str) -> str:
    _count_wrong(change, phone)
    if not is_cut_off(change, phone):
        change.log(change.say("phone.refused", why=change.say("phone.wrong_code")))
        return change.say("phone.wrong_code")
    change.board.codes = {key: each for key, each in change.board.codes.items() if each.phone != phone}
    until = change.clock(change.now + CUT_OFF)
    change.record(Topic.NOTICE, change.say("phone.guessing", name=change.sender_name, time=until))
    return change.say("phone.cut_off", time=until)


def _stranger(change: Change, phone: str) -> str:
    first = not wrong_tries(change, phone)
    _count_wrong(change, phone)
    return change.say("phone.stranger") if first and len(change.board.wrong_codes) <= STRANGERS_ANSWERED else ""


def _count_wrong(change: Change, phone: str) -> None:
    recent = {each: tries for each in change.board.wrong_codes if (tries := wrong_tries(change, each))}
    change.board.wrong_codes = recent | {phone: (*recent.get(phone, ()), change.now)}
