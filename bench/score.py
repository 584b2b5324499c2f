#!/usr/bin/env python3
"""Scores the real gramd on the accuracy sets, and prints the tables of docs/accuracy.md.

It fetches the pinned sources and derives the sets, unless --data names ready ones. Projects that
the model learned from are left out. The exit status is 2 if any figure is missing.
"""

import argparse
import json
import math
import os
import shutil
import sys
from pathlib import Path

from accuracy import peers, supply
from accuracy.clones import without_git_settings
from accuracy.scoring import FAILURES, Results, Scorer
from accuracy.sets import DATA, read_labels
from accuracy.tables import markdown
from accuracy.tools import Gramd
from common import ROOT, Bench, prepared

# The tests use this one too, so that the model is expanded once.
MODEL_CACHE = ROOT / "target" / "tmp" / "cache"


def executable(name: str) -> Path:
    if found := shutil.which(name):
        return Path(found).resolve()
    raise argparse.ArgumentTypeError(f"{name} is not an executable")


def peer_names(text: str) -> list[str]:
    names = peers.NAMES if text == "all" else text.split(",")
    if unknown := [name for name in names if name not in peers.NAMES]:
        known = ", ".join(peers.NAMES)
        raise argparse.ArgumentTypeError(f"no peer is called {unknown[0]}; there are {known}")
    return names


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    supply.add_arguments(parser)
    add = parser.add_argument
    binary = "the binary to measure (default: $GRAMD, or else a new release build)"
    add("--gramd", type=executable, default=os.environ.get("GRAMD") or None, help=binary)
    add("--level", choices=["default", "picky"], default="default")
    names = f"also score these, with commas between them: {', '.join(peers.NAMES)}, or all"
    add("--peers", type=peer_names, default=[], metavar="NAMES", help=names)
    venv = "a virtual environment with the peers (default: install them in target/bench)"
    add("--peers-venv", type=Path, metavar="FOLDER", help=venv)
    labels = "labels for the second figure of repos (default: the project's added-labels.jsonl)"
    add("--labels", type=Path, default=DATA / "added-labels.jsonl", metavar="FILE", help=labels)
    add("--model", type=Path, metavar="FOLDER", help="the language model for the queries to use")
    add("--all-projects", action="store_true", help="include those that the model learned from")
    output = parser.add_mutually_exclusive_group().add_argument
    output("--misses", action="store_true", help="first print each miss and false alarm")
    output("--json", action="store_true", help="print the exact figures by set and tool")
    # The benchmarks of speed take these, and `prepared` reads them.
    parser.set_defaults(documents=None, corpus=None, quick=False)
    return parser.parse_intermixed_args()


def isolated(bench: Bench, language_model: Path | None = None) -> Gramd:
    """gramd with no settings of the user's, and with a model that is kept between runs."""
    home = Path(bench.env["GRAMD_HOME"])
    home.mkdir(mode=0o700)
    MODEL_CACHE.mkdir(mode=0o700, parents=True, exist_ok=True)
    (home / "cache").symlink_to(MODEL_CACHE)
    bench.env = without_git_settings(bench.env) | {"XDG_CONFIG_HOME": str(home)}
    if language_model:
        bench.use_language_model(language_model.resolve())
    return Gramd(bench)


def as_json(results: Results) -> str:
    """What is missing, or a share of nothing, is null."""
    figures = {
        name: {
            tool: score
            and {key: None if math.isnan(it) else it for key, it in score.figures.items()}
            for tool, score in scores.items()
        }
        for name, scores in results.scores.items()
    }
    return json.dumps(figures, indent=2)


def print_misses(results: Results) -> None:
    for name, scores in results.scores.items():
        for tool, score in scores.items():
            for miss in score.misses if score else []:
                printable = "".join(it if it.isprintable() or it == "\t" else " " for it in miss)
                print(name, tool, printable, sep="\t")


def main() -> int:
    args = arguments()
    sets = supply.Supply(args, left_out_only=not args.all_projects)
    try:
        added = read_labels(args.labels)
        with prepared(args) as bench:
            others = peers.Peers(args.peers_venv)
            results = Scorer(
                isolated(bench, args.model), others, args.peers, args.level, added
            ).score(sets)
    except FAILURES as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    if args.misses:
        print_misses(results)
    print(as_json(results) if args.json else markdown(results), flush=True)
    if args.all_projects:
        sets.warnings.append("the figures include projects that the model learned from")
    for kind, messages in (("warning", sets.warnings), ("error", results.gaps)):
        for message in messages:
            print(f"{kind}: {message}", file=sys.stderr)
    return 2 if results.gaps else 0


if __name__ == "__main__":
    sys.exit(main())
