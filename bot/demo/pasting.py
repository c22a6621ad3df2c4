"""A dispatch that the visitor pastes. Its format is learnt on the spot, from guesses that nobody has confirmed."""

from dataclasses import replace
from datetime import datetime

from commands.inputs import MailArrived
from policies.department import Department
from policies.mail.learning.example import CannotLearn
from policies.mail.learning.formats import learn
from policies.mail.learning.guesses import guess
from policies.mail.letters import BadMail, Letter, open_letter
from policies.mail.reading import Outcome, read_letter
from policies.roster import UnitType
from policies.settings.mail import Mail
from policies.unit_names import radio_name


class CannotPaste(Exception):
    """Its text goes beside the box."""


def sample(department: Department) -> str:
    """A working fire for this roster's first engine, aerial and ambulance."""
    first_line = [unit for unit in department.units.values() if not unit.reserve]
    kinds = (UnitType.ENGINE, UnitType.AERIAL, UnitType.AMBULANCE)
    names = filter(None, (next((unit.name for unit in first_line if unit.type is kind), None) for kind in kinds))
    units = (radio_name(name) if department.names.fitting(radio_name(name)) == [name] else name for name in names)
    return (
        f"CALL: WORKING HOUSE FIRE\nADDR: 48 LINDEN HILL RD\nID: F2600417\nUNITS: {', '.join(units)}\nINFO: ALL ARE OUT"
    )


def pasted(department: Department, text: str, now: datetime) -> tuple[Department, MailArrived]:
    """The text as mail that arrives now, and the department once it knows the format."""
    try:
        opened = open_letter(text.encode(errors="replace"))
    except BadMail as bad:
        raise CannotPaste(f"That is refused: {bad}.") from None
    letter, rules = Letter(opened.text, opened.subject, sent=now), department.mail or Mail()
    if read_letter(department, rules, letter).outcome is Outcome.UNREADABLE:
        values = guess(department, letter)
        if not values.units:
            names = ", ".join(radio_name(name) for name in list(department.units)[:3])
            raise CannotPaste(f"None of this demo's units is in it. Change its units to some such as {names}.")
        try:
            lesson = learn(department, rules, letter, values)
        except CannotLearn:
            raise CannotPaste("The demo cannot guess this format. `watchdesk mail learn` asks you instead.") from None
        department = replace(department, mail=rules.model_copy(update={"format": (*rules.format, lesson.format)}))
    return department, MailArrived(letter)
