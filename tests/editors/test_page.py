"""The page in headless Chromium. With $SCREENSHOTS set to a folder, it saves its pictures there."""

import os
import re
import shutil
from pathlib import Path

from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright
from sandbox import Case

TEXT = "🦊 Open teh file.\nYou will recieve a reply."
FIXED = "🦊 Open the file.\nYou will receive a reply."
MARKUP = '<img src=x onerror="document.title=1"><b>teh</b> &amp;'


class ThePage(Case):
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
        self.page = self.enterContext(self.browser.new_page())
        self.faults: list[str] = []
        self.requested: list[str] = []
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("console", lambda message: self.faults.append(message.text))
        self.page.on("request", lambda request: self.requested.append(request.url))
        self.page.goto(self.url)
        self.query = self.page.get_by_label("Find a phrase").and_(self.find("input"))
        self.text = self.page.get_by_label("Check a text").and_(self.find("textarea"))
        self.phrases = self.find("#phrases .phrase")
        self.underlined = self.find("#mirror mark")

    def tearDown(self) -> None:
        self.assertEqual(self.faults, [])
        self.assertEqual([url for url in self.requested if not url.startswith(self.url)], [])

    def find(self, selector: str) -> Locator:
        return self.page.locator(selector)

    def paste(self, text: str, *underlined: str) -> None:
        self.text.fill(text)
        expect(self.underlined).to_have_text(list(underlined))

    def click_on(self, mark: Locator) -> None:
        """The text box lies over the underlines, so this clicks on their place."""
        place = mark.bounding_box()
        assert place
        self.page.mouse.click(place["x"] + place["width"] / 2, place["y"] + place["height"] / 2)

    def test_search_follows_typing_with_bars_and_a_linkable_address(self) -> None:
        expect(self.query).to_be_focused()
        self.page.keyboard.type("depends ? the")
        expect(self.phrases.first).to_have_text("depends on the")
        expect(self.phrases.first.locator("b")).to_have_text("on")
        expect(self.page).to_have_url(f"{self.url}/?q=depends+%3F+the")
        bars = self.find("#phrases tbody tr").evaluate_all(
            "rows => rows.map(row => parseFloat(getComputedStyle(row, '::before').width))"
        )
        self.assertEqual(bars, sorted(bars, reverse=True))
        self.assertGreater(bars[0], bars[1])

        self.page.reload()
        expect(self.query).to_have_value("depends ? the")
        expect(self.phrases.first).to_have_text("depends on the")

    def test_every_example_has_counted_results_and_back_returns(self) -> None:
        examples = self.find("#examples a").all()
        self.assertGreater(len(examples), 5)
        for example in examples:
            with self.page.expect_response(re.compile("/api/search")) as answer:
                example.click()
            expect(self.query).to_have_value(example.inner_text())
            self.assertGreater(answer.value.json()["results"][0]["count"], 0)
        self.page.go_back()
        expect(self.query).to_have_value(examples[-2].inner_text())

    def test_more_results_come_on_request(self) -> None:
        self.query.fill("of the ?")
        expect(self.phrases).to_have_count(8)
        self.page.get_by_role("button", name="Show more").click()
        expect(self.phrases).to_have_count(40)

    def test_a_bad_query_is_marked_at_its_place(self) -> None:
        self.query.fill("🦊 é ] b")
        expect(self.find("#search-status mark")).to_have_text("]")
        expect(self.query).to_have_attribute("aria-invalid", "true")

    def test_a_click_fixes_and_undo_brings_it_back(self) -> None:
        self.paste(TEXT, "teh", "recieve")
        self.click_on(self.underlined.last)
        self.find("#popup").get_by_role("button", name="with “receive”").click()
        expect(self.text).to_have_value(TEXT.replace("recieve", "receive"))
        expect(self.underlined).to_have_text(["teh"])
        self.page.keyboard.press("Control+z")
        expect(self.text).to_have_value(TEXT)
        expect(self.underlined).to_have_text(["teh", "recieve"])

    def test_the_keyboard_alone_fixes_a_text(self) -> None:
        self.paste(TEXT, "teh", "recieve")
        # Past "Fix all" and the word as written.
        for _ in range(3):
            self.page.keyboard.press("Tab")
        self.page.keyboard.press("Enter")
        expect(self.find("#findings .best:focus")).to_have_text("receive")
        self.page.keyboard.press("Enter")
        expect(self.text).to_have_value(FIXED)
        expect(self.find("#check-status")).to_contain_text("Nothing found")
        self.page.keyboard.press("Shift+Tab")
        self.page.keyboard.press("/")
        expect(self.query).to_be_focused()
        expect(self.query).to_have_value("")

    def test_fix_all_leaves_what_was_ignored_and_can_be_undone(self) -> None:
        text = f"Edit the confguration file. {TEXT}"
        self.text.fill(text)
        self.page.get_by_role("button", name="Ignore “teh”").click()
        self.find("#fix-all").click()
        fixed = "Edit the configuration file. 🦊 Open teh file.\nYou will receive a reply."
        expect(self.text).to_have_value(fixed)
        expect(self.find("#check-status")).to_contain_text("Nothing found")
        self.page.keyboard.press("Control+z")
        expect(self.text).to_have_value(text)
        expect(self.underlined).to_have_text(["confguration", "recieve"])

    def test_each_finding_says_how_sure_it_is(self) -> None:
        self.page.get_by_label("Picky").check()
        self.paste("You will recieve a reply. The zqxvorbling is here.", "recieve", "zqxvorbling")
        expect(self.find("#findings .sure .sureness")).to_have_text(
            re.compile(r"^(9\d|100)% sure$")
        )
        expect(self.find("#findings .unsure .sureness")).to_have_text(
            re.compile(r"^[0-8]?\d% sure$")
        )

    def test_underlines_stay_on_their_words_while_typing(self) -> None:
        self.paste(TEXT, "teh", "recieve")
        self.page.route("**/api/check", lambda _held_back: None)
        self.page.keyboard.press("Control+Home")
        self.page.keyboard.type("First\n\nof all: ")
        self.assertEqual(self.find("#mirror").text_content(), f"First\n\nof all: {TEXT}\n")
        expect(self.underlined).to_have_text(["teh", "recieve"])

    def test_markdown_code_is_skipped_on_request(self) -> None:
        self.paste("Open teh file.\n\n<pre>\nYou will recieve a reply.\n</pre>", "teh", "recieve")
        self.page.get_by_label("Markdown").check()
        expect(self.underlined).to_have_text(["teh"])

    def test_markup_stays_text(self) -> None:
        self.text.fill(f"{MARKUP}\n\nYou will recieve a reply.")
        expect(self.underlined.last).to_have_text("recieve")
        expect(self.find("#mirror")).to_contain_text(MARKUP)
        self.query.fill(f"] {MARKUP}")
        expect(self.find("#search-status")).to_contain_text(MARKUP)
        expect(self.find("img, #mirror b, #search-status b")).to_have_count(0)

    def test_a_lost_server_does_not_look_like_a_clean_text(self) -> None:
        with self.box.serving() as url:
            self.page.goto(url)
            self.paste("Open teh file.", "teh")
        self.text.fill("Open the file.")
        expect(self.find("#check-status")).to_contain_text("Not checked")
        self.faults.clear()
        self.requested.clear()

    def test_it_fits_and_is_legible_in_every_look(self) -> None:
        self.query.fill("for ? reasons")
        self.page.get_by_role("button", name="Try a sample").click()
        expect(self.phrases.first).to_be_visible()
        expect(self.underlined.first).to_be_visible()
        self.query.focus()
        for name, width, dark in [
            ("light", 1100, False),
            ("dark", 1100, True),
            ("narrow", 320, False),
        ]:
            self.page.set_viewport_size({"width": width, "height": 720})
            self.page.emulate_media(color_scheme="dark" if dark else "light")
            self.assertLessEqual(self.page.evaluate("document.documentElement.scrollWidth"), width)
            # The box has no scroll of its own, which would part the text from its underlines.
            self.assertTrue(self.text.evaluate("box => box.scrollHeight <= box.clientHeight"))
            paper, ink = self.find("body").evaluate(
                "body => ['backgroundColor', 'color']"
                ".map(name => +getComputedStyle(body)[name].match(/\\d+/)[0])"
            )
            self.assertGreater(ink - paper if dark else paper - ink, 150)
            if folder := os.environ.get("SCREENSHOTS"):
                self.page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)
