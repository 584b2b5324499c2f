"""The extension in a real VS Code. With $SCREENSHOTS set to a folder, it saves pictures there."""

import json
import os
import re
import shutil
from pathlib import Path

from playwright.sync_api import expect, sync_playwright
from sandbox import Case
from workbench import Workbench, code_server

WRONG = "You will recieve a reply."
# Some have a language in VS Code, and the others are plain text to it.
FILES = {
    "a.md": f"🦊 {WRONG} `teh`\n",
    "b.rs": f"// {WRONG}\nfn teh() {{}}\n",
    "c.typ": f"{WRONG} `teh`\n",
    "d.adoc": f"{WRONG} `teh`\n",
    "e.org": f"{WRONG} ~teh~\n",
    "f.mine": f"{WRONG} `teh`\n",
}


class InVsCode(Case):
    code: Workbench

    @classmethod
    def open_window(cls, settings: dict[str, object], *flags: str) -> None:
        expect.set_options(timeout=90_000)
        address = cls.enterClassContext(code_server(cls.box, settings, *flags))
        browser = cls.enterClassContext(sync_playwright()).chromium.launch(
            executable_path=shutil.which("chromium"),
            args=["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        )
        cls.addClassCleanup(browser.close)
        page = browser.new_page(viewport={"width": 1100, "height": 650})
        page.set_default_timeout(90_000)
        page.goto(address)
        cls.code = Workbench(page)
        expect(page.locator(".explorer-folders-view .monaco-list-row").first).to_be_visible()

    def tearDown(self) -> None:
        self.code.picture(self.id().rpartition(".test_")[2])
        self.code.page.keyboard.press("Escape")


class Trusted(InVsCode):
    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        cls.box.run("git", "init")
        for name, text in FILES.items():
            cls.box.write(name, text)
        cls.box.write("fix.md", f"🦊 {WRONG}\n\nOpen teh file.\n")
        cls.box.write("phrase.md", "Depends of the\n")
        cell = {"cell_type": "code", "metadata": {}, "outputs": [], "source": [f"# {WRONG}"]}
        notebook = {"cells": [cell], "metadata": {}, "nbformat": 4, "nbformat_minor": 2}
        cls.box.write("cells.ipynb", json.dumps(notebook))
        cls.box.write("gramd.toml", '[formats]\nmine = "markdown"\n')
        cls.open_window({}, "--disable-workspace-trust")

    def test_formats(self) -> None:
        for name in FILES:
            self.code.open(name)
            expect(self.code.underlines()).to_have_count(1)
        self.code.open("cells.ipynb")
        expect(self.code.underlines(self.code.page.locator(".notebookOverlay"))).to_have_count(1)

    def test_hover_and_fixes(self) -> None:
        code = self.code
        code.open("fix.md")
        expect(code.underlines()).to_have_count(2)
        code.editor.locator(".view-lines").click()
        code.page.keyboard.press("Control+Home")
        for _ in "🦊 You will re":
            code.page.keyboard.press("ArrowRight")
        code.hover("receive", "%")
        code.picture("hover")
        code.page.keyboard.press("Escape")
        code.quick_fix("receive")
        expect(code.editor).to_contain_text("🦊 You will receive a reply.")
        code.command("gramd: Apply the Confident Fixes")
        expect(code.editor).to_contain_text("Open the file.")
        expect(code.underlines()).to_have_count(0)

    def test_commit_box(self) -> None:
        code = self.code
        code.page.keyboard.press("Control+Shift+G")
        box = code.page.locator(".scm-editor")
        box.click()
        code.page.keyboard.insert_text("Say that you will recieve")
        expect(code.underlines(box)).to_have_count(1)
        code.quick_fix("receive")
        expect(box).to_contain_text("Say that you will receive")
        expect(code.underlines(box)).to_have_count(0)

        code.page.keyboard.insert_text(" teh reply")
        expect(code.underlines(box)).to_have_count(1)
        code.picture("commit-box-underlined")
        settings = self.box.project / "gramd.toml"
        settings.write_text('exclude = ["COMMIT_EDITMSG"]\n' + settings.read_text())
        expect(code.underlines(box)).to_have_count(0)

    def test_phrase_search(self) -> None:
        code = self.code
        code.open("phrase.md")
        code.editor.locator(".view-lines").click()
        code.page.keyboard.press("Control+A")
        code.command("gramd: Search for a Phrase")
        expect(code.rows.filter(has_text="depends on the")).to_be_visible()
        code.picture("phrases")
        query = code.picker.locator("input[type=text]")
        query.fill("depends [ on")
        expect(code.rows).to_have_count(1)
        code.picture("wrong-pattern")
        query.fill("depends ? the")
        expect(code.rows.first).to_contain_text(re.compile(r"depends on the\s*[\d,]+"))
        code.page.keyboard.press("Enter")
        expect(code.editor.locator(".view-line")).to_have_text(["Depends on the", ""])


class Untrusted(InVsCode):
    """The workspace names programs in every way. Each of them only leaves a note that it ran."""

    notes: Path
    installed: Path

    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        box = cls.box
        box.run("git", "init")
        box.write("a.md", WRONG)
        cls.notes = box.root / "ran"
        cls.notes.mkdir()
        cls.installed = box.root / ".local/bin/gramd"
        for name in ["tools/gramd", ".venv/bin/gramd", "gramd", "git", "monitor"]:
            (box.project / name).parent.mkdir(parents=True, exist_ok=True)
            note = cls.notes / name.replace("/", "-")
            box.write(name, f'#!/bin/sh\n: >{note}\nexec "$GRAMD" "$@"\n').chmod(0o755)
        box.run("git", "config", "core.fsmonitor", box.project / "monitor")
        (box.project / ".vscode").mkdir()
        box.write(".vscode/settings.json", json.dumps({"gramd.path": "tools/gramd"}))

        usual = box.env["PATH"]
        others = [it for it in usual.split(":") if not shutil.which("gramd", path=it)]
        box.env["PATH"] = ":".join([".", str(box.project / ".venv/bin"), *others])
        cls.addClassCleanup(box.env.update, PATH=usual)
        cls.open_window({"git.enabled": False})

    def test_restricted_mode(self) -> None:
        code = self.code
        expect(code.toasts).to_contain_text("is not run, because it is in the workspace")
        code.picture("not-found")
        code.toasts.get_by_role("button", name="How to Install").click()
        expect(code.page.locator(".tab.active")).to_contain_text("install.md")

        self.installed.parent.mkdir(parents=True)
        self.installed.symlink_to(os.environ["GRAMD"])
        code.open("a.md")
        code.command("gramd: Restart the Server")
        expect(code.underlines()).to_have_count(1)
        code.picture("restricted")
        self.assertEqual(os.listdir(self.notes), [])

        code.page.locator(".statusbar").get_by_text("Restricted Mode").click()
        code.page.locator(".workspace-trust-editor .monaco-button", has_text="Trust").first.click()
        code.command("gramd: Show the Log")
        expect(code.page.locator(".part.panel")).to_contain_text("tools/gramd")
        code.open("a.md")
        expect(code.underlines()).to_have_count(1)
        self.assertIn("tools-gramd", os.listdir(self.notes))
