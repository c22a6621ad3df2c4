import re
from datetime import timedelta

import pytest
from playwright.async_api import expect

from bot.demo.guide import Guide
from bot.wallboard import events
from storage.folder import TEMPLATES, load_template
from tests.bot.wallboard.firehouse import AFTERNOON, BOARD, MARKUP, Firehouse, city, with_stations
from tests.browser import PHONE, TELEVISION, layout_faults, needs_scrolling

pytestmark = pytest.mark.asyncio(loop_scope="module")


async def watching(screens, house, size=TELEVISION, path=BOARD, **options):
    page = await screens.open(await screens.serve(house.app()), path, size, **options)
    await expect(page.locator("#link")).to_have_text("Live")
    await expect(page.get_by_text("NOT LIVE")).to_have_count(0)
    return page


async def shrink_to_a_phone(page):
    await page.set_viewport_size(PHONE)
    await page.evaluate(
        "async () => { for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame) }"
    )


@pytest.mark.parametrize("size", [TELEVISION, PHONE], ids=["television", "phone"])
async def test_the_board_follows_a_transfer_from_breakdown_to_arrival(screens, size):
    house = Firehouse(load_template("howard"))
    page = await watching(screens, house, size)
    nine = page.locator(".house[data-station='9']")
    await expect(page.locator(".verdict")).to_contain_text("All stations covered")
    await expect(page.locator("#clock")).to_have_text("1400")

    house.say("officer9", "/oos Engine 91 pump failure 3h")
    await expect(nine).to_contain_text("No engine")
    await expect(nine.locator("[data-unit='Engine 91']")).to_have_text("Engine 91 out")
    await expect(page.locator(".marker[data-station='9'] rect")).to_be_visible()
    await expect(page.locator(".arrow.proposed[data-from='2'][data-to='9']")).to_be_visible()
    await expect(page.locator(".request time")).to_have_text(re.compile(r"^(3:00|2:\d\d)$"))
    await expect(page.locator(".outage")).to_have_text("Engine 91 pump failure · until 1700")

    house.play(AFTERNOON + timedelta(minutes=7))
    await expect(page.locator(".request .timer")).to_have_text("7 min undecided")

    house.say("bc1", "/bc approve")
    await expect(page.locator(".move .timer")).to_have_text(re.compile(r"(5:00|4:\d\d)\s+to answer"))
    house.say("officer2", "/transfer ack")
    await expect(nine).to_contain_text("Engine 22 coming")
    house.say("officer2", "/transfer arrived")
    await expect(nine).to_contain_text("from 2")
    await expect(page.locator(".house[data-station='2']")).to_contain_text("at 9")
    await expect(page.locator(".arrow.moving[data-to='9']")).to_be_visible()
    await expect(page.locator(".verdict")).to_contain_text("All stations covered")


async def test_a_request_for_several_moves_names_each(screens):
    house = Firehouse(load_template("howard"))
    house.say("dispatch", "/oos Engine 91 and Engine 111 pump failure 3h")
    page = await watching(screens, house, PHONE)
    await expect(page.locator(".chart .arrow.proposed")).to_have_count(2)
    for move in ("Engine 22 from 2 to 9", "Engine 62 from 6 to 11"):
        await expect(page.locator(".request")).to_contain_text(move)


async def test_a_stand_by_is_an_arrow_and_a_sentence(screens):
    house = Firehouse(load_template("baltimore"))
    house.say("officer32", "/oos Engine 321 and Engine 322 pump test failed 3h")
    house.say("ado", "/bc approve")
    page = await watching(screens, house)
    await expect(page.locator(".arrow.standby[data-from='2'][data-to='32']")).to_be_visible()
    await expect(page.locator("#attention")).to_contain_text("Station 2 stands by for 32")


@pytest.mark.parametrize("template", TEMPLATES)
async def test_a_busy_afternoon_fits_a_television_and_a_phone(screens, template):
    house = Firehouse(load_template(template))
    guide = Guide(house.sandbox)
    while guide.step:
        for action in guide.step.actions:
            house.play(action)
        guide.move_on()
    page = await watching(screens, house)
    stations = len(house.async_desk.department.stations)
    await expect(page.locator(".house")).to_have_count(stations)
    await expect(page.locator(".marker")).to_have_count(stations)
    assert await layout_faults(page) == []
    assert not await needs_scrolling(page)
    await shrink_to_a_phone(page)
    assert await layout_faults(page) == []


async def test_a_city_shows_what_is_amiss_and_folds_the_rest(screens):
    house = Firehouse(city())
    house.say("dispatch", "/unit Engine 1, Engine 220, Engine 40 and Ladder 77 committed 10m")
    page = await watching(screens, house)
    await expect(page.locator(".house:visible h3 b")).to_have_text(["1", "40", "77", "220"])
    await expect(page.locator(".marker")).to_have_count(4)
    await expect(page.locator(".dot")).to_have_count(216)
    assert await layout_faults(page) == []
    assert not await needs_scrolling(page)

    await page.locator("summary").click()
    house.say("dispatch", "/ins Engine 40")
    await expect(page.locator("summary")).to_contain_text("217 other stations")
    await expect(page.locator(".house:visible")).to_have_count(220)
    await shrink_to_a_phone(page)
    assert await layout_faults(page) == []


