"""What may leave now. Each channel has a lane for urgent messages, one for routine ones and one for edits."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import islice, takewhile

from bot.delivery.backlog import Backlog, Job, Kind, Route
from bot.delivery.failures import Temporary
from bot.loops import Pace
from policies.messages import Topic

BURST = 3  # Slack allows a short burst. More than this waiting in one lane is a backlog
MOST_MERGED, LONGEST_MERGED = 50, 2800
STRIKES = 6  # server errors in a row, after which the message itself may be the cause


@dataclass(slots=True)
class _Lane:
    in_hand: int = 0
    started: float = 0
    failures: int = 0
    paused_until: float = 0
    strikes: int = 0
    struck: tuple[Job, ...] = ()  # while set, the next load is a trial of some other message


class Lanes:
    """Times are `time.monotonic()`."""

    def __init__(self, backlog: Backlog, pace: Pace) -> None:
        self._backlog, self._pace = backlog, pace
        self._lanes: defaultdict[Route, _Lane] = defaultdict(_Lane)
        self._booked_until: defaultdict[str, float] = defaultdict(float)
        self.hurry = False  # at a shutdown, routine messages do not wait their turn

    def arrived(self, job: Job) -> None:
        """A new urgent message does not wait out an old failure."""
        if job.kind is Kind.URGENT:
            self._lanes[job.route].paused_until = 0

    def failing(self, route: Route) -> bool:
        return self._lanes[route].failures > 0

    def take(self, route: Route, now: float) -> list[Job]:
        """The jobs that leave next as one request, if any may. Answer with `done` or `failed`."""
        lane = self._lanes[route]
        load = self._load(route, lane, now) if self._open(route, lane, now) else []
        if load:
            lane.in_hand, lane.started = lane.in_hand + 1, now
            if route.kind is not Kind.EDIT:
                booked = max(self._booked_until[route.via], now) + self._pace.post_gap
                self._booked_until[route.via] = min(booked, now + BURST * self._pace.post_gap)
        for job in load:
            job.in_hand = True
        return load

    def done(self, route: Route, load: list[Job]) -> None:
        lane = self._release(route, load)
        for job in lane.struck:
            job.suspect = True
        lane.failures, lane.strikes, lane.struck, lane.paused_until = 0, 0, (), 0

    def failed(self, route: Route, load: list[Job], failure: Temporary, now: float) -> None:
        lane = self._release(route, load)
        if load[0].suspect:
            load[0].not_before = now + max(failure.wait, self._pace.recheck if failure.answered else self._pace.tick)
            return
        lane.strikes = lane.strikes + 1 if failure.answered else 0
        if lane.strikes >= STRIKES and not lane.struck:
            lane.struck, lane.paused_until = tuple(load), now + failure.wait
        else:
            lane.struck, lane.failures = (), lane.failures + 1
            lane.paused_until = now + (failure.wait or self._pace.retry(lane.failures))

    def _release(self, route: Route, load: list[Job]) -> _Lane:
        for job in load:
            job.in_hand = False
        self._lanes[route].in_hand -= 1
        return self._lanes[route]

    def _open(self, route: Route, lane: _Lane, now: float) -> bool:
        if now < lane.paused_until:
            return False
        if route.kind is Kind.URGENT:
            return not lane.in_hand or now - lane.started > self._pace.overtake
        if lane.in_hand or route.kind is Kind.EDIT:
            return not lane.in_hand
        urgent = Route(route.via, Kind.URGENT)
        if self._lanes[urgent].strikes < STRIKES and any(not job.suspect for job in self._backlog.on(urgent)):
            return False
        return self.hurry or self._booked_until[route.via] - now <= (BURST - 1) * self._pace.post_gap

    def _load(self, route: Route, lane: _Lane, now: float) -> list[Job]:
        waiting = self._backlog.on(route)
        free = (job for job in waiting if not job.in_hand and job.not_before <= now and not self._backlog.ahead_of(job))
        ready = list(free if route.kind is Kind.URGENT else islice(free, MOST_MERGED + 1))
        if not ready:
            return []
        if lane.struck and len(ready) > 1:
            return [ready[1 + lane.failures % (len(ready) - 1)]]
        if lane.struck:
            lane.struck, lane.failures = (), lane.failures + 1
            lane.paused_until = now + self._pace.retry(lane.failures)
            return []
        if route.kind is Kind.EDIT:
            return [job for job in ready if job.message.ref == ready[0].message.ref]
        if len(ready) <= BURST:
            return ready[:1]
        alarm = next((job for job in ready if job.message.loud or job.message.topic is Topic.PAGE), None)
        return [alarm] if alarm and route.kind is Kind.URGENT else _merged(ready)


def _merged(ready: list[Job]) -> list[Job]:
    """As many lines from the front as make one message."""
    load: list[Job] = []
    room = LONGEST_MERGED
    for job in takewhile(lambda job: _mergeable(job) and _alike(job, ready[0]), ready[:MOST_MERGED]):
        room -= len(job.message.text) + 2
        if room < 0:
            break
        load.append(job)
    return load or ready[:1]


def _mergeable(job: Job) -> bool:
    message = job.message
    return not (message.loud or message.ref or message.buttons or job.suspect or job.posts)


def _alike(job: Job, first: Job) -> bool:
    return (job.message.to, job.message.thread) == (first.message.to, first.message.thread)
