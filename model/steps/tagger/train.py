"""Trains the tagger. It can be stopped at any time, and goes on from its last file of lessons.

The first stage reads text with injected errors. Its rate of learning is steady at first, and then
falls. The last stage starts from its end, adds real corrections, labelled sentences of the corpus
and written ones, and lets the rate fall to nothing.
"""

import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import torch
from torch.nn import functional

from . import base, lessons
from .lessons import Batch, Lesson
from .network import Tagger

BATCH_TOKENS = 1000
RATE, EMBEDDING_RATE = 2.5e-4, 6e-4
WARM_UP = 0.4
EXIT_WEIGHT = 0.35

# The share of the first stage that has the full rate, and the share of that rate at its end.
STEADY, LAST_RATE = 0.6, 0.4

# The last stage's passes. Each reads these files whole, and its own part of the others.
PASSES = 2
WHOLE = ["written", "real"]
# The share of a new file of injected errors that all passes read together.
INJECTED_SHARE = 0.5


def _losses(network: Tagger, batch: Batch) -> tuple[torch.Tensor, torch.Tensor]:
    """Of the tags against the labels, and of the exits against the tags."""
    with torch.autocast("cpu", torch.bfloat16):
        words, gaps, guesses = network(batch)
    of_words = functional.cross_entropy(words, batch.words, reduction="sum")
    of_gaps = functional.cross_entropy(gaps, batch.gaps, reduction="sum")
    errors = torch.stack([1 - it.detach().softmax(1)[:, 0] for it in (words, gaps)], 1)
    of_exits = functional.binary_cross_entropy_with_logits(
        guesses, errors.expand_as(guesses), reduction="sum"
    )
    return of_words + of_gaps, of_exits


class Training:
    """The network and its optimizers, after `files` files of a stage."""

    def __init__(self, work: Path, checkpoint: Path) -> None:
        torch.manual_seed(0)
        encoder = base.load(work)
        self.network = Tagger(len(encoder.pieces))
        self.network.start_from(encoder.weights)
        named = dict(self.network.named_parameters())
        sparse = named.pop("pieces.weight")
        self.dense = list(named.values())
        self.optimizers = [
            torch.optim.AdamW(self.dense, betas=(0.9, 0.99), weight_decay=0.01, fused=True),
            torch.optim.SparseAdam([sparse], betas=(0.5, 0.99)),
        ]
        self.files = 0
        if checkpoint.exists():
            saved = torch.load(checkpoint)
            self.files = saved["files"]
            self.network.load_state_dict(saved["network"])
            for optimizer, state in zip(self.optimizers, saved["optimizers"], strict=True):
                optimizer.load_state_dict(state)

    def save(self, checkpoint: Path) -> None:
        states = [optimizer.state_dict() for optimizer in self.optimizers]
        saved = {"files": self.files, "network": self.network.state_dict(), "optimizers": states}
        torch.save(saved, checkpoint.with_suffix(".part"))
        checkpoint.with_suffix(".part").replace(checkpoint)

    def learn(self, taught: list[Lesson], pace: Callable[[float], float]) -> str:
        """One pass over a file. `pace` turns the files done so far into a factor on the rates."""
        batches = lessons.batches(taught, BATCH_TOKENS, self.files)
        began, total, tokens = time.monotonic(), 0.0, 0
        for number, batch in enumerate(map(Batch.of, batches), 1):
            factor = pace(self.files + number / len(batches))
            loss, of_exits = _losses(self.network, batch)
            torch.autograd.backward((loss + EXIT_WEIGHT * of_exits) / BATCH_TOKENS)
            torch.nn.utils.clip_grad_norm_(self.dense, 1.0, foreach=True)
            for optimizer, rate in zip(self.optimizers, (RATE, EMBEDDING_RATE), strict=True):
                optimizer.param_groups[0]["lr"] = rate * factor
                optimizer.step()
            self.network.zero_grad()
            total, tokens = total + loss.item(), tokens + len(batch)
        self.files += 1
        return f"loss {total / tokens:.4f}, {tokens / (time.monotonic() - began):.0f} tokens/s"


@torch.no_grad()
def _report(training: Training, folder: Path, progress: str) -> None:
    """Prints the loss on real corrections and on written sentences that it does not learn from."""
    figures = []
    for name in ("real", "written"):
        checked = lessons.read(folder / f"{name}-check")
        chosen = [checked[it] for it in np.random.default_rng(0).permutation(len(checked))[:800]]
        batches = [Batch.of(batch) for batch in lessons.batches(chosen, BATCH_TOKENS, 0)]
        loss = sum(_losses(training.network, batch)[0].item() for batch in batches)
        figures.append(f"{name} {loss / sum(map(len, batches)):.4f}")
    print(f"file {training.files}: {progress}; left out: {', '.join(figures)}", flush=True)


def first_stage(work: Path, files: int) -> None:
    """Goes on until this many files have been read."""
    folder, checkpoint = work / "tagger" / "lessons", work / "tagger" / "first.pt"
    training = Training(work, checkpoint)

    def pace(done: float) -> float:
        return float(np.interp(done, [0, WARM_UP, STEADY * files, files], [0, 1, 1, LAST_RATE]))

    while training.files < files:
        taught = lessons.read(folder / f"{training.files:03}")
        progress = training.learn(taught, pace)
        training.save(checkpoint)
        _report(training, folder, progress)


def last_stage(work: Path) -> Tagger:
    """Starts from where the first stage is. It uses the file of lessons after that stage's last."""
    folder = work / "tagger" / "lessons"
    start = Training(work, work / "tagger" / "first.pt")
    first, checkpoint = start.files, work / "tagger" / f"last-{start.files}.pt"
    training = Training(work, checkpoint) if checkpoint.exists() else start
    injected, mined = (lessons.read(folder / name) for name in (f"{first:03}", "mined"))
    random = np.random.default_rng(0)
    chosen = random.permutation(len(injected))[: int(INJECTED_SHARE * len(injected))]
    once = [injected[place] for place in chosen] + mined
    order = random.permutation(len(once))
    while (done := training.files - first) < PASSES:
        taught = [lesson for name in WHOLE for lesson in lessons.read(folder / name)]
        taught += [once[place] for place in order[done::PASSES]]
        progress = training.learn(taught, lambda files: LAST_RATE * (1 - (files - first) / PASSES))
        training.save(checkpoint)
        _report(training, folder, progress)
    return training.network
