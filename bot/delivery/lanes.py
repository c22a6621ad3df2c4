"""What may leave now. Each channel has a lane for urgent messages, one for routine ones and one for edits."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, takewhile

from bot.delivery.backlog import Backlog, Job, Kind, Route
from bot.delivery.failures import Temporary
from bot.loops import Pace
from bot.slack.text import escaped
from policies.messages import Topic

BURST = 3  # posts in a row that Slack allows in one channel; when more wait than it has room for, they are merged
MOST_MERGED, LONGEST_MERGED = 50, 2800  # with room to spare for the time on each line of a late one

# After this many server errors in a row, one message of the kind is tried out of turn. If Slack takes that, the fault
# is in the message at the front, and not in Slack.
STRIKES = {Kind.URGENT: 3, Kind.ROUTINE: 6, Kind.EDIT: 6}


@dataclass(frozen=True, slots=True)
class _Trial:
    job: Job
    accused: list[Job]


@dataclass(slots=True)
class _Lane:
    in_hand: int = 0
    started: float = 0
    failures: int = 0
    strikes: int = 0
    paused_until: float = 0
    trial: _Trial | None = None


class Lanes:
    """Times are `time.monotonic()`."""

    def __init__(self, backlog: Backlog, pace: Pace) -> None:
        self._backlog, self._pace = backlog, pace
        self._lanes: defaultdict[Route, _Lane] = defaultdict(_Lane)
        self._booked_until: defaultdict[str, float] = defaultdict(float)
        self.hurry = False  # at a shutdown, routine messages do not wait their turn

    def arrived(self, job: Job) -> None:
        """A new urgent message is tried at once, even during the pause after an earlier failure."""
        if job.kind is Kind.URGENT:
            self._lanes[job.route].paused_until = 0

    def failing(self, route: Route) -> bool:
        return self._lanes[route].failures > 0

    def take(self, route: Route, now: float) -> list[Job]:
        """The jobs that leave next as one request, if any may. Answer with `done` or `failed`."""
        lane = self._lanes[route]
        if lane.trial and not lane.in_hand and lane.trial.job in self._ready(route, now):
            load = [lane.trial.job]
        elif not (load := self._load(route, now) if self._open(route, now) else []):
            return []
        lane.in_hand, lane.started = lane.in_hand + 1, now
        if route.kind is not Kind.EDIT:
            booked = max(self._booked_until[route.via], now) + self._pace.post_gap
            self._booked_until[route.via] = min(booked, now + BURST * self._pace.post_gap)
        for job in load:
            job.in_hand = True
        return load

    def done(self, route: Route, load: list[Job]) -> None:
        if trial := self._release(route, load):
            for job in trial.accused:
                job.suspect = True
        lane = self._lanes[route]
        lane.failures, lane.strikes, lane.paused_until = 0, 0, 0

    def failed(self, route: Route, load: list[Job], failure: Temporary, now: float) -> None:
        if self._release(route, load):
            return
        if load[0].suspect:
            load[0].not_before = now + max(failure.wait, self._pace.recheck if failure.answered else self._pace.tick)
            return
        lane = self._lanes[route]
        lane.failures, lane.strikes = lane.failures + 1, lane.strikes + 1 if failure.answered else 0
        wait = self._pace.retry(lane.failures)
        lane.paused_until = now + (failure.wait or (min(wait, self._pace.tick) if route.kind is Kind.URGENT else wait))
        self._call_trial(route, load, now)

    def _release(self, route: Route, load: list[Job]) -> _Trial | None:
        """Returns the trial, if these jobs were being tried out of turn."""
        for job in load:
            job.in_hand = False
        lane = self._lanes[route]
        trial, lane.trial, lane.in_hand = lane.trial, None, lane.in_hand - 1
        return trial if trial and load == [trial.job] else None

    def _call_trial(self, route: Route, load: list[Job], now: float) -> None:
        strikes = self._lanes[route].strikes
        held_up = (Kind.URGENT, Kind.ROUTINE) if route.kind is Kind.URGENT else (route.kind,)
        others = [
            job
            for kind in held_up
            if strikes >= STRIKES[kind]
            for job in islice(self._ready(Route(route.via, kind), now), MOST_MERGED)
            if job is not load[0] and not job.suspect and not (kind is Kind.EDIT and job in load)
        ][:2]
        if others:
            job = others[(strikes - STRIKES[others[0].kind]) % len(others)]  # the second in line may be the bad one
            self._lanes[job.route].trial = _Trial(job, load)

    def _open(self, route: Route, now: float) -> bool:
        lane = self._lanes[route]
        if now < lane.paused_until:
            return False
        if route.kind is Kind.URGENT:
            return not lane.in_hand or now - lane.started > self._pace.overtake
        if lane.in_hand or route.kind is Kind.EDIT:
            return not lane.in_hand
        if any(not job.suspect and job.not_before <= now for job in self._backlog.on(Route(route.via, Kind.URGENT))):
            return False
        return self.hurry or self._has_room(route.via, 1, now)

    def _has_room(self, via: str, posts: int, now: float) -> bool:
        return posts <= BURST and self._booked_until[via] - now <= (BURST - posts) * self._pace.post_gap

    def _ready(self, route: Route, now: float) -> Iterator[Job]:
        return (job for job in self._backlog.on(route) if self._is_ready(job, now))

    def _is_ready(self, job: Job, now: float) -> bool:
        return not job.in_hand and job.not_before <= now and not self._backlog.ahead_of(job)

    def _load(self, route: Route, now: float) -> list[Job]:
        ready = list(islice(self._ready(route, now), 1 if route.kind is Kind.EDIT else MOST_MERGED))
        if ready and route.kind is Kind.EDIT:
            later = self._backlog.edits_of(ready[0])
            return ready + [job for job in later if job.route == route and self._is_ready(job, now)]
        if route.kind is Kind.ROUTINE:
            return ready[:1] if self._has_room(route.via, len(ready), now) else _merged(ready)
        if len(ready) <= BURST:
            return ready[:1]
        alarms = (job for job in self._backlog.on(route) if job.message.loud or job.message.topic is Topic.PAGE)
        alarm = next((job for job in alarms if self._is_ready(job, now)), None)
        return [alarm] if alarm else _merged(ready)


def _merged(ready: list[Job]) -> list[Job]:
    """As many lines from the front as make one message."""
    load: list[Job] = []
    room = LONGEST_MERGED
    for job in takewhile(lambda job: _mergeable(job) and _alike(job, ready[0]), ready):
        room -= len(escaped(job.message.text)) + 2
        if room < 0:
            break
        load.append(job)
    return load or ready[:1]


def _mergeable(job: Job) -> bool:
    message = job.message
    return not (message.loud or message.ref or message.buttons or job.suspect or job.posts)


def _alike(job: Job, first: Job) -> bool:
    return (job.message.to, job.message.thread) == (first.message.to, first.message.thread)
