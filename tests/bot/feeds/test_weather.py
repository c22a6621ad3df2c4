"""The weather poll, through respx."""

import asyncio

import httpx
import pytest
import respx

from tests.doubles.outside import WeatherDouble, alert
from tests.serving import serving

ZONES = '[weather]\nzones = ["MDZ005", "MDC027"]\ncontact = "chief@example.org"'


@pytest.fixture
def weather():
    with respx.mock(assert_all_called=False) as router:
        yield WeatherDouble(router)


@pytest.fixture
async def shift(tmp_path, weather):
    async with serving(tmp_path, policy=ZONES) as shift:
        await shift.until(lambda: shift.async_desk.outcomes["applied"])
        yield shift


async def poll(shift):
    reports = shift.async_desk.outcomes["applied"]
    shift.jump(minutes=2)
    await shift.until(lambda: shift.async_desk.outcomes["applied"] > reports)
    await shift.delivered()


def standing(shift):
    return [notice.text for notice in shift.store.board().notices.values()]


async def test_the_service_is_asked_for_the_policys_zones_with_a_contact(shift, weather):
    [request] = weather.requests
    assert dict(request.url.params) == {"zone": "MDZ005,MDC027", "status": "actual"}
    assert "chief@example.org" in request.headers["User-Agent"]


async def test_with_no_zones_it_is_never_asked(tmp_path, weather):
    async with serving(tmp_path) as shift:
        await shift.later(minutes=5)
    assert not weather.requests


async def test_a_warning_is_posted_once_through_updates_and_restarts_and_lifted_when_cancelled(shift, weather):
    weather.active = [alert("a"), alert("frost", "Frost Advisory", severity="Minor")]
    await poll(shift)
    weather.active = [alert("b", replaces=["a"])]
    await shift.restart()
    await poll(shift)
    [post] = shift.posts("#bulletin")
    assert "Tornado Warning" in post.text and len(standing(shift)) == 1
    weather.active = [alert("c", replaces=["b"], messageType="Cancel")]
    await poll(shift)
    assert not standing(shift)


@pytest.mark.parametrize(
    "fault",
    [
        httpx.Response(503),
        httpx.ConnectError("refused"),
        httpx.Response(200, text="<html>Back soon</html>"),
        httpx.Response(200, json={"title": "no features"}),
        httpx.Response(200, json={"features": [{"properties": None}]}),
    ],
)
async def test_a_poll_that_fails_lifts_nothing_and_shows_in_healthz(shift, weather, fault):
    weather.active = [alert("a")]
    await poll(shift)
    weather.faults.append(fault)
    shift.jump(minutes=2)
    health = await shift.until_health(lambda health: health["warnings"])
    assert health["code"] == 200 and "weather" in health["warnings"][0]
    assert len(standing(shift)) == 1
    await poll(shift)
    assert (await shift.health())["status"] == "ok"


async def test_an_alert_that_cannot_be_read_hides_no_other(shift, weather):
    weather.active = [{"id": None}, alert("a")]
    await poll(shift)
    assert len(standing(shift)) == 1


async def test_a_hung_service_delays_nothing(shift, weather):
    weather.faults.append(asyncio.Event().wait)
    shift.jump(minutes=2)
    await shift.until(lambda: len(weather.requests) == 2)
    await shift.slack.member("officer1").command("/oos Engine 11 flat tire 20m")
    await shift.until(lambda: shift.posts("#dispatch"))
