"""Decides which words are correctly spelled.

Large dictionaries and corpora both hold many strings that are typos nearly wherever they occur.
So the less a source vouches for a word, the more it must be used, and the less it may look like a
slip for a far commoner word.
"""

import re
import unicodedata
from collections import defaultdict

from .sources import Sources, Usage
from .word import Flag, Word, Words, listed

# SCOWL's sizes: up to the first it is a careful spelling dictionary, up to the second a large one.
_EVERYDAY, _LARGE = 50, 70
# Variant spellings count as at least this rare.
_VARIANT_SIZES = {"1": 50, "2": 70, "3": 80}
_CATEGORIES = {
    "upper": Flag.NAME,
    "proper-names": Flag.NAME,
    "abbreviations": Flag.ABBREVIATION,
    "roman-numerals": Flag.ABBREVIATION,
}
_UNUSED = Usage(0, 0, 0, 0, 0, "")
_LATIN = re.compile("[a-zß-öø-ž]{2,24}")
_COMMON = 1e-6


class Evidence:
    """How much each string is used, in general English and in the corpus."""

    def __init__(self, sources: Sources, corpus: dict[str, Usage]) -> None:
        """Reads the frequencies and the lists of misspellings."""
        self.corpus = corpus
        self.general = sources.frequencies()
        self.misspellings = sources.misspellings()
        self._tokens = sum(usage.count for usage in corpus.values())
        self._commonest: dict[str, float] = defaultdict(float)
        for key in self.general.keys() | corpus.keys():
            if (share := self.share(key)) >= _COMMON:
                for shorter in _deletions(key):
                    self._commonest[shorter] = max(self._commonest[shorter], share)

    def usage(self, key: str) -> Usage:
        """How the corpus uses the string."""
        return self.corpus.get(key, _UNUSED)

    def share(self, key: str) -> float:
        """The string's share of all words, with general and technical English weighed alike."""
        return (self.general.get(key, 0) + self.usage(key).count / max(self._tokens, 1)) / 2

    def rival(self, key: str) -> float:
        """The share of the commonest word that is about one slip away."""
        return max(self._commonest.get(shorter, 0) for shorter in _deletions(key))

    def overshadowed(self, key: str, times: float) -> bool:
        """Whether a word about one slip away is that many times as common."""
        return self.rival(key) > times * self.share(key)

    def is_misspelling(self, key: str) -> bool:
        """Whether a list says so, and usage does not make it a variant or a term of its own."""
        if key not in self.misspellings:
            return False
        correct = max(map(self.share, self.misspellings[key]), default=0)
        return self.usage(key).sources < 10 or self.share(key) < correct / 4


def _deletions(key: str) -> list[str]:
    return [key, *(key[:at] + key[at + 1 :] for at in range(len(key)))]


def _unaccented(word: str) -> str:
    return unicodedata.normalize("NFD", word).encode("ascii", "ignore").decode()


def _scowl(sources: Sources) -> Words:
    """Each key's commonest reading. An everyday word in lower case wins over a name."""
    best: dict[str, tuple[int, bool, int, str, Flag]] = {}
    for dialect, category, listed_size, spellings in sources.scowl():
        size = max(listed_size, _VARIANT_SIZES.get(dialect[-1], 0))
        listed_flag = _CATEGORIES.get(category, Flag.DICTIONARY)
        for spelling in spellings + [_unaccented(word) for word in spellings if not word.isascii()]:
            key = spelling.lower()
            flag = listed_flag
            if spelling[:2].isupper() and len(key) > 1 and "'" not in key:
                flag = Flag.ABBREVIATION
            elif category == "words" and spelling != key and len(key) > 1:
                flag = Flag.NAME
            rank = 0 if key == spelling and flag == Flag.DICTIONARY and size <= _EVERYDAY else size
            reading = (rank, key != spelling, size, spelling, flag)
            best[key] = min(best.get(key, reading), reading)
    return {key: Word(spelling, {flag}, size) for key, (_, _, size, spelling, flag) in best.items()}


