"""Makes queries with known answers from lines of extracted text."""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator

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


def questions(text: list[str], sets: list[list[str]], most: int, rng: random.Random) -> list[Case]:
    """Sentences with a word's set in its place, and no more than `most` for any set.

    A set's members come as often as they do in the text. A set of which the text has only one
    member is left out, as word frequency alone would answer it.
    """
    sets_of = defaultdict(list)
    for members in sets:
        if not any(" " in member for member in members):
            for member in members:
                sets_of[member].append(" ".join(members))
    by_set: dict[str, list[Case]] = defaultdict(list)
    for line in text:
        if not re.fullmatch(r"[A-Z][^<\[\]]{20,250} [.?!]", line):
            continue
        words = line.split(" ")
        for place, word in enumerate(words):
            for options in sets_of.get("i" if word == "I" else word, []):
                question = " ".join([*words[:place], f"[{options}]", *words[place + 1 :]])
                by_set[options].append((question, word.lower()))
    mixed = [own for own in by_set.values() if len({word for _, word in own}) > 1]
    cases = [case for own in mixed for case in rng.sample(own, min(most, len(own)))]
    return rng.sample(cases, len(cases))
