"""The set-ups of docs/editors.md, as they stand there, in real editors."""

import json
import sys
import tomllib

from sandbox import HERE, Case, snippet


class Editors(Case):
    def test_neovim_shows_fixes_accepts_and_ignores(self) -> None:
        init = self.box.write("init.lua", snippet("editors.md", "lua", "start_client"))
        notes = self.box.write(
            "notes.md", "# Notes\n\n🦊 Café: open teh file.\n\nYou will recieve a reply.\n"
        )
        self.addCleanup((self.box.project / "gramd.toml").unlink, missing_ok=True)
        self.box.run("nvim", "--headless", "-u", init, "-S", HERE / "neovim.lua")

        saved = notes.read_text()
        self.assertIn("🦊 Café: open the file.\n\nYou will recieve a reply.\n", saved)
        self.assertIn("It is a seperate file.", saved)
        settings = tomllib.loads((self.box.project / "gramd.toml").read_text())
        self.assertEqual(settings["words"], ["recieve"])
        # What was accepted and ignored in the editor holds on the command line too.
        self.assertEqual(self.box.run("gramd", "check", "notes.md"), "")

    def test_emacs_shows_and_fixes(self) -> None:
        init = self.box.write("init.el", snippet("editors.md", "elisp"))
        letter = self.box.write("letter.txt", "🦊 You will recieve a reply.\n")
        emacs = ["emacs", "--batch", "-f", "package-initialize"]
        self.box.run(*emacs, "-l", init, "-l", HERE / "emacs.el")
        self.assertEqual(letter.read_text(), "🦊 You will receive a reply.\n")

    def test_the_command_given_to_helix_answers(self) -> None:
        server = tomllib.loads(snippet("editors.md", "toml"))["language-server"]["gramd"]
        body = json.dumps({"id": 1, "method": "initialize", "params": {"capabilities": {}}})
        request = f"Content-Length: {len(body)}\r\n\r\n{body}"
        answer = self.box.run(server["command"], *server["args"], stdin=request, ok=(1,))
        self.assertEqual(
            json.loads(answer.split("\n")[-1])["result"]["serverInfo"]["name"], "gramd"
        )

    def test_the_script_for_the_socket_needs_no_editor(self) -> None:
        printed = self.box.run(sys.executable, "-c", snippet("protocol.md", "python"))
        self.assertTrue(printed.startswith("9 21 ['configuration'"), printed)
