"""Findings and scores, and the operations on text that the measures share."""

import math
import re
from dataclasses import dataclass, field
from typing import NamedTuple

TOKEN = re.compile(r"\w+(?:'\w+)*|[^\w\s]")


class Finding(NamedTuple):
    """A range of bytes with its first replacement, if it has one."""

    start: int
    end: int
    replacement: str | None
    # Only gramd gives one.
    confidence: float = math.nan


@dataclass
class Score:
    """One tool's result on one set."""

    figures: dict[str, float] = field(default_factory=dict)
    # A line for each missed error and each false alarm.
    misses: list[str] = field(default_factory=list)


def percent(part: float, whole: float) -> float:
    return 100 * part / whole if whole else math.nan


def splice(text: bytes, start: int, end: int, replacement: str) -> bytes:
    return text[:start] + replacement.encode() + text[end:]


def words_after(text: bytes, start: int, end: int, replacement: str) -> tuple[str, ...]:
    """The words and marks of the edited text. Two edits are the same if these are."""
    return words(splice(text, start, end, replacement).decode())


def words(text: str) -> tuple[str, ...]:
    return tuple(TOKEN.findall(text.replace("’", "'")))


def excerpt(text: bytes, start: int, end: int, replacement: str | None) -> str:
    edit = b"[%s -> %s]" % (text[start:end], str(replacement).encode())
    marked = text[max(start - 50, 0) : start] + edit + text[end : end + 30]
    return " ".join(marked.decode(errors="ignore").split())
