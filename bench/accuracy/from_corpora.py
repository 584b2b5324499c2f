"""Derives the sets that come from published corpora. Each takes only a development half."""

import random
import re
from collections.abc import Iterator

from .clones import Clone
from .sets import Row

CONFUSION_SETS = (
    "their there they're|than then|its it's|your you're|begin being|passed past|quiet quite|"
    "weather whether|accept except|lead led|cite sight site|principal principle|raise rise|"
    "affect effect|peace piece|country county|amount number|among between"
)
LANGUAGES = (
    "ar bg bn ca cs da de el en es fa fi fr he hi hu id it ja ko nb nl pl pt ro ru sk sv th tl tr "
    "uk vi zh"
)


def learner(jfleg: Clone) -> Iterator[Row]:
    columns = [jfleg.lines(f"dev/dev.{name}") for name in ("src", "ref0", "ref1", "ref2", "ref3")]
    for tokens, *references in zip(*columns, strict=False):
        yield {"tokens": tokens, "references": references}


def corrected_sentences(cweb: Clone) -> list[str]:
    lines = [line for part in "SG" for line in cweb.lines(f"data/raw/CWEB-{part}.dev.ann1")]
    without_operators = (line for line in lines if not re.search(r"[][{}@|\\]", line))
    return list(dict.fromkeys(line.replace("’", "'") for line in without_operators))


def choose(cweb: Clone) -> Iterator[Row]:
    options_of = {word: words for words in CONFUSION_SETS.split("|") for word in words.split()}
    for sentence in corrected_sentences(cweb):
        for word in re.finditer(r"(?<= )[a-z']+(?=[ ,.])", sentence):
            if options := options_of.get(word[0]):
                query = f"{sentence[: word.start()]}[{options}]{sentence[word.end() :]}"
                yield {"input": query, "expected": word[0]}


def reorder(cweb: Clone) -> Iterator[Row]:
    chance = random.Random(1)
    plain = re.compile(r"[A-Z][a-z]*( [a-z]+){6,11}\.")
    for sentence in list(filter(plain.fullmatch, corrected_sentences(cweb)))[:500]:
        words = sentence[:-1].lower().split()
        yield {"input": " ".join(chance.sample(words, len(words))), "expected": " ".join(words)}


def search(cweb: Clone) -> Iterator[Row]:
    """Five words of a sentence, with a wildcard for the preposition in their middle."""
    prepositions = "about|against|at|by|for|from|in|into|of|on|over|to|with"
    pair = "([a-z]+ [a-z]{4,})"
    pattern = re.compile(f"(?<= ){pair} (?:{prepositions}) {pair}(?=[ ,.])")
    matches = filter(None, map(pattern.search, corrected_sentences(cweb)))
    queries = {match[0]: f"{match[1]} ? {match[2]}" for match in matches}
    for phrase in random.Random(1).sample(sorted(queries), min(500, len(queries))):
        yield {"input": queries[phrase], "expected": phrase}


def spell(toefl: Clone) -> Iterator[Row]:
    """The misspellings of single words, in the essays with even numbers."""
    for line in toefl.lines("Annotations.tsv")[1:]:
        essay, _, wrong, kind, right = [*line.split("\t"), ""][:5]
        if kind == "M" and wrong.isalpha() and int(essay) % 2 == 0:
            yield {"input": wrong.lower(), "expected": right.lower()}


def lang(lingua: Clone) -> Iterator[Row]:
    """Every other sentence, up to 200 in each language."""
    for code in LANGUAGES.split():
        sentences = lingua.lines(f"language-testdata/sentences/{code}.txt")
        for sentence in [it for it in sentences if "@" not in it][::2][:200]:
            yield {"input": " ".join(sentence.split()), "expected": code}
