#!/usr/bin/env python3
"""Writes the accuracy sets to a folder, for score.py's --data and the recipe's GRAMD_BENCH_DATA.

It fetches the pinned sources and derives the sets. everyday, cases and idiom have no public source,
and are copied from the project. The exit status is 2 if any set could not be made.
"""

import argparse
import sys
from pathlib import Path

from accuracy import supply
from accuracy.sets import WRITTEN, write_set
from common import BenchError


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, metavar="OUTPUT", help="the folder to write")
    supply.add_arguments(parser)
    left_out = "drop the projects that the model learned from; the recipe cannot use the result"
    parser.add_argument("--left-out", action="store_true", help=left_out)
    args = parser.parse_intermixed_args()
    if args.data and args.data.resolve() == args.output.resolve():
        parser.error("OUTPUT must be another folder than --data, whose sets it would replace")

    sets = supply.Supply(args, left_out_only=args.left_out)
    status = 0
    for name in sets.names:
        try:
            rows = sets.rows(name)
            write_set(args.output, name, rows)
        except (BenchError, OSError) as error:
            print(f"error: {name} was not written: {error}", file=sys.stderr)
            status = 2
        else:
            origin = ", written for gramd and not derived" if name in WRITTEN else ""
            print(f"{name}: {len(rows):,} rows{origin}", flush=True)
    for warning in sets.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    return status


if __name__ == "__main__":
    sys.exit(main())
