from datetime import UTC, datetime

from bot.replay.feed import moments
from bot.replay.history import Response
from policies.clock import minutes

START = datetime(2026, 3, 2, tzinfo=UTC)


def told(*sent, kind="fire"):
    """For units sent at these minutes with these alarms, the incident as each dispatch tells of it."""
    responses = [
        Response("1", f"E{n}", START + minutes(at), START + minutes(200), type=kind, alarm=alarm)
        for n, (at, alarm) in enumerate(sent)
    ]
    return [each.incident for _, together in moments(responses) for each in together if each.status == "dispatched"]


def test_each_later_wave_is_one_alarm_more_and_a_single_unit_is_none():
    sent = [(at, 3) for at in (0, 0, 4, 10, 10, 25, 25, 120, 120)]
    assert [incident.alarm for incident in told(*sent)] == [1, 1, 1, 2, 2, 3, 3, 3, 3]


def test_with_no_later_wave_the_alarm_is_known_from_the_last_dispatch():
    assert [incident.alarm for incident in told((0, 2), (1, 2), (9, 2))] == [1, 1, 2]


def test_rows_that_give_different_alarms_are_taken_at_their_word():
    assert [incident.alarm for incident in told((0, 1), (5, 2), (6, 1), (7, 3))] == [1, 2, 2, 3]


def test_a_call_typed_as_a_working_fire_is_not_one_from_its_first_dispatch():
    incidents = told((0, 1), (8, 1), (8, 1), kind="Working structure fire")
    assert [(bool(incident.working), bool(incident.type)) for incident in incidents] == [(0, 0), (1, 1), (1, 1)]
    assert not told((0, 1), kind="Non-working fire")[0].working
