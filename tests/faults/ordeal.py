"""`serve` is killed again and again, while crews keep reporting and Slack misbehaves. Then the books are checked."""

import json
import re
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from itertools import count
from random import Random

import aiohttp

from storage.folder import load_department
from storage.logbook import Query
from storage.store import Store
from tests.databases import run_sql
from tests.doubles.slack import Fault, SlackDouble
from tests.dovecot import Dovecot
from tests.faults.phones import Phones
from tests.mailing import MAIL_TOML, dispatch, message
from tests.serving import ServeProcess, posts

UNANSWERED = "could not look for an earlier try"
PAGE = "FYI"
MAILS_PER_KILL = 5
CREWS = {"officer9": "Engine 91", "officer3": "Tanker 3", "officer2": "Engine 22"}


@dataclass
class Findings:
    """Words are the nonsense that makes each report unique. Messages are ids in the outbox."""

    acknowledged: int
    unanswered: int
    messages: int
    faults: Counter
    look_ups_failed: int
    words_not_logged: list
    words_logged_twice: list
    words_not_in_slack: list
    messages_lost: list
    messages_doubled: list
    mails: int
    mails_lost: list
    mails_doubled: list
    replies: int = 0
    calls: int = 0
    broken_by_phone: dict = field(default_factory=dict)

    def broken_promises(self, *, look_ups_fail=False):
        names = ["words_not_logged", "words_logged_twice", "words_not_in_slack", "messages_lost"]
        names += ["mails_lost", "mails_doubled"]
        names += [] if look_ups_fail else ["messages_doubled"]
        return {name: getattr(self, name) for name in names if getattr(self, name)} | self.broken_by_phone


@dataclass
class Traffic:
    slack: SlackDouble
    store: Store
    dovecot: Dovecot | None
    phones: Phones
    mailed: list = field(default_factory=list)  # the word in each dispatch that the mailbox took
    acknowledged: dict = field(default_factory=dict)  # each word, and the channel that must show it
    unanswered: list = field(default_factory=list)
    numbers: count = field(default_factory=count)
    mails_allowed: int = 0  # by kills, not by the clock, or a slow start would leave the next life nothing but backlog
    over: threading.Event = field(default_factory=threading.Event)

    @contextmanager
    def flowing(self):
        with ThreadPoolExecutor(len(CREWS) + 3) as threads:
            senders = [threads.submit(self.dispatcher), *(threads.submit(self.crew, *crew) for crew in CREWS.items())]
            senders += [threads.submit(self.dispatch_system)] if self.dovecot else []
            senders.append(threads.submit(self.phones.keep_paging, self))
            try:
                yield
            finally:
                self.over.set()
        for sender in senders:
            sender.result()

    def crew(self, handle, unit):
        while not self.over.wait(0.1):
            self.send(handle, f"/oos {unit} WORD 2h", "#dispatch")
            self.over.wait(0.1)
            self.send(handle, f"/ins {unit}")

    def dispatcher(self):
        while not self.over.wait(0.8):
            for incident in self.store.board().open_incidents():
                self.send("dispatch", f"/incident {incident.id} close")
            self.send("dispatch", "/incident working fire box 9-1 at WORD Road", "#bulletin")

    def dispatch_system(self):
        """Routine calls, of which every third is split in two, the last part first. A few are working fires."""
        while not self.over.wait(0.3):
            if len(self.mailed) >= self.mails_allowed:
                continue
            word, number = self.word(), len(self.mailed) + 1
            text = dispatch(
                f"F{number}", "WORKING FIRE" if number % 20 == 4 else "FALL", f"{number} {word} Lane", "BR47"
            )
            for part in [text] if number % 3 else [f"2/2 {text[30:]}", f"1/2 {text[:30]}"]:
                self.dovecot.deliver(message(part))
            self.mailed.append(word)

    def word(self):
        return "zq" + "".join("bcdfghjklm"[int(digit)] for digit in f"{next(self.numbers):06}")

    def send(self, handle, typed, channel=None):
        word = self.word()
        try:
            ack = self.slack.run(self.slack.member(handle).command(typed.replace("WORD", word)))
        except aiohttp.ClientConnectorError:
            return
        except (aiohttp.ClientError, OSError):
            self.unanswered.append(word)
            return
        # Only a change that was taken is read back.
        if channel and word in ack.text.lower() and "Nothing was changed" not in ack.text:
            self.acknowledged[word] = channel


