"""What delivery writes down, on both engines."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
from sqlalchemy import text, update

from policies.messages import Message, Topic
from storage import marks
from storage.outbox import Flight, Post, Text
from storage.store import NotRecorded
from storage.tables import OUTBOX

NOW = datetime(2026, 3, 2, 19, 0, tzinfo=UTC)


@pytest.fixture
def outbox(store):
    store.outbox.add([Message(NOW + timedelta(minutes=n), "#chiefs", Topic.STATUS, f"line {n}") for n in (1, 2, 3)])
    return store.outbox


def test_a_parcel_keeps_its_flight_until_it_is_closed(outbox):
    outbox.record([marks.in_flight([1, 2], Flight("#dispatch", "1.5")), marks.closed([1], NOW)])
    assert [(parcel.id, parcel.flight) for parcel in outbox.waiting()] == [(2, Flight("#dispatch", "1.5")), (3, None)]
    assert [parcel.id for parcel in outbox.waiting(after=2)] == [3]
    assert (outbox.count_waiting(), outbox.oldest_waiting()) == (2, NOW + timedelta(minutes=2))


def test_marks_are_committed_together_or_not_at_all(outbox):
    with pytest.raises(NotRecorded):
        outbox.record([marks.closed([1], NOW), lambda connection: connection.execute(text("SELECT no_such_column"))])
    assert outbox.count_waiting() == 3


def test_posts_are_found_by_ref_and_by_place(outbox):
    first, second = Post("C1", "1.1", "#chiefs", 1), Post("C1", "1.2", "#chiefs", 1, part=1)
    outbox.record([marks.posted("#chiefs", "request:4", [first, second], NOW), marks.lost(second)])
    assert outbox.posts("#chiefs", "request:4") == [first, replace(second, lost=True)]
    assert outbox.posts("@bc1", "request:4") == []
    assert (outbox.ref_at("C1", "1.1"), outbox.ref_at("C2", "1.1")) == ("request:4", None)


def test_texts_and_memos_are_kept(outbox):
    sent, waiting = (Text(key, NOW, "bc1", "+14105550101", "Mayday") for key in "ab")
    memos = [marks.memo("kind", subject, body) for subject, body in (("a", "1"), ("a", "2"), ("b", "3"), ("b", None))]
    outbox.record([marks.texted(1, [sent, waiting]), marks.text_closed(sent), *memos])
    assert outbox.texts(NOW) == [replace(sent, closed=True), waiting]
    assert [parcel.texted for parcel in outbox.waiting()] == [True, False, False]
    assert (outbox.memos("kind"), outbox.memos("other")) == ({"a": "2"}, {})


def test_a_parcel_that_cannot_be_read_stops_no_other(store, outbox):
    with store.database.writing() as connection:
        connection.execute(update(OUTBOX).where(OUTBOX.c.id == 2).values(message="{"))
    assert [parcel.id for parcel in outbox.waiting()] == [1, 3]
    assert outbox.count_waiting() == 2
