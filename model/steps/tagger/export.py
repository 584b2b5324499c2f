"""Writes the tagger in the form that daemon/tagger reads."""

import json
import struct

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from .lessons import Batch, Lesson
from .network import HEADS, WIDTH, Layer, Tagger

# With seven bits, a pair of products fits the sixteen that some processors add them in.
LINEAR_LEVELS, EMBEDDING_LEVELS = 63, 127

# As in daemon/tagger/src/shape.rs.
TILE = 64


def _floats(tensor: Tensor) -> bytes:
    return bytes(tensor.detach().numpy().astype("<f4"))


def _rounded(rows: Tensor, levels: int) -> tuple[Tensor, Tensor]:
    """Each row's scale, and the rows as whole numbers."""
    scales = rows.detach().abs().amax(1).clamp(min=1e-9) / levels
    return scales, (rows.detach() / scales[:, None]).round().to(torch.int8)


def _linear(rows: Tensor, biases: Tensor) -> bytes:
    """Each output's bias, scale and sum of weights, and then the weights in tiles."""
    scales, whole = _rounded(rows, LINEAR_LEVELS)
    padded = functional.pad(whole, (0, 0, 0, -len(whole) % TILE))
    tiles = padded.view(-1, TILE, rows.shape[1] // 4, 4).transpose(1, 2).contiguous()
    return _floats(torch.cat([biases, scales, whole.float().sum(1)])) + bytes(tiles.numpy())


def _module(module: nn.Module) -> bytes:
    if isinstance(module, nn.Linear):
        return _linear(module.weight, module.bias)
    if isinstance(module, nn.LayerNorm):
        return _floats(module.weight) + _floats(module.bias)
    assert isinstance(module, Layer)
    # The heads' numbers are interleaved, so that one vector holds the same dimension of every head.
    order = torch.arange(WIDTH).view(HEADS, -1).T.flatten()
    attend, mix = module.attend, module.mix
    query, key_and_value = order, torch.cat([order + WIDTH, order + 2 * WIDTH])
    parts = [_linear(attend.weight[rows], attend.bias[rows]) for rows in (query, key_and_value)]
    parts += [_linear(mix.weight[:, order], mix.bias)]
    rest = (module.first_norm, module.widen, module.narrow, module.second_norm)
    return b"".join([*parts, *map(_module, rest)])


def weights(network: Tagger, pieces: bytes) -> bytes:
    """`pieces` is the vocabulary, one piece per line."""
    parts = [b"gramdtg2", struct.pack("<I", len(pieces)), pieces]
    scales, embeddings = _rounded(network.pieces.weight, EMBEDDING_LEVELS)
    parts += [_floats(scales), bytes(embeddings.numpy())]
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
