"""Trains the tagger. It can be stopped at any time, and goes on from its last whole file.

The steady stage keeps one rate of learning, so it can be lengthened later. The last stage starts
from its end, has more real and labelled sentences, and lets the rate fall to nothing.
"""

import time
from collections.abc import Callable
from pathlib import Path

import torch

from .. import size
from . import examples, measure
from .encoder import Encoder
from .examples import IGNORED
from .network import Tagger

BATCH_PIECES = 1000

# By the end of a parameter's name. The rest get the last rate.
RATES = {
    "down": 7e-4,
    "up": 7e-4,
    "name_biases": 3e-3,
    "name_word": 1e-4,
    "name_gap": 2e-4,
    "": 4e-4,
}
WARM_UP = 0.25

# Of the tags, the names and the exits.
LOSS_WEIGHTS = torch.tensor([1.0, 0.4, 0.08])

# After this many files of the steady stage, the adapters are merged into their matrices.
MERGE_EVERY = 8
MEASURE_EVERY = 2


class Training:
    """The network and its optimizer, after `files` files."""

    def __init__(self, work: Path, checkpoint: Path) -> None:
        torch.manual_seed(0)
        self.folder, self.encoder = work / "finetune" / "examples", Encoder(work)
        self.network = Tagger(self.encoder)
        groups = [
            {"params": [own], "rate": next(RATES[end] for end in RATES if name.endswith(end))}
            for name, own in self.network.named_parameters()
        ]
        self.optimizer = torch.optim.Adam(groups, betas=(0.9, 0.99), fused=True)
        self.files = 0
        if checkpoint.exists():
            saved = torch.load(checkpoint)
            self.files = saved["files"]
            self.network.load_state_dict(saved["network"])
            self.optimizer.load_state_dict(saved["optimizer"])
        for layer in self.network.adapted():
            layer.pack()

    def save(self, checkpoint: Path) -> None:
        saved = {"network": self.network.state_dict(), "optimizer": self.optimizer.state_dict()}
        torch.save(saved | {"files": self.files}, checkpoint.with_suffix(".part"))
        checkpoint.with_suffix(".part").replace(checkpoint)

    def batches(self, name: str, most: int | None = None) -> list[examples.Batch]:
        own = examples.read(self.encoder, self.folder / f"{name}.jsonl", most)
        return examples.batches(own, BATCH_PIECES, self.files)

    def learn(self, name: str, pace: Callable[[float], float]) -> None:
        """One pass over a file. `pace` turns the files done so far into a factor on the rates."""
        batches = self.batches(name)
        if self.files == 0:
            self.network.find_centres(batches[0])
        began, totals = time.process_time(), torch.zeros(3)
        for number, batch in enumerate(batches, 1):
            losses = measure.losses(self.network, batch, self.network(batch))
            torch.autograd.backward(losses @ LOSS_WEIGHTS / BATCH_PIECES)
            torch.nn.utils.clip_grad_norm_(self.network.parameters(), 1.0, foreach=True)
            for group in self.optimizer.param_groups:
                group["lr"] = group["rate"] * pace(self.files + number / len(batches))
            self.optimizer.step()
            self.network.zero_grad()
            totals += losses.detach()
        self.files += 1
        words = sum(int((batch.words != IGNORED).sum()) for batch in batches)
        tags, names, _ = (totals / words).tolist()
        speed = words / (time.process_time() - began)
        print(f"{name}: loss {tags:.4f} + {names:.4f}, {speed:.0f} tokens a second", flush=True)

    def report(self) -> None:
        for name in ("left-out-real", "left-out-written"):
            batches = self.batches(name, size.choose(800, 40))
            print(f"  {name}: {measure.figures(self.network, batches)}", flush=True)


def run(work: Path, steady: int, last: int) -> None:
    """Leaves the network in `finetune/last-STEADY.pt`."""
    checkpoint = work / "finetune" / "steady.pt"
    training = Training(work, checkpoint)
    while training.files < steady:
        training.learn(f"steady-{training.files:03}", lambda done: min(done / WARM_UP, 1))
        if training.files % MERGE_EVERY == 0:
            for layer in training.network.adapted():
                layer.merge()
        training.save(checkpoint)
        if training.files % MEASURE_EVERY == 0:
            training.report()

    first = training.files
    checkpoint = checkpoint.with_stem(f"last-{first}")
    if checkpoint.exists():
        training = Training(work, checkpoint)
    while (done := training.files - first) < last:
        training.learn(f"last-{done:03}", lambda files: 1 - (files - first) / last)
        training.save(checkpoint)
        if (last - done - 1) % MEASURE_EVERY == 0:
            training.report()
