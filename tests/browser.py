"""Real Chromium for the pages' tests. A console error, or a request that leaves the page's server, fails a test."""

import os
import shutil
from contextlib import AsyncExitStack, asynccontextmanager

import pytest
import pytest_asyncio
from aiohttp.test_utils import TestServer
from playwright.async_api import async_playwright, expect

PHONE = {"width": 360, "height": 740}
TELEVISION = {"width": 1920, "height": 1080}
PATIENCE_MS = 20_000

_NAMES = ("chromium", "chromium-browser", "google-chrome")
_OFFLINE = (
    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync",
)  # fmt: skip
NO_BROWSER = "no Chromium: install it (apt install chromium), or set WATCHDESK_TEST_CHROMIUM to its path"

expect.set_options(timeout=PATIENCE_MS)


def find_chromium():
    setting = os.environ.get("WATCHDESK_TEST_CHROMIUM")
    return next(filter(None, map(shutil.which, [setting] if setting else _NAMES)), None)


@asynccontextmanager
async def launched(path):
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=path, args=_OFFLINE)
        yield browser
        await browser.close()


class Screens:
    """Serves applications on loopback and opens their pages."""

    def __init__(self, browser, stack):
        self.errors = []
        self._browser = browser
        self._stack = stack

    async def serve(self, app, port=None):
        return await self._stack.enter_async_context(TestServer(app, port=port))

    async def open(self, server, path, size, *, own_clock=False, **options):
        origin = str(server.make_url("/"))
        page = await self._browser.new_page(viewport=size, **options)
        self._stack.push_async_callback(page.context.close)
        page.set_default_timeout(PATIENCE_MS)
        page.on("console", lambda line: line.type in ("error", "warning") and self.errors.append(line.text))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("request", lambda request: request.url.startswith(origin) or self.errors.append(request.url))
        if own_clock:
            await page.clock.install()
        await page.goto(origin + path.lstrip("/"))
        return page


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def chromium():
    if not (path := find_chromium()):
        (pytest.fail if os.environ.get("WATCHDESK_TEST_NEEDS_BROWSER") else pytest.skip)(NO_BROWSER)
    async with launched(path) as browser:
        yield browser


@pytest_asyncio.fixture(loop_scope="module")
async def screens(chromium):
    async with AsyncExitStack() as stack:
        opened = Screens(chromium, stack)
        yield opened
        assert opened.errors == []


async def layout_faults(frame):
    """Whatever a person would call broken: text over text on the map, or a page wider than its screen."""
    return await frame.evaluate("""() => {
        const faults = [];
        const shapes = [...document.querySelectorAll(".chart .label, .chart .marker .number")];
        shapes.forEach((one, at) => shapes.slice(at + 1).forEach((other) => {
            const [a, b] = [one.getBoundingClientRect(), other.getBoundingClientRect()];
            const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
            const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
            if (across > 2 && down > 2) faults.push(`${one.textContent} collides with ${other.textContent}`);
        }));
        if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");
        return faults;
    }""")


async def needs_scrolling(frame):
    return await frame.evaluate(
        "[...document.querySelectorAll('html, body, .fit')].some((box) => box.scrollHeight > box.clientHeight + 1)"
    )
