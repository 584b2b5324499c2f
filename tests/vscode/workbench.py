"""A real VS Code with the packed extension: code-server, shown in headless Chromium."""

import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from playwright.sync_api import Locator, Page, expect
from sandbox import PATIENCE, Sandbox

QUIET = {
    "extensions.autoCheckUpdates": False,
    "extensions.ignoreRecommendations": True,
    "files.autoSave": "off",
    "files.hotExit": "off",
    "security.workspace.trust.startupPrompt": "never",
    "telemetry.telemetryLevel": "off",
    "workbench.startupEditor": "none",
}


@contextmanager
def code_server(box: Sandbox, settings: dict[str, object], *flags: str) -> Iterator[str]:
    """Installs the extension for a new user with these settings, and gives the editor's address."""
    data = box.root / "vscode"
    (data / "User").mkdir(parents=True)
    (data / "User" / "settings.json").write_text(json.dumps(QUIET | settings))
    # VS Code gives extensions the path of a login shell.
    box.env["SHELL"] = "/bin/sh"
    (box.root / ".profile").write_text(f"export PATH={shlex.quote(box.env['PATH'])}\n")
    # Without a gallery, it asks no other machine about extensions.
    box.env["EXTENSIONS_GALLERY"] = "{}"
    command = ["node", os.environ["CODE_SERVER"], "--user-data-dir", str(data)]
    box.run(*command, "--install-extension", os.environ["VSIX"])
    command += ["--auth=none", "--bind-addr=127.0.0.1:0", "--disable-proxy"]
    command += ["--disable-telemetry", "--disable-update-check", *flags]
    log = box.root / "code-server.log"
    with (
        log.open("w") as output,
        subprocess.Popen(
            command, cwd=box.root, env=box.env, stdout=output, stderr=output, process_group=0
        ) as server,
    ):
        try:
            deadline = time.monotonic() + PATIENCE
            while not (address := re.search(r"http://127\.0\.0\.1:\d+/", log.read_text())):
                assert server.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.1)
            yield f"{address[0]}?folder={box.project}"
        finally:
            if folder := os.environ.get("SCREENSHOTS"):
                shutil.copy(log, folder)
            with suppress(ProcessLookupError):
                os.killpg(server.pid, signal.SIGKILL)


class Workbench:
    """What a user does in the window."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.picker = page.locator(".quick-input-widget")
        self.rows = self.picker.locator(".monaco-list-row")
        self.editor = page.locator(".editor-group-container.active .editor-instance")
        self.toasts = page.locator(".notifications-toasts")

    def command(self, title: str) -> None:
        self.page.keyboard.press("F1")
        self.picker.locator("input[type=text]").fill(f">{title}")
        self.rows.filter(has_text=title).first.click()

    def open(self, name: str) -> None:
        self.page.keyboard.press("Control+Shift+E")
        self.page.locator(".explorer-folders-view").get_by_text(name, exact=True).click()
        expect(self.page.locator(".tab.active")).to_contain_text(name)

    def underlines(self, within: Locator | None = None) -> Locator:
        return (within or self.editor).locator(".squiggly-warning, .squiggly-info")

    def hover(self, *parts: str) -> None:
        """Shows the hover at the cursor. VS Code may drop it, so this asks again."""
        hover = self.editor.locator(".monaco-hover:visible")
        for part in parts:
            hover = hover.filter(has_text=part)
        self.page.mouse.move(0, 0)
        for _ in range(15):
            self.page.keyboard.press("Control+K")
            self.page.keyboard.press("Control+I")
            with suppress(AssertionError):
                expect(hover).to_be_visible(timeout=5000)
                return
        expect(hover).to_be_visible(timeout=5000)

    def quick_fix(self, title: str) -> None:
        self.page.keyboard.press("Control+.")
        expect(self.page.locator(".action-widget .focused")).to_contain_text(title)
        self.picture("quick-fix")
        self.page.keyboard.press("Enter")

    def picture(self, name: str) -> None:
        if folder := os.environ.get("SCREENSHOTS"):
            self.page.screenshot(path=Path(folder) / f"vscode-{name}.png")
