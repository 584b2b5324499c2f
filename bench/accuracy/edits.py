"""Finds the corrections of spelling and grammar between two versions of a document."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from pathlib import Path
from typing import Self

from common import BenchError

from .sets import Row

TOKEN = re.compile(r"\w+(?:['’]\w+)*|[^\w\s]")
FUNCTION_WORD = re.compile(
    "a|an|the|to|of|in|on|at|by|for|from|with|as|into|about|up|out|over|than|then|that|which|who|"
    "is|are|was|were|be|been|being|has|have|had|do|does|did|it|its|this|these|those|they|their|"
    "there|and|or"
)
# A paragraph with more changes than this was rewritten, not corrected.
MOST_CHANGES = 3


@dataclass(frozen=True)
class Dictionaries:
    american: frozenset[str]
    british: frozenset[str]

    @classmethod
    def read(cls, folder: Path) -> Self:
        def words(dialect: str) -> frozenset[str]:
            path = folder / f"{dialect}-english-large"
            if not path.is_file():
                raise BenchError(f"{path} is missing; install Debian's w{dialect}-large")
            return frozenset(path.read_text(encoding="utf-8").lower().split())

        return cls(words("american"), words("british"))

    def __contains__(self, word: str) -> bool:
        return word in self.american or word in self.british

    def differ_in_dialect(self, old: str, new: str) -> bool:
        def dialects(word: str) -> tuple[bool, bool]:
            return word in self.american, word in self.british

        return {dialects(old), dialects(new)} == {(True, False), (False, True)}


def kind_of(
    old: list[str], new: list[str], neighbours: list[str], known: Dictionaries
) -> str | None:
    """`nonword`, `context`, or None for a change of style, dialect, case, marks or meaning."""
    old, new = ([token.lower().replace("’", "'") for token in side] for side in (old, new))
    are_words = all(re.fullmatch(r"[a-z']*[a-z]", token) for token in old + new)
    if old == new or len(old) > 2 or len(new) > 2 or not are_words:
        return None
    wrong, right = " ".join(old), " ".join(new)
    is_close = bool(old and new) and SequenceMatcher(None, wrong, right).ratio() >= 0.66
    if is_close and known.differ_in_dialect(wrong, right):
        return None
    if any(word not in known for word in old):
        return "nonword" if is_close or sorted(wrong) == sorted(right) else None
    is_repeated = not new and len(old) == 1 and old[0] in neighbours
    is_small = len(old) <= 1 and len(new) <= 1 and all(map(FUNCTION_WORD.fullmatch, old + new))
    return "context" if is_close or is_repeated or is_small else None


def ends_in_code(text: str) -> bool:
    """Whether what follows this text is in a code span, an address, a tag or an identifier."""
    in_span = len(re.findall("`+", text)) % 2 == 1
    return in_span or bool(re.search(r"(://|\]\(|<)[^\s]*$|[/_.=]$", text))


def edits_between(before: str, after: str, known: Dictionaries) -> Iterator[Row]:
    """The corrections in one paragraph, at byte offsets in `before`."""
    tokens = list(TOKEN.finditer(before))
    old, new = [token[0] for token in tokens], TOKEN.findall(after)
    opcodes = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    changes = [change[1:] for change in opcodes if change[0] != "equal"]
    if len(changes) > MOST_CHANGES:
        return
    for first, last, new_first, new_last in changes:
        if first >= len(old):
            continue
        neighbours = [word.lower() for word in old[:first][-1:] + old[last : last + 1]]
        kind = kind_of(old[first:last], new[new_first:new_last], neighbours, known)
        is_insertion = first == last
        start = tokens[first].start()
        end = start if is_insertion else tokens[last - 1].end()
        if kind and not ends_in_code(before[:start]):
            yield {
                "start": len(before[:start].encode()),
                "end": len(before[:end].encode()),
                "to": " ".join(new[new_first:new_last]) + (" " if is_insertion else ""),
                "kind": kind,
            }


def is_prose(paragraph: str) -> bool:
    is_markup = re.search(r"^\s{3}|^\t|^\s*[|<]|^\.\. ", paragraph)
    names_people = re.search(r"@\w|(?i:^authors?:)", paragraph, re.MULTILINE)
    words = len(re.findall(r"\b[a-z]{2,}\b", paragraph))
    return len(paragraph) < 1500 and words >= 5 and not is_markup and not names_people


def prose_paragraphs(text: str) -> list[str]:
    outside_fences = re.sub(r"(?ms)^\s*(```|~~~).*?^\s*\1", "", text.replace("\r\n", "\n"))
    return list(filter(is_prose, re.split(r"\n\s*\n", outside_fences)))


def changed_paragraphs(before: str, after: str) -> Iterator[tuple[str, str]]:
    old, new = prose_paragraphs(before), prose_paragraphs(after)
    opcodes = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    for change, first, last, new_first, new_last in opcodes:
        if change == "replace" and last - first == new_last - new_first:
            yield from zip(old[first:last], new[new_first:new_last], strict=True)
