"""A real Chromium, driven through Playwright. Every request that is not to this machine is blocked."""

import os
import shutil
from urllib.parse import urlsplit

import pytest

_PROGRAMS = ("chromium", "chromium-browser", "google-chrome", "chrome")
_LOOPBACK = ("127.0.0.1", "localhost")


def _is_remote(url):
    parts = urlsplit(url)
    return parts.scheme not in ("file", "data", "blob", "about") and parts.hostname not in _LOOPBACK


@pytest.fixture(scope="module")
def chromium():
    """One browser for each test module: while it runs, Playwright holds this thread's event loop."""
    program = next(filter(None, map(shutil.which, _PROGRAMS)), None)
    if program is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("no Chromium on PATH")
    from playwright.sync_api import sync_playwright

    # These rules also stop what no page route sees: web sockets, and the browser's own traffic.
    rules = ", ".join(["MAP * ~NOTFOUND", *(f"EXCLUDE {host}" for host in _LOOPBACK)])
    with sync_playwright() as playwright:
        flags = [f"--host-resolver-rules={rules}", "--no-proxy-server"]
        browser = playwright.chromium.launch(executable_path=program, args=flags)
        yield browser
        browser.close()


@pytest.fixture
def page(chromium):
    """A fresh page. `page.blocked` lists the URLs that were refused, `page.errors` script and console errors."""
    context = chromium.new_context(viewport={"width": 1400, "height": 900}, service_workers="block")
    page = context.new_page()
    page.blocked, page.errors = [], []

    def refuse(route):
        page.blocked.append(route.request.url)
        route.abort()

    context.route(_is_remote, refuse)
    page.on("pageerror", lambda error: page.errors.append(str(error)))
    page.on("console", lambda message: page.errors.append(message.text) if message.type == "error" else None)
    yield page
    context.close()
