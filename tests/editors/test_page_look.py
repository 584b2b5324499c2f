"""The page's layout. With $SCREENSHOTS set to a folder, it saves its pictures there."""

import os
from pathlib import Path

from page_case import PHONE, PageCase
from playwright.sync_api import expect

FILLER = "Open the file.\n" * 40
# Whether nothing hides or cuts off the middle of any of the node's edges.
IS_WHOLE = """node => {
    const { left, right, top, bottom } = node.getBoundingClientRect();
    const [x, y] = [(left + right) / 2, (top + bottom) / 2];
    const points = [[x, top + 1], [x, bottom - 1], [left + 1, y], [right - 1, y]];
    return node.scrollHeight <= node.clientHeight
        && points.every(point => node.contains(document.elementFromPoint(...point)));
}"""


class Look(PageCase):
    def save_picture(self, name: str, full_page: bool = False) -> None:
        if folder := os.environ.get("SCREENSHOTS"):
            self.page.screenshot(path=Path(folder) / f"{name}.png", full_page=full_page)

    def test_the_popup_is_whole_on_any_line_and_leaves_its_word_in_view(self) -> None:
        for name, device in [("desktop", {}), ("phone", PHONE)]:
            self.open_page(**device)
            self.paste(f"{FILLER}Sooner or later, you will recieve a reply.\n{FILLER}", "recieve")
            height = self.page.evaluate("innerHeight")
            lowest = height - self.find("#summary").evaluate("bar => bar.offsetHeight") - 25
            for top in [90, height // 2, lowest - 80, lowest]:
                self.underlined.evaluate(
                    "(mark, top) => scrollBy(0, mark.getBoundingClientRect().top - top)", top
                )
                self.click_on(self.underlined)
                expect(self.popup).to_be_visible()
                self.save_picture(f"popup-{name}-{top}")
                self.assertTrue(self.popup.evaluate(IS_WHOLE), (name, top))
                word, popup = self.underlined.bounding_box(), self.popup.bounding_box()
                assert word and popup
                gaps = (
                    popup["y"] - word["y"] - word["height"],
                    word["y"] - popup["y"] - popup["height"],
                )
                self.assertTrue(0 <= max(gaps) < 10, (name, top, gaps))
                self.keys.press("Escape")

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
            self.save_picture(name, full_page=True)
