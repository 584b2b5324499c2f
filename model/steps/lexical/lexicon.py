"""Writes `lexicon.tsv`, whose format is described in `daemon/lexicon/src/source.rs`."""

from collections.abc import Iterable
from os.path import commonprefix
from pathlib import Path

from . import dialects, sounds, vocabulary, wordnet
from .morphology import Tagger
from .sources import Sources, corpus_words
from .word import Flag, Tag, Word, Words, listed


def _bits(numbers: Iterable[int]) -> str:
    return f"{sum(1 << number for number in numbers):x}"


def _relatives(key: str, relatives: Iterable[tuple[Tag, str]]) -> str:
    items = []
    for tag, other in relatives:
        shared = len(commonprefix([key, other]))
        items.append(f"{tag.value}={'-' * (len(key) - shared)}{other[shared:]}")
    return " ".join(items)


def _line(key: str, word: Word) -> str:
    spelling = {key.upper(): "U", key.capitalize(): "T", key: ""}.get(word.spelling, word.spelling)
    fields = [key, spelling, _bits(word.tags), _bits(word.flags), str(word.rarity)]
    fields += [_relatives(key, items) for items in (sorted(word.derived), *word.paradigms)]
    return "\t".join(fields).rstrip("\t")


def _mark_offensive(words: Words) -> None:
    for key in listed("offensive"):
        if word := words.get(key):
            forms = {key, key + "s", *(form for items in word.paradigms for _, form in items)}
            for form in forms & words.keys():
                words[form].flags.add(Flag.OFFENSIVE)


def _synonyms(words: Words, synsets: list[list[str]]) -> list[list[str]]:
    """Synsets without names and obscure words."""

    def rarity(phrase: str) -> int:
        parts = [words.get(part) for part in phrase.split()]
        return max((word.rarity or 60) if word else 100 for word in parts)

    groups = set()
    for synset in synsets:
        phrases = tuple(sorted(phrase for phrase in synset if rarity(phrase) <= 60))
        if len(phrases) > 1 and any(" " not in phrase for phrase in phrases):
            groups.add(phrases)
    return [list(group) for group in sorted(groups)]


def run(work: Path) -> None:
    """Write lexicon.tsv from the dictionaries and the corpus's words."""
    sources = Sources(work)
    evidence = vocabulary.Evidence(sources, corpus_words(work))
    words = vocabulary.select(sources, evidence)
    net = wordnet.read(sources)
    Tagger(words, evidence, net, sources).run()
    variants = dialects.pair(words, sources)
    pronunciations = sources.pronunciations()
    sounds.mark(words, pronunciations)
    _mark_offensive(words)
    sections = {
        "homophones": sounds.homophones(words, pronunciations, variants),
        "variants": variants,
        "synonyms": _synonyms(words, net.synsets),
    }

    # Only the corpus's misspellings can have an id to hang the flag on.
    typos = (evidence.misspellings.keys() & evidence.corpus.keys()) - words.keys()
    entries = words | {key: Word(key, {Flag.MISSPELLING}) for key in typos}
    lines = ["[words]", *(_line(key, entries[key]) for key in sorted(entries))]
    for name, groups in sections.items():
        lines += [f"[{name}]", *("\t".join(group) for group in groups)]
    unfinished = work / "lexicon.tsv.part"
    unfinished.write_text("\n".join(lines) + "\n", encoding="utf-8")
    unfinished.rename(work / "lexicon.tsv")
    print(f"{len(words)} words, {len(typos)} misspellings")
