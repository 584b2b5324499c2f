#!/usr/bin/env python3
"""Prints the licences of the crates that are compiled into gramd and its plugins for a platform."""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
LICENCE_FILES = ("licen", "copying", "copyright", "notice", "unlicense")


def shipped_crates(platform: str) -> list[Any]:
    """Others' crates that the command and the plugins depend on, other than to build or test."""
    command = ["cargo", "metadata", "--locked", "--format-version=1", "--filter-platform", platform]
    metadata = json.loads(subprocess.check_output(command, cwd=ROOT))
    packages = {package["id"]: package for package in metadata["packages"]}
    edges = {node["id"]: node["deps"] for node in metadata["resolve"]["nodes"]}
    ours = set(metadata["workspace_members"])
    folders = (ROOT / "cli", ROOT / "plugins")
    pending = [
        crate
        for crate in ours
        if any(map(Path(packages[crate]["manifest_path"]).is_relative_to, folders))
    ]
    reached = set()
    while pending:
        if (crate := pending.pop()) not in reached:
            reached.add(crate)
            for edge in edges[crate]:
                if any(kind["kind"] is None for kind in edge["dep_kinds"]):
                    pending.append(edge["pkg"])
    return sorted((packages[crate] for crate in reached - ours), key=lambda p: (p["name"], p["id"]))


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(f"usage: {sys.argv[0]} PLATFORM")
    users = defaultdict(list)
    print("gramd is built from these crates. The texts of their licences follow.\n")
    for crate in shipped_crates(sys.argv[1]):
        name = f"{crate['name']} {crate['version']}"
        print(f"{name}: {crate['license']}")
        # One folder down too: a crate that bundles a C library keeps its licence there.
        folder = Path(crate["manifest_path"]).parent
        for path in sorted([*folder.glob("*"), *folder.glob("*/*")]):
            if path.name.lower().startswith(LICENCE_FILES) and path.is_file():
                users[path.read_text(errors="replace").strip()].append(name)
    for text, names in users.items():
        print(f"\n{'=' * 79}\n{', '.join(names)}\n\n{text}")


if __name__ == "__main__":
    main()
