"""The pinned public repositories: fetching them, and reading their files and history."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from common import BenchError


@dataclass(frozen=True)
class Pin:
    """One source of a set."""

    repo: str
    commit: str
    licence: str
    # How many rows it gave to the published figures.
    rows: int
    # Who labelled it, unless that was the project's own contributors.
    credit: str = ""
    # A regular expression for the paths to take.
    files: str = ""
    # The words of prose in those files.
    words: int = 0


def read_pins(path: Path) -> dict[str, list[Pin]]:
    try:
        sets = json.loads(path.read_bytes())
        return {name: [Pin(**entry) for entry in entries] for name, entries in sets.items()}
    except (OSError, ValueError, TypeError, AttributeError) as error:
        raise BenchError(f"cannot read the pins in {path}: {error}") from error


def without_git_settings(env: dict[str, str]) -> dict[str, str]:
    """An environment in which the user's settings cannot change what git lists or prints."""
    rest = {name: value for name, value in env.items() if not name.startswith("GIT_")}
    return rest | {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}


class Clone:
    """A bare repository, read at its pinned commit."""

    def __init__(self, pin: Pin, clones: Path) -> None:
        self.pin = pin
        self.folder = clones / pin.repo.replace("/", "+")

    def git(self, *arguments: str, with_settings: bool = False) -> str:
        env = dict(os.environ) if with_settings else without_git_settings(dict(os.environ))
        command = ["git", f"--git-dir={self.folder}", *arguments]
        done = subprocess.run(command, env=env | {"GIT_TERMINAL_PROMPT": "0"}, capture_output=True)
        if done.returncode != 0:
            reason = " ".join(done.stderr.decode(errors="replace").split())
            raise BenchError(f"{self.pin.repo}: git {arguments[0]} failed: {reason}")
        return done.stdout.decode(errors="replace")

    def fetch(self, remote: str, history: bool) -> None:
        """Fetches the commit, with or without its history, unless an earlier run has done so."""
        self.folder.mkdir(parents=True, exist_ok=True)
        self.git("init", "--quiet", "--bare")
        # Git writes the reference last, so it marks a fetch that finished.
        reference = f"refs/pins/{self.pin.commit}"
        lacks_history = history and (self.folder / "shallow").exists()
        if self.git("for-each-ref", reference) and not lacks_history:
            return
        url = f"{remote.rstrip('/')}/{self.pin.repo}"
        print(f"Fetching {url}", file=sys.stderr)
        depth = ["--unshallow"] if lacks_history else [] if history else ["--depth=1"]
        wanted = ["--", url, f"{self.pin.commit}:{reference}"]
        # The user's settings may name a proxy.
        self.git("fetch", "--quiet", "--no-tags", *depth, *wanted, with_settings=True)

    def blob(self, name: str) -> str:
        return self.git("cat-file", "blob", name)

    def lines(self, path: str) -> list[str]:
        """A file's lines that are not blank."""
        lines = self.blob(f"{self.pin.commit}:{path}").split("\n")
        return [line.strip() for line in lines if line.strip()]

    def files(self) -> Iterator[tuple[str, str]]:
        """The path and text of each regular file that the pin selects."""
        for entry in self.git("ls-tree", "-r", self.pin.commit).splitlines():
            details, path = entry.split("\t")
            mode, _, blob = details.split()
            if mode.startswith("100") and re.fullmatch(self.pin.files, path):
                yield path, self.blob(blob)
