#!/usr/bin/env python3
"""Replays the latest commits of some clones through gramd's hooks.

Prints one JSON line for each finding that would have stopped a commit, and a summary on standard
error. Set each line's "label" to "new", "old" or "false", and pass the file to --tally.
"""

import argparse
import json
import re
import statistics
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from common import Bench, BenchError, prepared

Row = dict[str, Any]

LABELS = ("new", "old", "false")
MESSAGE = ".git/COMMIT_EDITMSG"
# The most characters of text that a row shows.
MOST_SHOWN = 1500


class Replay:
    """A scratch copy of one clone, which is only read."""

    def __init__(self, bench: Bench, clone: Path, number: int) -> None:
        self.bench, self.folder = bench, bench.scratch / f"clone-{number}"
        bench.run(["git", "clone", "--quiet", "--shared", "--no-checkout", clone, self.folder])
        self.seconds: list[float] = []

    def git(self, *args: str) -> str:
        return self.bench.run(["git", "-C", self.folder, *args])

    def gramd(self, *args: str) -> str:
        # Git gives its hooks this editor when the message came from the command line.
        command = ["env", "-C", str(self.folder), "GIT_EDITOR=:", str(self.bench.gramd), *args]
        return self.bench.run(command, ok=(0, 1))

    def commits(self, most: int) -> list[str]:
        """The latest ones with one parent, oldest first."""
        limits = ["--min-parents=1", "--max-parents=1", f"--max-count={most}"]
        return self.git("rev-list", "--reverse", *limits, "HEAD").split()

    def findings(self, commit: str) -> Iterator[Row]:
        """Stages a commit on its parent, and runs both hooks."""
        self.git("update-ref", "--no-deref", "HEAD", f"{commit}^")
        self.git("read-tree", "--reset", "-u", commit)
        (self.folder / MESSAGE).write_text(self.git("log", "-1", "--format=%B", commit))
        start = time.perf_counter()
        printed = [
            self.gramd("hook", "run", *it) for it in (["pre-commit"], ["commit-msg", MESSAGE])
        ]
        self.seconds.append(time.perf_counter() - start)
        for said, what in zip(printed, ["--staged", MESSAGE], strict=True):
            lines = self.gramd("check", what, "--format", "json").splitlines() if said else []
            yield from (self.row(it) for it in map(json.loads, lines) if it["severity"] != "advice")

    def row(self, finding: Row) -> Row:
        """The finding with the text around it, and the lines that the commit removed there."""
        path, start, end = finding["path"], finding["start"], finding["end"]
        stored = (self.folder / path).read_bytes()
        parts = stored[max(start - 200, 0) : start], stored[start:end], stored[end : end + 200]
        text = "{}⟦{}⟧{}".format(*(part.decode(errors="replace") for part in parts))
        kept = {key: finding[key] for key in ("path", "line", "message", "confidence")}
        removed = "" if path == MESSAGE else self.removed(path, finding["line"])
        return kept | {"text": text, "removed": removed[:MOST_SHOWN], "label": None}

    def removed(self, path: str, line: int) -> str:
        patch = self.git("--literal-pathspecs", "diff-index", "--cached", "-p", "HEAD", "--", path)
        for hunk in re.split(r"^(?=@@ )", patch, flags=re.M)[1:]:
            place = re.match(r"@@ \S+ \+(\d+)(?:,(\d+))?", hunk)
            if place and 0 <= line - int(place[1]) < int(place[2] or 1):
                return "\n".join(it[1:] for it in hunk.splitlines() if it.startswith("-"))
        return ""


def replay(bench: Bench, clones: list[Path], most: int) -> None:
    bench.daemon()
    for number, clone in enumerate(clones):
        copy, blocked = Replay(bench, clone, number), 0
        commits = copy.commits(most)
        if not commits:
            raise BenchError(f"{clone} has no history")
        for commit in commits:
            rows = [{"commit": commit} | row for row in copy.findings(commit)]
            blocked += bool(rows)
            for row in rows:
                print(json.dumps(row, ensure_ascii=False), flush=True)
        median = 1000 * statistics.median(copy.seconds)
        print(
            f"{clone}: {blocked} of {len(commits)} commits were blocked. "
            f"Both hooks took {median:.0f} ms at the median, and {sum(copy.seconds):.1f} s in all.",
            file=sys.stderr,
        )


def tally(file: Path) -> str:
    """How many commits were blocked, and how many of them made no mistake that was found."""
    labels: dict[str, set[str]] = {}
    for number, line in enumerate(file.read_text().splitlines(), 1):
        row = json.loads(line)
        if row["label"] not in LABELS:
            raise BenchError(f"{file}:{number}: the label must be one of {', '.join(LABELS)}")
        labels.setdefault(row["commit"], set()).add(row["label"])
    wrongly = sum("new" not in own for own in labels.values())
    return f"{len(labels)} commits were blocked, {wrongly} by false alarms or old mistakes alone."


def main() -> None:
    def path(text: str) -> Path:
        return Path(text).resolve()

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clones", nargs="*", type=path, metavar="CLONE")
    parser.add_argument("--commits", type=int, default=100, help="of each clone (default: 100)")
    parser.add_argument("--gramd", type=path, help="the binary (default: make a release build)")
    parser.add_argument("--tally", type=path, metavar="FILE", help="sum up labelled findings")
    parser.set_defaults(documents=None, corpus=None, quick=False)
    args = parser.parse_args()
    if bool(args.clones) == bool(args.tally):
        parser.error("name either clones or --tally")
    try:
        if args.tally:
            print(tally(args.tally))
        else:
            with prepared(args) as bench:
                replay(bench, args.clones, args.commits)
    except BenchError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()
