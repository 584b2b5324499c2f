#!/usr/bin/env python3
"""Copies the accuracy sets without the projects that the model learned from."""

import argparse
import json
import re
from pathlib import Path

PROJECTS = Path(__file__).resolve().parent.parent / "model" / "projects.tsv"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with the sets")
    parser.add_argument("output", type=Path, help="the folder to write, for the scorer's --data")
    arguments = parser.parse_args()
    rows = PROJECTS.read_text(encoding="utf-8").splitlines()
    learned = {row.partition("\t")[0] for row in rows if not row.startswith("#")}
    sets = sorted(arguments.data.glob("*.jsonl"))
    if not sets:
        parser.error(f"{arguments.data} holds no set")
    arguments.output.mkdir(parents=True, exist_ok=True)
    for path in sets:
        with path.open("rb") as lines, (arguments.output / path.name).open("wb") as output:
            for line in lines:
                if re.split("[@:]", json.loads(line).get("source", ""))[0] not in learned:
                    output.write(line)


if __name__ == "__main__":
    main()
