"""The page's phrase search."""

import re

from page_case import PageCase
from playwright.sync_api import expect


class Search(PageCase):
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
        examples = self.find("#examples a[href^='?q=']").all()
        self.assertGreater(len(examples), 5)
        for example in examples:
            with self.page.expect_response(re.compile("/api/search")) as answer:
                example.click()
            expect(self.query).to_have_value(example.inner_text())
            self.assertGreater(answer.value.json()["results"][0]["count"], 0)
        self.page.go_back()
        expect(self.query).to_have_value(examples[-2].inner_text())

    def test_estimates_show_their_shares_and_where_better_ones_come_from(self) -> None:
        self.query.fill("sorry for the ? reply")
        expect(self.find("#search-status")).to_contain_text("gramd model download")
        shares = self.find("#phrases .estimated .share").all_inner_texts()
        self.assertGreater(float(shares[0].rstrip("%")), float(shares[3].rstrip("%")))

    def test_idioms_and_orders_have_their_own_addresses(self) -> None:
        self.query.fill("take care problem")
        self.page.get_by_label("What to find").select_option("idiom")
        expect(self.phrases.first).to_have_text("take care of the problem")
        expect(self.page).to_have_url(f"{self.url}/?tool=idiom&q=take+care+problem")
        self.query.fill("house eat for number")
        expect(self.find("#search-status")).to_contain_text("Nothing fits")

        self.page.goto(f"{self.url}/?tool=reorder&q=store+the+to+go+to+want+I")
        expect(self.page.get_by_label("What to find")).to_have_value("reorder")
        expect(self.phrases.first).to_have_text("I want to go to the store")
        expect(self.find("#phrases .share").first).to_contain_text("%")

    def test_more_results_come_on_request(self) -> None:
        self.query.fill("of the ?")
        expect(self.phrases).to_have_count(8)
        self.page.get_by_role("button", name="Show more").click()
        expect(self.phrases).to_have_count(40)

    def test_a_bad_query_is_marked_at_its_place_and_has_no_results(self) -> None:
        self.query.fill("of the ?")
        expect(self.phrases).to_have_count(8)
        self.query.fill("🦊 é ] b")
        expect(self.find("#search-status mark")).to_have_text("]")
        expect(self.query).to_have_attribute("aria-invalid", "true")
        expect(self.phrases).to_have_count(0)

    def test_old_results_are_dimmed_until_the_answer_comes(self) -> None:
        self.query.fill("of the ?")
        expect(self.phrases).to_have_count(8)
        with self.slow_server():
            self.query.fill("depends ? the")
            expect(self.find("#search-status")).to_have_text("Searching…")
            expect(self.find("#phrases")).to_have_css("opacity", "0.45")
        expect(self.phrases.first).to_have_text("depends on the")
        expect(self.find("#phrases")).to_have_css("opacity", "1")

    def test_old_results_go_when_the_server_is_lost(self) -> None:
        with self.own_server():
            self.query.fill("of the ?")
            expect(self.phrases).to_have_count(8)
        self.query.fill("depends ? the")
        expect(self.find("#search-status")).to_contain_text("does not answer")
        expect(self.phrases).to_have_count(0)
        expect(self.button("Show more")).to_be_hidden()
        self.forgive_refused_connections()
