#!/usr/bin/env python3
"""Checks the documents and comments of ten packages, and scores a sample of the findings.

The packages are in no accuracy set and not in the model. A finding without a label counts as false.
"""

import argparse
import hashlib
import os
import statistics
import sys
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from accuracy.repositories import CONFIDENCE_RANGES
from accuracy.sets import DATA
from accuracy.tools import Gramd, run
from common import ROOT, BenchError, prepared
from score import executable, isolated

sys.path.append(str(ROOT / "model"))
from steps import fetch  # noqa: E402
from steps.errors import RecipeError  # noqa: E402

PACKAGES = [
    ("crates", "axum", "0.8.9"),
    ("crates", "clap_builder", "4.6.10"),
    ("crates", "hyper", "1.13.1"),
    ("crates", "rayon", "1.12.0"),
    ("crates", "tokio", "1.54.2"),
    ("crates", "typst-syntax", "0.15.1"),
    ("pypi", "jedi", "0.20.0"),
    ("pypi", "libcst", "1.1.0"),
    ("pypi", "prompt_toolkit", "3.0.53"),
    ("pypi", "pydantic", "2.13.4"),
]
# Copies of other projects, and what the packaging added.
SKIPPED = ("/third_party/", ".dist-info/")
SAMPLE = 200
LABELS = DATA / "package-labels.tsv"


class Found(NamedTuple):
    # A hash of the place and the replacement. The findings with the lowest are the sample.
    key: str
    confidence: float
    excerpt: str


def check(gramd: Gramd, registry: str, name: str, version: str) -> Iterator[Found]:
    """Checks the package in a git repository of its own, as its maintainer would."""
    folder = gramd.bench.scratch / name
    archive = fetch.download(ROOT / "target" / "bench", registry, name, version)
    for path, read in fetch.members(archive, registry, version):
        if not any(part in path for part in SKIPPED):
            fetch.write_below(folder, path, read())
    run(["git", "init", "--quiet"], folder, env=gramd.bench.env)
    run(["git", "add", "."], folder, env=gramd.bench.env)
    for path, (start, end, to, confidence) in gramd.findings(folder, "."):
        text = (folder / path).read_bytes()
        edit = b"[%s -> %s]" % (text[start:end], (to or "").encode())
        around = text[max(start - 130, 0) : start] + edit + text[end : end + 90]
        key = hashlib.sha256(f"{name}/{path}:{start}:{to}".encode()).hexdigest()[:12]
        yield Found(key, confidence, " ".join(around.decode(errors="ignore").split()))


def report(count: int, sample: list[Found], labels: dict[str, str]) -> Iterator[str]:
    tally = Counter(labels.get(it.key, "unlabelled") for it in sample)
    shares = ", ".join(f"{number} {label}" for label, number in tally.most_common())
    yield f"{count} findings. A sample of {len(sample)} has {shares}.\n"
    yield "| confidence | findings | mean confidence | share that are right |\n|---|---|---|---|"
    counted = [it for it in sample if labels.get(it.key) not in ("taste", "other-error")]
    limits = [*CONFIDENCE_RANGES.values(), 2.0]
    for name, least, limit in [
        *zip(CONFIDENCE_RANGES, limits, limits[1:], strict=False),
        ("all", 0, 2),
    ]:
        if within := [it for it in counted if least <= it.confidence < limit]:
            mean = statistics.mean(it.confidence for it in within)
            right = statistics.mean(labels.get(it.key) == "error" for it in within)
            yield f"| {name} | {len(within)} | {mean:.2f} | {right:.2f} |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    binary = "the binary to measure (default: $GRAMD, or else a new release build)"
    parser.add_argument(
        "--gramd", type=executable, default=os.environ.get("GRAMD") or None, help=binary
    )
    parser.add_argument(
        "--unlabelled", action="store_true", help="list those of the sample instead"
    )
    parser.set_defaults(documents=None, corpus=None, quick=False)
    args = parser.parse_args()
    lines = LABELS.read_text(encoding="utf-8").splitlines()
    labels = dict(line.split("\t") for line in lines if not line.startswith("#"))
    try:
        with prepared(args) as bench:
            gramd = isolated(bench)
            found = sorted(it for package in PACKAGES for it in check(gramd, *package))
    except (BenchError, RecipeError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    if args.unlabelled:
        for key, _, excerpt in (it for it in found[:SAMPLE] if it.key not in labels):
            print(key, "".join(filter(str.isprintable, excerpt)), sep="\t")
    else:
        print(*report(len(found), found[:SAMPLE], labels), sep="\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
