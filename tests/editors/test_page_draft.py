"""Where the page keeps the text, and for how long."""

from page_case import FIXED, TEXT, PageCase
from playwright.sync_api import Dialog, expect


class Draft(PageCase):
    def expect_question_before_reload(self) -> None:
        self.page.once("dialog", Dialog.dismiss)
        with self.page.expect_event("dialog") as dialog:
            self.page.evaluate("setTimeout(() => location.reload())")
        self.assertEqual(dialog.value.type, "beforeunload")

    def test_a_reload_keeps_the_text_the_options_and_what_was_ignored(self) -> None:
        self.page.get_by_label("Picky").check()
        self.page.get_by_label("Format").select_option("Markdown")
        self.paste(TEXT, "teh", "recieve")
        self.button("Ignore “teh”").click()
        self.keys.type(" Bye")
        self.page.reload()
        expect(self.text).to_have_value(f"{TEXT} Bye")
        expect(self.page.get_by_label("Picky")).to_be_checked()
        expect(self.page.get_by_label("Format")).to_have_value("markdown")
        self.expect_findings("recieve")
        self.text.press(".")
        expect(self.text).to_have_value(f"{TEXT} Bye.")

    def test_the_logo_clears_the_search_and_keeps_the_text_and_its_history(self) -> None:
        self.query.fill("of the ?")
        self.paste(TEXT, "teh", "recieve")
        self.fix_all.click()
        self.page.get_by_role("link", name="gramd").click()
        expect(self.query).to_have_value("")
        expect(self.text).to_have_value(FIXED)
        self.button("Undo").click()
        expect(self.text).to_have_value(TEXT)

    def test_the_latest_text_follows_another_address_and_back(self) -> None:
        self.paste(TEXT, "teh", "recieve")
        self.page.goto(f"{self.url}/?q=of+the")
        self.fix_all.click()
        self.page.go_back()
        expect(self.query).to_have_value("")
        expect(self.text).to_have_value(FIXED)

    def test_the_text_outlives_a_restart_of_the_server(self) -> None:
        with self.own_server() as port:
            self.paste(TEXT, "teh", "recieve")
        with self.box.serving(port=port):
            self.page.reload()
            self.expect_findings("teh", "recieve")

    def test_only_this_tab_has_the_text_and_emptying_the_box_removes_it(self) -> None:
        self.paste(TEXT, "teh", "recieve")
        self.assertEqual(self.page.url, f"{self.url}/")
        self.assertEqual(self.page.context.storage_state(), {"cookies": [], "origins": []})
        other = self.page.context.new_page()
        other.goto(self.url)
        expect(other.locator("#text")).to_have_value("")
        stored = "JSON.stringify(sessionStorage)"
        self.assertIn("recieve", self.page.evaluate(stored))
        self.text.clear()
        self.page.reload()
        self.assertNotIn("recieve", self.page.evaluate(stored))
        expect(self.text).to_have_value("")

    def test_it_asks_before_losing_a_text_that_does_not_fit(self) -> None:
        self.paste(TEXT, "teh", "recieve")
        # Chromium stores 5 Mi characters. This leaves room for a few thousand.
        self.page.evaluate("sessionStorage.other = 'x'.repeat(5 * 2 ** 20 - 3000)")
        self.paste("Open the file. " * 400)
        self.expect_question_before_reload()
        expect(self.text).to_have_value("Open the file. " * 400)
        self.assertEqual(self.page.evaluate("Object.keys(sessionStorage)"), ["other"])

    def test_it_works_and_asks_where_the_browser_forbids_storage(self) -> None:
        self.page.add_init_script(
            "Object.defineProperty(window, 'sessionStorage',"
            " { get() { throw new DOMException('Denied', 'SecurityError'); } })"
        )
        self.page.reload()
        self.paste(TEXT, "teh", "recieve")
        self.expect_question_before_reload()
        expect(self.text).to_have_value(TEXT)
