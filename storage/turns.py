"""A first-come, first-served lock. With an ordinary lock, a few senders in a crowd would wait a long time."""

import threading
from collections import deque


class Turns:
    def __init__(self) -> None:
        self._guard = threading.Lock()
        self._line: deque[tuple[int, threading.Lock]] = deque()  # the first in line has the turn

    @property
    def mine(self) -> bool:
        with self._guard:
            return bool(self._line) and self._line[0][0] == threading.get_ident()

    def take(self, seconds: float = -1) -> bool:
        """False when the turn has not come in that time."""
        called = threading.Lock()
        place = (threading.get_ident(), called)
        with self._guard:
            self._line.append(place)
            if len(self._line) == 1:
                return True
            called.acquire()
        try:
            if called.acquire(timeout=seconds):
                return True
        except BaseException:
            self._leave(place)
            raise
        self._leave(place)
        return False

    def pass_on(self) -> None:
        self._leave(self._line[0])

    def _leave(self, place: tuple[int, threading.Lock]) -> None:
        with self._guard:
            had_the_turn = self._line[0] is place
            self._line.remove(place)
            if had_the_turn and self._line:
                self._line[0][1].release()
