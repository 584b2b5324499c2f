"""Has the real plugins answer queries, and gathers the evidence for each result.

With the option `explain` a plugin gives that evidence in fields named `evidence.NAME`, and in
`rest` any part of its score that is not fitted. A result without text stands for "nothing fits".
"""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import RecipeError
from ..install import CHECKOUT
from ..recipe import plugin_options, recipe
from .cases import Case
from .regression import Choices, Numbers

PREFIX = "evidence."
MOST_RESULTS = 50
# With more, the language model would read more than it does for a user.
MOST_WITH_MODEL = 20

Row = dict[str, Any]


@dataclass
class Answered:
    """The queries whose answer is among the results that have evidence."""

    # The kinds of evidence.
    names: list[str]
    choices: Choices
    # How often the index counted each result.
    counts: Numbers
    # False where "nothing fits" is the answer only because the right one was not found.
    is_right: NDArray[np.bool_]
    # The number of all queries.
    total: int


def language_model(work: Path) -> Path:
    """The folder of the model that `gramd model download` would fetch."""
    from huggingface_hub import snapshot_download

    pin = (CHECKOUT / "cli/hub/src/pin.rs").read_text(encoding="utf-8")
    repository, revision, *files = re.findall(r'(?:repository|revision|name): "(.*)"', pin)
    cache_dir = work / "downloads" / "huggingface"
    return Path(
        snapshot_download(repository, revision=revision, cache_dir=cache_dir, allow_patterns=files)
    )


def _results(work: Path, plugin: str, params: dict[str, Any]) -> list[list[Row]]:
    request, result = work / "queries" / "request.json", work / "queries" / "result.json"
    request.write_text(json.dumps(params))
    recipe("ask", work, request, result, *plugin_options((plugin,)))
    return [answer["results"] for answer in json.loads(result.read_bytes())["answers"]]


def _fields(row: Row) -> list[str]:
    return sorted(key for key in row if key.startswith(PREFIX))


def ask(
    work: Path,
    command: str,
    plugin: str,
    cases: list[Case],
    options: dict[str, int],
    model: Path | None,
) -> Answered:
    params = {
        "command": command,
        "inputs": [typed for typed, _ in cases],
        "top": MOST_WITH_MODEL if model else MOST_RESULTS,
        "options": {"explain": True} | options,
        "settings": {"language_model": str(model) if model else False},
    }
    kept = []
    for (_, expected), results in zip(cases, _results(work, plugin, params), strict=True):
        rows = [row for row in results if _fields(row)]
        texts = [row["text"].lower() for row in rows]
        if (answer := expected if expected in texts else "") in texts:
            kept.append((rows, texts.index(answer), answer == expected))
    sorts = {tuple(_fields(row)) for rows, *_ in kept for row in rows}
    if len(sorts) != 1:
        raise RecipeError(f"{command} gave no evidence, or evidence of two sorts")
    fields = sorts.pop()
    shape = len(kept), max(len(rows) for rows, *_ in kept)
    evidence = np.zeros((*shape, len(fields)))
    rest, counts = np.full(shape, -np.inf), np.zeros(shape)
    for query, (rows, *_) in enumerate(kept):
        evidence[query, : len(rows)] = [[row[field] for field in fields] for row in rows]
        rest[query, : len(rows)] = [row.get("rest", 0) for row in rows]
        counts[query, : len(rows)] = [row.get("count", 0) for row in rows]
    return Answered(
        names=[field.removeprefix(PREFIX) for field in fields],
        choices=Choices(evidence, rest, np.array([answer for _, answer, _ in kept])),
        counts=counts,
        is_right=np.array([is_right for *_, is_right in kept]),
        total=len(cases),
    )
