"""The weather poll, from the service's own form to the bulletin channel."""

import pytest

from tests.doubles.loopback import DROP, HANG
from tests.doubles.weather import WeatherDouble, alert
from tests.serving import serving

ZONES = '[weather]\nzones = ["MDZ005", "MDC027"]\ncontact = "chief@example.org"'


@pytest.fixture
def weather():
    with WeatherDouble() as weather:
        yield weather


@pytest.fixture
async def shift(tmp_path, weather):
    async with serving(tmp_path, policy=ZONES, environment=weather.environment()) as shift:
        await shift.until(lambda: shift.async_desk.outcomes["applied"])
        yield shift


async def poll(shift):
    reports = shift.async_desk.outcomes["applied"]
    shift.jump(minutes=2)
    await shift.until(lambda: shift.async_desk.outcomes["applied"] > reports)
    await shift.delivered()


def bulletins(shift):
    return [post.text for post in shift.posts("#bulletin")]


def told(shift):
    return [post.text for post in shift.posts("#dispatch") if "may be missed" in post.text]


def standing(shift):
    return [notice.text for notice in shift.store.board().notices.values()]


async def test_the_service_is_asked_for_the_policys_zones_with_a_contact(shift, weather):
    [request] = weather.requests
    assert dict(request.query) == {"zone": "MDZ005,MDC027", "status": "actual"}
    assert "chief@example.org" in request.headers["User-Agent"]


async def test_with_no_zones_it_is_never_asked(tmp_path, weather):
    async with serving(tmp_path, environment=weather.environment()) as shift:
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
        503,
        DROP,
        (200, "<html>Back soon</html>"),
        (200, {"title": "no features"}),
        (200, {"features": [{"properties": None}]}),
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
    await shift.until_health(lambda health: health["status"] == "ok")
    assert not told(shift)


async def test_an_alert_that_cannot_be_read_hides_no_other(shift, weather):
    weather.active = [{"id": None}, alert("a")]
    await poll(shift)
    assert len(standing(shift)) == 1
    await shift.until_health(lambda health: "an alert could not be read" in str(health["warnings"]))


async def test_a_hung_service_delays_nothing(shift, weather):
    weather.faults.append(HANG)
    shift.jump(minutes=2)
    await shift.until(lambda: len(weather.requests) == 2)
    await shift.slack.member("officer1").command("/oos Engine 11 flat tire 20m")
    await shift.until(lambda: shift.posts("#dispatch"))


@pytest.mark.parametrize(("status", "polls"), [(403, 1), (418, 1), (503, 3)])
async def test_dispatch_hears_once_of_a_refusal_or_a_lasting_outage_with_its_code(shift, weather, status, polls):
    weather.faults += [status] * 5
    for count in range(1, 6):
        shift.jump(minutes=2)
        await shift.until(lambda count=count: len(weather.requests) > count)
        if count == polls:
            await shift.until(lambda: told(shift))
    await shift.delivered()
    assert (await shift.health())["warnings"] == told(shift) and str(status) in told(shift)[0]
    await poll(shift)
    await shift.until_health(lambda health: health["status"] == "ok")


FLOOD = "KLWX.FL.W.0042"
EXPIRED = {
    "expiredReferences": ["nws@example.org,older,2026-03-01T08:00:00-05:00 nws@example.org,a,2026-03-02T08:00:00-05:00"]
}


@pytest.mark.parametrize(
    ("first", "extension"), [({"vtec": f"NEW.{FLOOD}"}, {"vtec": f"EXT.{FLOOD}"}), ({}, {"parameters": EXPIRED})]
)
async def test_an_extension_with_no_references_edits_the_post_and_lifts_nothing(shift, weather, first, extension):
    weather.active = [alert("a", "Flood Warning", ends="2026-03-02T15:00:00-05:00", **first)]
    await poll(shift)
    weather.active = [alert("b", "Flood Warning", ends="2026-03-02T22:00:00-05:00", **extension)]
    for _ in range(3):
        await poll(shift)
    await shift.later(hours=2)
    assert bulletins(shift) == ["Weather: Flood Warning.\nNotice 1, until 2200"]


