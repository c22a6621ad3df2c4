"""A log played to a desk of its own, on a simulated clock. Nothing is sent, and nothing is kept."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial

from bot.replay.feed import Happening, as_logged, moments
from bot.replay.history import History
from bot.replay.noise import Noise
from bot.replay.players import Approval, Departure, Drive, Players, with_player
from bot.replay.vacancies import Place, Spell, Vacancies, with_no_moves
from commands.change import Change
from commands.desk import Desk
from commands.feed.cad import note_feed_alive
from commands.feed.news import take_news
from commands.plans import Plans
from commands.units.staffing import follow_staffing
from policies.board import Board
from policies.clock import Simulated
from policies.department import Department
from policies.news import News, calls_after
from storage.scratch import ScratchStore

MOMENTS_A_SWEEP = 20
PLANS_KEPT = 256
MOVES_KEPT = timedelta(hours=1)

Progress = Callable[[float], None]  # hears now and then what share of the log's time has been played


@dataclass(frozen=True, slots=True)
class Playback:
    approved: list[Approval]
    moves: list[Departure]
    refusals: Counter[str]  # what the desk said to an approval or an answer that it would not take
    noise: Noise


@dataclass(frozen=True, slots=True)
class Cover:
    """When each station was empty, with every call left to the unit that ran it."""

    playback: Playback
    without: dict[Place, list[Spell]]
    with_transfers: dict[Place, list[Spell]]


class Stage:
    """The real desk, with players for its chiefs and crews. It can play one log."""

    def __init__(self, department: Department, history: History, drive: Drive, start_minutes: float = 0) -> None:
        self._history, self._clock, self._noise = history, Simulated(history.start), Noise(department)
        self._store = ScratchStore(self._noise.count)
        self._desk = Desk(with_player(department), self._store, self._clock, Plans(PLANS_KEPT, at_once=True))
        self._desk.open()
        self.players = Players(self._desk, drive, start_minutes)

    @property
    def board(self) -> Board:
        return self._store.board()

    def play(
        self,
        news_of: Callable[[Iterable[Happening]], list[News]],
        progress: Progress,
        watch: Callable[[Board, datetime], None] | None = None,
    ) -> Playback:
        """`news_of` names the units for what happens at one moment. `watch` sees the board as each moment ends."""
        clock, players, start, end = self._clock, self.players, self._history.start, self._history.end

        def settle() -> datetime | None:
            self._desk.advance()
            players.play()
            if watch:
                watch(self.board, clock.at)
            return min(filter(None, (self.board.next_due(), players.next_due())), default=None)

        with self._store:
            due = settle()
            for number, (at, happenings) in enumerate(moments(self._history.responses)):
                while due and due < at:
                    clock.at = due
                    due = settle()
                clock.at = at
                self._desk.perform(partial(_hear, news_of(happenings)))
                due = settle()
                if number % MOMENTS_A_SWEEP == 0:
                    self._sweep(at)
                    progress((at - start) / (end - start) if end > start else 0)
        return Playback(players.approved, players.moves, players.refusals, self._noise)

    def _sweep(self, now: datetime) -> None:
        """What is over is kept for readers and for late answers. A replay has neither, and it slows every step."""
        with self._store.transaction() as transaction:
            board = transaction.board.copy()
            away = {state.name for state in board.units.values() if state.station != state.home}
            board.incidents = {incident.id: incident for incident in board.open_incidents()}
            board.requests = {request.id: request for request in board.pending()}
            board.transfers = {
                number: t
                for number, t in board.transfers.items()
                if t.open or t.needs_next or t.move.unit in away or now - t.changed_at < MOVES_KEPT
            }
            board.unit_updates = {
                name: updates if calls_after(updates) else updates[-1:] for name, updates in board.unit_updates.items()
            }
            transaction.save(board, (), (), {}, now)


def _hear(news: list[News], change: Change) -> None:
    """As the desk takes a batch from the feed, but for the check for repeats: a replay tells nothing twice."""
    change.who = "cad"
    note_feed_alive(change)
    take_news(change, news)
    follow_staffing(change)


def play_back(department: Department, history: History, progress: Progress) -> Cover:
    stage = Stage(department, history, lambda _, origin, to: department.drive_minutes(origin, to))
    without = with_no_moves(department, stage.board, history)
    vacancies = Vacancies(department, stage.board, history.start)
    playback = stage.play(as_logged, progress, vacancies.follow)
    return Cover(playback, without, vacancies.until(history.end))
