"""Texts, calls, replies and alerts, through a `serve` with Twilio and the alert service on loopback."""

import re
from contextlib import asynccontextmanager, closing
from datetime import timedelta
from xml.etree import ElementTree

import pytest

from bot.delivery.slack_line import POST
from bot.phones.twiml import call_fields
from commands.desk import Desk
from commands.phones.calls import dial
from storage.logbook import Query
from storage.store import Store
from tests.doubles.loopback import DROP, HANG
from tests.doubles.slack import Fault
from tests.doubles.twilio import Call, TwilioDouble
from tests.doubles.web import WebDouble
from tests.serving import Serving, serving
from tests.shift_work import PEOPLE, shift_folder

AMES, CAPTAIN = "+14105550111", "+14105550115"


@pytest.fixture
def twilio():
    with TwilioDouble() as twilio:
        yield twilio


def night_folder(tmp_path, people=PEOPLE, ways="text = true, call = true"):
    folder = shift_folder(tmp_path, people=people)
    policy = folder / "policy.toml"
    policy.write_text(policy.read_text().replace('chief", duty = "on" }', f'chief", duty = "on", {ways} }}'))
    return folder


@asynccontextmanager
async def asked(tmp_path, twilio, **how):
    async with serving(tmp_path, folder=night_folder(tmp_path, **how), environment=twilio.environment()) as shift:
        await shift.slack.member("crew9").command("/oos Engine 91 pump 3h")
        await shift.until(lambda: twilio.code_sent_to(AMES))
        yield shift


def logged(shift, words):
    return [entry for entry in shift.store.logbook(Query()) if words in entry.what]


async def polled_again(shift, twilio):
    listings = twilio.listings
    await shift.until(lambda: twilio.listings > listings + 3)


async def test_with_slack_down_a_request_goes_from_the_report_through_a_text_and_a_call_to_a_decision(tmp_path, twilio):
    folder = night_folder(tmp_path, ways="call = true")
    async with serving(tmp_path, folder=folder, environment=twilio.environment()) as shift:
        shift.slack.faults.add(Fault.SERVER_ERROR, POST, times=None)
        twilio.call_ending = "ringing"
        await shift.cad([{"id": "1", "unit": "E91", "status": "out"}])
        await shift.until(lambda: shift.store.board().pending())
        shift.jump(seconds=30)
        code = await shift.until(lambda: twilio.code_sent_to(AMES))
        assert "Station 9 has no engine" in twilio.to(AMES)[0] and not twilio.calls

        shift.jump(seconds=30)
        [call] = await shift.until(lambda: twilio.calls)
        assert call.to == AMES and call.said.count("Move Engine 22") == 2 and ", ".join(code) in call.said

        twilio.receive(AMES, f"Yes {code}")
        await shift.until(lambda: "Request 1 approved" in twilio.to(AMES)[-1] and call.hung_up)
        assert shift.store.board().requests[1].by == "ames"

        shift.jump(seconds=30)
        crews = await shift.until(lambda: twilio.code_sent_to(CAPTAIN))
        twilio.receive(CAPTAIN, f"YES {crews}")
        await shift.until(lambda: twilio.to(CAPTAIN)[-1].endswith(f"ARRIVED {crews}"))
        assert shift.store.board().transfers[1].status == "responding" and len(twilio.calls) == 1
        assert len(logged(shift, "Calling Chief Ames")) == 1 and len(logged(shift, "Text message from")) == 2
        assert not shift.posts("@ames")


async def test_a_restart_and_a_second_instance_repeat_no_call_no_reply_and_no_answer(tmp_path, twilio):
    async with asked(tmp_path, twilio) as shift:
        twilio.call_ending = "ringing"
        twilio.receive(AMES, "who is this")
        shift.jump(seconds=60)
        await shift.until(lambda: len(twilio.to(AMES)) == 2 and twilio.calls and twilio.calls[0].reads)
        second = Serving(shift.folder, shift.slack, environment=twilio.environment(), clock=shift.clock)
        await second.start()
        try:
            await polled_again(shift, twilio)
            await shift.stop()
            twilio.call_ending = "no-answer"
            await second.until(lambda: logged(second, "rang out"))
            await polled_again(second, twilio)
            assert len(twilio.calls) == 1 and len(twilio.to(AMES)) == 2 and len(logged(second, "Text message")) == 1
            twilio.receive(AMES, f"NO {twilio.code_sent_to(AMES)}")
            await second.until(lambda: "denied" in twilio.to(AMES)[-1])
        finally:
            await second.stop()


@pytest.mark.parametrize(("placed_ago", "calls", "placed_again"), [(None, 1, True), (90, 2, True), (0, 1, False)])
async def test_a_call_claimed_before_a_crash_is_placed_only_if_twilio_never_had_it(
    tmp_path, twilio, placed_ago, calls, placed_again
):
    async with asked(tmp_path, twilio) as shift:
        await shift.stop()
        shift.clock.at += timedelta(seconds=60)
        with closing(Store.open(shift.url)) as store:
            desk = Desk(shift.desk.department, store, shift.clock)
            desk.open()
            desk.advance()
            assert desk.perform(lambda change: dial(change, 1))
        if placed_ago is not None:
            twilio.calls.append(Call("CA-earlier", AMES, None, created=shift.clock() - timedelta(seconds=placed_ago)))
        await shift.start()
        await shift.until(lambda: logged(shift, "was picked up"))
        assert (len(twilio.calls), bool(logged(shift, "before it was placed"))) == (calls, placed_again)
        assert shift.store.board().rings[1].calls == 1


