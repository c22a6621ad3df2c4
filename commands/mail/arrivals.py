"""One message arrives: whether it counts, and whether it is whole."""

from dataclasses import replace

from commands.change import Change
from commands.inputs import MailArrived
from commands.mail.dispatches import described, is_repeat, pass_on, rules_of, take_letter
from commands.mail.mailbox import move_on
from commands.mail.split_texts import gather
from policies.loudness import Kind
from policies.mail import parts
from policies.mail.letters import Letter
from policies.mail.reading import Outcome, formats_for, read_letter, turned_away
from policies.messages import Answer, Topic


def take_arrival(change: Change, arrived: MailArrived) -> Answer:
    change.who, letter = "cad", arrived.letter
    if arrived.place and not move_on(change, arrived.place):
        return Answer(True, change.say("mail.repeat"))
    if arrived.place and letter.sender is None:
        letter = replace(letter, sender="")  # bare text counts only when it comes with the token
    why = turned_away(rules_of(change), letter)
    if arrived.refused:
        text = change.say("mail.refused", why=arrived.refused)
        if not why and not is_repeat(change, f"{letter.sent} {letter.subject} {arrived.refused}"):
            change.record(Topic.NOTICE, text, kind=Kind.FAULT)
        return Answer(False, text)
    if why:
        return _turn_away(change, letter, why)
    if arrived.as_text:
        return pass_on(change, letter)
    if part := parts.part_of(letter, change.now):
        gathered = gather(change, replace(part, handled=is_repeat(change, f"{part.number}/{part.total} {part.text}")))
        if not gathered:
            return Answer(True, change.say("mail.part", number=part.number, total=part.total))
        letter = parts.joined(gathered)
    return take_letter(change, letter)


def _turn_away(change: Change, letter: Letter, why: Outcome) -> Answer:
    """Anyone can write to a mailbox, so a stranger's mail is never shown. Of a learnt sender's, dispatch hears."""
    rules = rules_of(change)
    if not rules.format:
        return Answer(True, change.say("mail.untaught"))
    if not formats_for(rules, letter):
        return Answer(True, change.say("mail.stranger"))
    if why is Outcome.FORGED:
        call = described(change, read_letter(change.department, rules, letter)) or letter.subject[:200]
        text = change.say("mail.forged", sender=letter.sender, call=call)
    else:
        text = change.say(
            "mail.second_hand", sender=letter.sender, kind=letter.second_hand, subject=letter.subject[:200]
        )
    if not is_repeat(change, text):
        change.record(Topic.NOTICE, text)
    return Answer(True, text)
