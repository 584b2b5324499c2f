"""Trains the cloze network on the corpus, and writes its weights."""

import struct
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from . import network
from .network import Integers, Weights
from .rows import Floats

TIME, BATCH = 48, 64
STEPS = 12_000

# How often a token of each kind of text is drawn, beside one of any other kind.
KIND_WEIGHTS = {"general": 2.0, "reference": 0.3, "books": 0.5}

MATRIX_RATE, VECTOR_RATE, EMBEDDING_RATE = 0.015, 0.003, 0.1


def train(work: Path, steps: int = STEPS) -> bytes:
    random = np.random.default_rng(0)
    classes = np.fromfile(work / "streams" / "classes", dtype=[("tag", "u1"), ("cluster", "<u2")])
    weights = network.initial(random)
    optimizer, losses = Optimizer(weights), []
    for step, words in enumerate(_batches(work / "streams", steps, random)):
        tags, clusters = (classes[name][words].astype(np.int64) for name in ("tag", "cluster"))
        rows = network.embedding_rows(words, tags, clusters)
        loss, gradients = network.gradients(weights, rows, tags)
        optimizer.step(gradients, rows, min(1.0, (step + 1) / 50, 1.4 * (1 - step / steps)))
        losses.append(loss)
        if len(losses) == max(steps // 20, 1):
            print(f"cloze: step {step + 1} of {steps}, loss {np.mean(losses):.3f}", flush=True)
            losses.clear()
    return _export(weights)


def _batches(folder: Path, steps: int, random: np.random.Generator) -> Iterator[Integers]:
    """Pieces of the corpus in a random order, side by side, with one boundary between sentences."""
    pieces = []
    for path in sorted(folder.glob("*.u32")):
        words = np.fromfile(path, dtype="<u4")
        words = words[words != network.BOUNDARY + 1]
        whole = words[: len(words) // TIME * TIME].reshape(-1, TIME)
        count = int(KIND_WEIGHTS.get(path.stem, 1.0) * len(whole))
        pieces.append(whole[np.resize(random.permutation(len(whole)), count)])
    corpus = np.concatenate(pieces)
    for chosen in np.resize(random.permutation(len(corpus)), (steps, BATCH)):
        yield np.ascontiguousarray(corpus[chosen].T, dtype=np.int64)


class Optimizer:
    """Muon (Jordan et al. 2024) for inner matrices, Adagrad for embeddings, Adam for the rest."""

    def __init__(self, weights: Weights) -> None:
        self.weights = weights
        self.means = {name: np.zeros_like(value) for name, value in weights.items()}
        self.squares = {name: np.zeros_like(value) for name, value in weights.items()}

    def step(self, gradients: Weights, rows: Integers, pace: float) -> None:
        self._step_embeddings(gradients.pop("embeddings"), rows.ravel(), pace)
        for name, gradient in gradients.items():
            weight, mean, square = self.weights[name], self.means[name], self.squares[name]
            mean += 0.07 * (gradient - mean)
            if name in ("input", "recurrent", "join"):
                weight *= 1 - 0.01 * pace * MATRIX_RATE
                weight -= pace * MATRIX_RATE * _orthogonal(0.93 * mean + 0.07 * gradient)
            else:
                square += 0.01 * (gradient * gradient - square)
                weight -= pace * VECTOR_RATE * mean / (np.sqrt(square) + 1e-9)

    def _step_embeddings(self, by_token: Floats, rows: Integers, pace: float) -> None:
        used, places = np.unique(rows, return_inverse=True)
        cells = (places[:, None] * network.EMBEDDING + np.arange(network.EMBEDDING)).ravel()
        gradient = np.bincount(cells, np.tile(by_token.ravel(), 3)).reshape(len(used), -1)
        squares = self.squares["embeddings"][:, 0]
        squares[used] = 0.999 * squares[used] + (gradient * gradient).mean(axis=1)
        scale = pace * EMBEDDING_RATE / np.sqrt(squares[used] + 1e-9)
        self.weights["embeddings"][used] -= scale[:, None] * gradient


def _orthogonal(matrices: Floats) -> Floats:
    """Each matrix with its singular values brought near 1, by Newton-Schulz steps."""
    result = matrices / (np.linalg.norm(matrices, axis=(-2, -1), keepdims=True) + 1e-12)
    for _ in range(4):
        gram = result @ result.swapaxes(-1, -2)
        result = 3.4445 * result + (2.0315 * gram @ gram - 4.775 * gram) @ result
    return np.asarray(result, dtype=np.float32)


def _export(weights: Weights) -> bytes:
    """Layers in the order that cloze.rs reads them."""
    nothing = np.zeros(len(weights["embeddings"]), np.float32)
    layers = [_layer(weights["embeddings"], nothing)]
    for side in range(2):
        bias = weights["gate_bias"][:, side].ravel()
        layers.append(_layer(np.hstack(list(weights["input"][:, side])).T, bias))
        layers.append(_layer(np.hstack(list(weights["recurrent"][:, side])).T, nothing))
        layers.append(_layer(weights["join"][side].T, weights["join_bias"] / np.float32(2)))
    layers.append(_layer(weights["output"].T, weights["output_bias"]))
    return b"gramdcz1" + b"".join(layers)


def _layer(matrix: Floats, bias: Floats) -> bytes:
    """The number of rows, then for each its scale, its bias and its weights as bytes."""
    scales = np.abs(matrix).max(axis=1) / 127 + 1e-12
    steps = np.round(matrix / scales[:, None]).astype(np.int8)
    rows = zip(scales, bias, steps, strict=False)
    packed = (struct.pack("<ff", scale, shift) + row.tobytes() for scale, shift, row in rows)
    return struct.pack("<I", len(matrix)) + b"".join(packed)
