"""Writes `NOTICE.md`, the credits of the model's sources."""

from itertools import groupby
from pathlib import Path

from . import fetch, pins
from .errors import RecipeError
from .pins import Source

_REGISTRIES = {
    "apt": "Debian",
    "apt-source": "Debian source",
    "pypi": "PyPI",
    "npm": "npm",
    "crates": "Cargo",
    "git": "GitHub",
    "huggingface": "Hugging Face",
}
_INTRODUCTION = Path(__file__).with_suffix(".md")


def _row(source: Source) -> str:
    cells = (source.name, _REGISTRIES[source.registry], source.version, source.licence)
    return f"| {' | '.join(cells)} | {source.credit} |\n"


def _terms(work: Path, source: Source) -> str:
    """The notice that the licence asks to accompany what is made from the data."""
    files = fetch.members(fetch.archive(work, source), source.registry, source.version)
    found = [read().decode().strip() for name, read in files if name == source.notice]
    if not found:
        raise RecipeError(f"{source.name} has no file {source.notice}")
    return f"\n## The terms of {source.name}\n\n```text\n{found[0]}\n```\n"


def run(work: Path) -> None:
    """Write NOTICE.md from the pins."""
    sources = sorted(pins.credited(), key=lambda source: (source.kind, source.slug))
    parts = [_INTRODUCTION.read_text(encoding="utf-8")]
    for kind, members in groupby(sources, key=lambda source: source.kind):
        parts.append(f"\n## Kind: {kind}\n\n| package | from | version | licence | credit |\n")
        parts.append("|---|---|---|---|---|\n")
        parts.extend(map(_row, members))
    parts.extend(_terms(work, source) for source in sources if source.notice)
    (work / "NOTICE.md").write_text("".join(parts), encoding="utf-8")
