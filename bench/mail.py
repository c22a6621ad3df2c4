"""From a message's arrival in a real Dovecot to its page at the Slack double; and reading time against size."""

import time
from collections.abc import Callable
from statistics import median

from bench.rig import Sender, department, percentile, verdict
from policies.department import Department
from policies.mail.letters import LONGEST_TEXT, open_letter
from policies.mail.reading import read_letter
from storage.folder import load_department
from tests.doubles.slack import SlackDouble
from tests.dovecot import Dovecot, is_installed
from tests.mailing import MAIL_TOML, SAMPLES, dispatch, message, teach_samples
from tests.serving import ServeProcess

FIRES, GOAL = 20, 1.0
# Each is repeated to fill a message. They are what the reader searches for, with nothing to end the search.
AWKWARD = (
    "E91,",
    "UNIT: ",
    "ID:",
    "1 A ST ",
    "working not ",
    "12:30 CLR\n",
    " ",
    "a",
    "1",
    "<a ",
    "<b>x",
    "&#",
    "//;|",
)


def run() -> None:
    _growth()
    if not is_installed():
        print("the mailbox: not run. It needs Dovecot (on Debian: apt-get install dovecot-imapd)")
        return
    with department() as folder, Dovecot() as dovecot, SlackDouble(load_department(folder)) as slack:
        (folder / "mail.toml").write_text(MAIL_TOML)
        with ServeProcess(folder, slack, environment=dovecot.environment) as serve:
            serve.until(lambda: serve.health()["reading_mail"])
            sender = Sender(serve.address)
            typed = [
                _page(serve, n, lambda place: sender.command(f"/incident working fire at {place}"))
                for n in range(FIRES)
            ]
            posted = [_page(serve, FIRES + n, lambda place: sender.mail(_fire(place))) for n in range(FIRES)]
            mailed = [_page(serve, 2 * FIRES + n, lambda place: dovecot.deliver(_fire(place))) for n in range(FIRES)]
    slowest = percentile(mailed, 1)
    print(
        f"mail to its page: median {median(mailed) * 1000:.0f} ms, {median(mailed) / median(typed):.0f}× a typed "
        f"command's, slowest {slowest * 1000:.0f} ms (under {GOAL:.0f} s: {verdict(slowest < GOAL)})"
    )
    print(f"the same by POST, without Dovecot's wait before it announces mail: median {median(posted) * 1000:.0f} ms")


def _fire(place: str) -> bytes:
    return message(dispatch(f"F{place.split()[0]}", "WORKING FIRE", place, "E21"))


def _page(serve: ServeProcess, number: int, send: Callable[[str], object]) -> float:
    place, sent = f"{1000 + number} Main St", time.monotonic()
    send(place)
    page = serve.until(lambda: [post for post in serve.slack.posts("#bulletin") if place in post.shown])[0]
    Sender(serve.address).command(f"/incident {number + 1} close")
    time.sleep(1.5 if number >= 2 * FIRES - 1 else 0.1)  # so that the next message finds the mailbox in IDLE
    return float(page.arrived - sent)


def _growth() -> None:
    with department() as folder:
        for sample in sorted(path.name for path in SAMPLES.iterdir() if path.is_dir()):
            teach_samples(folder, sample)
        taught = load_department(folder)
    small, large, largest = (
        sum(_cpu(taught, each, size) for each in AWKWARD) for size in (5_000, LONGEST_TEXT, 1_000_000)
    )
    print(
        f"reading awkward text under {len(taught.mail.format) if taught.mail else 0} formats: 10× the size takes "
        f"{large / small:.1f}× the time (linear: {verdict(large / small < 15)}); "
        f"1 MB takes {largest / len(AWKWARD) * 1000:.0f} ms"
    )


def _cpu(taught: Department, filler: str, size: int) -> float:
    assert taught.mail
    raw = (("<html>" if filler[0] in "<&" else "") + filler * (size // len(filler))).encode()
    started = time.process_time()
    read_letter(taught, taught.mail, open_letter(raw))
    return time.process_time() - started
