"""Times the tagger in ONNX Runtime on one thread, with the batching that suits it best.

It runs in the peers' environment, as `tagger_onnx.py WEIGHTS WINDOWS`, and prints a JSON object.
The inputs are made ready before the clock starts, and padding does not count as tokens.
"""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime

from tagger_graph import GAP_TAGS, PIECES, TRAITS, WORD_TAGS, Array, Graph

Window = dict[str, Any]

WINDOWS_IN_BATCH = (1, 2, 4, 8, 16, 32)
# The bounds on the difference from PyTorch's log-odds, which range over about 20. They are wider
# than those of gramd's test: ONNX Runtime rounds a whole batch with one scale, and gramd each row.
MEAN_DIFFERENCE, LARGEST_DIFFERENCE = 0.25, 4.0


def inputs_of(window: Window) -> dict[str, Array]:
    pieces = np.array(window["pieces"], np.int64)
    shares = np.repeat((pieces > 0).sum(1, keepdims=True) ** -0.5, PIECES, 1)
    traits = [[bits >> bit & 1 for bit in range(TRAITS)] for bits in window["traits"]]
    return {
        "pieces": pieces,
        "shares": shares[:, None].astype(np.float32),
        "traits": np.array(traits, np.float32),
        "places": np.arange(len(pieces), dtype=np.int64),
    }


def batch_of(windows: list[Window], packed: bool) -> dict[str, Array]:
    each = list(map(inputs_of, windows))
    lengths = [len(window["pieces"]) for window in windows]
    if packed:
        owners = np.repeat(np.arange(len(windows)), lengths)
        mask = np.where(owners[:, None] == owners, 0, -1e4).astype(np.float32)[None, None]
        batch = {name: np.concatenate([it[name] for it in each])[None] for name in each[0]}
    else:
        mask = np.array(lengths, np.int32)
        # The last position fills the row, so that padding does not widen the range of the levels.
        rows = [np.arange(max(lengths)).clip(max=length - 1) for length in lengths]
        batch = {
            name: np.stack([it[name][row] for it, row in zip(each, rows, strict=True)])
            for name in each[0]
        }
    return batch | {"mask": mask}


def error_odds(logits: Array) -> Array:
    """The log-odds of an error in each word of a window, and then in each gap."""
    words, after, before = np.split(logits, [WORD_TAGS, WORD_TAGS + GAP_TAGS], 1)
    gaps = after + np.pad(before[1:], [(0, 1), (0, 0)])
    odds = [np.logaddexp.reduce(it[:, 1:], 1) - it[:, 0] for it in (words[1:], gaps)]
    return np.concatenate(odds)


@dataclass
class Batching:
    """One way to put all the windows through a session."""

    session: Any
    windows: list[Window]
    packed: bool
    size: int

    def __post_init__(self) -> None:
        starts = range(0, len(self.windows), self.size)
        self.groups = [self.windows[start : start + self.size] for start in starts]
        self.batches = [batch_of(group, self.packed) for group in self.groups]

    def logits(self) -> list[Array]:
        return [self.session.run(None, batch)[0] for batch in self.batches]

    def differences(self) -> Array:
        """How far each of the log-odds is from PyTorch's."""
        found: list[Array] = []
        for group, logits in zip(self.groups, self.logits(), strict=True):
            lengths = [len(window["pieces"]) for window in group]
            rows = np.split(logits[0], np.cumsum(lengths)[:-1]) if self.packed else list(logits)
            for window, row, length in zip(group, rows, lengths, strict=True):
                found.append(error_odds(row[:length]) - (window["words"] + window["gaps"]))
        return abs(np.concatenate(found))

    def tokens_a_second(self, seconds: float, clock: Callable[[], float]) -> float:
        start, rounds = clock(), 0
        while (elapsed := clock() - start) < seconds or not rounds:
            self.logits()
            rounds += 1
        return rounds * sum(len(window["pieces"]) for window in self.windows) / elapsed


def batchings(weights: bytes, windows: list[Window]) -> list[Batching]:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    # Windows of about one length need the least padding.
    windows = sorted(windows, key=lambda window: len(window["pieces"]))
    found = []
    for packed in (False, True):
        graph = Graph(weights, packed).serialized()
        session = onnxruntime.InferenceSession(graph, options, ["CPUExecutionProvider"])
        found += [Batching(session, windows, packed, size) for size in WINDOWS_IN_BATCH]
    return found


def main(weights: Path, windows: Path) -> None:
    references = list(map(json.loads, windows.read_bytes().splitlines()))
    candidates = batchings(weights.read_bytes(), references)
    for batching in candidates:
        differences = batching.differences()
        mean, largest = differences.mean(), differences.max()
        if not (mean < MEAN_DIFFERENCE and largest < LARGEST_DIFFERENCE):
            sys.exit(f"ONNX Runtime is {mean:.2f} from {windows} on average, {largest:.2f} at most")
    # Processor time makes the choice, so that a busy machine does not lead to a slow batching.
    best = max(candidates, key=lambda batching: batching.tokens_a_second(0.3, time.process_time))
    result = {
        "tokens_a_second": best.tokens_a_second(2, time.perf_counter),
        "packed": best.packed,
        "windows_in_batch": best.size,
        "mean_difference": float(best.differences().mean()),
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
