"""Accuracy of `reorder` on shuffled sentences, and of `idiom` on phrases damaged at random.

Both come from --corpus: text that the model has not seen, such as the recipe's held-out text.
"""

import json
import random
import re
from collections import Counter
from collections.abc import Iterator

from common import Bench, BenchError, Row, main

ARTICLES = ["a", "an", "the"]
PREPOSITIONS = ["about", "at", "by", "for", "from", "in", "into", "of", "on", "to", "with"]
PARTICLES = {*ARTICLES, *PREPOSITIONS, "up", "out", "off", "down", "over", "as", "than", "through"}
# Words that make a run of words a piece of a clause rather than a phrase.
GRAMMAR = re.compile(
    "and|or|but|if|that|which|who|when|not|is|are|was|were|be|been|has|had|can|will|would|may"
    "|this|these|it|its|i|you|we|they|he|she|his|her|their|our|your|my|all|any|some|also|so"
)

# What is typed, and what should come back.
Case = tuple[str, str]


def lines(bench: Bench) -> list[str]:
    """The corpus's lines."""
    if bench.corpus is None:
        raise BenchError("this benchmark needs --corpus")
    paths = sorted(bench.corpus.rglob("*.txt")) if bench.corpus.is_dir() else [bench.corpus]
    return [line for path in paths for line in path.read_text(encoding="utf-8").splitlines()]


def shuffled_sentences(text: list[str], rng: random.Random) -> list[Case]:
    """Sentences of 7 to 12 plain words, without their capital and full stop."""
    cases = []
    for line in text:
        if plain := re.fullmatch(r"([A-Z][a-z']*(?: [a-z']+){6,11}) ?\.", line):
            words = plain[1].lower().split()
            cases.append((" ".join(rng.sample(words, len(words))), " ".join(words)))
    return rng.sample(cases, len(cases))


def recurring_phrases(text: list[str]) -> list[list[str]]:
    """Runs of three to five words, with two or three key words and a particle, that recur."""
    counts: Counter[tuple[str, ...]] = Counter()
    for line in text:
        for run in re.findall(r"(?<!\S)[a-z]+(?: [a-z]+)+(?!\S)", line):
            words = run.split()
            for size in (3, 4, 5):
                counts.update(zip(*(words[start:] for start in range(size)), strict=False))
    return [
        list(words)
        for words, count in counts.items()
        if count >= 2
        and words[0] not in PARTICLES
        and words[-1] not in PARTICLES
        and 1 <= sum(word in PARTICLES for word in words) >= len(words) - 3
        and not any(map(GRAMMAR.fullmatch, words))
    ]


def damages(words: list[str], known: set[str], rng: random.Random) -> Iterator[list[str]]:
    """The phrase itself, which should stay as it is, and one slip of each kind that it allows."""

    def put(place: int, *new: str) -> list[str]:
        return [*words[:place], *new, *words[place + 1 :]]

    places = [place for place, word in enumerate(words) if word in PARTICLES]
    yield words
    yield [word for word in words if word not in PARTICLES]
    yield put(rng.choice(places))
    if prepositions := [place for place in places if words[place] not in ARTICLES]:
        place = rng.choice(prepositions)
        others = [other for other in PREPOSITIONS if other != words[place]]
        yield from (put(place, other) for other in rng.sample(others, 2))
    if words[1] in ARTICLES:
        yield put(1, rng.choice(PREPOSITIONS), words[1])
    elif words[-2] in PREPOSITIONS:
        yield put(len(words) - 1, "the", words[-1])
    for place in range(1, len(words)):
        word = words[place]
        stems = [word[:-3], word[:-3] + "e"] if word.endswith("ing") else []
        if words[place - 1] in PREPOSITIONS:
            forms = [*stems, *(f"{word.removesuffix('e')}ing",) * (words[place - 1] == "to")]
            yield from (put(place, form) for form in forms if len(form) > 2 and form in known)


def damaged_phrases(text: list[str], rng: random.Random) -> list[Case]:
    """Each recurring phrase with one of its slips."""
    counts = Counter(word for line in text for word in line.split())
    known = {word for word, count in counts.items() if count >= 3}
    cases = [
        (" ".join(rng.choice(list(damages(words, known, rng)))), " ".join(words))
        for words in recurring_phrases(text)
    ]
    return rng.sample(cases, len(cases))


def accuracy(bench: Bench, command: str, cases: list[Case], depth: int) -> list[Row]:
    """How often the original is first, and within `depth`, beside the paper's method."""
    if not cases:
        raise BenchError(f"the corpus gives nothing to measure {command} on")

    def percentages(*flags: str) -> list[float]:
        typed = "".join(f"{text}\n" for text, _ in cases)
        output = bench.run([bench.gramd, command, "--format", "json", *flags], stdin=typed)
        hits: Counter[int] = Counter()
        for (_, original), line in zip(cases, output.splitlines(), strict=True):
            answers = [result["text"].lower() for result in json.loads(line)["results"]]
            hits.update(top for top in (1, depth) if original in answers[:top])
        return [100 * hits[top] / len(cases) for top in (1, depth)]

    figures = zip((1, depth), percentages(), percentages("--method", "paper"), strict=True)
    return [
        Row(f"{command}, top {top}, {len(cases)} cases", ours, "%", ("--method paper", paper))
        for top, ours, paper in figures
    ]


def measure(bench: Bench) -> list[Row]:
    text, most = lines(bench), 50 if bench.quick else 500
    return [
        *accuracy(bench, "reorder", shuffled_sentences(text, random.Random(1))[:most], 10),
        *accuracy(bench, "idiom", damaged_phrases(text, random.Random(1))[:most], 5),
    ]


if __name__ == "__main__":
    main(measure)
