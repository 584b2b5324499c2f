"""GLEU (Napoles et al. 2016), which compares corrected sentences with people's corrections."""

import math
import random
from collections import Counter

from .sets import Row

LONGEST_NGRAM = 4
DRAWS = 200


def ngrams(tokens: list[str], length: int) -> Counter[tuple[str, ...]]:
    return Counter(tuple(tokens[at : at + length]) for at in range(len(tokens) - length + 1))


def counts(source: list[str], corrected: list[str], reference: list[str]) -> list[int]:
    """The two lengths, and then the matches and the total for each length of n-gram."""
    result = [len(corrected), len(reference)]
    for length in range(1, LONGEST_NGRAM + 1):
        before, ours, theirs = (ngrams(tokens, length) for tokens in (source, corrected, reference))
        should_go = Counter({gram: count for gram, count in before.items() if gram not in theirs})
        result += [max((ours & theirs).total() - (ours & should_go).total(), 0), ours.total()]
    return result


def gleu(rows: list[Row], corrected: list[str]) -> float:
    """The mean over draws of one reference for each sentence."""
    options = [
        [counts(row["tokens"].split(), ours.split(), it.split()) for it in row["references"]]
        for row, ours in zip(rows, corrected, strict=True)
    ]
    chance = random.Random(0)
    scores = []
    for _ in range(DRAWS):
        length, reference_length, *pairs = map(sum, zip(*map(chance.choice, options), strict=True))
        if not all(pairs):
            scores.append(0.0)
            continue
        shares = (hits / total for hits, total in zip(pairs[::2], pairs[1::2], strict=True))
        precision = sum(map(math.log, shares)) / LONGEST_NGRAM
        scores.append(math.exp(min(0, 1 - reference_length / length) + precision))
    return 100 * sum(scores) / DRAWS
