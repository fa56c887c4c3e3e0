"""Chromium against a real server and worker. A test fails if any of its pages reports an error on the console."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.servers import Server

CHROMIUM_COMMANDS = ("chromium", "chromium-browser", "google-chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
PATIENCE_MS = 45_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture
def empty_server(tmp_path):
    """A new installation. `empty_server.first_run_link` is the link that it printed."""
    with Server(tmp_path) as server:
        server.env["ODORCASE_MAP_TILES_URL"] = ""
        yield server.start()


@pytest.fixture(scope="session")
def demo_server(tmp_path_factory):
    """The demo, shared by tests: add your own records, and count on no total."""
    with Server(tmp_path_factory.mktemp("demo"), demo=True) as server:
        yield server.start()


@pytest.fixture
def browser():
    """One for each test: while Playwright runs, its event loop stops other tests from using Django's database."""
    chromium = next(filter(None, map(shutil.which, CHROMIUM_COMMANDS)), None)
    assert chromium, "Chromium is not on PATH. scripts/test installs it."
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        yield browser
        browser.close()


@pytest.fixture
def console_errors():
    """A test that provokes an error on purpose, such as a 403, asserts on this list and clears it."""
    errors = []
    yield errors
    assert errors == []


@pytest.fixture
def new_page(browser, console_errors):
    """`new_page(server)` is one more person at a browser. Paths given to `page.goto` are on that server."""

    def note(message):
        if message.type == "error":
            console_errors.append(f"{message.text} ({message.location.get('url')})")

    def open_page(server, *, language="en", width=1280, height=900, **options):
        viewport = {"width": width, "height": height}
        context = browser.new_context(
            base_url=server.url, locale=language, timezone_id="Asia/Tokyo", viewport=viewport, **options
        )
        context.set_default_timeout(PATIENCE_MS)
        context.on("console", note)
        context.on("weberror", lambda thrown: console_errors.append(str(thrown.error)))
        return context.new_page()

    return open_page
