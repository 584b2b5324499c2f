"""Reads WordNet's database files."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from .sources import Sources
from .word import Tag

_PARTS = {"n": Tag.NOUN, "v": Tag.VERB, "a": Tag.ADJECTIVE, "s": Tag.ADJECTIVE, "r": Tag.ADVERB}
_SENSE_PARTS = dict(zip("12345", "nvars", strict=True))
_DERIVATIONS = ("+", "\\")


@dataclass
class WordNet:
    """What the lexicon takes from WordNet. Lemmas keep their capitals."""

    parts: dict[str, set[Tag]]
    # How often a lemma has each part of speech in the texts that were tagged with senses.
    tagged: dict[str, Counter[Tag]]
    synsets: list[list[str]]
    derivations: list[tuple[str, Tag, str, Tag]]


def read(sources: Sources) -> WordNet:
    """Parses the pinned release."""
    files = sources.files("wordnet-base")
    tagged: dict[str, Counter[Tag]] = defaultdict(Counter)
    for line in files.pop("cntlist.rev").decode().splitlines():
        sense, _, count = line.split()
        lemma, _, code = sense.partition("%")
        tagged[lemma][_PARTS[_SENSE_PARTS[code[0]]]] += int(count)

    parts = defaultdict(set)
    synsets = {}
    pointers = []
    for _, content in sorted(files.items()):
        for line in content.decode().splitlines():
            if line.startswith(" "):
                continue
            offset, _, letter, size, *fields = line.partition(" | ")[0].split()
            part, end = _PARTS[letter], 2 * int(size, 16)
            lemmas = [lemma.partition("(")[0].replace("_", " ") for lemma in fields[:end:2]]
            synsets[part, offset] = lemmas
            for lemma in lemmas:
                parts[lemma].add(part)
            for at in range(end + 1, end + 1 + 4 * int(fields[end]), 4):
                symbol, target, target_letter, ends = fields[at : at + 4]
                if symbol in _DERIVATIONS and ends != "0000":
                    source, place = lemmas[int(ends[:2], 16) - 1], int(ends[2:], 16) - 1
                    pointers.append((source, part, _PARTS[target_letter], target, place))
    derivations = [
        (source, part, synsets[target_part, target][place], target_part)
        for source, part, target_part, target, place in pointers
    ]
    return WordNet(dict(parts), dict(tagged), list(synsets.values()), derivations)
