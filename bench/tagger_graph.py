"""Builds an ONNX graph from the tagger's weights, with ONNX Runtime's fused int8 operators.

model/steps/tagger/export.py writes the weights, and network.py beside it defines the network.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper

Array = NDArray[Any]

MAGIC = b"gramdtg2"
WIDTH, INNER, HEADS, LAYERS, PLACES = 384, 1536, 12, 6, 64
PIECES, TRAITS, WORD_TAGS, GAP_TAGS = 5, 40, 182, 67
TILE = 64
EPSILON = 1e-12

# Where the file has each number of a query, a key or a value. It interleaves the heads.
BY_HEAD = np.arange(WIDTH).reshape(-1, HEADS).T.flatten()
FUSED = "com.microsoft"


class Weights:
    """Reads the file's arrays in order. Whatever follows the head is never read."""

    def __init__(self, data: bytes) -> None:
        if not data.startswith(MAGIC):
            raise ValueError(f"the weights do not start with {MAGIC.decode()}")
        self.data, self.offset = data, len(MAGIC)
        vocabulary = self.take("u1", int(self.take("<u4", 1)[0]))
        self.pieces = vocabulary.tobytes().count(b"\n")

    def take(self, kind: str, *shape: int) -> Array:
        array = np.frombuffer(self.data, kind, int(np.prod(shape)), self.offset)
        self.offset += array.nbytes
        return array.reshape(shape)

    def linear(self, inputs: int, outputs: int) -> tuple[Array, Array, Array]:
        """The matrix with a column for each output, the columns' scales, and the biases."""
        biases, scales, _sums = self.take("<f4", 3, outputs)
        tiles = self.take("i1", -(-outputs // TILE), inputs // 4, TILE, 4)
        return tiles.swapaxes(1, 2).reshape(-1, inputs)[:outputs].T, scales, biases

    def attention(self) -> tuple[Array, Array, Array]:
        """The same for queries, keys and values together, with one head after another."""
        pairs = zip(self.linear(WIDTH, WIDTH), self.linear(WIDTH, 2 * WIDTH), strict=True)
        order = np.concatenate([BY_HEAD + part * WIDTH for part in range(3)])
        matrix, scales, biases = (np.concatenate(pair, axis=-1)[..., order] for pair in pairs)
        return matrix, scales, biases


class Graph:
    """The tagger, from its inputs to the logits of its head.

    If `packed`, a batch is one row of windows end to end, and `mask` keeps their attention apart.
    Otherwise each window has a padded row of its own, and `mask` holds their lengths.
    """

    def __init__(self, data: bytes, packed: bool) -> None:
        self.weights, self.packed = Weights(data), packed
        self.nodes: list[Any] = []
        self.constants: list[Any] = []
        states = self.embed()
        for _ in range(LAYERS):
            mixed = self.attend(states)
            matrix, scales, biases = self.weights.linear(WIDTH, WIDTH)
            states = self.add_and_norm(states, self.product(mixed, matrix[BY_HEAD], scales, biases))
            inner = self.node("Gelu", self.linear(states, WIDTH, INNER), domain=FUSED)
            states = self.add_and_norm(states, self.linear(inner, INNER, WIDTH))
        self.logits = self.linear(states, WIDTH, WORD_TAGS + 2 * GAP_TAGS)

    def name(self, value: str | Array) -> str:
        """An array becomes a constant of the graph."""
        if isinstance(value, str):
            return value
        name = f"constant{len(self.constants)}"
        self.constants.append(numpy_helper.from_array(value, name))
        return name

    def nodes_of(self, count: int, operator: str, *inputs: str | Array, **more: Any) -> list[str]:
        """Adds an operator with this many outputs, and returns their names."""
        outputs = [f"{operator}{len(self.nodes)}_{number}" for number in range(count)]
        self.nodes.append(helper.make_node(operator, list(map(self.name, inputs)), outputs, **more))
        return outputs

    def node(self, operator: str, *inputs: str | Array, **more: Any) -> str:
        return self.nodes_of(1, operator, *inputs, **more)[0]

    def embed(self) -> str:
        take, count = self.weights.take, self.weights.pieces
        scales = take("<f4", count, 1)
        # A table of floats takes more memory than gramd's does, and less time.
        table = take("i1", count, WIDTH) * scales
        table[0] = 0
        pieces = self.node("MatMul", "shares", self.node("Gather", table, "pieces"))
        words = self.node("Squeeze", pieces, np.array([2]))
        traits = self.node("MatMul", "traits", take("<f4", TRAITS, WIDTH))
        places = self.node("Gather", take("<f4", PLACES, WIDTH), "places")
        return self.add_and_norm(self.node("Add", words, traits), places)

    def add_and_norm(self, states: str, added: str) -> str:
        norm = self.weights.take("<f4", 2, WIDTH)
        operator = "SkipLayerNormalization"
        return self.node(operator, states, added, *norm, domain=FUSED, epsilon=EPSILON)

    def linear(self, states: str, inputs: int, outputs: int) -> str:
        return self.product(states, *self.weights.linear(inputs, outputs))

    def product(self, states: str, matrix: Array, scales: Array, biases: Array) -> str:
        return self.node("DynamicQuantizeMatMul", states, matrix, scales, "", biases, domain=FUSED)

    def attend(self, states: str) -> str:
        settings = {"domain": FUSED, "num_heads": HEADS}
        matrix, scales, biases = self.weights.attention()
        if self.packed:
            projected = self.product(states, matrix, scales, biases)
            parts = self.nodes_of(3, "Split", projected, np.array([WIDTH] * 3), axis=2)
            return self.node("MultiHeadAttention", *parts, "", "", "mask", **settings)
        levels, step, zero = self.nodes_of(3, "DynamicQuantizeLinear", states)
        inputs: list[str | Array] = [levels, matrix, biases, step, scales, "mask", zero]
        return self.node("QAttention", *inputs, **settings)

    def serialized(self) -> bytes:
        value = helper.make_tensor_value_info
        inputs = [
            value("pieces", TensorProto.INT64, ["rows", "length", PIECES]),
            value("shares", TensorProto.FLOAT, ["rows", "length", 1, PIECES]),
            value("traits", TensorProto.FLOAT, ["rows", "length", TRAITS]),
            value("places", TensorProto.INT64, ["rows", "length"]),
            value("mask", TensorProto.FLOAT, [1, 1, "length", "length"])
            if self.packed
            else value("mask", TensorProto.INT32, ["rows"]),
        ]
        outputs = [value(self.logits, TensorProto.FLOAT, None)]
        graph = helper.make_graph(self.nodes, "tagger", inputs, outputs, self.constants)
        versions = [helper.make_opsetid("", 17), helper.make_opsetid(FUSED, 1)]
        model = helper.make_model(graph, opset_imports=versions, ir_version=8)
        return bytes(model.SerializeToString())
