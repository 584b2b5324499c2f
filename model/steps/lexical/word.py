"""What the lexicon holds of one word. The bits are those of `plugin-api/src/abi.rs`."""

import tomllib
from dataclasses import dataclass, field
from enum import IntEnum
from pathlib import Path
from typing import Any


class Tag(IntEnum):
    """The number of a tag's bit."""

    NOUN = 0
    NOUN_PLURAL = 1
    VERB = 2
    VERB_S = 3
    VERB_PAST = 4
    VERB_PARTICIPLE = 5
    VERB_ING = 6
    ADJECTIVE = 7
    COMPARATIVE = 8
    SUPERLATIVE = 9
    ADVERB = 10
    PROPER_NOUN = 11
    DETERMINER = 12
    PRONOUN = 13
    PREPOSITION = 14
    CONJUNCTION = 15
    AUXILIARY = 16
    MODAL = 17
    NUMERAL = 18
    INTERJECTION = 19
    CONTRACTION = 20
    POSSESSIVE = 21


class Flag(IntEnum):
    """The number of a flag's bit."""

    DICTIONARY = 0
    TERM = 1
    NAME = 2
    ABBREVIATION = 3
    US = 4
    GB = 5
    MISSPELLING = 6
    VOWEL_SOUND = 7
    CONSONANT_SOUND = 8
    OFFENSIVE = 9


Paradigm = list[tuple[Tag, str]]


@dataclass
class Word:
    """A correctly spelled word. Its key is its spelling in lower case."""

    spelling: str
    flags: set[Flag]
    rarity: int = 0
    tags: set[Tag] = field(default_factory=set)
    derived: set[tuple[Tag, str]] = field(default_factory=set)
    paradigms: list[Paradigm] = field(default_factory=list)

    @property
    def is_lower_case(self) -> bool:
        """Whether it is written without capitals."""
        return self.spelling == self.spelling.lower()


Words = dict[str, Word]

ENGLISH: dict[str, Any] = tomllib.loads(
    Path(__file__).with_name("english.toml").read_text(encoding="utf-8")
)


def listed(name: str) -> list[str]:
    """One of the word lists in `english.toml`."""
    return str(ENGLISH[name]).split()
