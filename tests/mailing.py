"""Dispatch mail for tests: a plain format that is already taught, and the samples in dispatch_mail/."""

import json
from dataclasses import replace
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime
from functools import cache
from pathlib import Path

from typer.testing import CliRunner

from bot.cli.main import application
from commands.mail.opening import arrival
from policies.mail.learning.example import Values
from policies.mail.learning.formats import learn
from policies.mail.letters import open_letter
from policies.settings.mail import Mail
from tests.firehouse import Firehouse, department

SAMPLES = Path(__file__).parent / "dispatch_mail"
CAD = "cad@ecc.example"
MAIL_TOML = f"""
[[format]]
name = "dispatch"
senders = ["{CAD}"]
incident = {{label = "ID:"}}
type = {{label = "CALL:"}}
address = {{label = "ADDR:"}}
units = {{label = "UNIT:"}}
"""


def dispatch(number="F100", kind="HOUSE FIRE", address="10 MAIN ST", units="E91,E71", notes="NONE"):
    return f"CALL: {kind}\nADDR: {address}\nID: {number}\nUNIT: {units}\nINFO: {notes}\n"


def message(text, *, sender=CAD, subject="Dispatch", sent=None, headers=()):
    mail = EmailMessage(SMTP)
    dated = [("Date", format_datetime(sent))] if sent else []
    for name, value in (*headers, ("From", sender), ("To", "calls@ourfd.example"), ("Subject", subject), *dated):
        mail[name] = value
    mail.set_content(text)
    return mail.as_bytes()


def taught(rules, raw, **values):
    """These rules, with what one more example teaches."""
    lesson = learn(department("howard"), rules, open_letter(raw), Values(**values))
    formats = dict(enumerate(rules.format)) | {
        len(rules.format) if lesson.amends is None else lesson.amends: lesson.format
    }
    return rules.model_copy(update={"format": tuple(formats.values())})


@cache
def plain_rules():
    values = {"incident": "F100", "type": "HOUSE FIRE", "address": "10 MAIN ST", "units": ("E91", "E71")}
    return taught(Mail(), message(dispatch()), **values)


class MailHouse(Firehouse):
    def __init__(self, rules=None):
        super().__init__(replace(department("howard"), mail=rules or plain_rules()))

    def mail(self, time, raw):
        """Text is sent as a message from the dispatch system, and bytes as they are."""
        before = self.at(time).messages
        step = self.give(arrival(message(raw) if isinstance(raw, str) else raw))
        step.messages[:0] = before
        return step


def samples_of(name):
    expected, notes = (json.loads((SAMPLES / name / f"{file}.json").read_bytes()) for file in ("expected", "notes"))
    return [(SAMPLES / name / wanted.pop("file"), wanted, note) for wanted, note in zip(expected, notes, strict=True)]


def teach_samples(folder, name):
    """From the first dispatch and the last clear, as a chief would."""
    whole = [(path, wanted) for path, wanted, note in samples_of(name) if "joins" not in note]
    dispatches = [(path, wanted) for path, wanted in whole if wanted.get("units") and not wanted.get("cleared")]
    clears = [(path, wanted) for path, wanted in whole if wanted.get("cleared") or wanted.get("closed")]
    for path, wanted in dispatches[:1] + clears[-1:]:
        flags = [f"--{key}={wanted[key]}" for key in ("incident", "type", "address") if key in wanted]
        flags += [f"--{key}={','.join(wanted[key])}" for key in ("units", "cleared") if key in wanted]
        result = watchdesk("mail", "learn", folder, path, *flags, *(["--closed"] if wanted.get("closed") else []))
        assert result.exit_code == 0, result.output


def watchdesk(*words, typed=None):
    return CliRunner().invoke(application(words[0]), [*map(str, words)], input=typed, catch_exceptions=False)
