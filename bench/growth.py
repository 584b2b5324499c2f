#!/usr/bin/env python3
"""How CPU time and peak memory grow when a document is ten times as large."""

import os
import random
import subprocess
from collections.abc import Callable

from common import ROOT, Bench, BenchError, Row, main

# Linear growth gives 10 and quadratic growth 100. The margin is for caches and noise.
MOST = 15.0


def sentences(size: int, separator: str) -> str:
    """About that many bytes of the manual's own sentences, in a seeded order."""
    pages = " ".join(path.read_text() for path in sorted((ROOT / "docs").glob("*.md")))
    stock = [" ".join(part.split()) for part in pages.split(". ")]
    stock = [text for text in stock if text.replace(" ", "").replace(",", "").isalpha()]
    mean = sum(map(len, stock)) // len(stock)
    return separator.join(random.Random(1).choices(stock, k=size // mean))


SHAPES: dict[str, Callable[[int], str]] = {
    "paragraphs": lambda size: sentences(size, ".\n\n"),
    "one endless line": lambda size: sentences(size, ". "),
    "one endless sentence": lambda size: sentences(size, " and "),
    "one endless word": lambda size: "ab" * (size // 2),
    "nested quotations": lambda size: "> " * (size // 2) + "text",
    "nested brackets": lambda size: "[(" * (size // 4) + "text" + ")]" * (size // 4),
    "nested HTML": lambda size: "<div>" * (size // 11) + "text" + "</div>" * (size // 11),
}


def cost(bench: Bench, text: str) -> tuple[float, float]:
    """The CPU seconds and peak resident MiB of checking the text in one process."""
    (bench.scratch / "growth.md").write_text(text)
    command = [str(bench.gramd), "check", "growth.md", "--no-daemon", "--no-cache", "--format=json"]
    with subprocess.Popen(
        command, cwd=bench.scratch, env=bench.env, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    ) as child:
        errors = child.stderr.read().decode() if child.stderr else ""
        _, status, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        raise BenchError(f"the check failed: {errors[-2000:]}")
    per_mebibyte = 1 << 20 if os.uname().sysname == "Darwin" else 1 << 10
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / per_mebibyte


def measure(bench: Bench) -> list[Row]:
    size = 100_000 if bench.quick else 1_000_000
    cost(bench, "This expands the modle, and builds the tables of the plugins.")
    rows = []
    for name, make in SHAPES.items():
        small, large = cost(bench, make(size)), cost(bench, make(10 * size))
        for what, unit, little, much in zip(
            ("CPU", "memory"), ("s", "MiB"), small, large, strict=True
        ):
            work = f"{name}, {10 * size // 1_000_000} MB: {what}"
            rows.append(Row(work, much, unit, ("a tenth", little), ("<=", MOST)))
    return rows


if __name__ == "__main__":
    main(measure)
