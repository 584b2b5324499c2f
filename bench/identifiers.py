#!/usr/bin/env python3
"""Compares `gramd check --identifiers` with typos on three code bases: findings, and time."""

import json
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

from accuracy.clones import Clone, Pin
from common import CACHE, Bench, BenchError, Command, Row, arguments, install, prepared, table

PINS = [
    Pin("ocornut/imgui", "46d39d56febc2a00bdd2270dc88c8a13f2a0441a", "MIT", rows=0),
    Pin("ipython/ipython", "7f0ee55684f08f5af18190aa58d4bb3018fb20d2", "BSD-3-Clause", rows=0),
    Pin("sequelize/sequelize", "c7700944925914dd936e96ad2dabb4dbdf7e9477", "MIT", rows=0),
]
LABELS = Path(__file__).parent / "accuracy" / "data" / "identifier-labels.tsv"
# gramd's findings that say what typos says: that a word is misspelled.
KINDS = {"identifier", "file-name", "spelling"}


@dataclass(frozen=True, order=True)
class Finding:
    """A word, and the byte of its line at which it starts. Line 0 is the file's name."""

    word: str
    path: str
    line: int
    offset: int


def line_of(folder: Path, path: str, line: int) -> bytes:
    return (folder / path).read_bytes().split(b"\n")[line - 1] if line else path.encode()


def of_typos(bench: Bench, command: Command, folder: Path) -> set[Finding]:
    rows = map(json.loads, bench.run([*command, "--format", "json"], ok=(0, 2)).splitlines())
    return {
        Finding(
            row["typo"].lower(),
            str(Path(row["path"]).relative_to(folder)),
            row.get("line_num", 0),
            row["byte_offset"] if "line_num" in row else 0,
        )
        for row in rows
        if row["type"] == "typo"
    }


def of_gramd(bench: Bench, command: Command, folder: Path) -> tuple[set[Finding], set[Finding]]:
    """The findings about spelling, and each word that any finding starts at."""
    spelling: set[Finding] = set()
    others: set[Finding] = set()
    for row in map(json.loads, bench.run([*command, "--format", "json"], ok=(0, 1)).splitlines()):
        path = str(Path(row["path"]).relative_to(folder))
        if row["kind"] == "file-name":
            spelling.add(Finding(row["word"].lower(), path, 0, 0))
            continue
        stored = (folder / path).read_bytes()
        word = stored[row["start"] : row["end"]].decode(errors="replace").lower()
        offset = row["start"] - stored.rfind(b"\n", 0, row["start"]) - 1
        (spelling if row["kind"] in KINDS else others).add(Finding(word, path, row["line"], offset))
    return spelling, others


def read_labels() -> dict[tuple[str, str], str]:
    rows = (line.split("\t") for line in LABELS.read_text(encoding="utf-8").splitlines())
    return {(repo, word): label for repo, label, word in rows}


def show(title: str, findings: set[Finding], folder: Path) -> None:
    """Prints each word once, with its count and its first place."""
    for word in sorted({it.word for it in findings}):
        first, *rest = sorted(it for it in findings if it.word == word)
        text = line_of(folder, first.path, first.line)
        excerpt = text[max(0, first.offset - 40) : first.offset + 50].decode(errors="replace")
        print(f"{title}\t{word}\t{1 + len(rest)}\t{first.path}:{first.line}\t{excerpt.strip()!r}")


def measure(bench: Bench, typos: Path, pin: Pin, remote: str, shows_misses: bool) -> list[Row]:
    clone, folder = Clone(pin, CACHE / "clones"), bench.scratch / pin.repo.replace("/", "+")
    clone.fetch(remote, history=False)
    folder.mkdir()
    clone.git(f"--work-tree={folder}", "checkout", "--force", pin.commit, "--", ".")
    # Neither tool gets the project's word lists.
    (folder / "gramd.toml").write_text("import-from = []\n")
    plain: Command = [bench.gramd, "check", "--quiet", "--no-cache", folder]
    ours: Command = [*plain, "--identifiers"]
    theirs: Command = [typos, "--isolated", folder]

    peer, (found, other) = of_typos(bench, theirs, folder), of_gramd(bench, ours, folder)
    labels = read_labels()

    def labelled(findings: set[Finding], *wanted: str | None) -> set[Finding]:
        return {it for it in findings if labels.get((pin.repo, it.word)) in wanted}

    places = {(it.path, it.line, it.offset) for it in found | other}
    right = labelled(peer, "right")
    missed = {it for it in right if (it.path, it.line, it.offset) not in places}
    show("unlabelled", labelled(peer | found, None), folder)
    if shows_misses:
        show("missed", missed, folder)
        show("false", labelled(found, "false"), folder)

    def false(findings: set[Finding]) -> int:
        return len(labelled(findings, "false", None))

    def seconds(command: Command) -> float:
        return statistics.median(bench.seconds(command, ok=(0, 1, 2)) for _ in range(5))

    share = 100 - 100 * len(missed) / max(len(right), 1)
    rows = [
        Row(f"{pin.repo}: of typos's {len(right)} right findings", share, "%", target=(">=", 90)),
        Row(f"{pin.repo}: right", len(labelled(found, "right")), "", ("typos", len(right))),
        Row(f"{pin.repo}: false", false(found), "", ("typos", false(peer)), ("<=", 1)),
    ]
    if not bench.quick:
        by_typos = ("typos", seconds(theirs))
        alone: Command = [*ours, "--as", "identifiers"]
        rows += [
            Row(f"{pin.repo}: time, prose alone", seconds(plain), "s"),
            Row(f"{pin.repo}: time, prose and identifiers", seconds(ours), "s", by_typos),
            Row(f"{pin.repo}: time, known misspellings alone", seconds(alone), "s", by_typos),
        ]
    return rows


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--remote", default="https://github.com", help="where the clones come from")
    parser.add_argument("--typos", type=Path, help="the peer (default: install it from PyPI)")
    parser.add_argument("--misses", action="store_true", help="list misses and false findings")
    args = parser.parse_args()
    try:
        typos = args.typos.resolve() if args.typos else install("typos==1.53.0") / "typos"
        with prepared(args) as bench:
            rows = [
                it for pin in PINS for it in measure(bench, typos, pin, args.remote, args.misses)
            ]
    except BenchError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    print(table(rows))
    sys.exit(any(row.missed for row in rows))


if __name__ == "__main__":
    main()
