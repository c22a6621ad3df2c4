"""`make soak`: the long form of tests/faults/test_kills.py. `python -m tests.soak [KILLS [SEED]]`."""

import os
import sys
import tempfile
import time

from tests.databases import VARIABLE, new_database
from tests.dovecot import is_installed
from tests.faults.ordeal import ordeal
from tests.serving import department_folder


def soak(kills=200, seed=0):
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each of the many starts would compile the program again
    rounds = [
        ("SQLite", "sqlite", kills, 1, False),
        ("SQLite, with Slack's look-up failing too", "sqlite", kills // 10, 1, True),
        ("PostgreSQL, two live instances", "postgres", kills // 4, 2, False),
    ]
    broken = 0
    if not is_installed():
        print("Dispatch mail: not run. It needs Dovecot.")
    for title, engine, count, instances, look_ups_fail in rounds:
        if engine == "postgres" and not os.environ.get(VARIABLE):
            print(f"{title}: not run. Set {VARIABLE}=$(.ci/postgres start)")
        else:
            how = {"instances": instances, "look_ups_fail": look_ups_fail, "mail": is_installed(), "seed": seed}
            broken += _round(title, engine, max(1, count), **how)
    print("A promise was broken." if broken else "Every promise held.")
    return int(bool(broken))


def _round(title, engine, kills, **how):
    print(f"{title}: {kills} kills ", end="", flush=True)
    started = time.monotonic()
    with tempfile.TemporaryDirectory() as parent, new_database(engine, folder := department_folder(parent)) as url:
        found = ordeal(
            folder, url, kills, progress=lambda done: print("." * (done % 5 == 0), end="", flush=True), **how
        )
    print(f" {time.monotonic() - started:.0f} s")
    print(f"  {found.acknowledged} reports and pages acknowledged; {found.unanswered} commands cut off unanswered")
    print(f"  {found.messages} messages: {len(found.messages_lost)} lost, {len(found.messages_doubled)} posted twice")
    print(f"  {found.mails} dispatches by mail: {len(found.mails_lost)} lost, {len(found.mails_doubled)} doubled")
    print(f"  {found.replies} replies by text and {found.calls} calls: {len(found.broken_by_phone)} promises broken")
    print(f"  {found.look_ups_failed} look-ups got no answer")
    print("  Slack's faults:", ", ".join(f"{n} {fault.lower()}" for fault, n in sorted(found.faults.items())))
    broken = found.broken_promises(look_ups_fail=how["look_ups_fail"])
    if not found.acknowledged:
        broken["nothing_was_acknowledged"] = []
    for name, cases in broken.items():
        print(f"  BROKEN: {name.replace('_', ' ')}: {cases[:20]}")
    return len(broken)


if __name__ == "__main__":
    sys.exit(soak(*map(int, sys.argv[1:3])))
