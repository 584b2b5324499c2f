"""A private gramd home and project for tests, and the snippets of the manual."""

import os
import re
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

HERE = Path(__file__).resolve().parent
DOCS = HERE.parent.parent / "docs"
# The one that `cargo test` uses, so that the model is expanded once.
CACHE = HERE.parent.parent / "target" / "tmp" / "cache"
# Long enough for the model's expansion on a busy machine.
PATIENCE = 180


def snippet(page: str, language: str, containing: str = "") -> str:
    """The first code block of a page of the manual that is in this language and holds this text."""
    blocks: list[str] = re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(), re.S)
    return next(block for block in blocks if containing in block)


class Sandbox:
    """Its daemon and files go with `close`."""

    def __init__(self) -> None:
        self.scratch = tempfile.TemporaryDirectory(prefix="gramd-")
        self.root = Path(self.scratch.name)
        self.home = self.root / "gramd"
        self.project = self.root / "project"
        (self.project / ".git").mkdir(parents=True)
        self.home.mkdir(mode=0o700)
        CACHE.mkdir(mode=0o700, parents=True, exist_ok=True)
        (self.home / "cache").symlink_to(CACHE)
        tools = [Path(os.environ["GRAMD"]).parent, Path(sys.executable).parent]
        self.env = {name: value for name, value in os.environ.items() if "XDG_" not in name} | {
            "GRAMD_HOME": str(self.home),
            "HOME": str(self.root),
            "LC_ALL": "C.UTF-8",
            "NO_PROXY": "*",
            "PATH": os.pathsep.join([*map(str, tools), os.environ["PATH"]]),
        }

    def close(self) -> None:
        self.run("gramd", "daemon", "stop", ok=(0, 1))
        self.scratch.cleanup()

    def write(self, name: str, text: str) -> Path:
        path = self.project / name
        path.write_bytes(text.encode())
        return path

    def run(
        self,
        *command: str | Path,
        ok: tuple[int, ...] = (0,),
        stdin: str = "",
        patience: int = PATIENCE,
    ) -> str:
        """Runs a command in the project, and returns its output."""
        done = subprocess.run(
            command,
            input=stdin,
            cwd=self.project,
            env=self.env,
            capture_output=True,
            text=True,
            timeout=patience,
        )
        if done.returncode not in ok:
            raise AssertionError(f"{command} exited {done.returncode}:\n{done.stdout}{done.stderr}")
        return done.stdout

    @contextmanager
    def serving(self, *flags: str, port: str = "0") -> Iterator[str]:
        """Runs `gramd serve` on a free port or this one, and gives its address with no slash."""
        command = ["gramd", "serve", "--port", port, *flags]
        with subprocess.Popen(
            command, cwd=self.project, env=self.env, stdout=subprocess.PIPE, text=True
        ) as server:
            try:
                assert server.stdout
                yield server.stdout.readline().split()[-1].rstrip("/")
            finally:
                server.terminate()


class Case(unittest.TestCase):
    """Tests that share a sandbox and its daemon."""

    box: Sandbox

    @classmethod
    def setUpClass(cls) -> None:
        cls.box = Sandbox()
        cls.addClassCleanup(cls.box.close)
        cls.box.run("gramd", "daemon", "start")
