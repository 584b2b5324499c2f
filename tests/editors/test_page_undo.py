"""Undo and redo on the page: by keys, by the browser's menus and by touch."""

import random
from collections.abc import Callable

from page_case import FIXED, PHONE, TEXT, PageCase
from playwright.sync_api import expect


class Undo(PageCase):
    def press(self, keys: str) -> Callable[[], object]:
        return lambda: self.keys.press(keys)

    def menu(self, command: str) -> Callable[[], object]:
        """Sends what the browser's Edit menu and its context menu send."""
        browser = self.page.context.new_cdp_session(self.page)
        event = {"type": "rawKeyDown", "commands": [command]}
        return lambda: browser.send("Input.dispatchKeyEvent", event)

    def expect_steps(self, action: Callable[[], object], *texts: str) -> None:
        for text in texts:
            action()
            expect(self.text).to_have_value(text)

    def test_typing_pasting_and_fixes_share_one_history(self) -> None:
        for undo, redo in [
            (self.press("Control+z"), self.press("Control+Shift+Z")),
            (self.press("Meta+z"), self.press("Control+y")),
            (self.button("Undo").click, self.button("Redo").click),
            (self.menu("undo"), self.menu("redo")),
        ]:
            self.text.clear()
            self.page.reload()
            self.paste("An older text.")
            self.paste(TEXT, "teh", "recieve")
            self.fix_all.click()
            self.keys.type(" Bye.")
            self.expect_steps(undo, FIXED, TEXT, "An older text.", "")
            expect(self.button("Undo")).to_be_disabled()
            self.expect_steps(redo, "An older text.", TEXT, FIXED, f"{FIXED} Bye.")
            expect(self.button("Redo")).to_be_disabled()

    def test_a_fix_in_the_popup_is_undone_and_found_again(self) -> None:
        self.paste(TEXT, "teh", "recieve")
        self.click_on(self.underlined.last)
        self.popup.get_by_role("button", name="with “receive”").click()
        expect(self.text).to_have_value(TEXT.replace("recieve", "receive"))
        self.expect_findings("teh")
        self.expect_steps(self.press("Control+z"), TEXT)
        self.expect_findings("teh", "recieve")

    def test_a_step_is_a_run_of_typing_or_deleting_in_one_place(self) -> None:
        self.text.focus()
        self.keys.type("One two\nthree")
        self.keys.press("Backspace")
        self.keys.press("Backspace")
        self.keys.press("Control+Home")
        self.keys.type("Oh ")
        undo = self.press("Control+z")
        self.expect_steps(undo, "One two\nthr", "One two\nthree", "One two")
        self.keys.type("!")
        self.expect_steps(self.press("Control+y"), "One two!")
        self.expect_steps(undo, "One two", "", "")

    def test_a_composed_word_is_one_step(self) -> None:
        self.paste("Say it: ")
        browser = self.page.context.new_cdp_session(self.page)
        for word in ["n", "ni", "に", "にほ"]:
            place = {"selectionStart": len(word), "selectionEnd": len(word)}
            browser.send("Input.imeSetComposition", {"text": word, **place})
        self.keys.insert_text("日本")
        self.expect_steps(self.press("Control+z"), "Say it: ")
        self.expect_steps(self.press("Control+y"), "Say it: 日本")

    def test_touch_undoes_and_redoes_without_raising_the_keyboard(self) -> None:
        self.open_page(**PHONE)
        self.paste(TEXT, "teh", "recieve")
        self.text.blur()
        self.expect_steps(self.fix_all.tap, FIXED)
        self.expect_steps(self.button("Undo").tap, TEXT, "")
        self.expect_steps(self.button("Redo").tap, TEXT, FIXED)
        expect(self.text).not_to_be_focused()

    def test_undo_in_the_search_field_leaves_the_text(self) -> None:
        self.paste(TEXT, "teh", "recieve")
        self.query.press_sequentially("a")
        for _ in range(3):
            self.keys.press("Control+z")
        expect(self.query).to_have_value("")
        expect(self.text).to_have_value(TEXT)

    def test_undo_scrolls_to_what_it_changed(self) -> None:
        self.paste("Open the file.\n" * 80 + "You will recieve a reply.", "recieve")
        self.fixes.click()
        self.page.evaluate("scrollTo(0, 0)")
        self.keys.press("Control+z")
        expect(self.underlined).to_be_in_viewport()
        expect(self.button("Redo")).to_be_in_viewport()

    def test_any_editing_is_undone_and_redone_through_the_same_texts(self) -> None:
        self.paste(TEXT, "teh", "recieve")
        self.fix_all.click()
        keys = ["a", "a", "Space", "Enter", "Backspace", "Delete", "Control+Backspace", "Control+x"]
        keys += ["ArrowLeft", "ArrowUp", "Control+Shift+ArrowLeft", "Control+v", "End"]
        held = ["", TEXT, FIXED]
        for key in random.Random(1).choices(keys, k=60):
            self.keys.press(key)
            held.append(self.text.input_value())
        undone = [held[-1]]
        while self.button("Undo").is_enabled():
            self.keys.press("Control+z")
            undone.append(self.text.input_value())
        self.assertEqual(undone[-3:], [FIXED, TEXT, ""])
        newest_first = reversed(held)
        self.assertEqual([text for text in undone if text not in newest_first], [])
        self.expect_steps(self.press("Control+y"), *reversed(undone[:-1]))
