"""Gives words their tags, paradigms and derived words, leaving out the obscure ones.

Dictionaries make a verb of "people" and a noun of "have". Such readings would blur the word
classes and lead to absurd proposals, so a reading stays only if its forms are in use.
"""

import re
from collections import Counter, defaultdict
from os.path import commonprefix

from .sources import Sources
from .vocabulary import Evidence
from .word import ENGLISH, Flag, Paradigm, Tag, Word, Words, listed
from .wordnet import WordNet

_PARTS = {"noun": Tag.NOUN, "verb": Tag.VERB, "adj": Tag.ADJECTIVE, "adv": Tag.ADVERB}
_INFLECTIONS = {
    Tag.NOUN: (Tag.NOUN_PLURAL,),
    Tag.VERB: (Tag.VERB_PAST, Tag.VERB_PARTICIPLE, Tag.VERB_ING, Tag.VERB_S),
    Tag.ADJECTIVE: (Tag.COMPARATIVE, Tag.SUPERLATIVE),
    Tag.ADVERB: (Tag.COMPARATIVE, Tag.SUPERLATIVE),
}
_TENSES = (Tag.VERB_PAST, Tag.VERB_PARTICIPLE, Tag.VERB_ING)
_PREFIX = re.compile("(?:re|un|de|pre|sub|non|mis|over|under|auto|multi|inter|co)(.{3,})")
_ADJECTIVE = re.compile(".{3,}(?:[ai]ble|ful|less|ous|ive|ic|ical|ional|ish|like|wise|ed)")

Cells = list[list[str]]


def _with_s(lemma: str) -> list[str]:
    if re.search("[^aeiou]y$", lemma):
        return [lemma[:-1] + "ies"]
    if re.search("(?:[sxz]|[cs]h)$", lemma):
        return [lemma + "es"]
    return [lemma + "s", lemma + "es"] if lemma.endswith("o") else [lemma + "s"]


def _with_ending(lemma: str, ending: str) -> list[str]:
    """The possible spellings with an ending that starts with a vowel."""
    if lemma.endswith("e") and not (ending == "ing" and lemma.endswith("ee")):
        return [lemma[:-1] + ending]
    if ending != "ing" and re.search("[^aeiou]y$", lemma):
        return [lemma[:-1] + "i" + ending]
    if re.search("(?:^|[^aeiou]|qu)[aeiou][bdfgklmnprtvz]$", lemma):
        doubled = lemma + lemma[-1] + ending
        return [doubled] if len(re.findall("[aeiouy]+", lemma)) == 1 else [lemma + ending, doubled]
    return [lemma + ending]


def _regular(lemma: str, part: Tag) -> Cells:
    if part == Tag.NOUN:
        return [_with_s(lemma)]
    if part == Tag.VERB:
        past = _with_ending(lemma, "ed")
        return [past, past, _with_ending(lemma, "ing"), _with_s(lemma)]
    return [[], []]


