import pytest

from commands.deadlines import KINDS, DeadlineKind
from commands.desk import Desk  # noqa: F401 (loading it declares the kinds)

IN_RELEASED_DATABASES = {
    *("alarm_units", "answer", "busy", "callout", "daily", "elapsed", "escalate", "estimate", "feed", "long_trip"),
    *("minimum", "notice", "overdue", "planned", "response_check", "stay"),
}


def test_every_stored_kind_has_a_handler_once_the_desk_is_loaded():
    assert KINDS.keys() >= IN_RELEASED_DATABASES


def test_two_kinds_cannot_share_a_name():
    with pytest.raises(ValueError, match="escalate"):
        DeadlineKind("escalate", print)
