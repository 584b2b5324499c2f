"""A scratch folder in which the commands of bench/ run, with no way to the network."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

BENCH = Path(__file__).resolve().parent.parent
Row = dict[str, Any]


class Workspace(unittest.TestCase):
    def setUp(self) -> None:
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="gramd-")))
        self.env = {name: it for name, it in os.environ.items() if not name.startswith("GIT_")} | {
            "GIT_ALLOW_PROTOCOL": "file",
            "GIT_CONFIG_GLOBAL": os.devnull,
            "GIT_CONFIG_NOSYSTEM": "1",
        }

    def write(self, path: str, text: str) -> None:
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        (self.root / path).write_bytes(text.encode())

    def write_rows(self, path: str, *rows: Row) -> None:
        self.write(path, "".join(json.dumps(row) + "\n" for row in rows))

    def read_rows(self, path: str) -> list[Row]:
        return [json.loads(line) for line in (self.root / path).read_bytes().splitlines()]

    def command(self, *command: str | Path, status: int = 0) -> subprocess.CompletedProcess[str]:
        done = subprocess.run(command, cwd=self.root, env=self.env, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def script(self, name: str, line: str, status: int = 0) -> subprocess.CompletedProcess[str]:
        """Runs a script with these arguments, and with the sources that the test has made."""
        sources = ["--remote", (self.root / "remote").as_uri(), "--clones", "clones"]
        sources += ["--pins", "pins", "--dictionaries", "words"]
        return self.command(sys.executable, BENCH / name, *line.split(), *sources, status=status)

    def commit(self, repo: str, subject: str, files: dict[str, str]) -> str:
        """Commits to a repository that the scripts can fetch, and returns the commit's id."""
        for path, text in files.items():
            self.write(f"remote/{repo}/{path}", text)
        git = ["git", "-C", f"remote/{repo}", "-c", "user.name=A", "-c", "user.email=a@example.com"]
        self.command(*git, "init", "--quiet")
        self.command(*git, "add", ".")
        self.command(*git, "commit", "--quiet", "--message", subject)
        return self.command(*git, "rev-parse", "HEAD").stdout.strip()

    def pin(self, **sets: list[Row]) -> None:
        pins = {name: [{"licence": "MIT"} | pin for pin in pins] for name, pins in sets.items()}
        self.write("pins/sources.json", json.dumps(pins))

    def write_dictionaries(self, both: str, american: str = "", british: str = "") -> None:
        self.write("words/american-english-large", f"{both} {american}")
        self.write("words/british-english-large", f"{both} {british}")


def edit(text: str, wrong: str, to: str, **more: str) -> Row:
    """The correction of the first `wrong` in the text, at byte offsets."""
    start = text.encode().index(wrong.encode())
    return {"start": start, "end": start + len(wrong.encode()), "to": to, **more}