async def test_a_panel_that_cannot_fit_turns_its_own_pages(screens):
    house = Firehouse(load_template("winchester"))
    for number in range(30):
        house.say("dispatch", f"/page road Route {number} is closed at the river")
    page = await watching(screens, house, own_clock=True)
    await expect(page.locator("#attention .page")).to_contain_text("page 1 of")
    await page.clock.run_for(10_000)
    await expect(page.locator("#attention .page")).to_contain_text("page 2 of")


async def test_without_coordinates_the_stations_take_the_maps_place(screens):
    page = await watching(screens, Firehouse(with_stations(load_template("howard"), lat=lambda _: None)))
    await expect(page.locator("#map")).to_be_hidden()
    assert (await page.locator("#stations").bounding_box())["width"] > TELEVISION["width"] * 0.6
    assert not await needs_scrolling(page)


async def test_a_station_without_coordinates_is_named_under_the_map(screens):
    house = Firehouse(with_stations(load_template("howard"), lat=lambda s: None if s.id == "9" else s.lat))
    house.say("bc1", "/transfer Engine 22 to 9")
    page = await watching(screens, house)
    await expect(page.locator(".key")).to_contain_text("No coordinates: 9")
    await expect(page.locator(".marker")).to_have_count(10)


async def test_markup_in_a_reason_place_notice_or_name_shows_as_text(screens):
    house = Firehouse(with_stations(load_template("winchester"), name=lambda _: "<b>'A' & \"B\"</b>"))
    house.say("crew1", f"/oos Medic 1 {MARKUP} 2h")
    page = await watching(screens, house, PHONE)
    house.say("dispatch", f"/incident working fire box 1-1 at {MARKUP}")
    house.say("dispatch", f"/page announce {MARKUP} {'x' * 200}")
    for item in (".outage", ".incident", ".notice"):
        await expect(page.locator(item)).to_contain_text(MARKUP)
    await expect(page.locator(".house .name").first).to_have_text("<b>'A' & \"B\"</b>")
    await expect(page.locator(".chart .name").first).to_have_text("<b>'A' & \"B\"</b>")
    await expect(page.locator("img")).to_have_count(0)
    assert await layout_faults(page) == []


async def test_it_says_when_it_is_disconnected_and_catches_up_by_itself(screens):
    house = Firehouse(load_template("winchester"))
    server = await screens.serve(house.app())
    page = await screens.open(server, BOARD, TELEVISION)
    await expect(page.locator("#link")).to_have_text("Live")
    port = server.port
    await server.close()
    await expect(page.get_by_role("alert")).to_contain_text("NOT LIVE. This is the board as of 1400.")

    house.say("crew1", "/oos Medic 1 brakes 2h")
    await screens.serve(house.app(), port)
    await expect(page.locator(".outage")).to_contain_text("Medic 1")
    await expect(page.get_by_role("alert")).to_be_hidden()
    screens.errors[:] = [error for error in screens.errors if "ERR_CONNECTION_REFUSED" not in error]


async def test_a_connection_that_goes_silent_counts_as_lost(screens, monkeypatch):
    monkeypatch.setattr(events, "BEAT_SECONDS", 3600)
    page = await watching(screens, Firehouse(load_template("winchester")), own_clock=True)
    await page.clock.pause_at(await page.evaluate("Date.now() / 1000 + 17"))
    await expect(page.get_by_role("alert")).to_contain_text("NOT LIVE")


async def test_a_browser_that_runs_no_scripts_shows_the_board_under_a_warning(screens):
    server = await screens.serve(Firehouse(load_template("winchester")).app())
    page = await screens.open(server, BOARD, PHONE, java_script_enabled=False)
    await expect(page.locator("#stations")).to_contain_text("Wagon 1")
    await expect(page.get_by_text("NOT LIVE")).to_be_visible()


async def test_an_open_board_loads_itself_again_after_an_upgrade(screens, monkeypatch):
    house = Firehouse(load_template("winchester"))
    page = await watching(screens, house, PHONE)
    monkeypatch.setattr("bot.wallboard.wall.EDITION", "next")
    house.async_desk.changed()
    await expect(page.locator("body")).to_have_attribute("data-edition", "next")


async def test_it_says_when_it_is_stale(screens):
    house = Firehouse(load_template("winchester"))
    house.sandbox.clock.at += timedelta(days=1)
    page = await screens.open(await screens.serve(house.app()), BOARD, PHONE)
    await expect(page.get_by_role("alert")).to_contain_text("STALE")


async def test_the_theme_follows_the_device_the_address_and_the_button(screens):
    house = Firehouse(load_template("winchester"))
    page = await watching(screens, house, PHONE, color_scheme="dark")
    await expect(page.locator("html")).to_have_css("color-scheme", "dark")
    await page.get_by_role("button", name="Light or dark").click()
    await page.reload()
    await expect(page.locator("html")).to_have_css("color-scheme", "light")
    await page.goto(page.url + "&theme=dark")
    await expect(page.locator("html")).to_have_css("color-scheme", "dark")
