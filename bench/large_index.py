"""Builds indexes of 10M and 100M n-grams from made-up count files, each with --memory 2G.

Needs about 15 GB in the folder for temporary files (TMPDIR).
"""

import json
import subprocess

from common import Bench, BenchError, Row, main
from indexing import Usage, example, usage


def build(bench: Bench, grams: int, lines: int) -> tuple[Usage, int]:
    """What a build of at least `grams` n-grams took, and how many it had."""
    counts, index = bench.scratch / "counts.tsv", bench.scratch / "large.index"
    with counts.open("wb") as file:
        subprocess.run([example("synthetic_counts"), str(lines)], stdout=file, check=True)
    flags = ["--counts", counts.name, "--memory", "2G", "-o", index.name]
    used = usage(bench, [bench.gramd, "index", "build", *flags])
    bench.run([bench.gramd, "index", "verify", index])
    info = json.loads(bench.run([bench.gramd, "index", "info", index, "--format", "json"]))
    counts.unlink()
    index.unlink()
    if info["ngrams"] < grams:
        raise BenchError(f"{lines:,} lines gave only {info['ngrams']:,} n-grams")
    return used, info["ngrams"]


def measure(bench: Bench) -> list[Row]:
    scale = 100 if bench.quick else 1
    # More lines than n-grams, since short ones repeat.
    sizes = [(10_000_000, 12_600_000), (100_000_000, 142_000_000)]
    rows, each = [], []
    for least, lines in sizes:
        used, grams = build(bench, least // scale, lines // scale)
        work = f"building {grams / 1e6:.3g}M n-grams from counts"
        rows += [
            Row(work, used.seconds, "s"),
            Row("  processor time", used.cpu_seconds, "s"),
            Row("  peak memory", used.peak_mib, "MiB", target=("<=", 1900)),
        ]
        each.append(used.seconds / grams * 1e6)
    growth = Row("time for each n-gram", each[1], "µs", ("at a tenth", each[0]), ("<=", 2))
    return [*rows, growth]


if __name__ == "__main__":
    main(measure)
