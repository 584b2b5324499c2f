"""The page's findings, and what pressing their buttons does to the text."""

import re

from page_case import FIXED, PHONE, TEXT, PageCase, centre
from playwright.sync_api import expect

MARKUP = '<img src=x onerror="document.title=1"><b>teh</b> &amp;'
THREE = "Open teh file.\nClose teh file.\nRead teh file."
FIRST_FIXED = THREE.replace("teh", "the", 1)


class Fixes(PageCase):
    def test_the_keyboard_alone_fixes_a_text(self) -> None:
        self.paste(TEXT, "teh", "recieve")
        # Past "Fix all" and the word as written.
        for _ in range(3):
            self.keys.press("Tab")
        self.keys.press("Enter")
        expect(self.find("#findings .best:focus")).to_have_text("receive")
        self.keys.press("Enter")
        expect(self.text).to_have_value(FIXED)
        expect(self.status).to_contain_text("Nothing found")
        self.keys.press("Shift+Tab")
        self.keys.press("/")
        expect(self.query).to_be_focused()
        expect(self.query).to_have_value("")

    def test_each_finding_says_how_sure_it_is(self) -> None:
        self.page.get_by_label("Picky").check()
        self.paste("You will recieve a reply. The zqxvorbling is here.", "recieve", "zqxvorbling")
        expect(self.find("#findings .sure .sureness")).to_have_text(
            re.compile(r"^(9\d|100)% sure$")
        )
        expect(self.find("#findings .unsure .sureness")).to_have_text(
            re.compile(r"^[0-8]?\d% sure$")
        )

    def test_markup_stays_text(self) -> None:
        self.text.fill(f"{MARKUP}\n\nYou will recieve a reply.")
        expect(self.underlined.last).to_have_text("recieve")
        expect(self.find("#mirror")).to_contain_text(MARKUP)
        self.query.fill(f"] {MARKUP}")
        expect(self.find("#search-status")).to_contain_text(MARKUP)
        expect(self.find("img, #mirror b, #search-status b")).to_have_count(0)

    def test_fix_all_leaves_what_was_ignored(self) -> None:
        self.paste(f"Edit the confguration file. {TEXT}", "confguration", "teh", "recieve")
        self.button("Ignore “teh”").click()
        self.fix_all.click()
        fixed = "Edit the configuration file. 🦊 Open teh file.\nYou will receive a reply."
        expect(self.text).to_have_value(fixed)
        self.expect_findings()
        self.keys.press("Control+z")
        self.expect_findings("confguration", "recieve")
        self.button("Show 1 ignored").click()
        self.expect_findings("confguration", "teh", "recieve")

    def test_fix_all_leaves_a_quotation_to_the_writer_and_says_why(self) -> None:
        quotation = "\n\n> Edit the confguration file."
        self.paste(f"# Notes\n\n{TEXT}{quotation}", "teh", "recieve", "confguration")
        expect(self.fix_all).to_have_text("Fix 2 of 3")
        self.fix_all.click()
        expect(self.text).to_have_value(f"# Notes\n\n{FIXED}{quotation}")
        self.expect_findings("confguration")
        expect(self.find("#findings .note")).to_contain_text("quotation")
        self.click_on(self.underlined)
        expect(self.popup).to_contain_text("quotation")
        self.popup.locator(".best").click()
        expect(self.text).to_have_value(f"# Notes\n\n{FIXED}\n\n> Edit the configuration file.")

    def test_typing_goes_on_where_it_was_after_any_button(self) -> None:
        text = "Edit the confguration file and save.\nOpen teh file."
        first_fixed = text.replace("confg", "config")
        for button, expected in [
            (self.fix_all, first_fixed.replace("teh", "the")),
            (self.fixes.first, first_fixed),
            (self.button("Ignore “teh”"), text),
        ]:
            self.paste(text, "confguration", "teh")
            self.put_cursor(text.index(".\n"))
            button.click()
            self.keys.type(" it now")
            expect(self.text).to_have_value(expected.replace("save", "save it now"))

    def test_a_double_click_acts_once(self) -> None:
        self.paste(THREE, "teh", "teh", "teh")
        self.fixes.first.dblclick(delay=100)
        self.expect_findings("teh", "teh")
        expect(self.text).to_have_value(FIRST_FIXED)
        self.button("Ignore").first.dblclick()
        self.expect_findings("teh")

    def test_a_double_click_in_the_popup_selects_no_word_under_it(self) -> None:
        self.paste(THREE, "teh", "teh", "teh")
        self.click_on(self.underlined.first)
        self.popup.locator(".best").dblclick()
        self.keys.type(" big")
        expect(self.text).to_have_value(THREE.replace("teh", "the big", 1))

    def test_a_double_tap_acts_once(self) -> None:
        self.open_page(**PHONE)
        self.paste(THREE, "teh", "teh", "teh")
        self.page.evaluate("scrollTo(0, document.querySelector('#check').offsetTop)")
        x, y = centre(self.fixes.first)
        touch = self.page.context.new_cdp_session(self.page)
        # The times are given, so that a busy machine does not part the taps.
        now = self.page.evaluate("Date.now() / 1000")
        for step, kind in enumerate(["touchStart", "touchEnd"] * 2):
            points = [{"x": x, "y": y}] if kind == "touchStart" else []
            event = {"type": kind, "touchPoints": points, "timestamp": now + step * 0.06}
            touch.send("Input.dispatchTouchEvent", event)
        self.expect_findings("teh", "teh")
        expect(self.text).to_have_value(FIRST_FIXED)

    def test_a_held_key_acts_once(self) -> None:
        for button, expected in [
            (self.fixes.first, FIRST_FIXED),
            (self.fix_all, THREE.replace("teh", "the")),
        ]:
            self.paste(THREE, "teh", "teh", "teh")
            button.focus()
            for _ in range(3):
                self.keys.down("Enter")
            self.keys.up("Enter")
            expect(self.text).to_have_value(expected)

    def test_an_answer_during_a_click_does_not_lose_it(self) -> None:
        self.paste(THREE, "teh", "teh", "teh")
        with self.slow_server():
            self.fixes.last.click()
            self.fixes.first.hover()
            self.page.mouse.down()
        self.expect_findings("teh", "teh")
        self.page.mouse.up()
        expect(self.text).to_have_value(FIRST_FIXED.replace("Read teh", "Read the"))
