from datetime import UTC, datetime, timedelta

from commands.screens.logbook_figures import Approvals, Downtime, report_on
from policies.board import RequestKind, RequestStatus, Status
from policies.messages import Entry


def hour(number):
    return datetime(2026, 3, 2, tzinfo=UTC) + timedelta(hours=number)


def change(at, status, reason="", corrects=None):
    return Entry(hour(at), "bc1", "", "", "E1", "1", status, reason, corrects=corrects and hour(corrects))


def downtime(*entries, since=None, until=10, roster=("E1",)):
    return report_on(entries, since and hour(since), hour(until), roster).downtime


def test_outages_add_up_by_reason_however_it_was_typed_and_a_new_estimate_is_no_new_outage():
    assert downtime(
        change(1, Status.OUT, "Brakes."), change(2, Status.OUT, "brakes"), change(3, Status.COMMITTED),
        change(4, Status.OUT, "brakes"), change(5, Status.OUT, "pump"), change(5.5, Status.AVAILABLE),
    ) == [Downtime("E1", "brakes", 2, 3, False), Downtime("E1", "pump", 1, 0.5, False)]  # fmt: skip


def test_an_open_outage_counts_to_the_end_and_only_the_part_inside_the_period():
    assert downtime(change(1, Status.OUT, "pump"), since=4) == [Downtime("E1", "pump", 1, 6, True)]
    assert downtime(change(1, Status.OUT), change(12, Status.AVAILABLE)) == [Downtime("E1", "", 1, 9, False)]
    assert downtime(change(1, Status.OUT), change(2, Status.AVAILABLE), since=4) == []


def test_an_undone_outage_never_happened_even_when_the_undo_comes_after_the_period():
    assert downtime(change(9, Status.OUT, "pump"), change(11, Status.AVAILABLE, corrects=9)) == []


def test_an_undone_return_leaves_one_unbroken_outage():
    slip = change(3, Status.AVAILABLE), change(4, Status.OUT, "pump", corrects=3)
    assert downtime(change(1, Status.OUT, "pump"), *slip) == [Downtime("E1", "pump", 1, 9, True)]


def test_the_outage_of_a_unit_that_left_the_roster_ends_with_its_last_entry():
    assert downtime(change(1, Status.OUT, "pump"), change(3, None), roster=()) == [Downtime("E1", "pump", 1, 2, False)]


def test_only_decisions_inside_the_period_are_timed():
    closed = [(1, "approved", 99), (3, "approved", 1), (4, "denied", 2), (5, "approved", 9), (6, "withdrawn", 50)]
    entries = [
        Entry(
            hour(at), "bc1", "", "", request_kind=RequestKind.AID, outcome=RequestStatus(how), waited_seconds=60 * wait
        )
        for at, how, wait in [*closed, (7, "superseded", 70)]
    ]
    assert report_on(entries, hour(2), hour(10), ()).approvals == [Approvals(RequestKind.AID, 2, 1, 1, 2, 9)]
