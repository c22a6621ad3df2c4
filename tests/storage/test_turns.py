from concurrent.futures import ThreadPoolExecutor

from storage.turns import Turns
from tests.storage.samples import soon


def test_turns_come_in_the_order_asked_and_one_who_gives_up_holds_up_nobody():
    turns, served = Turns(), []

    def wait(name):
        assert turns.take(10)
        served.append(name)
        turns.pass_on()

    assert turns.take()
    with ThreadPoolExecutor(6) as threads:
        for name in range(5):
            threads.submit(wait, name)
            soon(lambda name=name: len(turns._line) == name + 2)
            assert not threads.submit(turns.take, 0.001).result()
        assert turns.mine
        turns.pass_on()
    assert served == [0, 1, 2, 3, 4]
    assert not turns.mine
