"""Fits the weights on `queries/fit`, and writes each plugin's `src/coefficients.rs`.

The real plugin answers the queries. With the option `explain` it gives each result's evidence in
fields named `evidence.NAME`, and in `rest` any part of its score that is not fitted.
"""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import RecipeError
from ..recipe import plugin_options, recipe
from . import queries, regression
from .regression import Choices

PREFIX = "evidence."
HEADER = """\
//! The recipe's step `rankings` fits these weights on held-out text, and writes this file.

#![allow(clippy::approx_constant, reason = "a fitted weight may be any number")]

"""


@dataclass(frozen=True)
class Command:
    name: str
    plugin: str
    # Each file of queries has weights of its own.
    files: tuple[str, ...]
    # The evidence that its search has. That gets a second set of weights, fitted without the rest.
    # In both sets these weights add up to 1, so that a score stays near a log10 probability.
    searched: tuple[str, ...] = ()


COMMANDS = (
    Command("choose", "confusion", ("choose-cued", "choose-other")),
    Command("idiom", "idiom", ("idiom",)),
    Command("reorder", "reorder", ("reorder",), searched=("Blend", "General", "Classes")),
)
MOST_RESULTS = 50

# The tagger is slow, so it gets a weight only if it lowers the cross-validated loss by this share.
TAGGER_GAIN = 0.01


def _ask(work: Path, command: Command, inputs: list[str]) -> list[list[dict[str, Any]]]:
    request, result = work / "queries" / "request.json", work / "queries" / "result.json"
    options = {"top": MOST_RESULTS, "options": {"explain": True}}
    request.write_text(json.dumps({"command": command.name, "inputs": inputs} | options))
    recipe("ask", work, request, result, *plugin_options((command.plugin,)))
    return [answer["results"] for answer in json.loads(result.read_bytes())["answers"]]


def _choices(work: Path, command: Command, file: str) -> tuple[list[str], Choices, int]:
    """The kinds of evidence, the queries whose answer was found, and the number of all."""
    cases = queries.read(work / "queries" / "fit" / f"{file}.jsonl")
    answered = []
    for (_, expected), rows in zip(
        cases, _ask(work, command, [it for it, _ in cases]), strict=True
    ):
        texts = [row["text"].lower() for row in rows]
        if expected in texts:
            answered.append((rows, texts.index(expected)))
    fields = sorted({key for rows, _ in answered for key in rows[0] if key.startswith(PREFIX)})
    if not fields or any(field not in rows[0] for rows, _ in answered for field in fields):
        raise RecipeError(f"{command.name} gave no evidence on {file}, or evidence of two sorts")
    shape = len(answered), max(len(rows) for rows, _ in answered)
    evidence, rest = np.zeros((*shape, len(fields))), np.full(shape, -np.inf)
    for query, (rows, _) in enumerate(answered):
        evidence[query, : len(rows)] = [[row[field] for field in fields] for row in rows]
        rest[query, : len(rows)] = [row.get("rest", 0) for row in rows]
    choices = Choices(evidence, rest, np.array([answer for _, answer in answered]))
    return [field.removeprefix(PREFIX) for field in fields], choices, len(cases)


def _loss(title: str, choices: Choices, total: int) -> float:
    """Prints the cross-validated figures, and returns the mean loss."""
    chances = regression.cross_validated(choices)
    own = choices.of_answers(chances)
    ranks = (chances > own[:, None]).sum(axis=1)
    shares = ", ".join(f"top {top} {100 * (ranks < top).sum() / total:.1f}%" for top in (1, 5, 10))
    print(f"{title}: {shares}, loss {-own.mean():.3f}", flush=True)
    return float(-own.mean())


def _fit(work: Path, command: Command, file: str) -> dict[str, float]:
    names, choices, total = _choices(work, command, file)

    def keeping(kept: Sequence[str]) -> Choices:
        return choices.keeping([names.index(name) for name in kept])

    def fitted(kept: Sequence[str]) -> dict[str, float]:
        weights = dict(zip(kept, regression.fit(keeping(kept)).tolist(), strict=True))
        scale = abs(sum(weights[name] for name in command.searched)) or 1
        return {name: weight / scale for name, weight in weights.items()}

    kept = [name for name in names if name != "Tagger"]
    loss = _loss(file, keeping(kept), total)
    if (
        kept != names
        and _loss(f"{file} with the tagger", choices, total) < (1 - TAGGER_GAIN) * loss
    ):
        kept = names
    weights = dict.fromkeys(names, 0.0) | fitted(kept)
    if command.searched:
        weights |= {f"Search{name}": weight for name, weight in fitted(command.searched).items()}
    return weights


def write(work: Path) -> None:
    for command in COMMANDS:
        weights = {k: v for file in command.files for k, v in _fit(work, command, file).items()}
        lines = (
            f"pub const {re.sub('(?<=.)(?=[A-Z])', '_', name).upper()}: f32 = {round(weight, 2)};\n"
            for name, weight in weights.items()
        )
        folder = work / "plugins" / command.plugin / "src"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "coefficients.rs").write_text(HEADER + "".join(lines), encoding="utf-8")
