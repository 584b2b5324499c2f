"""The cloze network: which tag class belongs between the words on the left and those on the right?

One GRU reads up to the place from each side, and a hidden layer joins the two. The last class means
that no word belongs there. daemon/judge/src/cloze.rs runs the same network.
"""

import numpy as np
from numpy.typing import NDArray

from .rows import Floats

Integers = NDArray[np.int64]
Weights = dict[str, Floats]

WORDS, CLUSTERS, CLASSES = 16384, 1024, 256
EMBEDDING, STATE, HIDDEN = 64, 128, 192
BOUNDARY, NO_WORD = 1, CLASSES - 1

# One place in this many is also used as an example of a gap.
GAP_STRIDE = 4


def initial(random: np.random.Generator) -> Weights:
    """Recurrent weights are indexed by gate (reset, update, candidate) and then by direction."""

    def normal(*shape: int, deviation: float) -> Floats:
        return (deviation * random.standard_normal(shape)).astype(np.float32)

    return {
        "embeddings": normal(WORDS + CLUSTERS + CLASSES, EMBEDDING, deviation=0.15),
        "input": normal(3, 2, EMBEDDING, STATE, deviation=EMBEDDING**-0.5),
        "recurrent": normal(3, 2, STATE, STATE, deviation=0.5 * STATE**-0.5),
        "gate_bias": normal(3, 2, 1, STATE, deviation=0.3),
        "join": normal(2, STATE, HIDDEN, deviation=STATE**-0.5),
        "join_bias": normal(HIDDEN, deviation=0),
        "output": normal(HIDDEN, CLASSES, deviation=0.02),
        "output_bias": normal(CLASSES, deviation=0),
    }


def embedding_rows(words: Integers, tags: Integers, clusters: Integers) -> Integers:
    """The three rows whose sum stands for each word. Rare words have the unknown word's own row."""
    return np.stack([np.where(words < WORDS, words, 0), WORDS + clusters, WORDS + CLUSTERS + tags])


def gradients(weights: Weights, rows: Integers, tags: Integers) -> tuple[float, Weights]:
    """The mean loss on tokens laid out by time and batch, and its gradients.

    The gradient under "embeddings" has one row for each token.
    """
    time, batch = tags.shape
    embedded = weights["embeddings"][rows].sum(axis=0)
    inputs = np.stack([embedded, embedded[::-1]]).reshape(2, -1, EMBEDDING)
    # A state starts afresh at a sentence's boundary.
    kept = (np.stack([tags, tags[::-1]]) != BOUNDARY).astype(np.float32)[..., None]

    gates = (inputs @ weights["input"] + weights["gate_bias"]).reshape(3, 2, time, batch, STATE)
    before, states, carried = (np.empty((2, time, batch, STATE), np.float32) for _ in range(3))
    state = np.zeros((2, batch, STATE), np.float32)
    for step in range(time):
        state = np.multiply(state, kept[:, step], out=before[:, step])
        recurrent, gate = state @ weights["recurrent"], gates[:, :, step]
        gate[:2] = 0.5 + 0.5 * np.tanh(0.5 * (gate[:2] + recurrent[:2]))
        carried[:, step] = gate[0] * recurrent[2]
        np.tanh(gate[2] + carried[:, step], out=gate[2])
        state = np.add(gate[2], gate[1] * (state - gate[2]), out=states[:, step])

    loss, found, by_state = _head(weights, states, tags)

    by_recurrent = np.empty_like(gates)
    backward = np.ascontiguousarray(weights["recurrent"].swapaxes(-1, -2))
    flowing = np.zeros((2, batch, STATE), np.float32)
    for step in reversed(range(time)):
        (reset, update, candidate), into = gates[:, :, step], by_recurrent[:, :, step]
        flowing += by_state[:, step]
        passed = flowing * update
        taken = flowing - passed
        into[1] = taken * update * (before[:, step] - candidate)
        candidate[:] = taken * (1 - candidate * candidate)
        into[2] = candidate * reset
        into[0] = candidate * carried[:, step] * (1 - reset)
        flowing = (passed + (into @ backward).sum(axis=0)) * kept[:, step]
    gates[:2] = by_recurrent[:2]

    by_gate = gates.reshape(3, 2, -1, STATE)
    found["recurrent"] = _flat(before).swapaxes(-1, -2) @ by_recurrent.reshape(by_gate.shape)
    found["input"] = inputs.swapaxes(-1, -2) @ by_gate
    found["gate_bias"] = np.ones((1, time * batch), np.float32) @ by_gate
    by_input = (by_gate @ weights["input"].swapaxes(-1, -2)).sum(axis=0).reshape(2, time, batch, -1)
    found["embeddings"] = (by_input[0] + by_input[1, ::-1]).reshape(-1, EMBEDDING)
    return loss, found


def _flat(states: Floats) -> Floats:
    return states.reshape(2, -1, states.shape[-1])


def _head(weights: Weights, states: Floats, tags: Integers) -> tuple[float, Weights, Floats]:
    """The loss, the gradients of the layers above the GRUs, and the gradient by each state."""
    time, batch = tags.shape
    joined = (_flat(states) @ weights["join"]).reshape(2, time, batch, HIDDEN)
    left, right = joined[0], joined[1, ::-1]
    gaps = slice(1, time - 1, GAP_STRIDE)
    hidden = np.concatenate([left[:-2] + right[2:], left[gaps] + right[1:][gaps]])
    hidden = np.maximum(hidden + weights["join_bias"], 0).reshape(-1, HIDDEN)
    targets = np.concatenate([tags[1:-1], np.full_like(tags[gaps], NO_WORD)]).ravel()

    chances = hidden @ weights["output"]
    chances += weights["output_bias"] - chances.max(axis=1, keepdims=True)
    np.exp(chances, out=chances)
    # A boundary's neighbours are in two sentences, and are no example of anything.
    shares = (targets != BOUNDARY).astype(np.float32) / len(targets)
    examples, totals = np.arange(len(targets)), chances.sum(axis=1)
    loss = -float(shares @ np.log(chances[examples, targets] / totals + 1e-20))
    chances *= (shares / totals)[:, None]
    chances[examples, targets] -= shares

    by_hidden = (chances @ weights["output"].T) * (hidden > 0)
    found = {"output": hidden.T @ chances, "output_bias": chances.sum(axis=0)}
    found["join_bias"] = by_hidden.sum(axis=0)
    by_word, by_gap = np.split(by_hidden.reshape(-1, batch, HIDDEN), [time - 2])
    by_joined = np.zeros_like(joined)
    by_left, by_right = by_joined[0], by_joined[1, ::-1]
    by_left[:-2] = by_right[2:] = by_word
    by_left[gaps] += by_gap
    by_right[1:][gaps] += by_gap
    found["join"] = _flat(states).swapaxes(-1, -2) @ _flat(by_joined)
    by_state = _flat(by_joined) @ weights["join"].swapaxes(-1, -2)
    return loss, found, by_state.reshape(states.shape)
