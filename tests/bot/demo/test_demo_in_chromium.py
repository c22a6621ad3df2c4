import pytest
from playwright.async_api import expect

from bot.demo.routes import demo_app
from storage.folder import load_template
from tests.bot.wallboard.firehouse import MARKUP
from tests.browser import PHONE, TELEVISION, layout_faults

pytestmark = pytest.mark.asyncio(loop_scope="module")
LAPTOP = {"width": 1280, "height": 720}


async def visiting(screens, size=LAPTOP, template="howard"):
    page = await screens.open(await screens.serve(demo_app(load_template(template))), "/", size)
    await expect(page.locator(".progress")).to_have_text("Step 1 of 6")
    return page


async def say(page, text, handle=None):
    if handle:
        await page.get_by_label("You are").select_option(handle)
    await page.get_by_label("Message").fill(text)
    await page.keyboard.press("Enter")


async def enter(page, room):
    await page.locator(f"[data-room='{room}']").click()


@pytest.mark.parametrize("size", [TELEVISION, PHONE], ids=["television", "phone"])
async def test_the_guided_minute_shows_in_the_chat_and_on_the_board(screens, size):
    page = await visiting(screens, size)
    board = page.frame_locator("#board")
    minute = (
        ("Swap into a spare", "#dispatch", "running as", ".outage", "runs in its place"),
        ("Get a recommendation", "#chiefs", "Approve", ".request", "asking Medical duty officer"),
        ("Let it escalate", "Direct", "No decision", ".request", "asking Battalion 1 and Battalion 2"),
        ("Approve it", "#station-9", "Loud", ".move", "Alerted"),
        ("The crew answers", "#dispatch", "responding", ".move", "Responding"),
        ("Declare a working fire", "#bulletin", "120 Main St", ".working", "Working fire at 120 Main St"),
    )
    for title, room, in_chat, item, on_board in minute:
        await expect(page.locator("#step h2")).to_have_text(title)
        await page.locator("#step button").click()
        await expect(page.locator("#rooms [aria-current=true]")).to_have_text(room)
        await expect(page.locator("#posts")).to_contain_text(in_chat)
        await expect(board.locator(item)).to_contain_text(on_board)
    await expect(page.locator("#finished")).to_be_visible()
    if size is PHONE:
        await page.get_by_role("button", name="Board").click()
    await expect(board.locator(".working")).to_be_visible()
    assert [await layout_faults(frame) for frame in page.frames] == [[], []]


async def test_buttons_meet_the_same_authority_checks_as_commands(screens):
    page = await visiting(screens)
    await say(page, "/oos Engine 91 pump failure 3h", "crew9")
    await enter(page, "#chiefs")
    approve = page.get_by_role("button", name="Approve", exact=True)
    await approve.click()
    await expect(page.locator(".post.refused")).to_contain_text("Only visible to you")

    await page.get_by_label("You are").select_option("bc1")
    await expect(page.locator(".post.refused")).to_have_count(0)
    await enter(page, "@bc1")
    await approve.click()
    await expect(page.locator(".post").first).to_contain_text("(edited)")
    await expect(approve).to_have_count(0)

    await page.get_by_label("You are").select_option("crew2")
    await enter(page, "#station-2")
    await page.get_by_role("button", name="Responding").click()
    await expect(page.frame_locator("#board").locator(".move")).to_contain_text("Responding")


async def test_a_reply_in_a_requests_thread_decides_it(screens):
    page = await visiting(screens)
    await say(page, "/oos Engine 91 pump failure 3h", "bc1")
    await enter(page, "#chiefs")
    await page.get_by_role("button", name="Reply in thread").click()
    await say(page, "Approved.")
    await expect(page.locator(".thread .typed")).to_contain_text("Approved.")
    await expect(page.frame_locator("#board").locator(".move")).to_contain_text("Alerted")


async def test_a_form_shows_each_error_beside_its_field_and_markup_stays_text(screens):
    page = await visiting(screens, PHONE)
    await say(page, "/oos", "crew9")
    submit = page.locator("#form button.primary")
    await page.locator("#field-reason").fill("x" * 400)
    await submit.click()
    await expect(page.locator(".field:has([aria-invalid=true]) .error")).to_have_count(2)
    await expect(page.locator("#field-reason + .error")).to_contain_text("300")

    await page.locator("#field-unit").select_option("Engine 91")
    await page.locator("#field-reason").fill(MARKUP)
    await submit.click()
    await expect(page.locator("#form")).to_be_hidden()
    await expect(page.locator(".post.private").last).to_contain_text(MARKUP)
    await expect(page.locator("#posts img")).to_have_count(0)


async def test_modify_opens_a_form_and_sends_the_chosen_unit(screens):
    page = await visiting(screens)
    await say(page, "/oos Engine 91 pump failure 3h", "bc1")
    await enter(page, "#chiefs")
    await page.get_by_role("button", name="Modify").click()
    await page.locator("#field-unit").select_option("Engine 62")
    await page.locator("#form button.primary").click()
    await expect(page.frame_locator("#board").locator(".move")).to_contain_text("Engine 62 from 6 to 9")


async def test_the_clock_jumps_to_the_digest_and_a_restart_wipes_the_day(screens):
    page = await visiting(screens)
    board = page.frame_locator("#board")
    await say(page, "/oos Squad 1 gearbox 3 days")
    await expect(board.locator(".outage")).to_be_visible()
    await page.get_by_role("button", name="+1 hour").click()
    await expect(board.locator("#clock")).to_have_text("1500")
    await page.get_by_role("button", name="0800 digest").click()
    await expect(page.locator("#rooms [aria-current=true]")).to_have_text("#bulletin")
    await expect(page.locator("#posts")).to_contain_text("gearbox")

    await page.get_by_role("button", name="Restart").click()
    await expect(page.locator("#clock")).to_have_text("1400")
    await expect(board.locator("#attention")).to_contain_text("Nothing open")
    await expect(page.locator(".post")).to_have_count(0)


async def test_a_pasted_dispatch_is_paged_and_shows_on_the_board(screens):
    page = await visiting(screens, PHONE)
    await page.get_by_role("button", name="Paste a dispatch").click()
    sample = await page.get_by_label("The dispatch").input_value()
    await page.get_by_label("The dispatch").fill("Good morning")
    await page.get_by_role("button", name="Send it in").click()
    await expect(page.locator("#paste-error")).to_contain_text("None of this demo's units")
    await page.get_by_label("The dispatch").fill(sample)
    await page.get_by_role("button", name="Send it in").click()
    await expect(page.locator("#rooms [aria-current=true]")).to_have_text("#bulletin")
    await expect(page.frame_locator("#board").locator(".working").first).to_contain_text("48 LINDEN HILL RD")
