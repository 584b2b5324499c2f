"""Writes `queries/`: one part to fit the weights on, and one from other sources to measure them."""

import json
import random
from collections.abc import Callable
from pathlib import Path

from .. import size
from ..errors import RecipeError
from ..recipe import recipe
from . import cases
from .cases import Case

# Each with its share of the queries, as people mostly ask about everyday English. Neither the
# n-grams nor the recipe's networks have seen them.
KINDS = {"heldout-general": 3 / 4, "heldout-technical": 1 / 4}

# The most queries of each file, in each part.
MOST = {"search": 3000, "reorder": 700, "idiom": 400, "choose-cued": 5000, "choose-other": 5000}
TRIAL_MOST = 100
SLIPS = Path(__file__).with_name("slips.tsv")

Maker = Callable[[list[str], random.Random], list[Case]]


def _parts(folder: Path) -> list[list[str]]:
    """The lines to fit on, and those to measure on. The sources are dealt out by size."""
    paths = sorted(folder.glob("*.txt"), key=lambda path: (-path.stat().st_size, path.name))
    if len(paths) < 2:
        raise RecipeError(f"{folder} needs two sources or more; has the step sentences run?")
    texts = [path.read_text(encoding="utf-8") for path in paths]
    return ["".join(texts[first::2]).splitlines() for first in range(2)]


def _original(case: Case) -> str:
    """The phrase or sentence that a query was made from."""
    typed, expected = case
    return typed if "[" in typed else expected or typed


def _slips() -> list[Case]:
    lines = SLIPS.read_text(encoding="utf-8").splitlines()
    rows = (line.split("\t") for line in lines if not line.startswith("#"))
    return [(typed, expected.lower()) for typed, expected in rows]


def read(path: Path) -> list[Case]:
    rows = map(json.loads, path.read_text(encoding="utf-8").splitlines())
    return [(row["input"], row["expected"]) for row in rows]


def _write(path: Path, chosen: list[Case]) -> None:
    path.parent.mkdir(exist_ok=True)
    rows = (json.dumps({"input": typed, "expected": expected}) for typed, expected in chosen)
    path.write_text("".join(f"{row}\n" for row in rows), encoding="utf-8")


def run(work: Path) -> None:
    """Make queries for search, choose, idiom and reorder from the held-out text."""
    folder = work / "queries"
    folder.mkdir(exist_ok=True)
    recipe("sets", folder / "sets.json")
    sets = json.loads((folder / "sets.json").read_text(encoding="utf-8"))
    makers: dict[str, Maker] = {
        "search": lambda text, rng: cases.gaps(text, MOST["search"], rng),
        "reorder": cases.shuffled_sentences,
        "idiom": cases.damaged_phrases,
        "choose-cued": lambda text, rng: cases.questions(text, sets["cued"], 150, rng),
        "choose-other": lambda text, rng: cases.questions(text, sets["other"], 30, rng),
    }
    texts = [_parts(work / "text" / kind) for kind in KINDS]
    for name, make in makers.items():
        sizes = [int(share * size.choose(MOST[name], TRIAL_MOST)) for share in KINDS.values()]
        fit, test = [], []
        for (lines, _), most in zip(texts, sizes, strict=True):
            fit += make(lines, random.Random(1))[:most]
        # Two sources may well have the same phrase.
        seen = set(map(_original, fit))
        for (_, lines), most in zip(texts, sizes, strict=True):
            test += [it for it in make(lines, random.Random(2)) if _original(it) not in seen][:most]
        if name == "idiom":
            fit += _slips()[::2]
            test += _slips()[1::2]
        # Any first part of the file is then a fair sample.
        random.Random(3).shuffle(fit)
        _write(folder / "fit" / f"{name}.jsonl", fit)
        _write(folder / "test" / f"{name}.jsonl", test)
        print(f"{name}: {len(fit)} to fit on, {len(test)} to measure on")
