import asyncio
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from tests.doubles.microsoft import MicrosoftDouble
from tests.dovecot import Dovecot, require_dovecot
from tests.mailing import MAIL_TOML, dispatch, message
from tests.serving import QUICK, Serving, department_folder, serving


@pytest.fixture
def folder(tmp_path):
    require_dovecot()
    folder = department_folder(tmp_path)
    (folder / "mail.toml").write_text(MAIL_TOML)
    return folder


@pytest.fixture
def dovecot(folder):
    with Dovecot() as dovecot:
        yield dovecot


def fire(number):
    return message(dispatch(f"F{number}", "WORKING FIRE", f"{number} MAIN ST"))


def paged(shift):
    return [number for post in shift.posts("#bulletin") for number in range(1, 10) if f"{number} MAIN ST" in post.shown]


async def reading(shift):
    await shift.until_health(lambda health: health["reading_mail"])


async def test_history_is_passed_over_and_what_comes_later_is_paged_once_and_left_unread(folder, dovecot):
    dovecot.deliver(fire(1))
    async with serving(folder, folder=folder, environment=dovecot.environment) as shift:
        await reading(shift)
        dovecot.deliver(fire(2))
        await shift.until(lambda: paged(shift))
        await shift.stop()
        dovecot.deliver(fire(3))
        await shift.start()
        await shift.until(lambda: 3 in paged(shift))
        assert paged(shift) == [2, 3]
    assert dovecot.unread() == 3


async def test_it_reconnects_after_a_crash_that_renumbers_the_mailbox_and_dispatch_is_told(folder, dovecot):
    dovecot.deliver(fire(1), datetime.now(UTC) - timedelta(minutes=5))
    async with serving(folder, folder=folder, environment=dovecot.environment) as shift:
        await reading(shift)
        dovecot.deliver(fire(2))
        await shift.until(lambda: paged(shift))
        dovecot.stop()
        health = await shift.until_health(lambda health: health["warnings"])
        assert (health["code"], health["reading_mail"]) == (200, False)
        assert "mailbox" in health["warnings"][0]
        await shift.until(lambda: [post for post in shift.posts("#dispatch") if "is not arriving" in post.shown])
        await shift.stop()
        dovecot.renumber()
        dovecot.start().deliver(fire(3))
        await shift.start()
        await shift.until(lambda: 3 in paged(shift))
        dovecot.stop()
        dovecot.start().deliver(fire(4))
        await shift.until(lambda: 4 in paged(shift))
        assert paged(shift) == [2, 3, 4]
        assert any("arriving again" in post.shown for post in shift.posts("#dispatch"))
        assert (await shift.health())["status"] == "ok"


async def test_mail_that_is_refused_or_breaks_the_reader_holds_up_none_behind_it(folder, dovecot, monkeypatch):
    from commands.mail import dispatches

    def faulty(department, rules, letter):
        assert "POISON" not in letter.text
        return read_letter(department, rules, letter)

    read_letter = dispatches.read_letter
    monkeypatch.setattr(dispatches, "read_letter", faulty)
    async with serving(folder, folder=folder, environment=dovecot.environment) as shift:
        await reading(shift)
        dovecot.deliver(message("a long line of notes\n" * 60_000))
        dovecot.deliver(message(dispatch(notes="POISON")))
        dovecot.deliver(dispatch("F1", "WORKING FIRE", "1 MAIN ST").encode())  # with no sender at all
        dovecot.deliver(fire(2))
        await shift.until(lambda: paged(shift))
        await shift.delivered()
        told = "\n".join(post.shown for post in shift.posts("#dispatch"))
        assert paged(shift) == [2]
        assert "over 1 MB" in told and "POISON" in told


async def test_only_the_leading_instance_reads(folder, dovecot):
    async with serving(folder, folder=folder, environment=dovecot.environment) as first:
        await reading(first)
        second = Serving(folder, first.slack, environment=dovecot.environment, clock=first.clock)
        await second.start()
        try:
            dovecot.deliver(fire(1))
            await first.until(lambda: paged(first))
            assert not (await second.health())["reading_mail"]
            await first.stop()
            dovecot.deliver(fire(2))
            await second.until(lambda: 2 in paged(second))
            assert paged(second) == [1, 2]
        finally:
            await second.stop()


async def test_microsoft_365_signs_in_with_a_fresh_token_each_time(folder):
    with MicrosoftDouble() as microsoft, Dovecot(microsoft.token_info) as dovecot:
        async with serving(folder, folder=folder, environment=dovecot.environment | microsoft.environment) as shift:
            await reading(shift)
            dovecot.stop()
            microsoft.tokens.clear()
            await asyncio.to_thread(dovecot.start)
            dovecot.deliver(fire(1))
            assert await shift.until(lambda: paged(shift)) == [1]


async def test_a_server_without_idle_is_polled(folder, monkeypatch):
    monkeypatch.setattr("bot.feeds.mailbox.POLL_SECONDS", 0.05)
    with Dovecot(settings="imap_capability = IMAP4rev1") as dovecot:
        async with serving(folder, folder=folder, environment=dovecot.environment) as shift:
            await reading(shift)
            dovecot.deliver(fire(1))
            assert await shift.until(lambda: paged(shift)) == [1]


async def test_a_certificate_that_is_not_trusted_is_never_given_the_password(folder, dovecot):
    environment = dovecot.environment | {"WATCHDESK_IMAP_CA_FILE": ""}
    async with serving(folder, folder=folder, environment=environment, pace=replace(QUICK, first_retry=1)) as shift:
        health = await shift.until_health(lambda health: health["warnings"])
        assert "certificate is not trusted" in health["warnings"][0]
    assert (dovecot.home / "log").read_text().count("user=<calls@") == 1  # the test's own
