"""Writes the weights in the form that daemon/judge reads."""

import math
import struct
from typing import Any

import numpy as np

from .forest import LANES, Forest
from .limits import Limits

Node = tuple[int, int, float, int, float]


def weights(features: list[str], forests: list[Forest], limits: Limits) -> bytes:
    """The gate, sieve and screen, the first and last verdicts, and the exits, as far as learned."""
    numbers = (*limits.thresholds, *limits.doubts, *limits.promising)
    head = b"gramdjg3" + struct.pack("<I6f", len(features), *numbers)
    forests = forests + [Forest()] * (10 - len(forests))
    return head + b"".join(_forest(forest, features) for forest in forests)


def _forest(forest: Forest, features: list[str]) -> bytes:
    # The first node is a leaf of no value, which fills a group's spare lanes.
    nodes: list[Node] = [(0, 0, math.inf, 0, 0.0)]
    sets = {0: 0}

    def place(at: int, tree: dict[str, Any], names: list[str], scale: float, shift: float) -> int:
        """Writes a subtree's root at that place, and returns its depth."""
        if "leaf_value" in tree:
            nodes[at] = (0, 0, math.inf, at, scale * tree["leaf_value"] + shift)
            return 0
        feature, first = features.index(names[tree["split_feature"]]), len(nodes)
        nodes.extend(nodes[:1] * 2)
        children = [tree["left_child"], tree["right_child"]]
        if tree["decision_type"] == "==":
            members = sum(1 << int(category) for category in str(tree["threshold"]).split("||"))
            nodes[at] = (feature, sets.setdefault(members, len(sets)), math.inf, first, 0.0)
            children.reverse()
        else:
            nodes[at] = (feature, 0, _at_most(tree["threshold"]), first, 0.0)
        return 1 + max(
            place(first + n, child, names, scale, shift) for n, child in enumerate(children)
        )

    groups: list[bytes] = []
    for booster, scale in forest.boosters:
        trees = [tree["tree_structure"] for tree in booster.dump_model()["tree_info"]]
        for start in range(0, len(trees), LANES):
            roots, depth = [0] * LANES, 0
            for lane, tree in enumerate(trees[start : start + LANES]):
                shift = forest.shift if len(nodes) == 1 else 0.0
                roots[lane] = len(nodes)
                nodes.append(nodes[0])
                depth = max(depth, place(roots[lane], tree, booster.feature_name(), scale, shift))
            floor = forest.floors.get(len(groups), -math.inf)
            groups.append(struct.pack(f"<{LANES}IIf", *roots, depth, floor))

    packed_nodes = [struct.pack("<HHfIf", *node) for node in nodes]
    slopes = [
        struct.pack("<If", features.index(name), slope) for name, slope in forest.slopes.items()
    ]
    lists = [slopes, packed_nodes, [members.to_bytes(32, "little") for members in sets], groups]
    return b"".join(struct.pack("<I", len(items)) + b"".join(items) for items in lists)


def _at_most(threshold: float) -> float:
    """The greatest single-precision number that is not above the threshold."""
    rounded = np.float32(threshold)
    return float(rounded if float(rounded) <= threshold else np.nextafter(rounded, -np.inf))
