#!/usr/bin/env python3
"""Whether `--fix` keeps the links and tables of real documents, as cmark-gfm and docutils see them.

Misspellings are planted in the Markdown and reStructuredText files under `--documents`, as a writer
would have made them: a word is wrong wherever it stands, in link targets too, and tables and
underlines fit the wrong word. As a control, every confident replacement is also applied without
the guard, which must break some files.
"""

import json
import random
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from common import Bench, BenchError, Row, install, main

PARSERS = ["cmarkgfm==2025.10.22", "docutils==0.23.2"]
FILES_PER_FORMAT = 200
SIZES = range(1000, 8000)
WORDS_PER_FILE = 8
# As in the daemon's protocol.
CONFIDENT = 0.9

LONG_WORD = re.compile(r"\b[A-Za-z][a-z]{7,}\b")
# Headings, rows of tables and links.
DELICATE_LINE = re.compile(r"^#.*|.*\n[=~^-]{4,}$|.*(?:\||`_|\]:|\S  +\S).*", re.MULTILINE)


def measure(bench: Bench) -> list[Row]:
    if bench.documents is None:
        raise BenchError("this benchmark needs --documents")
    python = install(*PARSERS) / "python"
    chance = random.Random(1)
    count = 10 if bench.quick else FILES_PER_FORMAT
    rows = []
    for extension in ["md", "rst"]:
        texts = sample(bench.documents, extension, count, chance)
        planted = {f"{name}.{extension}": plant(text, chance) for name, text in enumerate(texts)}
        folders = {name: bench.scratch / extension / name for name in ["planted", "fixed", "all"]}
        for name in ["planted", "fixed"]:
            write(folders[name], planted)

        found = findings(bench, folders["planted"])
        left = findings(bench, folders["fixed"], "--fix")
        write(folders["all"], {name: fix_all(text, found[name]) for name, text in planted.items()})
        outlines = {
            name: json.loads(bench.run([python, Path(__file__).with_name("outline.py"), folder]))
            for name, folder in folders.items()
        }
        broken = {
            name: [file for file, it in outlines[name].items() if it != outlines["planted"][file]]
            for name in ["fixed", "all"]
        }
        for file in broken["fixed"]:
            print(f"--fix changed the structure of:\n{planted[file]}", file=sys.stderr)
        confident = sum(it["confidence"] >= CONFIDENT for own in found.values() for it in own)
        applied = sum(map(len, found.values())) - sum(map(len, left.values()))
        rows += [
            Row(f"{extension}: files", len(planted), "files"),
            Row(f"{extension}: confident findings", confident, "findings"),
            Row(f"{extension}: of those, fixed", 100 * applied / confident, "%", target=(">=", 60)),
            Row(f"{extension}: broken by --fix", len(broken["fixed"]), "files", target=("<=", 0)),
            Row(f"{extension}: broken unguarded", len(broken["all"]), "files", target=(">=", 1)),
        ]
    return rows


def sample(folder: Path, extension: str, count: int, chance: random.Random) -> list[str]:
    paths = sorted(folder.rglob(f"*.{extension}"))
    paths = [path for path in paths if path.is_file() and path.stat().st_size in SIZES]
    if not paths:
        raise BenchError(f"{folder} has no .{extension} files of a fitting size")
    chosen = chance.sample(paths, min(count, len(paths)))
    return [path.read_text(encoding="utf-8", errors="replace") for path in chosen]


def plant(text: str, chance: random.Random) -> str:
    """Drops a letter from some words, half of them from the lines where a fix could do harm."""
    words: set[str] = set()
    for source in [text, " ".join(DELICATE_LINE.findall(text))]:
        candidates = sorted({word.lower() for word in LONG_WORD.findall(source)})
        words.update(chance.sample(candidates, min(WORDS_PER_FILE // 2, len(candidates))))
    return "\n".join(misspelled_lines(text.split("\n"), words))


def misspelled_lines(lines: list[str], words: set[str]) -> Iterator[str]:
    def misspell(word: re.Match[str]) -> str:
        return word[0][:4] + word[0][5:] if word[0].lower() in words else word[0]

    above = new = ""
    for line in lines:
        if len(line) == len(above) and re.fullmatch(r"([=~^*#-])\1+", line):
            new = line[: len(new)]
        else:
            # Each cell but the last keeps its width.
            *cells, last = re.split(r"(?<=\S)(?= +\||  +\S)", line)
            padded = (LONG_WORD.sub(misspell, cell).ljust(len(cell)) for cell in cells)
            new = "".join(padded) + LONG_WORD.sub(misspell, last)
        above = line
        yield new


def write(folder: Path, texts: dict[str, str]) -> None:
    folder.mkdir(parents=True)
    for name, text in texts.items():
        (folder / name).write_bytes(text.encode())


def findings(bench: Bench, folder: Path, *flags: str) -> dict[str, list[dict[str, Any]]]:
    found = defaultdict(list)
    output = bench.run([bench.gramd, "check", "--format", "json", *flags, folder], ok=(0, 1))
    for finding in map(json.loads, output.splitlines()):
        found[Path(finding["path"]).name].append(finding)
    return found


def fix_all(text: str, found: list[dict[str, Any]]) -> str:
    data = text.encode()
    for it in reversed(found):
        if it["confidence"] >= CONFIDENT and it["replacements"]:
            data = data[: it["start"]] + it["replacements"][0].encode() + data[it["end"] :]
    return data.decode()


if __name__ == "__main__":
    main(measure)
