"""The ordeal's phones: one person is paged by text, is rung, and answers by text, all through the kills."""

import re
from collections import Counter
from itertools import count

from storage.logbook import Query
from tests.doubles.twilio import TwilioDouble

PHONE = "+14105550105"  # the MDO's
SETTINGS = "\ncall_after_seconds = 0\ncalls_each = 1\ncalls_per_hour = 100000"
GROUP = '\n[pages.groups.soak]\nroles = ["mdo"]\ntext = true\ncall = true\n'


class Phones(TwilioDouble):
    def set_up(self, folder):
        policy = folder / "policy.toml"
        policy.write_text(policy.read_text().replace("[approvals]", f"[approvals]{SETTINGS}") + GROUP)
        return self.environment()

    def keep_paging(self, traffic):
        for turn in count():
            if traffic.over.wait(0.3):
                return
            if turn % 5 == 0:
                traffic.send("dispatch", "/page soak leak at WORD Road")
            self.reply(leave=2)

    def reply(self, *, leave=0):
        """Each reply to a page has a word of its own. A prompt reply stops the call, so `leave` the newest to ring."""
        answered = {text["body"].split()[1] for text in self.received}
        codes = [code for body in self.to(PHONE) for code in re.findall(r"Coming\? Reply YES (\d{4})", body)]
        for code in set(codes[: -leave or None]) - answered:
            self.receive(PHONE, f"NO {code} reply{len(self.received)}x")

    def settle(self, serve, store):
        self.reply()
        serve.until(lambda: not {"replies_not_logged", "replies_not_answered"} & self.audit(store).keys(), seconds=60)

    def audit(self, store):
        """The promises that were broken."""
        entries = store.logbook(Query())
        logged = Counter(entry.typed.split()[-1] for entry in entries if entry.what.startswith("Text message from"))
        words = [text["body"].split()[-1] for text in self.received]
        answers = {body for body in self.to(PHONE) if "Reply YES" not in body and re.search(r"(?i)page \d", body)}
        pages_rung = Counter(re.search(r"page \d+", call.said)[0] for call in self.calls)
        found = {
            "replies_not_logged": [word for word in words if not logged[word]],
            "replies_logged_twice": [word for word in words if logged[word] > 1],
            "replies_not_answered": words[len(answers) :],
            "calls_repeated": [page for page, calls in pages_rung.items() if calls > 1],
        }
        return {name: cases for name, cases in found.items() if cases}
