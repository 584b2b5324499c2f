"""The page while the server's answer about a text is pending, or has failed."""

from collections.abc import Callable

from page_case import FIXED, TEXT, PageCase
from playwright.sync_api import expect


class Waiting(PageCase):
    def test_underlines_stay_on_their_words_while_typing(self) -> None:
        self.paste(TEXT, "teh", "recieve")
        with self.slow_server():
            self.keys.press("Control+Home")
            self.keys.type("First\n\nof all: ")
            self.assertEqual(self.find("#mirror").text_content(), f"First\n\nof all: {TEXT}\n")
            expect(self.underlined).to_have_text(["teh", "recieve"])

    def test_typing_at_either_edge_of_a_finding_ends_it(self) -> None:
        text = "This is an file."
        for at, typed in [(10, "other"), (8, "a"), (8, "m")]:
            self.paste(text, "an")
            with self.slow_server():
                self.put_cursor(at)
                self.keys.type(typed)
                expect(self.underlined).to_have_count(0)
                expect(self.fixes).to_have_count(0)

    def test_no_fix_applies_once_the_words_around_it_have_changed(self) -> None:
        self.paste(f"This is an file. {TEXT}", "an", "teh", "recieve")
        with self.slow_server():
            self.put_cursor(len("This is an "))
            self.keys.type("old ")
            expect(self.find("#findings")).to_have_css("opacity", "0.45")
            self.fixes.first.click(force=True)
            self.fix_all.click(force=True)
            self.click_on(self.underlined.first)
            self.popup.locator(".best").click(force=True)
            expect(self.text).to_have_value(f"This is an old file. {TEXT}")
        self.expect_findings("teh", "recieve")
        self.fix_all.click()
        expect(self.text).to_have_value(f"This is an old file. {FIXED}")

    def test_nothing_found_is_said_only_of_the_present_text_and_options(self) -> None:
        self.paste("Open the file.")
        changes: list[Callable[[], object]] = [
            lambda: self.keys.type(" Close it."),
            lambda: self.keys.press("Control+z"),
            self.page.get_by_label("Picky").check,
            lambda: self.page.get_by_label("Format").select_option("Markdown"),
        ]
        for change in changes:
            with self.slow_server():
                change()
                expect(self.status).to_have_text("Checking…")
            expect(self.status).to_contain_text("Nothing found")

    def test_a_lost_server_is_reported_and_can_be_tried_again(self) -> None:
        with self.own_server() as port:
            self.paste("This is an file. Open teh file.", "an", "teh")
        self.put_cursor(len("This is an"))
        self.keys.type("other")
        expect(self.status).to_contain_text("Not checked")
        expect(self.underlined).to_have_text(["teh"])
        expect(self.fixes).to_be_disabled()
        with self.box.serving(port=port):
            self.button("Try again").click()
            self.fixes.click()
            expect(self.text).to_have_value("This is another file. Open the file.")
            self.expect_findings()
        self.forgive_refused_connections()
