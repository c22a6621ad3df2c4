"""`/metrics`, in Prometheus's format. Each figure is read when it is asked for."""

import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from aiohttp import web
from prometheus_client import CONTENT_TYPE_LATEST, PROCESS_COLLECTOR, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric

from bot.access import require_token
from bot.async_desk import AsyncDesk
from bot.serve.health import Checkup, Health
from policies.board import Status
from policies.cover.coverage import uncovered
from policies.roster import Service
from storage.store import NotRecorded


@dataclass(frozen=True, slots=True)
class _Figures:
    metrics: list[Metric]

    def collect(self) -> list[Metric]:
        return self.metrics


def mount_metrics(app: web.Application, async_desk: AsyncDesk, health: Health, token: str | None) -> None:
    """With no token, the route does not exist."""
    if not token:
        return

    async def metrics(request: web.Request) -> web.Response:
        require_token(request, token)
        live = list(_of_process(async_desk, health, await health.check()))
        stored = await async_desk.call(list, _of_database(async_desk))
        headers = {"Content-Type": CONTENT_TYPE_LATEST, "Cache-Control": "no-store"}
        return web.Response(body=generate_latest(_Figures([*live, *stored])), headers=headers)

    app.router.add_get("/metrics", metrics)


def _of_process(async_desk: AsyncDesk, health: Health, checkup: Checkup) -> Iterator[Metric]:
    yield _gauge("healthy", "1 while /healthz answers 200.", not checkup.problems)
    yield _gauge("warnings", "The warnings in /healthz.", len(checkup.warnings))
    yield _gauge("delivering", "1 in the instance that delivers.", health.leader.courier is not None)
    yield _by(CounterMetricFamily, "inputs", "Commands, buttons and feed batches.", "outcome", async_desk.outcomes)
    yield _by(
        CounterMetricFamily, "slack_failures", "Delivery's calls that failed.", "error", health.slack_line.failures
    )
    yield from PROCESS_COLLECTOR.collect()


def _of_database(async_desk: AsyncDesk) -> Iterator[Metric]:
    view, outbox = async_desk.desk.view(), async_desk.desk.store.outbox
    with contextlib.suppress(NotRecorded):
        age = (view.now - (outbox.oldest_waiting() or view.now)).total_seconds()
        yield _gauge("outbox_age_seconds", "How long the oldest waiting message has waited.", max(0, age))
        yield _gauge("outbox_waiting", "Messages that Slack has not yet taken.", outbox.count_waiting())
    overdue = (view.now - (view.board.next_due() or view.now)).total_seconds()
    yield _gauge("deadline_overdue_seconds", "How far past its time the next deadline is.", max(0, overdue))
    yield _gauge("open_requests", "Requests that wait for a decision.", len(view.board.pending()))
    yield _gauge("open_incidents", "Incidents that are not closed.", len(view.board.open_incidents()))
    units = {str(status): sum(unit.status is status for unit in view.board.units.values()) for status in Status}
    yield _by(GaugeMetricFamily, "units", "Units by status.", "status", units)
    empty = {str(service): len(uncovered(view.department, view.board, service)) for service in Service}
    yield _by(GaugeMetricFamily, "uncovered_stations", "Stations that count as empty.", "service", empty)


def _gauge(name: str, meaning: str, value: float) -> Metric:
    return GaugeMetricFamily(f"watchdesk_{name}", meaning, value=float(value))


def _by(
    kind: type[GaugeMetricFamily | CounterMetricFamily], name: str, meaning: str, label: str, values: Mapping[str, int]
) -> Metric:
    family = kind(f"watchdesk_{name}", meaning, labels=[label])
    for key, value in values.items():
        family.add_metric([key], value)
    return family
