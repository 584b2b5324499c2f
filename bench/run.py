#!/usr/bin/env python3
"""Runs gramd beside its peers, and prints each figure with the peer's, their ratio and the target.

The peers are installed from PyPI under target/bench. The exit status is 1 if a target is missed,
and 2 if a benchmark could not run.
"""

import subprocess
import sys
from collections.abc import Callable

import check
import growth
import language_model
import large_index
import lsp
import memory_cap
import project_words
import search
import tagger
from common import Bench, BenchError, Row, arguments, prepared, table

BENCHMARKS: dict[str, Callable[[Bench], list[Row]]] = {
    "page": check.page,
    "folder": check.folder,
    "first-run": check.first_run,
    "threads": check.threads,
    "memory": check.memory,
    "kenlm": language_model.measure,
    "tagger": tagger.measure,
    "search": search.measure,
    "lsp": lsp.measure,
    "project-words": project_words.measure,
}
# These take many minutes, and run only when they are named.
LONG: dict[str, Callable[[Bench], list[Row]]] = {
    "growth": growth.measure,
    "memory-cap": memory_cap.measure,
    "large-index": large_index.measure,
}
ALL = BENCHMARKS | LONG


def main() -> None:
    parser = arguments(__doc__)
    choice = f"some of {', '.join(ALL)} (default: all but {', '.join(LONG)})"
    parser.add_argument("names", nargs="*", metavar="NAME", help=choice)
    args = parser.parse_args()
    if unknown := [name for name in args.names if name not in ALL]:
        parser.error(f"no benchmark is called {unknown[0]}; there are {', '.join(ALL)}")

    rows: list[Row] = []
    failures: list[str] = []
    with prepared(args) as bench:
        for name in args.names or BENCHMARKS:
            print(f"Running {name}", file=sys.stderr)
            try:
                rows += ALL[name](bench)
            except (BenchError, OSError, subprocess.CalledProcessError) as error:
                failures.append(f"{name} did not run: {error}")
    print(table(rows), flush=True)
    for failure in failures:
        print(f"error: {failure}", file=sys.stderr)
    sys.exit(2 if failures else any(row.missed for row in rows))


if __name__ == "__main__":
    main()
