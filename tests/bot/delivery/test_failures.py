import asyncio

import pytest

from bot.delivery.failures import Permanent, Temporary, with_retries


def tries_until_it_gives_up(failure):
    tries = []

    async def send():
        tries.append(failure)
        raise failure

    with pytest.raises(type(failure)):
        asyncio.run(with_retries(send, 3, pause=lambda *_: 0))
    return len(tries)


def test_what_certainly_did_not_arrive_is_tried_as_often_as_allowed():
    assert tries_until_it_gives_up(Temporary("busy")) == 3


def test_what_may_have_arrived_is_not_sent_again():
    assert tries_until_it_gives_up(Temporary("timeout", in_doubt=True)) == 1


def test_what_will_never_work_is_not_sent_again():
    assert tries_until_it_gives_up(Permanent("refused")) == 1