def _is_used(key: str, word: Word, evidence: Evidence) -> bool:
    """Whether a word of SCOWL is worth the typos that it would hide."""
    if word.rarity < _EVERYDAY and Flag.DICTIONARY in word.flags:
        return True
    if evidence.is_misspelling(key):
        return False
    if word.rarity <= 60:
        return True
    if word.rarity <= _LARGE:
        return evidence.share(key) > 0 and not evidence.overshadowed(key, 3000)
    used = evidence.usage(key).sources >= 2 or evidence.general.get(key, 0) >= 1e-7
    return used and not evidence.overshadowed(key, 300)


def _is_jargon(key: str, evidence: Evidence) -> bool:
    """Whether so many independent writers use a string that it must be meant."""
    usage = evidence.usage(key)
    if evidence.general.get(key, 0) >= 5e-7 and not evidence.overshadowed(key, 100):
        return True
    if usage.sources < 3 or usage.count < 8:
        return False
    if not evidence.overshadowed(key, 30):
        return True
    # A writer repeats a term, and seldom a slip.
    if usage.sources >= 8 and usage.count >= 3.2 * usage.sources:
        return True
    if usage.sources >= 15 and len(key) > 3 and not evidence.overshadowed(key, 2000):
        return True
    # Nearly every short string is one slip from a common word, but slips are not in capitals.
    if usage.lower < usage.count / 5:
        return usage.sources >= 4
    return usage.count >= 60 and usage.sources >= 6 and not evidence.overshadowed(key, 500)


def _lacks_a_break(key: str, words: Words, evidence: Evidence) -> bool:
    """Whether the string is a contraction or two function words, run together: `dont`, `ofthe`."""
    halves = [(key[:at], key[at:]) for at in range(1, len(key))]
    return any(
        (
            f"{left}'{right}" in words
            and evidence.share(f"{left}'{right}") > 10 * evidence.share(key)
        )
        or (
            len(key) > 4
            and min(map(evidence.share, (left, right))) > 2e-3 > 1e-6 > evidence.share(key)
        )
        for left, right in halves
    )


def _term(key: str, spelling: str, usage: Usage) -> Word:
    if usage.count >= 8:
        spelling = key if usage.lower >= usage.count / 4 else usage.spelling
    if spelling.lower() != key or spelling == key:
        return Word(key, {Flag.TERM})
    capitals = spelling.removesuffix("s").isupper()
    return Word(spelling, {Flag.TERM, Flag.ABBREVIATION if capitals else Flag.NAME})


def select(sources: Sources, evidence: Evidence) -> Words:
    """The dictionary words, names, abbreviations and terms."""
    words = {key: word for key, word in _scowl(sources).items() if _is_used(key, word, evidence)}
    for key in listed("extra_words"):
        words[key] = Word(key, {Flag.ABBREVIATION if "." in key else Flag.DICTIONARY}, 20)

    terms = {term.lower(): term for term in sources.terms()}
    for key in sorted(terms.keys() | evidence.corpus.keys() | evidence.general.keys()):
        usage = evidence.usage(key)
        if word := words.get(key):
            # A name or an obscure word that programmers have made their own: "unicode", "bool".
            ordinary = word.rarity <= _EVERYDAY and Flag.DICTIONARY in word.flags
            if not ordinary and usage.count >= 60 and _is_jargon(key, evidence):
                term = _term(key, key, usage)
                word.flags.add(Flag.TERM)
                if term.is_lower_case or word.rarity > _LARGE:
                    word.spelling = term.spelling
                    word.flags = word.flags - {Flag.NAME} | term.flags
        elif _LATIN.fullmatch(key) and not evidence.is_misspelling(key):
            vouched = key in terms and not evidence.overshadowed(key, 3000)
            if vouched or _is_jargon(key, evidence):
                words[key] = _term(key, terms.get(key, key), usage)
    doubtful = [key for key, word in words.items() if not 0 < word.rarity <= 60]
    run_together = [key for key in doubtful if _lacks_a_break(key, words, evidence)]
    for key in run_together + listed("mistakes"):
        words.pop(key, None)
    return words
