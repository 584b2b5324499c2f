"""`gramd serve` under real LanguageTool clients, and the snippets of docs/server.md."""

import json
import sys

import language_tool_python
from sandbox import Case, snippet


class Clients(Case):
    url: str

    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        cls.url = cls.enterClassContext(cls.box.serving())

    def documented(self, language: str) -> str:
        return snippet("server.md", language).replace("http://localhost:8081", self.url)

    def test_the_manuals_curl_command(self) -> None:
        [match] = json.loads(self.box.run("sh", "-c", self.documented("sh")))["matches"]
        self.assertEqual((match["offset"], match["replacements"][0]["value"]), (5, "the"))

    def test_the_manuals_python_script(self) -> None:
        printed = self.box.run(sys.executable, "-c", self.documented("python"))
        self.assertEqual(printed, "You will receive a reply.\n")

    def test_language_tool_python_corrects_and_locates(self) -> None:
        text = "🦊🦊 Open teh file.\nThis line is only here to be long.\nYou will recieve a reply."
        right = text.replace("teh", "the").replace("recieve", "receive")
        for language in ["en-US", "en-GB", "auto"]:
            with language_tool_python.LanguageTool(language, remote_server=self.url) as tool:
                self.assertEqual(tool.correct(text), right)
                last = tool.check(text)[-1]
                self.assertEqual(last.matched_text, "recieve")
                self.assertEqual(last.get_line_and_column(text)[0], 3)

    def test_language_tool_python_switches_spelling_off(self) -> None:
        text = "You will recieve a reply. Open the the file."
        with language_tool_python.LanguageTool("en-US", remote_server=self.url) as tool:
            tool.disable_spellchecking()
            self.assertEqual(tool.correct(text), "You will recieve a reply. Open the file.")

    def test_pylanguagetool_reports_on_a_file(self) -> None:
        self.box.write("a.txt", "You will recieve a reply.\n")
        flags = ["--api-url", f"{self.url}/v2/", "--no-color"]
        report = self.box.run("pylanguagetool", *flags, "a.txt", ok=(1,))
        self.assertIn("You will receive a reply.", report)
        self.assertIn("English (US) detected", report)
