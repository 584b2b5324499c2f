#!/usr/bin/env python3
"""Runs Vale's rule packs in gramd and in Vale, and compares their alerts and processor times.

The exit status is 1 if a target is missed, and 2 if the measurement could not be made.
"""

import argparse
import io
import json
import os
import resource
import shutil
import tarfile
from collections import Counter
from pathlib import Path

from accuracy.clones import Clone, Pin
from common import CACHE, Bench, BenchError, Command, Row, arguments, report

PACKS = {
    "Google": "6084433be646263c9eb3f3868ceb81d76ea2f313",
    "Microsoft": "c798f131106d77c136a3c1b5fa4916dee1de8edd",
    "write-good": "f0bcf92d9870bce0be6316c24378592d3a11edb8",
}
QUICK_STRIDE = 20

# The file, the line and the rule.
Alert = tuple[str, int, str]


def fetch_pack(name: str, styles: Path) -> None:
    clone = Clone(Pin(f"errata-ai/{name}", PACKS[name], "MIT", rows=0), CACHE / "clones")
    clone.fetch("https://github.com", history=False)
    archive = clone.git("archive", PACKS[name], name).encode()
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(styles, filter="data")


def install_styles(bench: Bench, folders: list[Path]) -> list[str]:
    """Copies the folders, or else the pinned packs, to `styles`, and returns their names."""
    styles = bench.scratch / "styles"
    for folder in folders:
        shutil.copytree(folder, styles / folder.name)
    for name in [] if folders else PACKS:
        fetch_pack(name, styles)
    return sorted(folder.name for folder in styles.iterdir())


def timed(bench: Bench, command: Command) -> tuple[str, float]:
    """A command's output and processor time."""

    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    output = bench.run(command, ok=(0, 1))
    return output, used() - before


def run_gramd(bench: Bench, folder: Path) -> tuple[set[Alert], float]:
    """The time is that of the command and of a new daemon, which has to compile the rules."""
    bench.stop_daemon()
    output, seconds = timed(bench, [bench.gramd, "check", "--no-cache", "--format=json", folder])
    fields = Path(f"/proc/{bench.daemon()[0]}/stat").read_text().rsplit(")", 1)[1].split()
    seconds += (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
    findings = [it for it in map(json.loads, output.splitlines()) if it["check"] == "style"]
    return {(Path(it["path"]).name, it["line"], it["kind"]) for it in findings}, seconds


def run_vale(bench: Bench, vale: str, folder: Path) -> tuple[set[Alert], float]:
    output, seconds = timed(bench, [vale, "--no-global", "--output=JSON", folder])
    files = json.loads(output).items()
    return {
        (Path(name).name, it["Line"], it["Check"]) for name, own in files for it in own
    }, seconds


def agreement(ours: set[Alert], theirs: set[Alert]) -> float:
    return 100 * len(ours & theirs) / len(ours | theirs)


def at_paragraphs(alerts: set[Alert], folder: Path) -> set[Alert]:
    """Moves each alert up to the first of the lines around it that are not blank."""
    texts = {path.name: path.read_text().split("\n") for path in folder.iterdir()}
    moved = set()
    for name, line, rule in alerts:
        while line > 1 and texts[name][line - 2].strip(" >"):
            line -= 1
        moved.add((name, line, rule))
    return moved


def print_differences(ours: set[Alert], theirs: set[Alert], each: bool) -> None:
    print(f"{len(ours & theirs):,} alerts from both")
    for tool, alone in (("gramd", ours - theirs), ("Vale", theirs - ours)):
        rules = Counter(rule for *_, rule in alone).most_common(8)
        print(f"{len(alone):,} from {tool} alone:", ", ".join(f"{it} {n}" for it, n in rules))
        for name, line, rule in sorted(alone) if each else []:
            print(f"  {name}:{line}: {rule}")


def measure(bench: Bench, args: argparse.Namespace) -> list[Row]:
    vale = shutil.which(args.vale)
    if vale is None:
        raise BenchError(f"there is no {args.vale}; conda-forge has Vale 3.13")
    folder = bench.folder()
    for number, path in enumerate(sorted(folder.iterdir())):
        if bench.quick and number % QUICK_STRIDE:
            path.unlink()
    # The first run expands the model, which is done once and not at every start.
    run_gramd(bench, folder)
    _, plain_seconds = run_gramd(bench, folder)

    names = install_styles(bench, args.style)
    ini = ["StylesPath = styles", "MinAlertLevel = suggestion", "[*]"]
    ini.append(f"BasedOnStyles = {', '.join(names)}")
    # gramd's own spelling stands in for these.
    for rule in (bench.scratch / "styles").glob("*/*.yml"):
        if "extends: spelling" in rule.read_text():
            ini.append(f"{rule.parent.name}.{rule.stem} = NO")
    (bench.scratch / ".vale.ini").write_text("\n".join(ini) + "\n")
    (bench.scratch / "gramd.toml").write_text('vale-config = ".vale.ini"\n')
    ours, seconds = run_gramd(bench, folder)
    theirs, vale_seconds = run_vale(bench, os.path.abspath(vale), folder)
    if not theirs:
        raise BenchError("Vale has no alert to compare with")
    print_differences(ours, theirs, args.differences)
    by_paragraph = agreement(*(at_paragraphs(it, folder) for it in (ours, theirs)))
    return [
        Row("alerts that agree by line", agreement(ours, theirs), "%", target=(">=", 97)),
        Row("alerts that agree by paragraph", by_paragraph, "%"),
        Row("processor time", seconds, "s", ("Vale", vale_seconds), (">=", 10), speedup=True),
        Row("processor time without a style", plain_seconds, "s"),
    ]


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--vale", default="vale", help="Vale's binary")
    parser.add_argument(
        "--style",
        type=Path,
        action="append",
        default=[],
        help="a folder of rules (default: fetch the packs Google, Microsoft and write-good)",
    )
    parser.add_argument("--differences", action="store_true", help="list each unshared alert")
    args = parser.parse_args()
    report(args, lambda bench: measure(bench, args))


if __name__ == "__main__":
    main()
