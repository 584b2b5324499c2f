"""How the page reads pasted markup."""

from page_case import PageCase
from playwright.sync_api import expect

PROSE = "Open teh file."
CODE = "You will recieve a reply."
MARKUP = [
    ("Markdown", f"{PROSE}\n\n~~~\n{CODE}\n~~~\n"),
    ("Markdown", f"{PROSE}\n~~~text\n{CODE}"),
    ("Markdown", f"{PROSE}\n\n~~~~\n\n{CODE}\n\n~~~\n{CODE}\n~~~~"),
    ("Markdown", f"{PROSE}\n\n- ~~~\n  {CODE}\n  ~~~"),
    ("Markdown", f"{PROSE}\n\n> ```\n> {CODE}\n> ```"),
    ("Markdown", f"{PROSE}\n\n```latex\n\\section{{{CODE}}}\n```"),
    ("Markdown", f"# Usage\n\n{PROSE}\n\n    {CODE}"),
    ("Markdown", f"---\nslug: {CODE}\n---\n\n{PROSE}"),
    ("Markdown", f"{PROSE}\n\n<pre>\n{CODE}\n</pre>"),
    ("Markdown", f"[source](a.md)\n\n_Run `a`_ first. {PROSE}\n\n    {CODE}"),
    ("HTML", f"<?xml version='1.0'?>\n<html>\n\n    <p>{PROSE} <code>{CODE}</code></p>"),
    ("HTML", f"<div>\n\n    <p>{PROSE}</p>\n    <pre>{CODE}</pre>\n</div>"),
    ("LaTeX", f"{PROSE}\n\\begin{{verbatim}}\n{CODE}\n\\end{{verbatim}}"),
    ("reStructuredText", f"Usage\n~~~~~\n\n{PROSE}\n\n.. code:: text\n\n   {CODE}"),
    ("reStructuredText", f"{PROSE} It says::\n\n   {CODE}"),
    ("AsciiDoc", f"{PROSE}\n\n[source]\n----\n{CODE}\n----"),
    ("Org", f"{PROSE}\n\n#+begin_example\n{CODE}\n#+end_example"),
]
PLAIN = [
    f"Dear Ann,\n\n    {PROSE} {CODE}",
    f"{PROSE}\n\n~~~\n\n{CODE}",
    f"{PROSE}\n\nPart two\n~~~~~~~~\n\n{CODE}",
    f"{PROSE} It costs $5, or 5% less. {CODE} It is $6 now.",
]


class Formats(PageCase):
    def test_code_in_pasted_markup_gets_no_fix(self) -> None:
        for name, text in MARKUP:
            with self.subTest(text):
                self.paste(text, "teh")
                expect(self.status).to_contain_text(f"read as {name}.")

    def test_plain_text_is_read_in_full(self) -> None:
        for text in PLAIN:
            with self.subTest(text):
                self.paste(text, "teh", "recieve")
                expect(self.status).not_to_contain_text("read as")

    def test_a_chosen_format_overrides_the_guess(self) -> None:
        self.paste(f"{PROSE}\n\n<pre>\n{CODE}\n</pre>", "teh")
        self.page.get_by_label("Format").select_option("Plain text")
        self.expect_findings("teh", "recieve")

    def test_the_server_knows_every_format_on_offer(self) -> None:
        self.paste(PROSE, "teh")
        for name in self.find("#format option").all_inner_texts()[2:]:
            self.page.get_by_label("Format").select_option(label=name)
            expect(self.status).to_have_text(f"1 finding in 3 words, read as {name}.")

    def test_a_text_of_only_code_is_not_called_clean(self) -> None:
        self.text.fill(f"~~~\n{CODE}\n~~~")
        expect(self.status).to_have_text("No prose to check, read as Markdown.")