class Tagger:
    """Works on the words in place."""

    def __init__(
        self, words: Words, evidence: Evidence, wordnet: WordNet, sources: Sources
    ) -> None:
        """Gathers the readings that the dictionaries list."""
        self.words, self.evidence, self.wordnet = words, evidence, wordnet
        self.readings: dict[str, dict[Tag, Cells]] = defaultdict(dict)
        for lemma, parts in wordnet.parts.items():
            self.readings[lemma] = {part: _regular(lemma, part) for part in sorted(parts)}
        for lemma, name, cells in sources.inflections():
            part = _PARTS[name]
            if part == Tag.VERB:
                # It has `programed` and lacks "programmed".
                for forms, ending in ((cells[0], "ed"), (cells[2], "ing")):
                    if forms == [lemma + ending]:
                        forms += _with_ending(lemma, ending)[1:]
                cells[1] = cells[1] or cells[0]
            if part == Tag.NOUN:
                cells[0] = [form for form in cells[0] if form != lemma] or _with_s(lemma)
            self.readings[lemma][part] = cells
        self.nouns = set(listed("nouns"))
        for lemma in self.nouns:
            if lemma in self.readings:
                self.readings[lemma].setdefault(Tag.NOUN, _regular(lemma, Tag.NOUN))

    def run(self) -> None:
        """Tags all words. Short ones go first, so that a form is known as such before its turn."""
        for key in sorted(self.words, key=lambda key: (len(key), key)):
            word = self.words[key]
            if "'" in key:
                word.tags.add(Tag.CONTRACTION if key[-1] in "tsedlm" else Tag.NOUN)
            elif word.is_lower_case:
                self._tag_common_word(key, word)
            else:
                self._tag_name(key, word)
        self._close_classes()
        self._derive()

    def _tag_name(self, key: str, word: Word) -> None:
        if word.tags:
            return
        word.tags.add(Tag.PROPER_NOUN if Flag.NAME in word.flags else Tag.NOUN)
        if Tag.ADJECTIVE in self.wordnet.parts.get(word.spelling, ()):
            word.tags.add(Tag.ADJECTIVE)
        plural = self.words.get(key + "s")
        countable = word.tags != {Tag.PROPER_NOUN}
        if countable and plural and plural.spelling == word.spelling + "s":
            self._add(key, Tag.NOUN, [[key + "s"]])

    def _tag_common_word(self, key: str, word: Word) -> None:
        inflected = bool(word.tags)
        readings = dict(self.readings.get(key, {}))
        if Tag.VERB not in readings and not inflected and (cells := self._coined_verb(key)):
            if not readings and (key in self.nouns or self._could_be_noun(key, cells)):
                readings[Tag.NOUN] = _regular(key, Tag.NOUN)
            readings[Tag.VERB] = cells
        if not readings and not inflected:
            readings = self._guess(key)
        common = {
            part: cells
            for part, cells in readings.items()
            if self._is_common(key, part, cells, inflected=inflected)
        }
        for part, cells in (common if common or inflected else readings).items():
            self._add(key, part, cells)
        # The forms of an obscure reading are still those forms, where nothing else claims them.
        for part in sorted(readings.keys() - common.keys()):
            for tag, forms in zip(_INFLECTIONS[part], readings[part], strict=True):
                for form in forms:
                    if tag in _TENSES and form in self.words and form not in self.readings:
                        self.words[form].tags.add(tag)

    def _coined_verb(self, key: str) -> Cells | None:
        """The forms of a verb that no dictionary has, if it is used as one."""
        prefixed = _PREFIX.fullmatch(key)
        base = self.readings.get(prefixed[1], {}).get(Tag.VERB) if prefixed else None
        cells = _regular(key, Tag.VERB)
        if prefixed and base:
            cells = [[key[: prefixed.start(1)] + form for form in forms] for forms in base]
        elif Tag.VERB in self.readings.get(key + "e", {}) or Tag.VERB in self.readings.get(
            key + key[-1], {}
        ):
            return None
        past, _, ing, _ = ([form for form in forms if form in self.words] for forms in cells)
        verbal = bool(base) or key.endswith(("ize", "ise", "ify"))
        if len(key) < 3 or not (
            (past and ing) or (verbal and ing) or (verbal and past and not base)
        ):
            return None
        if self.evidence.share(key) * 100 < max(map(self.evidence.share, past + ing)):
            return None
        if Flag.TERM in self.words[key].flags:
            self._complete(cells)
        return cells

    def _complete(self, cells: Cells) -> None:
        """Adds the forms of a technical verb that the corpus happens to lack."""
        for forms in cells:
            sure = len(forms) == 1 and forms[0] not in self.evidence.misspellings
            if sure and not self.evidence.overshadowed(forms[0], 300):
                self.words.setdefault(forms[0], Word(forms[0], {Flag.TERM}))

    def _could_be_noun(self, key: str, cells: Cells) -> bool:
        if key.endswith(("ize", "ise", "ify", "ate")):
            return False
        return self.evidence.share(key) > sum(map(self.evidence.share, cells[0] + cells[2]))

    def _guess(self, key: str) -> dict[Tag, Cells]:
        """A reading from the word's shape."""
        if key.endswith("able") and key + "s" in self.words:
            return {part: _regular(key, part) for part in (Tag.NOUN, Tag.ADJECTIVE)}
        if key.endswith("ly") and len(key) > 5:
            part = Tag.ADVERB
        elif _ADJECTIVE.fullmatch(key) and key + "s" not in self.words:
            part = Tag.ADJECTIVE
        elif (prefixed := _PREFIX.fullmatch(key)) and self.wordnet.parts.get(prefixed[1]):
            parts = self.wordnet.parts[prefixed[1]]
            part = (
                Tag.NOUN
                if Tag.NOUN in parts and key[:2] != "un"
                else min(parts - {Tag.NOUN} or parts)
            )
        else:
            part = Tag.NOUN
        return {part: _regular(key, part)}

    def _is_common(self, key: str, part: Tag, cells: Cells, *, inflected: bool) -> bool:
        share = self.evidence.share
        tagged = self.wordnet.tagged.get(key, Counter())
        if part == Tag.VERB:
            tenses = sum(map(share, {*cells[0], *cells[1], *cells[2]} - {key}))
            if inflected:
                return tenses >= share(key) / 30
            return tenses >= share(key) / 100 or tagged[part] >= max(3, tagged.total() / 10)
        if part == Tag.NOUN and key in self.nouns:
            return True
        if inflected:
            plural = part == Tag.NOUN and sum(map(share, cells[0])) > share(key) / 30
            return plural or tagged[part] >= max(4, share(key) * 2e4)
        if key in self.wordnet.parts and part not in self.wordnet.parts[key] and part != Tag.NOUN:
            return False
        return tagged.total() < 15 or tagged[part] >= tagged.total() / 40

    def _add(self, lemma: str, part: Tag, cells: Cells) -> None:
        share = self.evidence.share
        paradigm: Paradigm = [(part, lemma)]
        for tag, spellings in zip(_INFLECTIONS[part], cells, strict=True):
            if part == Tag.NOUN:
                self._admit_plural(lemma, spellings[:1])
            forms = [form for form in spellings if form in self.words]
            floor = max(map(share, forms), default=0) / 30
            for form in forms:
                word = self.words[form]
                if share(form) < floor and (word.tags or form in self.readings or form == lemma):
                    continue
                if part != Tag.VERB and form in self.readings and share(form) > 30 * share(lemma):
                    continue
                if (
                    self.words[lemma].is_lower_case
                    and not word.is_lower_case
                    and Flag.NAME in word.flags
                ):
                    continue
                word.tags.add(tag)
                if share(form) >= floor and (part == Tag.VERB or share(form) >= share(lemma) / 500):
                    paradigm.append((tag, form))
        self.words[lemma].tags.add(part)
        if len(paradigm) > 1:
            self.words[lemma].paradigms.append(paradigm)

    def _admit_plural(self, lemma: str, plurals: list[str]) -> None:
        """Adds a term's plural on less evidence than a new term needs."""
        if Flag.TERM not in self.words[lemma].flags or len(lemma) < 5 or lemma.endswith("s"):
            return
        for plural in plurals:
            doubted = plural in self.evidence.misspellings or plural in listed("mistakes")
            if not doubted and self.evidence.share(plural) > self.evidence.share(lemma) / 100:
                spelling = self.words[lemma].spelling
                written = plural if spelling == lemma else spelling + "s"
                self.words.setdefault(plural, Word(written, {Flag.TERM}, tags={Tag.NOUN_PLURAL}))

    def _close_classes(self) -> None:
        """Applies the lists of `english.toml`."""
        closed = {Tag[name]: keys.split() for name, keys in ENGLISH["closed"].items()}
        verbs = [[cell.split("/") for cell in line.split()] for line in ENGLISH["verbs"]]
        fixed = {key for keys in closed.values() for key in keys} | {"go", "done"}
        open_verbs = ENGLISH["open"]["verbs"].split()
        for key in fixed:
            self.words[key].tags.clear()
        for word in self.words.values():
            kept = ([item for item in items if item[1] not in fixed] for items in word.paradigms)
            lemmas = [items[0] for items in word.paradigms]
            word.paradigms = [items for items in kept if len(items) > 1 and items[0] in lemmas]
        for tag, keys in closed.items():
            for key in keys:
                self.words[key].tags.add(tag)
        for key in open_verbs:
            self._add(key, Tag.VERB, self.readings[key][Tag.VERB])

        order = (Tag.VERB, Tag.VERB_S, Tag.VERB_PAST, Tag.VERB_PARTICIPLE, Tag.VERB_ING)
        for cells in verbs:
            paradigm = [
                (Tag.VERB if form in ("am", "are") else tag, form)
                for tag, forms in zip(order, cells, strict=True)
                for form in forms
            ]
            lemma = self.words[cells[0][0]]
            lemma.paradigms = [items for items in lemma.paradigms if items[0][0] != Tag.VERB]
            lemma.paradigms.append(paradigm)
            for tag, form in paradigm:
                self.words[form].tags.add(tag)
        for line in ENGLISH["pronoun_forms"]:
            keys = line.split()
            self.words[keys[0]].paradigms.append([(Tag.PRONOUN, key) for key in keys])
        for key in listed("bare_plurals"):
            if key in self.words:
                self.words[key].tags.add(Tag.NOUN_PLURAL)

    def _derive(self) -> None:
        pairs = list(self.wordnet.derivations)
        for key, word in self.words.items():
            if Tag.ADJECTIVE in word.tags:
                endings = {"$": "ly", "ic$": "ically", "y$": "ily", "le$": "ly", "ll$": "lly"}
                adverbs = [re.sub(old, new, key) for old, new in endings.items()]
                pairs += [(key, Tag.ADJECTIVE, adverb, Tag.ADVERB) for adverb in adverbs]
        for first, first_tag, second, second_tag in pairs:
            ends = ((first, first_tag), (second, second_tag))
            if first == second or first_tag == second_tag or len(commonprefix([first, second])) < 3:
                continue
            shares = sorted(map(self.evidence.share, (first, second)))
            in_use = shares[0] >= max(1e-7, shares[1] / 1000)
            if in_use and all(
                key in self.words and tag in self.words[key].tags for key, tag in ends
            ):
                self.words[first].derived.add((second_tag, second))
                self.words[second].derived.add((first_tag, first))
