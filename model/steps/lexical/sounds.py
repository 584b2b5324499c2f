"""How words begin when spoken, and which sound alike."""

import re
from collections import defaultdict

from .word import Flag, Tag, Word, Words

# Letters whose names begin with a vowel, and the ways in which a spoken word can begin with them.
_VOWEL_NAMES = "aefhilmnorsx"
_SPEAKABLE = re.compile("[aeio]|(?:f[lr]?|[hlmn]|rh?|s(?:ch|[cptk][lrh]?|[hlmnw]|qu)?)[aeiouy]")


def _sound(*, vowel: bool) -> Flag:
    return Flag.VOWEL_SOUND if vowel else Flag.CONSONANT_SOUND


def _first_sounds(key: str, word: Word, pronunciations: dict[str, set[str]]) -> set[Flag]:
    spoken = {_sound(vowel=sounds[0] in "AEIOU") for sounds in pronunciations.get(key, ())}
    by_letter = _sound(vowel=key[0] in _VOWEL_NAMES)
    if len(key) == 1:
        return {by_letter}
    if Flag.ABBREVIATION in word.flags and not word.is_lower_case:
        if key.removesuffix("s") == "sql":
            return {Flag.VOWEL_SOUND, Flag.CONSONANT_SOUND}
        if not _SPEAKABLE.match(key) or not re.search("[aeiouy]", key):
            return {by_letter}
        # It may be spelled out or said as a word: an SEO, a SAN.
        return spoken | {by_letter} if spoken else {by_letter} if key[0] in "aeio" else set()
    if spoken:
        return spoken
    if key[0] in "bcdgjkpqtvwyz":
        return {Flag.CONSONANT_SOUND}
    if key[0] in "aeio":
        return {_sound(vowel=not re.match("eu|ew|once|one(?!r)", key))}
    if key[0] in "uh":
        if re.match("un[^ai]|up", key):
            return {Flag.VOWEL_SOUND}
        stems = (key[:end] for end in range(len(key), 3, -1))
        sounds = next((pronunciations[stem] for stem in stems if stem in pronunciations), set())
        if sounds and not key.startswith("uni"):
            return {_sound(vowel=sound[0] in "AEIOU") for sound in sounds}
    if _SPEAKABLE.match(key) and (len(key) > 4 or Flag.DICTIONARY in word.flags):
        return {Flag.CONSONANT_SOUND}
    return set()


def mark(words: Words, pronunciations: dict[str, set[str]]) -> None:
    """Flags each word by its first sound, where that is known."""
    for key, word in words.items():
        word.flags |= _first_sounds(key, word, pronunciations)


def homophones(
    words: Words, pronunciations: dict[str, set[str]], variants: list[list[str]]
) -> list[list[str]]:
    """Groups of everyday words that sound the same, and are not two spellings of one word."""
    british = {key for key, _ in variants}
    groups = defaultdict(list)
    for key, word in sorted(words.items()):
        ordinary = word.is_lower_case or Tag.CONTRACTION in word.tags
        if (
            ordinary
            and Flag.DICTIONARY in word.flags
            and word.rarity <= 40
            and len(key) > 1
            and key not in british
        ):
            for sounds in pronunciations.get(key, ()):
                groups[sounds].append(key)
    return [
        list(group) for group in sorted({tuple(keys) for keys in groups.values() if len(keys) > 1})
    ]
