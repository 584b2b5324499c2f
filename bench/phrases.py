"""Accuracy of `search`, `reorder`, `idiom` and `choose` on queries that nothing was fitted on.

--corpus is the folder `queries/test`, which the recipe's step `queries` makes from held-out text.
With --model, the folder of a language model, it uses that.
"""

import json
import re
from collections import Counter
from pathlib import Path
from typing import Any

from common import Bench, BenchError, Row, arguments, report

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


def ask(bench: Bench, command: list[str], cases: list[Case]) -> list[Any]:
    typed = "".join(f"{text}\n" for text, _ in cases)
    output = bench.run([bench.gramd, *command, "--format", "json"], stdin=typed)
    return [json.loads(line) for line in output.splitlines()]


def percentages(bench: Bench, command: list[str], cases: list[Case], *depths: int) -> list[float]:
    """How often the answer is within each of these numbers of results."""
    hits: Counter[int] = Counter()
    for (_, expected), answer in zip(cases, ask(bench, command, cases), strict=True):
        answers = [result["text"].lower() for result in answer["results"]]
        hits.update(top for top in depths if expected in answers[:top])
    return [100 * hits[top] / len(cases) for top in depths]


def beside_paper(bench: Bench, command: str, depth: int) -> list[Row]:
    """How often the original is first, and within `depth`, beside the paper's method."""
    cases = [case for case in read(bench, command) if case[1]]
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


def search(bench: Bench) -> list[Row]:
    cases = read(bench, "search")
    found = zip((1, 5), percentages(bench, ["search"], cases, 1, 5), strict=True)
    return [Row(f"search, top {top}, {len(cases)} cases", own, "%") for top, own in found]


def idiom_shares(bench: Bench) -> list[Row]:
    """How often the first answer is right, by its share, and when "nothing fits" is said.

    A case with an empty answer is a jumble of words.
    """
    cases = read(bench, "idiom")
    answered = list(zip((it for _, it in cases), ask(bench, ["idiom"], cases), strict=True))
    firsts = [(it["results"][0], expected) for expected, it in answered]
    rows = []
    for low, high in ((0, 0.5), (0.5, 0.8), (0.8, 1)):
        if band := [(it, expected) for it, expected in firsts if low < it["share"] <= high]:
            right = 100 * sum(it["text"].lower() == expected for it, expected in band) / len(band)
            share = 100 * sum(it["share"] for it, _ in band) / len(band)
            work = f"idiom, right at a share of {low} to {high}, {len(band)} cases"
            rows.append(Row(work, right, "%", ("mean share", share)))
    for what, is_phrase in (("jumbles", False), ("phrases", True)):
        if noted := ["note" in it for expected, it in answered if bool(expected) == is_phrase]:
            work = f"idiom, nothing fits, {len(noted)} {what}"
            rows.append(Row(work, 100 * sum(noted) / len(noted), "%"))
    return rows


def measure(bench: Bench, model: Path | None) -> list[Row]:
    if model:
        bench.use_language_model(model.resolve())
    return [
        *search(bench),
        *beside_paper(bench, "reorder", 10),
        *beside_paper(bench, "idiom", 5),
        *idiom_shares(bench),
        choose(bench, "choose-cued", "with a classifier"),
        choose(bench, "choose-other", "without one"),
    ]


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--model", type=Path, help="the language model's folder")
    args = parser.parse_args()
    report(args, lambda bench: measure(bench, args.model))
