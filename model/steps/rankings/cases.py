"""Makes queries with known answers from lines of extracted text."""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

ARTICLES = ["a", "an", "the"]
PREPOSITIONS = ["about", "at", "by", "for", "from", "in", "into", "of", "on", "to", "with"]
PARTICLES = {*ARTICLES, *PREPOSITIONS, "up", "out", "off", "down", "over", "as", "than", "through"}
LIGHT_VERBS = ["do", "give", "have", "make", "take"]
# The share of searches that leave a preposition open on purpose. The others leave any word open.
PREPOSITION_SEARCHES = 1 / 3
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


def _runs(line: str) -> list[list[str]]:
    """The runs of plain words."""
    return [run.split() for run in re.findall(r"(?<!\S)[a-z]+(?: [a-z]+)+(?!\S)", line)]


def _stretches(text: list[str], sizes: range, rng: random.Random) -> Iterator[list[str]]:
    """A few plain words from each line that has as many, in a random order of the lines."""
    for line in rng.sample(text, len(text)):
        size = rng.choice(sizes)
        if runs := [run for run in _runs(line) if len(run) >= size]:
            run = rng.choice(runs)
            start = rng.randrange(len(run) - size + 1)
            yield run[start : start + size]


def gaps(text: list[str], most: int, rng: random.Random) -> list[Case]:
    """Three to five words, with a wildcard for one that is not at either end."""
    cases: list[Case] = []
    stretches = _stretches(text, range(3, 6), rng)
    for _ in range(most):
        wants_preposition = rng.random() < PREPOSITION_SEARCHES
        for words in stretches:
            place = rng.choice([(len(words) - 1) // 2, len(words) // 2])
            if not wants_preposition or words[place] in PREPOSITIONS:
                cases.append(
                    (" ".join([*words[:place], "?", *words[place + 1 :]]), " ".join(words))
                )
                break
    return cases


def _is_phrase(words: Sequence[str]) -> bool:
    return (
        words[0] not in PARTICLES
        and words[-1] not in PARTICLES
        and not PARTICLES.isdisjoint(words)
        and not any(map(GRAMMAR.fullmatch, words))
    )


def recurring_phrases(text: list[str]) -> list[list[str]]:
    """Runs of three to five words, with two or three key words and a particle, that recur."""
    counts: Counter[tuple[str, ...]] = Counter()
    for line in text:
        for words in _runs(line):
            for size in (3, 4, 5):
                counts.update(zip(*(words[start:] for start in range(size)), strict=False))
    return [
        list(words)
        for words, count in counts.items()
        if count >= 2
        and _is_phrase(words)
        and sum(word in PARTICLES for word in words) >= len(words) - 3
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
    if words[0] in LIGHT_VERBS:
        others = [verb for verb in LIGHT_VERBS if verb != words[0]]
        yield from (put(0, verb) for verb in rng.sample(others, 2))
    for place in range(1, len(words)):
        word = words[place]
        stems = [word[:-3], word[:-3] + "e"] if word.endswith("ing") else []
        if words[place - 1] in PREPOSITIONS:
            forms = [*stems, *(f"{word.removesuffix('e')}ing",) * (words[place - 1] == "to")]
            for form in (form for form in forms if len(form) > 2 and form in known):
                yield put(place, form)
                if form in stems and words[place - 1] != "to":
                    yield [*words[: place - 1], "to", form, *words[place + 1 :]]


def damaged_phrases(text: list[str], rng: random.Random) -> list[Case]:
    """Each recurring phrase with one of its slips, and a tenth as many each of two other kinds.

    Those are longer phrases with a slip, and jumbles of words, whose answer is empty.
    """
    counts = Counter(word for line in text for word in line.split())
    known = {word for word, count in counts.items() if count >= 3}
    phrases = recurring_phrases(text)
    tenth = len(phrases) // 10
    phrases += islice(filter(_is_phrase, _stretches(text, range(6, 9), rng)), tenth)
    cases = [
        (" ".join(rng.choice(list(damages(words, known, rng)))), " ".join(words))
        for words in phrases
    ]
    key_words = [word for words in phrases for word in words if word not in PARTICLES]
    for words in rng.sample(phrases, tenth):
        jumble = (word if word in PARTICLES else rng.choice(key_words) for word in words)
        has_particles = rng.random() < 0.5
        cases.append((" ".join(it for it in jumble if has_particles or it not in PARTICLES), ""))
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
                question = re.sub(r" (?=[,.;:?!)])|(?<=\() | (-) ", r"\1", question)
                by_set[options].append((question, word.lower()))
    mixed = [own for own in by_set.values() if len({word for _, word in own}) > 1]
    cases = [case for own in mixed for case in rng.sample(own, min(most, len(own)))]
    return rng.sample(cases, len(cases))
