#!/usr/bin/env python3
"""Checks documents of the largest size, in one process that may allocate no more than 600 MB."""

import os
import random
import resource
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from common import Bench, BenchError, Row, main
from growth import SHAPES, nested

CAP = 600_000_000
LARGEST = 32 << 20

WRONG = [
    "You will recieve teh answer faster then before",
    "The page also check the the links",
    "She don't like it",
    "These option is more easier to use",
    "We have already wrote a seperate test",
]


def dense(size: int) -> str:
    """One endless line with an error in every four words."""
    return ". ".join(random.Random(1).choices(WRONG, k=size // 32))


# Growth's shapes that need the most memory, and others that have a token or a line for every byte.
HUNGRY = ("one endless line", "nested brackets", "word lists", "nested YAML", "nested JSON")
CAPPED: list[tuple[str, str, Callable[[int], str]]] = [
    ("one endless line, dense with errors", "markdown", dense),
    *(shape for shape in SHAPES if shape[0] in HUNGRY),
    ("one figure a line", "text", nested("1\n")),
    ("one figure a comment", "python", nested("#1\n")),
]


def peak(bench: Bench, path: Path, format_name: str, flag: str = "--format=json") -> float:
    """The most private memory of the check, in MB. It fails if the cap ends the check."""
    command = [bench.gramd, "check", path, "--no-daemon", flag, "--as", format_name]
    with subprocess.Popen(
        [str(word) for word in command],
        cwd=bench.scratch,
        env=bench.env,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (CAP, CAP)),
    ) as child:
        most = 0
        while child.poll() is None:
            for line in Path(f"/proc/{child.pid}/status").read_text().splitlines():
                if line.startswith("RssAnon:"):
                    most = max(most, int(line.split()[1]))
            time.sleep(0.02)
        errors = child.communicate()[1]
    if child.returncode not in (0, 1):
        raise BenchError(f"the check failed: {errors[-2000:]}")
    return most * 1024 / 1e6


def measure(bench: Bench) -> list[Row]:
    if os.uname().sysname != "Linux":
        raise BenchError("only Linux enforces the cap")
    size = LARGEST // 32 if bench.quick else LARGEST
    bench.run([bench.gramd, "check", "-", "--no-daemon"], ok=(1,), stdin=dense(1000))
    path, rows = bench.scratch / "largest", []

    def add(work: str, megabytes: float) -> None:
        work = f"{work}, {path.stat().st_size / 2**20:.0f} MiB"
        # The whole run takes twenty minutes, and a later failure would lose this figure.
        print(f"{megabytes:4.0f} MB  {work}", file=sys.stderr)
        rows.append(Row(work, megabytes, "MB", target=("<=", CAP / 1e6)))

    def write(text: str) -> None:
        path.write_bytes(text.encode()[:size])

    for name, format_name, make in CAPPED:
        write(make(size))
        add(name, peak(bench, path, format_name))
    # The fixes make it longer, and it must stay under the limit.
    write(dense(size)[: size - size // 32])
    add("the dense line with --fix", peak(bench, path, "markdown", "--fix"))

    git = ["git", "-c", "user.name=a", "-c", "user.email=a@example.com"]
    bench.run([*git, "init", "--quiet"])
    for name, old, new in [
        ("empty lines", "\n" * size, "1" + "\n" * (size - 2) + "2"),
        ("every other figure changed", "1\n" * size, "2\n1\n" * size),
    ]:
        write(old)
        bench.run([*git, "add", path])
        bench.run([*git, "commit", "--quiet", "--no-verify", "--message=Start"])
        write(new)
        bench.run([*git, "add", path])
        add(f"{name} with --staged", peak(bench, path, "text", "--staged"))
    shutil.rmtree(bench.scratch / ".git")
    return rows


if __name__ == "__main__":
    main(measure)
