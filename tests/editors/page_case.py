"""What the tests of the web page share: a server, headless Chromium, and the page's parts."""

import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from playwright.sync_api import Browser, Locator, Page, Route, expect, sync_playwright
from sandbox import Case

TEXT = "🦊 Open teh file.\nYou will recieve a reply."
FIXED = "🦊 Open the file.\nYou will receive a reply."
PHONE: dict[str, Any] = {
    "viewport": {"width": 360, "height": 640},
    "has_touch": True,
    "is_mobile": True,
}


def centre(node: Locator) -> tuple[float, float]:
    place = node.bounding_box()
    assert place
    return place["x"] + place["width"] / 2, place["y"] + place["height"] / 2


class PageCase(Case):
    url: str
    browser: Browser
    page: Page

    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        expect.set_options(timeout=30_000)
        cls.url = cls.enterClassContext(cls.box.serving())
        cls.browser = cls.enterClassContext(sync_playwright()).chromium.launch(
            executable_path=shutil.which("chromium"),
            args=["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        )
        cls.addClassCleanup(cls.browser.close)

    def setUp(self) -> None:
        self.faults: list[str] = []
        self.requested: list[str] = []
        self.open_page()

    def tearDown(self) -> None:
        self.assertEqual(self.faults, [])
        self.assertEqual([url for url in self.requested if not url.startswith(self.url)], [])

    def open_page(self, **device: Any) -> None:
        self.page = self.enterContext(self.browser.new_context(**device)).new_page()
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("console", lambda message: self.faults.append(message.text))
        self.page.on("request", lambda request: self.requested.append(request.url))
        self.page.goto(self.url)
        self.keys = self.page.keyboard
        self.query = self.page.get_by_label("Find a phrase").and_(self.find("input"))
        self.text = self.page.get_by_label("Check a text").and_(self.find("textarea"))
        self.phrases = self.find("#phrases .phrase")
        self.underlined = self.find("#mirror mark")
        self.status = self.find("#check-status")
        self.fixes = self.find("#findings .best")
        self.fix_all = self.find("#fix-all")
        self.popup = self.find("#popup")

    def find(self, selector: str) -> Locator:
        return self.page.locator(selector)

    def button(self, name: str) -> Locator:
        return self.page.get_by_role("button", name=name)

    def paste(self, text: str, *underlined: str) -> None:
        """Puts the text in the box through the clipboard, and waits for its findings."""
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.text.focus()
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.keys.press("Control+a")
        self.keys.press("Control+v")
        expect(self.text).to_have_value(text)
        self.expect_findings(*underlined)

    def expect_findings(self, *underlined: str) -> None:
        expect(self.status).to_have_text(re.compile(r" in [\d,]+ words?"))
        expect(self.underlined).to_have_text(list(underlined))

    def put_cursor(self, at: int) -> None:
        self.text.focus()
        self.text.evaluate("(box, at) => box.setSelectionRange(at, at)", at)

    def click_on(self, mark: Locator) -> None:
        """The text box lies over the underlines, so this clicks on their place."""
        self.page.mouse.click(*centre(mark))

    @contextmanager
    def slow_server(self) -> Iterator[None]:
        """Holds the page's requests back until the block ends."""
        held: list[Route] = []
        self.page.route("**/api/*", lambda route: held.append(route))
        yield
        for route in held:
            route.continue_()
        self.page.unroute("**/api/*")

    @contextmanager
    def own_server(self) -> Iterator[str]:
        """Opens the page of a server that stops when the block ends, and gives its port."""
        with self.box.serving() as self.url:
            self.page.goto(self.url)
            self.requested.clear()
            yield self.url.rsplit(":", 1)[1]

    def forgive_refused_connections(self) -> None:
        self.faults = [fault for fault in self.faults if "ERR_CONNECTION_REFUSED" not in fault]
