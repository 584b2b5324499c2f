"""What the benchmarks share: their inputs, a private gramd home, the peers, and the table."""

import argparse
import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

ROOT = Path(__file__).resolve().parent.parent
# Kept between runs: the peers, and whatever else is slow to make.
CACHE = ROOT / "target" / "bench"
PEERS = CACHE / "venv"

Command = Sequence[str | Path]


class BenchError(Exception):
    """A measurement could not be made."""


@dataclass(frozen=True)
class Row:
    """One line of the table. The target bounds figure / peer, or the figure if there is no peer."""

    work: str
    figure: float
    unit: str
    peer: tuple[str, float] | None = None
    target: tuple[Literal["<=", ">="], float] | None = None
    # Gives the ratio as peer / figure: how many times faster gramd is.
    speedup: bool = False

    @property
    def ratio(self) -> float | None:
        if self.peer is None:
            return None
        return self.peer[1] / self.figure if self.speedup else self.figure / self.peer[1]

    @property
    def missed(self) -> bool:
        if self.target is None:
            return False
        value = self.figure if self.ratio is None else self.ratio
        relation, bound = self.target
        return value > bound if relation == "<=" else value < bound


@dataclass
class Bench:
    """One run of the benchmarks."""

    gramd: Path
    # Deleted when the run ends.
    scratch: Path
    documents: Path | None = None
    corpus: Path | None = None
    # Fewer repeats and smaller inputs, to try a script rather than to measure.
    quick: bool = False
    env: dict[str, str] = field(init=False)

    def __post_init__(self) -> None:
        self.env = os.environ | {"GRAMD_HOME": str(self.scratch / "home")}

    def run(self, command: Command, ok: Sequence[int] = (0,), stdin: str = "") -> str:
        """Runs a command in the scratch folder, with the private home, and returns its output."""
        done = subprocess.run(
            command, input=stdin, cwd=self.scratch, env=self.env, capture_output=True, text=True
        )
        if done.returncode not in ok:
            shown = " ".join(str(word) for word in command[:3])
            raise BenchError(f"{shown} exited {done.returncode}: {done.stderr[-2000:].strip()}")
        return done.stdout

    def seconds(self, command: Command, ok: Sequence[int] = (0,)) -> float:
        """The wall time of one whole command."""
        start = time.perf_counter()
        self.run(command, ok)
        return time.perf_counter() - start

    def daemon(self) -> tuple[int, Path]:
        """Starts the daemon if need be, and returns its process id and socket."""
        self.run([self.gramd, "daemon", "start"])
        status = json.loads(self.run([self.gramd, "daemon", "status", "--format", "json"]))
        return status["pid"], Path(status["socket"])

    def use_language_model(self, folder: Path) -> None:
        """Names it in the private home's settings."""
        settings = self.scratch / "home" / "config" / "gramd.toml"
        settings.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        settings.write_text(f"language-model = {json.dumps(str(folder))}\n")

    def stop_daemon(self) -> None:
        self.run([self.gramd, "daemon", "stop"], ok=(0, 1))

    def folder(self) -> Path:
        """The documents to check, copied to where no gramd.toml or ignore file applies."""
        folder = self.scratch / "documents"
        if folder.exists():
            return folder
        if self.documents is None:
            raise BenchError("this benchmark needs --documents")
        folder.mkdir()
        if self.documents.is_dir():
            for number, path in enumerate(sorted(self.documents.rglob("*.md"))):
                shutil.copyfile(path, folder / f"{number:04}.md")
        else:
            for number, line in enumerate(self.documents.read_bytes().splitlines()):
                row = json.loads(line)
                (folder / f"{number:04}.{row['format']}").write_bytes(row["text"].encode())
        return folder

    def page(self, words: int) -> str:
        """That many words of the documents' Markdown, in whole paragraphs without code blocks."""
        paragraphs: list[str] = []
        for path in sorted(self.folder().glob("*.md")):
            outside_fences = path.read_text().split("```")[::2]
            for paragraph in "\n\n".join(outside_fences).split("\n\n"):
                if paragraph[:1].isalpha():
                    paragraphs.append(paragraph)
                    words -= len(paragraph.split())
                if words <= 0:
                    return "\n\n".join(paragraphs) + "\n"
        raise BenchError(f"the documents are {words} words short of a page")


def install(*packages: str) -> Path:
    """Installs PyPI packages in the peers' environment, and returns its folder of commands."""
    if not (PEERS / "bin" / "pip").exists():
        subprocess.run([sys.executable, "-m", "venv", PEERS], check=True)
    pip: Command = [PEERS / "bin" / "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, *packages], check=True)
    return PEERS / "bin"


def percentile(samples: Sequence[float], percent: float) -> float:
    """The least sample that this percentage of the samples do not exceed."""
    return sorted(samples)[math.ceil(len(samples) * percent / 100) - 1]


def table(rows: Sequence[Row]) -> str:
    """The rows as a Markdown table."""

    def number(value: float) -> str:
        return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"

    lines = [["work", "gramd", "peer", "ratio", "target", "met"]]
    for row in rows:
        ratio = "x faster" if row.speedup else "x"
        target_unit = ratio if row.peer else f" {row.unit}"
        lines.append(
            [
                row.work,
                f"{number(row.figure)} {row.unit}",
                f"{row.peer[0]} {number(row.peer[1])} {row.unit}" if row.peer else "",
                "" if row.ratio is None else number(row.ratio) + ratio,
                f"{row.target[0]} {row.target[1]:g}{target_unit}" if row.target else "",
                ("NO" if row.missed else "yes") if row.target else "",
            ]
        )
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in lines)


def arguments(description: str | None) -> argparse.ArgumentParser:
    """The flags that every benchmark takes."""

    def path(text: str) -> Path:
        return Path(text).resolve()

    parser = argparse.ArgumentParser(description=description)
    add = parser.add_argument
    add("--gramd", type=path, help="the binary to measure (default: make a release build)")
    add("--documents", type=path, help='a folder of Markdown, or JSON lines of "text" and "format"')
    add("--corpus", type=path, help="plain text to build indexes from")
    add("--quick", action="store_true", help="try the scripts; the figures mean little")
    return parser


@contextmanager
def prepared(args: argparse.Namespace) -> Iterator[Bench]:
    """A run whose daemon and scratch folder go when it ends."""
    if args.gramd is None:
        build = ["cargo", "build", "--release", "--locked", "-p", "gramd"]
        subprocess.run([*build, "--target-dir", str(ROOT / "target")], cwd=ROOT, check=True)
    gramd = args.gramd or ROOT / "target" / "release" / "gramd"
    with tempfile.TemporaryDirectory(prefix="gramd-bench-") as scratch:
        bench = Bench(gramd, Path(scratch), args.documents, args.corpus, args.quick)
        try:
            yield bench
        finally:
            bench.stop_daemon()


def main(measure: Callable[[Bench], list[Row]]) -> None:
    """Runs one benchmark as a command of its own. Exits 1 if a target is missed."""
    report(arguments(sys.modules[measure.__module__].__doc__).parse_args(), measure)


def report(args: argparse.Namespace, measure: Callable[[Bench], list[Row]]) -> None:
    """The same for a benchmark that has flags of its own."""
    try:
        with prepared(args) as bench:
            rows = measure(bench)
    except BenchError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    print(table(rows))
    sys.exit(any(row.missed for row in rows))