@pytest.mark.parametrize(
    ("description", "hazard"),
    [
        (
            "FFWLWX\n\nThe office has issued a\n\n* Flash Flood Warning for...\nHoward County...\n\n* At 155 PM EST, "
            "officials reported that the dam at St. Mary's\nPond has failed. Water is rising.\n\n"
            "HAZARD...Deep, fast water\nbelow the dam.\n\nSOURCE...Dam operator.",
            "Officials reported that the dam at St. Mary's Pond has failed. Deep, fast water below the dam.",
        ),
        (
            "...The warning goes on for these rivers...\n\n* WHAT...Major flooding is forecast.\n\n"
            "* WHERE...Patapsco River near Elkridge.\n\n* WHEN...Until Tuesday.",
            "Major flooding is forecast. Patapsco River near Elkridge.",
        ),
        ("CEMLWX\n\nChlorine is leaking on\nRoute 1. Stay indoors.", "Chlorine is leaking on Route 1."),
    ],
)
async def test_a_post_says_where_with_our_own_county_first_and_what(shift, weather, description, hazard):
    where = {
        "areaDesc": "Kent, MD; Cecil, MD; Talbot, MD; Howard, MD",
        "geocode": {"UGC": ["MDC029", "MDC015", "MDC041", "MDC027"]},
    }
    weather.active = [alert("a", "Flood Warning", description=description, headline="Issued at 1:55PM", **where)]
    await poll(shift)
    first_line = f"Weather: Flood Warning for Howard, MD; Kent, MD; Cecil, MD and 1 more. {hazard}"
    assert bulletins(shift) == [f"{first_line}\nIssued at 1:55PM\nNotice 1, until 1600"]


@pytest.mark.parametrize(
    "rise", [{"severity": "Extreme"}, {"parameters": {"flashFloodDamageThreat": ["CATASTROPHIC"]}}]
)
async def test_a_rise_in_danger_is_a_new_post_and_a_fall_is_not(shift, weather, rise):
    for name, earlier, how in (("a", [], {}), ("b", ["a"], rise), ("c", ["b"], rise), ("d", ["c"], {})):
        weather.active = [alert(name, "Flash Flood Warning", replaces=earlier, **{"severity": "Severe"} | how)]
        await poll(shift)
        assert ("CATASTROPHIC" in bulletins(shift)[-1]) == ("parameters" in how)
    old, new = bulletins(shift)
    assert old.startswith("Replaced at 1404") and new.startswith("Weather: Flash Flood Warning")


@pytest.mark.parametrize("by_reference", [False, True])
async def test_a_watch_that_is_upgraded_gives_way_to_its_warning_and_is_not_lifted(shift, weather, by_reference):
    weather.active = [alert("a", "Fire Weather Watch", vtec="NEW.KLWX.FW.A.0003")]
    await poll(shift)
    ending = alert(
        "b", "Fire Weather Watch", vtec="UPG.KLWX.FW.A.0003", urgency="Past", ends="2026-03-02T23:00:00-05:00"
    )
    warning = alert("c", "Red Flag Warning", vtec="NEW.KLWX.FW.W.0002", replaces=["a"] * by_reference)
    weather.active = [warning] if by_reference else [ending, warning]
    for _ in range(3):
        await poll(shift)
    assert standing(shift) == ["Weather: Red Flag Warning."]
    assert [text.split()[0] for text in bulletins(shift)] == ["Replaced", "Weather:"]


@pytest.mark.parametrize("ending", [{"vtec": f"CAN.{FLOOD}"}, {"vtec": f"EXP.{FLOOD}", "urgency": "Past"}])
async def test_a_cancellation_that_comes_as_an_alert_lifts_at_once(shift, weather, ending):
    weather.active = [alert("a", "Flood Warning", vtec=f"NEW.{FLOOD}")]
    await poll(shift)
    weather.active = [alert("b", "Flood Warning", **ending)]
    await poll(shift)
    assert bulletins(shift)[1:] == ["Lifted: Weather: Flood Warning."]


async def test_a_warning_until_further_notice_outlasts_its_message(shift, weather):
    weather.active = [alert("a", "Flood Warning", vtec=f"CON.{FLOOD}", expires="2026-03-02T14:30:00-05:00")]
    await poll(shift)
    await shift.later(hours=1)
    await poll(shift)
    assert bulletins(shift) == ["Weather: Flood Warning.\nNotice 1, until further notice"]


async def test_the_service_is_asked_again_as_a_warning_ends(shift, weather):
    weather.active = [alert("a", ends="2026-03-02T14:03:00-05:00")]
    await poll(shift)
    weather.active = [alert("b", replaces=["a"], ends="2026-03-02T14:04:00-05:00")]
    shift.jump(minutes=1)
    await shift.until(lambda: "until 1404" in bulletins(shift)[0])
    assert len(bulletins(shift)) == 1
    shift.jump(minutes=1)
    await shift.until(lambda: bulletins(shift)[-1].startswith("Lifted"))