async def test_with_slack_down_the_repeat_for_several_requests_has_a_code_for_each(tmp_path, twilio):
    async with asked(tmp_path, twilio, ways="text = true") as shift:
        await shift.slack.member("crew9").command("/oos Tower 7 and Tower 10 ladder 3 days")
        await shift.until(lambda: len(shift.store.board().pending()) == 2)
        await shift.later(minutes=7)
        shift.slack.faults.add(Fault.SERVER_ERROR, POST, times=None)
        shift.jump(minutes=10)
        await shift.until(lambda: shift.store.outbox.count_waiting())
        shift.jump(seconds=30)
        [repeat] = await shift.until(lambda: [body for body in twilio.to(AMES) if body.count("Reply YES") == 2])
        code = re.search(r"Request 2: Reply YES (\d{4}) or NO \1$", repeat)[1]
        twilio.receive(AMES, f"NO {code}")
        await shift.until(lambda: shift.store.board().requests[2].status == "denied")
        assert shift.store.board().requests[1].pending and "..." not in repeat


async def test_the_answer_to_an_old_code_brings_the_new_plan_and_its_code(tmp_path, twilio):
    async with asked(tmp_path, twilio) as shift:
        old = twilio.code_sent_to(AMES)
        await shift.slack.member("captain").command("/oos Engine 22 tire 3h")
        await shift.until(lambda: twilio.code_sent_to(AMES) != old)
        twilio.receive(AMES, f"YES {old}")
        await shift.until(lambda: "plan has changed" in twilio.to(AMES)[-1])
        assert twilio.to(AMES)[-1].endswith(twilio.to(AMES)[-2][-25:]) and not shift.store.board().transfers


async def test_a_reply_is_found_beneath_a_flood_and_an_old_text_is_no_reply(tmp_path, twilio):
    async with asked(tmp_path, twilio) as shift:
        code = twilio.code_sent_to(AMES)
        twilio.read_faults += [503] * 8
        twilio.receive(AMES, f"YES {code}", at=shift.clock() - timedelta(hours=1))
        twilio.receive(AMES, f"NO {code}")
        for number in range(60):
            twilio.receive(f"+120255501{number:02}", "hello")
        await shift.until(lambda: len(logged(shift, "Text message from")) == 61)
        assert shift.store.board().requests[1].status == "denied"
        assert sum(phone.startswith("+1202") for phone, _ in twilio.sent) <= 10


@pytest.mark.parametrize(("fault", "said"), [(DROP, "no_answer"), ((400, {"code": 21215}), "21215")])
async def test_a_call_that_fails_is_logged_and_the_next_comes_in_its_turn(tmp_path, twilio, fault, said):
    async with asked(tmp_path, twilio) as shift:
        twilio.faults.append(fault)
        shift.jump(seconds=60)
        await shift.until(lambda: logged(shift, f"may not have got through ({said})"))
        assert not twilio.calls
        shift.jump(seconds=60)
        await shift.until(lambda: twilio.calls)


async def test_twilio_is_not_polled_while_nobody_holds_a_code(tmp_path, twilio):
    async with serving(tmp_path, folder=night_folder(tmp_path), environment=twilio.environment()) as shift:
        await shift.slack.member("crew9").command("/oos Engine 91 tire 10m")
        await shift.later(minutes=5)
        assert twilio.listings == 0


@pytest.mark.parametrize("typed", ["</Say><Dial>+19005550100</Dial><Say>", "a & b \0\x0b\ud800 ]]>", "&" * 5000])
def test_whatever_was_typed_stays_text_in_twiml(typed):
    twiml = call_fields(typed)["Twiml"]
    pause, say = ElementTree.fromstring(twiml.encode())
    assert len(twiml) <= 4000 and (pause.tag, say.tag, len(say)) == ("Pause", "Say", 0) and say.text[:5] == typed[:5]


async def test_an_alert_gets_what_a_text_would_with_no_twilio_and_a_hung_one_delays_no_other(tmp_path, caplog):
    with WebDouble() as service:
        service.faults |= {"hung": HANG, "s3cret": 500}
        alerts = {"ames": service.alert_url("hung"), "boyd": "$BOYD", "cruz": service.alert_url("s3cret")}
        rows = [f"{handle},U0{handle.upper()},battalion-chief,{alert}" for handle, alert in alerts.items()]
        people = "\n".join(["handle,slack_id,roles,alert", *rows, "crew9,U0CREW9,crew,"])
        folder = night_folder(tmp_path, people, "text = true")
        async with serving(tmp_path, folder=folder, environment={"BOYD": service.alert_url("boyd")}) as shift:
            await shift.slack.member("crew9").command("/oos Engine 91 pump 3h")
            [alert] = await shift.until(lambda: service.alerts("boyd"))
            assert "Station 9 has no engine" in alert and "Reply YES" not in alert
            told = await shift.until(lambda: [p.text for p in shift.posts("#dispatch") if "alert to cruz" in p.text])
            assert shift.posts("@ames") and service.asked.count("hung") == 1
            assert "s3cret" not in f"{told}{caplog.text}{await shift.health()}"
