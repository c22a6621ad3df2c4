"""A store for simulations. The board is all that it keeps: there is no logbook, and no input is remembered."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from policies.board import Board
from policies.messages import Answer, Entry, Message
from storage.address import parse
from storage.logbook import Query
from storage.opening import open_database
from storage.records import Snapshot
from storage.store import Store, Transaction


class ScratchTransaction(Transaction):
    def __init__(self, board: Board) -> None:
        self.snapshot = Snapshot(0, board, {})
        self.messages: list[Message] = []

    def receipt(self, key: str) -> Answer | None:
        return None

    def logbook(self, query: Query) -> list[Entry]:
        return []

    def save(
        self,
        board: Board,
        entries: Sequence[Entry],
        messages: Sequence[Message],
        answers: Mapping[str, Answer],
        now: datetime,
    ) -> None:
        self.snapshot = Snapshot(0, board, {})
        self.messages += messages


class ScratchStore(Store):
    """For one thread. Each committed message is handed to `deliver`, in place of the outbox."""

    def __init__(self, deliver: Callable[[Message], None]) -> None:
        super().__init__(open_database(parse("sqlite://"), Path()))
        self._board, self._deliver = Board(), deliver

    def board(self) -> Board:
        return self._board

    @contextmanager
    def transaction(self) -> Iterator[Transaction]:
        transaction = ScratchTransaction(self._board)
        yield transaction
        self._board = transaction.board
        for message in transaction.messages:
            self._deliver(message)
