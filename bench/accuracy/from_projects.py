"""Derives the sets that come from projects' documents and from the history of their corrections."""

import re
from collections.abc import Iterator

from common import BenchError

from .clones import Clone
from .edits import Dictionaries, changed_paragraphs, edits_between
from .sets import Row

CORRECTING = re.compile(r"(?i)typo|gramm|spelling|(missing|repeated|duplicated?) word")
MOST_FILES_IN_COMMIT = 15


def corrected_paragraphs(clone: Clone, known: Dictionaries, names: str) -> Iterator[Row]:
    """Paragraphs as they were before a commit whose subject says that it fixes typos or grammar."""
    seen = set()
    for line in clone.git("log", "--no-merges", "--format=%H %s", clone.pin.commit).split("\n"):
        commit, _, subject = line.partition(" ")
        if not CORRECTING.search(subject):
            continue
        modified = ["-r", "--no-commit-id", "--no-renames", "--diff-filter=M"]
        entries = clone.git("diff-tree", *modified, commit).split("\n")
        for entry in [it for it in entries if re.search(names, it)][:MOST_FILES_IN_COMMIT]:
            before, after = map(clone.blob, entry.split()[2:4])
            # Each PEP states its own licence.
            if clone.pin.repo == "python/peps" and "public domain" not in after.lower():
                continue
            for old, new in changed_paragraphs(before, after):
                edits = list(edits_between(old, new, known))
                if edits and old not in seen:
                    seen.add(old)
                    yield {
                        "source": f"{clone.pin.repo}@{commit[:10]}",
                        "format": "md" if entry.endswith((".md", ".mdx")) else "rst",
                        "text": old,
                        "edits": edits,
                    }


def commits(clone: Clone, known: Dictionaries) -> Iterator[Row]:
    return corrected_paragraphs(clone, known, r"\.(md|rst)$|\tpep-\d+\.txt$")


def corrections(clone: Clone, known: Dictionaries) -> Iterator[Row]:
    """As `commits`, but without the translations that some of these projects hold."""
    for row in corrected_paragraphs(clone, known, r"\.(mdx?|rst)$"):
        prose = re.sub(r"`+[^`]*`+|\S+://\S+", "", row["text"]).lower()
        words = re.findall(r"\b[^\W\d]{3,}\b", prose)
        if words and sum(word in known.american for word in words) >= 0.75 * len(words):
            yield row


def clean(clone: Clone) -> Iterator[Row]:
    for path, text in clone.files():
        yield {"source": f"{clone.pin.repo}:{path}", "format": "md", "text": text}


def repos(clone: Clone, labels: list[Row]) -> Iterator[Row]:
    files = dict(clone.files())
    own = [label for label in labels if label["source"] == clone.pin.repo]
    if absent := {label["path"] for label in own} - files.keys():
        raise BenchError(f"{clone.pin.repo}: {min(absent)} has labels, but the pin leaves it out")
    for path, text in files.items():
        yield {
            "source": clone.pin.repo,
            "source_words": clone.pin.words,
            "path": path,
            "text": text,
            "labels": [
                {key: label[key] for key in ("start", "end", "to", "label")}
                for label in own
                if label["path"] == path
            ],
        }
