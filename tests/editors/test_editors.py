"""The set-ups of docs/editors.md, as they stand there, in real editors."""

import json
import re
import sys
import tomllib

from sandbox import HERE, Case, snippet

EMACS = ["emacs", "--batch", "-f", "package-initialize"]
# Neither editor ends a line at the carriage return.
PROGRESS = "10%\r100% done.\n\nYou will recieve a reply.\nKeep this line exactly as it is.\n"


class Editors(Case):
    def fix_all_in_neovim(self, name: str, text: str) -> str:
        """The file after "too" was typed before "will", and all was fixed."""
        init = self.box.write("init.lua", snippet("editors.md", "lua", "start_client"))
        file = self.box.write(name, text)
        self.box.run("nvim", "--headless", "-u", init, file, "-S", HERE / "neovim_fix_all.lua")
        return file.read_bytes().decode()

    def fix_in_emacs(self, text: str) -> str:
        init = self.box.write("init.el", snippet("editors.md", "elisp"))
        letter = self.box.write("letter.txt", text)
        self.box.run(*EMACS, "-l", init, "-l", HERE / "emacs.el")
        return letter.read_bytes().decode()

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
        for text in ["🦊 You will recieve a reply.\n", PROGRESS, PROGRESS.replace("\n", "\r\n")]:
            self.assertEqual(self.fix_in_emacs(text), text.replace("recieve", "receive"))

    def test_emacs_leaves_xml_alone(self) -> None:
        init = self.box.write("init.el", snippet("editors.md", "elisp"))
        self.box.write("a.xml", "<recieve/>\n")
        self.box.write("a.rst", "Open the file.\n")
        script = """(dolist (name '("a.xml" "a.rst"))
          (find-file name)
          (run-hooks 'post-command-hook)
          (princ (if (bound-and-true-p eglot--managed-mode) "on " "off ")))"""
        self.assertEqual(self.box.run(*EMACS, "-l", init, "--eval", script), "off on ")

    def test_neovim_fixes_the_right_line_after_a_carriage_return(self) -> None:
        mixed = PROGRESS.replace("done.", "done.\r")
        for text in [PROGRESS, PROGRESS.replace("\n", "\r\n"), mixed]:
            right = text.replace("will recieve", "too will receive")
            self.assertEqual(self.fix_all_in_neovim("log.txt", text), right)

    def test_neovim_gets_no_edit_where_its_lines_cannot_be_told(self) -> None:
        text = PROGRESS.replace("\n", "\r")
        saved = self.fix_all_in_neovim("mac.txt", text)
        self.assertIn(
            saved.removesuffix("\n"),
            [text.replace("will recieve", f"too will {word}") for word in ["recieve", "receive"]],
        )

    def test_neovim_checks_tex_that_has_no_preamble(self) -> None:
        saved = self.fix_all_in_neovim("chapter.tex", "You will recieve a reply.\n")
        self.assertEqual(saved, "You too will receive a reply.\n")

    def test_neovim_as_gits_editor_in_a_linked_work_tree(self) -> None:
        init = self.box.write("init.lua", snippet("editors.md", "lua", "start_client"))
        git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.com"]
        self.box.run(*git, "init", "main")
        self.box.run(*git, "-C", "main", "commit", "--allow-empty", "-m", "Start")
        self.box.run(*git, "-C", "main", "config", "core.commentChar", ";")
        self.box.run(*git, "-C", "main", "worktree", "add", "../linked")
        self.box.write("main/gramd.toml", 'words = ["recieve"]\n')
        self.box.write("linked/gramd.toml", 'words = ["teh"]\n')
        editor = f"GIT_EDITOR=nvim --headless -u '{init}' -S '{HERE / 'neovim_fix_all.lua'}'"
        commit = ["commit", "--allow-empty", "--edit", "-m", "#1 will recieve teh reply"]
        self.box.run("env", editor, *git, "-C", "linked", *commit)
        saved = self.box.run(*git, "-C", "linked", "log", "-1", "--format=%s")
        self.assertEqual(saved, "#1 too will receive teh reply\n")

    def test_both_set_ups_for_neovim_name_the_same_file_types(self) -> None:
        new, old = (
            re.findall(r'{\s*"markdown"[^}]*', snippet("editors.md", "lua", part))[0].split()
            for part in ["vim.lsp.config", "start_client"]
        )
        self.assertEqual(new, old)

    def test_the_command_given_to_helix_answers(self) -> None:
        settings = tomllib.loads(snippet("editors.md", "toml"))
        # Older versions ask only the first server for a hover.
        self.assertEqual({it["language-servers"][0] for it in settings["language"]}, {"gramd"})
        server = settings["language-server"]["gramd"]
        body = json.dumps({"id": 1, "method": "initialize", "params": {"capabilities": {}}})
        request = f"Content-Length: {len(body)}\r\n\r\n{body}"
        answer = self.box.run(server["command"], *server["args"], stdin=request, ok=(1,))
        self.assertEqual(
            json.loads(answer.split("\n")[-1])["result"]["serverInfo"]["name"], "gramd"
        )

    def test_the_script_for_the_socket_needs_no_editor(self) -> None:
        printed = self.box.run(sys.executable, "-c", snippet("protocol.md", "python"))
        self.assertTrue(printed.startswith("9 21 ['configuration'"), printed)
