"""Fits the weights on `queries/fit`, and writes each plugin's `src/coefficients.rs`.

Each command has weights for use without the language model, and others, whose names begin with
`Lm`, for use with it.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from .. import size
from . import answers, queries, regression
from .answers import Answered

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
    # The language model is slow, so it gets only this many of each file's queries.
    most_with_model: int
    options: dict[str, int] = field(default_factory=dict)
    # The evidence that its search has. That gets a second set of weights, fitted without the rest.
    searched: tuple[str, ...] = ()
    # These weights are scaled to add up to 1, so that a score stays near a log10 probability.
    scaled: tuple[str, ...] = ()


NGRAMS = ("Blend", "General", "Classes")
COMMANDS = (
    Command("search", "wildcard", ("search",), 500),
    Command("choose", "confusion", ("choose-cued", "choose-other"), 400),
    Command("idiom", "idiom", ("idiom",), 550),
    Command(
        "reorder",
        "reorder",
        ("reorder",),
        100,
        options={"pieces": 300},
        searched=NGRAMS,
        scaled=(*NGRAMS, "LmScore", "LmNgrams"),
    ),
)
TRIAL_MOST_WITH_MODEL = 10
# The values that are tried for the number of occurrences that the language model counts as. They
# stop where a reader would be surprised to see an estimate above a count.
STRENGTHS = range(1, 21)


def _report(title: str, answered: Answered) -> None:
    """Prints the cross-validated figures."""
    chances = regression.cross_validated(answered.choices)
    own = answered.choices.of_answers(chances)
    ranks = (chances > own[:, None]).sum(axis=1)[answered.is_right]
    shares = (f"top {top} {100 * (ranks < top).sum() / answered.total:.1f}%" for top in (1, 5, 10))
    print(f"{title}: {', '.join(shares)}, loss {-own.mean():.3f}", flush=True)


def _strength(answered: Answered, weights: dict[str, float]) -> float:
    """The one at which counts and the model's chances together make the answers likeliest."""
    choices = answered.choices
    chances = choices.log_chances(np.array([weights[name] for name in answered.names]))
    own_chances, own_counts = (
        np.exp(choices.of_answers(chances)),
        choices.of_answers(answered.counts),
    )

    def likelihood(strength: float) -> float:
        shares = (own_counts + strength * own_chances) / (answered.counts.sum(axis=1) + strength)
        return float(np.log(shares).sum())

    return float(max(STRENGTHS, key=likelihood))


def _fit(work: Path, command: Command, file: str, model: Path | None) -> dict[str, float]:
    cases = queries.read(work / "queries" / "fit" / f"{file}.jsonl")
    if model:
        cases = cases[: size.choose(command.most_with_model, TRIAL_MOST_WITH_MODEL)]
    answered = answers.ask(work, command.name, command.plugin, cases, command.options, model)
    _report(f"{file} with the language model" if model else file, answered)

    def fitted(kept: Sequence[str]) -> dict[str, float]:
        choices = answered.choices.keeping([answered.names.index(name) for name in kept])
        weights = dict(zip(kept, regression.fit(choices).tolist(), strict=True))
        scale = abs(sum(weights.get(name, 0) for name in command.scaled)) or 1
        return {name: weight / scale for name, weight in weights.items()}

    weights = fitted(answered.names)
    if command.searched and not model:
        weights |= {f"Search{name}": weight for name, weight in fitted(command.searched).items()}
    if command.name == "search" and model:
        weights["LmStrength"] = _strength(answered, weights)
    return weights


def write(work: Path) -> None:
    language_model = answers.language_model(work)
    for command in COMMANDS:
        weights: dict[str, float] = {}
        for model in (None, language_model):
            for file in command.files:
                weights |= _fit(work, command, file, model)
        lines = (
            f"pub const {re.sub('(?<=.)(?=[A-Z])', '_', name).upper()}: f32 = {round(weight, 2)};\n"
            for name, weight in weights.items()
        )
        folder = work / "plugins" / command.plugin / "src"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "coefficients.rs").write_text(HEADER + "".join(lines), encoding="utf-8")
