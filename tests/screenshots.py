"""Takes the pictures in docs/images again: `python -m tests.screenshots`."""

import asyncio
import shutil
import subprocess
import sys
from contextlib import AsyncExitStack
from pathlib import Path

from playwright.async_api import expect

from bot.cli.demo import USUAL_TEMPLATE
from bot.demo.routes import demo_app
from storage.folder import load_template
from tests.browser import NO_BROWSER, Screens, find_chromium, launched

IMAGES = Path(__file__).parent.parent / "docs" / "images"


async def take_steps(page, *numbers):
    for number in numbers:
        await expect(page.locator(".progress")).to_contain_text(f"Step {number} ")
        await page.locator("#step button").click()


async def main():
    path = find_chromium() or sys.exit(NO_BROWSER)
    async with launched(path) as browser, AsyncExitStack() as stack:
        screens = Screens(browser, stack)
        server = await screens.serve(demo_app(load_template(USUAL_TEMPLATE)))
        demo = await screens.open(server, "/", {"width": 1600, "height": 900})
        await take_steps(demo, 1, 2)
        await expect(demo.locator(".progress")).to_contain_text("Step 3 ")
        await expect(demo.frame_locator("#board").locator(".item.request")).to_be_visible()
        await demo.mouse.move(0, 0)
        await demo.screenshot(path=IMAGES / "demo.png")

        await take_steps(demo, 3, 4, 5, 6)
        address = await demo.locator("#board").get_attribute("src")
        board = await screens.open(server, address, {"width": 1440, "height": 810}, color_scheme="dark")
        await expect(board.locator(".item.working")).to_be_visible()
        await expect(board.locator("#link")).to_have_text("Live")
        await board.screenshot(path=IMAGES / "board.png")


if __name__ == "__main__":
    asyncio.run(main())
    if shutil.which("pngquant"):
        subprocess.run(["pngquant", "--force", "--nofs", "--ext", ".png", *IMAGES.glob("*.png")], check=True)
