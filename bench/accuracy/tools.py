"""Runs gramd from the outside, as a user does."""

import json
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from common import Bench, BenchError, Command

from .findings import Finding
from .sets import Row

# Checks a folder at a level, and gives each finding with its file's path in that folder.
Checker = Callable[[Path, str], Iterable[tuple[str, Finding]]]
# Gives each input's answers, best first.
Ranker = Callable[[list[str]], list[list[str]]]


def run(
    command: Command,
    folder: Path | None = None,
    *,
    stdin: str = "",
    ok: Sequence[int] = (0,),
    env: Mapping[str, str] | None = None,
) -> str:
    done = subprocess.run(
        command, cwd=folder, input=stdin, env=env, capture_output=True, encoding="utf-8"
    )
    if done.returncode not in ok:
        shown = f"{Path(command[0]).name} {command[1]}"
        reason = " ".join(done.stderr.split())[-500:]
        raise BenchError(f"{shown} exited {done.returncode}: {reason}")
    return done.stdout


def json_lines(text: str) -> list[Row]:
    return [json.loads(line) for line in text.split("\n") if line.strip()]


@contextmanager
def folder_of(files: Mapping[str, str]) -> Iterator[Path]:
    """A temporary folder with these texts at these paths."""
    with tempfile.TemporaryDirectory(prefix="score") as name:
        folder = Path(name).resolve()
        for path, text in files.items():
            file = (folder / path).resolve()
            if not file.is_relative_to(folder):
                raise BenchError(f"the path {path} leads out of its project")
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(text.encode())
        yield folder


def check_rows(rows: list[Row], checker: Checker, level: str) -> list[list[Finding]]:
    """Each row's findings, from one run over a folder that holds a file for each row."""
    found: list[list[Finding]] = [[] for _ in rows]
    files = {f"{number}.{row['format']}": row["text"] for number, row in enumerate(rows)}
    with folder_of(files) as folder:
        for path, finding in checker(folder, level):
            found[int(Path(path).stem)].append(finding)
    return found


@dataclass(frozen=True)
class Gramd:
    bench: Bench

    def run(self, folder: Path, *arguments: str, stdin: str = "") -> str:
        command: Command = [self.bench.gramd, *arguments]
        return run(command, folder, stdin=stdin, ok=(0, 1), env=self.bench.env)

    def findings(self, folder: Path, *arguments: str) -> Iterator[tuple[str, Finding]]:
        for it in json_lines(self.run(folder, "check", "--format", "json", *arguments)):
            first = next(iter(it["replacements"]), None)
            yield str(Path(it["path"])), Finding(it["start"], it["end"], first, it["confidence"])

    def check(self, folder: Path, level: str) -> Iterator[tuple[str, Finding]]:
        return self.findings(folder, "--level", level, ".")

    def ranker(self, *query: str) -> Ranker:
        def rank(inputs: list[str]) -> list[list[str]]:
            arguments = [*query, "--format", "json", "--top", "10"]
            output = self.run(self.bench.scratch, *arguments, stdin="\n".join(inputs) + "\n")
            return [[it["text"] for it in answer["results"]] for answer in json_lines(output)]

        return rank
