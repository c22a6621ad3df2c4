"""A log played to a desk of its own, on a simulated clock. Nothing is sent, and nothing is kept."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from bot.replay.feed import batches
from bot.replay.history import History
from bot.replay.players import Players, with_player
from bot.replay.vacancies import Place, Spell, Vacancies, as_logged
from commands.desk import Desk
from policies.board import Request, Transfer
from policies.clock import Simulated
from policies.department import Department
from storage.store import Store

BATCHES_A_SWEEP = 50


@dataclass(frozen=True, slots=True)
class Playback:
    without: dict[Place, list[Spell]]
    with_transfers: dict[Place, list[Spell]]
    approved: list[tuple[datetime, Request]]
    moves: list[tuple[datetime, Transfer]]
    refusals: list[str]  # what the desk said to an approval or an answer that it would not take


def play_back(department: Department, history: History, progress: Callable[[float], None]) -> Playback:
    """`progress` hears now and then what share of the log's time has been played."""
    start, end = history.start, history.end
    clock = Simulated(start)
    with Store.throwaway() as store:
        desk = Desk(with_player(department), store, clock)
        desk.open()
        without = as_logged(department, store.board(), history)
        players, vacancies = Players(desk), Vacancies(department, store.board(), start)

        def settle() -> datetime | None:
            desk.advance()
            players.play()
            board = store.board()
            vacancies.follow(board, clock.at)
            return min(filter(None, (board.next_due(), players.next_due())), default=None)

        due = settle()
        for number, (at, batch) in enumerate(batches(history.responses)):
            while due and due < at:
                clock.at = due
                due = settle()
            clock.at = at
            desk.handle(batch)
            due = settle()
            if number % BATCHES_A_SWEEP == 0:
                _sweep(store, at)
                progress((at - start) / (end - start) if end > start else 0)
    progress(1)
    return Playback(without, vacancies.until(end), players.approved, players.moves, players.refusals)


def _sweep(store: Store, now: datetime) -> None:
    """Messages and closed incidents are kept for readers. A replay has none, and each would slow every later step."""
    store.outbox.drain()
    with store.transaction() as transaction:
        board = transaction.board.copy()
        board.incidents = {incident.id: incident for incident in board.open_incidents()}
        transaction.save(board, (), (), {}, now)
