"""Accuracy of `reorder`, `idiom` and `choose` on queries that nothing was fitted on.

--corpus is the folder `queries/test`, which the recipe's step `queries` makes from held-out text.
"""

import json
import re
from collections import Counter

from common import Bench, BenchError, Row, main

# What is typed, and what should come back.
Case = tuple[str, str]


def read(bench: Bench, name: str) -> list[Case]:
    path = bench.corpus / f"{name}.jsonl" if bench.corpus else None
    if path is None or not path.is_file():
        raise BenchError("--corpus must be the folder queries/test of `model/build.py queries`")
    rows = map(json.loads, path.read_text(encoding="utf-8").splitlines())
    if not (cases := [(row["input"], row["expected"]) for row in rows]):
        raise BenchError(f"{path} has no queries")
    return cases[:: 20 if bench.quick else 1]


def percentages(bench: Bench, command: list[str], cases: list[Case], *depths: int) -> list[float]:
    """How often the answer is within each of these numbers of results."""
    typed = "".join(f"{text}\n" for text, _ in cases)
    output = bench.run([bench.gramd, *command, "--format", "json"], stdin=typed)
    hits: Counter[int] = Counter()
    for (_, expected), line in zip(cases, output.splitlines(), strict=True):
        answers = [result["text"].lower() for result in json.loads(line)["results"]]
        hits.update(top for top in depths if expected in answers[:top])
    return [100 * hits[top] / len(cases) for top in depths]


def beside_paper(bench: Bench, command: str, depth: int) -> list[Row]:
    """How often the original is first, and within `depth`, beside the paper's method."""
    cases = read(bench, command)
    ours = percentages(bench, [command], cases, 1, depth)
    papers = percentages(bench, [command, "--method", "paper"], cases, 1, depth)
    return [
        Row(f"{command}, top {top}, {len(cases)} cases", own, "%", ("--method paper", paper))
        for top, own, paper in zip((1, depth), ours, papers, strict=True)
    ]


def choose(bench: Bench, name: str, what: str) -> Row:
    """Beside a guess that knows which member of each set is most often right in these queries."""
    cases = read(bench, name)
    by_set: dict[str, Counter[str]] = {}
    for question, expected in cases:
        by_set.setdefault(re.findall(r"\[.*]", question)[0], Counter())[expected] += 1
    commonest = 100 * sum(max(counts.values()) for counts in by_set.values()) / len(cases)
    (ours,) = percentages(bench, ["choose"], cases, 1)
    work = f"choose, {len(by_set)} sets {what}, {len(cases)} cases"
    return Row(work, ours, "%", ("commonest member", commonest))


def measure(bench: Bench) -> list[Row]:
    return [
        *beside_paper(bench, "reorder", 10),
        *beside_paper(bench, "idiom", 5),
        choose(bench, "choose-cued", "with a classifier"),
        choose(bench, "choose-other", "without one"),
    ]


if __name__ == "__main__":
    main(measure)
