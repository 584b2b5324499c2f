"""Writes the tagger in the form that daemon/tagger reads."""

import json
import struct

import numpy as np
import torch
from torch import Tensor, nn

from .lessons import Batch, Lesson
from .network import Layer, Tagger

# With seven bits, a pair of products fits the sixteen that some processors add them in.
LINEAR_LEVELS, EMBEDDING_LEVELS = 63, 127


def _floats(tensor: Tensor) -> bytes:
    return bytes(tensor.detach().numpy().astype("<f4"))


def _rounded(rows: Tensor, levels: int) -> bytes:
    """Each row's scale, then all rows as whole numbers."""
    scales = rows.detach().abs().amax(1).clamp(min=1e-9) / levels
    whole = (rows.detach() / scales[:, None]).round().to(torch.int8)
    return _floats(scales) + bytes(whole.numpy())


def _module(module: nn.Module) -> bytes:
    if isinstance(module, nn.Linear):
        return _floats(module.bias) + _rounded(module.weight, LINEAR_LEVELS)
    if isinstance(module, nn.LayerNorm):
        return _floats(module.weight) + _floats(module.bias)
    assert isinstance(module, Layer)
    return b"".join(map(_module, module.children()))


def weights(network: Tagger, pieces: bytes) -> bytes:
    """`pieces` is the vocabulary, one piece a line."""
    parts = [b"gramdtg1", struct.pack("<I", len(pieces)), pieces]
    parts += [_rounded(network.pieces.weight, EMBEDDING_LEVELS)]
    parts += [_floats(network.traits), _floats(network.places)]
    parts += [_module(it) for it in (network.norm, *network.layers, network.head)]
    for head in network.exits:
        assert isinstance(head, nn.Linear)
        parts += [_floats(head.bias), _floats(head.weight)]
    return b"".join(parts)


@torch.no_grad()
def reference(network: Tagger, lessons: list[Lesson]) -> str:
    """Inputs with what PyTorch makes of them in full precision, for a test of the Rust code."""
    lines = []
    for lesson in lessons:
        words, gaps, guesses = network(Batch.of([[lesson]]))
        odds = [(it[:, 1:].logsumexp(1) - it[:, 0]).double().numpy() for it in (words, gaps)]
        row = {
            "pieces": lesson["pieces"].tolist(),
            "traits": lesson["traits"].tolist(),
            "words": np.round(odds[0][1:], 2).tolist(),
            "gaps": np.round(odds[1], 2).tolist(),
            "guesses": np.round(guesses[:, 1:, 0].double().numpy(), 2).tolist(),
        }
        lines.append(json.dumps(row, separators=(",", ":")) + "\n")
    return "".join(lines)
