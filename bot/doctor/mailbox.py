"""The mailbox for dispatch mail, and how its latest messages would be read."""

import asyncio
from collections import Counter
from collections.abc import AsyncIterator
from dataclasses import replace

from bot.doctor.findings import Finding, Setup, Verdict
from bot.feeds.imap import POLL_SECONDS, Connection, MailboxTrouble
from commands.mail.opening import arrival
from policies.department import Department
from policies.explain.phrases import count
from policies.mail.reading import Outcome, read_letter, turned_away
from policies.settings.mail import Mail

LATEST = 10


async def check_mailbox(setup: Setup) -> AsyncIterator[Finding]:
    mailbox, rules = setup.environment.mailbox, setup.department.mail
    if not mailbox:
        if rules and not setup.environment.cad_token:
            mend = "Set WATCHDESK_IMAP_URL, or WATCHDESK_CAD_TOKEN for POST /cad/mail."
            yield Finding(Verdict.NOTE, "There is a mail.toml, but no way for dispatch mail to come in.", mend)
        return
    if not (rules and any(each.senders for each in rules.format)):
        mend = "Save one dispatch as an .eml file, and run `watchdesk mail learn`."
        yield Finding(Verdict.FAULT, "No sender of dispatch mail has been learnt, so none is read.", mend)
    connection = Connection(mailbox, setup.pace.answer)
    try:
        await connection.open(setup.http)
        yield Finding(
            Verdict.OK, f"Signed in to the mailbox. {mailbox.folder} holds {count(connection.count, 'message')}."
        )
        if not connection.pushes:
            yield Finding(Verdict.NOTE, f"The mail server has no IDLE, so it is asked every {POLL_SECONDS} seconds.")
        if rules and (outcomes := await asyncio.to_thread(_latest, connection, setup.department, rules)):
            text = "Of the latest messages: " + "; ".join(f"{outcome}, {n}" for outcome, n in outcomes.items()) + "."
            if outcomes.keys() == {Outcome.DISPATCH}:
                yield Finding(Verdict.OK, text)
            else:
                yield Finding(Verdict.NOTE, text, "Save any dispatch among the others, and try `watchdesk mail read`.")
    except MailboxTrouble as trouble:
        yield Finding(Verdict.FAULT, f"The mailbox cannot be read: {trouble}.", trouble.mend)
    finally:
        connection.close()


def _latest(connection: Connection, department: Department, rules: Mail) -> Counter[Outcome]:
    end = connection.start(None)
    uids = connection.newer_than(replace(end, uid=max(0, end.uid - LATEST)))
    letters = (arrival(connection.fetch(uid, end)[0]).letter for uid in uids)
    return Counter(turned_away(rules, letter) or read_letter(department, rules, letter).outcome for letter in letters)