def ordeal(folder, url, kills, *, instances=1, look_ups_fail=False, mail=False, seed=0, progress=lambda done: None):
    dice = Random(seed)
    with ExitStack() as stack:
        slack = stack.enter_context(SlackDouble(load_department(folder), seed=seed))
        phones = stack.enter_context(Phones())
        environment = {"WATCHDESK_DATABASE_URL": url} | phones.set_up(folder)
        if dovecot := stack.enter_context(Dovecot()) if mail else None:
            (folder / "mail.toml").write_text(MAIL_TOML)
            environment |= dovecot.environment
        serves = [stack.enter_context(ServeProcess(folder, slack, environment=environment)) for _ in range(instances)]
        store = stack.enter_context(Store.open(url))
        _misbehave(slack, look_ups_fail)
        serves[0].until(lambda: not mail or any(serve.health()["reading_mail"] for serve in serves))
        traffic = Traffic(slack, store, dovecot, phones)
        with traffic.flowing():
            for done in range(kills):
                traffic.mails_allowed += MAILS_PER_KILL
                time.sleep(dice.uniform(0.1, 1.2))
                _kill_and_start(serves, dice)
                progress(done + 1)
        faults = Counter(call.error.name for call in slack.calls if isinstance(call.error, Fault))
        slack.faults.clear()
        if traffic.mailed:
            serves[0].until(lambda: _mails_read(store)[traffic.mailed[-1]], seconds=90)
        _drain(serves[0], store.outbox)
        phones.settle(serves[0], store)
        _drain(serves[0], store.outbox)
        assert [serve.terminate() for serve in serves] == [0] * instances
        assert not any("Traceback" in serve.log for serve in serves), serves[0].log
        return _audit(slack, store, url, traffic, faults, sum(serve.log.count(UNANSWERED) for serve in serves))


def _drain(serve, outbox):
    """Replies in different threads cannot be merged, so at Slack's rate this may take minutes. It must never stall."""
    while waiting := outbox.count_waiting():
        serve.until(lambda: outbox.count_waiting() < waiting, seconds=90)


def _misbehave(slack, look_ups_fail):
    for fault in Fault:
        hangs = fault in (Fault.HANG, Fault.ACCEPT_THEN_HANG)
        for method in ("chat.postMessage", "chat.update"):
            slack.faults.add(fault, method, times=None, chance=0.04 if hangs else 0.08)
    for method in ("conversations.history", "conversations.replies") if look_ups_fail else ():
        slack.faults.add(Fault.SERVER_ERROR, method, times=None)


def _kill_and_start(serves, dice):
    """The one that delivers has the most to lose."""
    victim = serves[0] if len(serves) == 1 else max(serves, key=lambda serve: serve.health()["delivering"])
    victim.kill()
    for survivor in (serve for serve in serves if serve is not victim):
        survivor.ready()
    if dice.random() < 0.1:  # and once more, while it starts
        victim.start(wait=False)
        time.sleep(dice.uniform(0.3, 1.5))
        victim.kill()
    victim.start()


def _mails_read(store):
    """For each word in a dispatch, the number of incidents that it opened."""
    return Counter(
        word for incident in store.board().incidents.values() if incident.number for word in incident.place.split()
    )


def _audit(slack, store, url, traffic, faults, look_ups_failed):
    logged = Counter(word for typed, _ in {(e.typed, e.at) for e in store.logbook(Query())} for word in typed.split())
    shown = {to: "\n".join(post.shown.lower() for post in posts(slack, to)) for to in ("#dispatch", "#bulletin")}
    owed = [id for id, body in run_sql(url, "SELECT id, message FROM outbox") if not json.loads(body)["edit"]]
    labels = [post.metadata["event_payload"] for to in slack.workspace.channels for post in posts(slack, to)]
    copies = Counter(int(tag.partition(".")[0]) for it in labels if it["part"] == 0 for tag in it["outbox"].split())
    sent = [json.loads(body) for (body,) in run_sql(url, "SELECT message FROM outbox")]
    pages = Counter(
        word
        for it in sent
        if it["to"] == "#bulletin" and it["text"].startswith(PAGE) and not it["edit"]
        for word in re.findall(r"zq[a-z]+", it["text"])
    )
    opened, fires = _mails_read(store), traffic.mailed[3::20]
    return Findings(
        mails=len(traffic.mailed),
        mails_lost=[word for word in traffic.mailed if not opened[word] or (word in fires and not pages[word])],
        mails_doubled=[word for word in traffic.mailed if max(opened[word], logged[word], pages[word]) > 1],
        acknowledged=len(traffic.acknowledged),
        replies=len(traffic.phones.received),
        calls=len(traffic.phones.calls),
        broken_by_phone=traffic.phones.audit(store),
        unanswered=len(traffic.unanswered),
        messages=len(owed),
        faults=faults,
        look_ups_failed=look_ups_failed,
        words_not_logged=[word for word in traffic.acknowledged if not logged[word]],
        words_logged_twice=[word for word in (*traffic.acknowledged, *traffic.unanswered) if logged[word] > 1],
        words_not_in_slack=[word for word, to in traffic.acknowledged.items() if word not in shown[to]],
        messages_lost=[id for id in owed if not copies[id]],
        messages_doubled=[id for id in owed if copies[id] > 1],
    )
