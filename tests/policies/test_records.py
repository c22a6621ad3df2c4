import dataclasses
import pickle
from datetime import UTC, datetime

import pytest

from policies.board import Status, UnitState
from policies.cover.needs import Needs
from policies.records import replace

STATE = UnitState("Engine 1", Status.AVAILABLE, "1", "1", datetime(2026, 3, 2, tzinfo=UTC))


def test_a_copy_is_the_record_that_the_standard_library_would_make():
    copy, expected = replace(STATE, station="2", crew=3), dataclasses.replace(STATE, station="2", crew=3)
    assert type(copy) is UnitState and copy == expected == pickle.loads(pickle.dumps(copy)) != STATE
    assert hash(copy) == hash(expected)
    with pytest.raises(dataclasses.FrozenInstanceError):
        copy.crew = 4


def test_a_field_that_does_not_exist_is_an_error():
    with pytest.raises(AttributeError):
        replace(STATE, stations="2")


def test_any_other_dataclass_is_copied_the_standard_way():
    assert replace(Needs(["1"]), minimum=["2"]) == Needs(["1"], minimum=["2"])
