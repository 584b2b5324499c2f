"""Copies what the other steps made into the checkout. No other step writes there."""

import shutil
from pathlib import Path

from . import size
from .errors import RecipeError
from .pins import MODEL

CHECKOUT = MODEL.parent
MOST_BYTES = 70_000_000

# Files and folders of the work folder, each with its place in the checkout.
PLACES = {
    "packed": "model/packed",
    "plugins": "plugins",
    "identifiers": "daemon/identifiers/data",
    "NOTICE.md": "model/NOTICE.md",
    "tagger/tagger.jsonl": "daemon/engine/tests/tagger.jsonl",
}


def files_under(path: Path) -> list[Path]:
    """The file itself, the files below a folder, or none if there is no such thing."""
    return [path] if path.is_file() else sorted(it for it in path.rglob("*") if it.is_file())


def update(source: Path, target: Path) -> bool:
    """Copies a file unless its copy is up to date, so that cargo rebuilds only what changed."""
    if target.exists() and target.read_bytes() == source.read_bytes():
        return False
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)
    return True


def run(work: Path) -> None:
    """Copy what has been made into the checkout; a trial copies it to installed/ instead."""
    made = {
        Path(place) / path.relative_to(work / name): path
        for name, place in PLACES.items()
        for path in files_under(work / name)
    }
    if not made:
        raise RecipeError(f"{work} has nothing to install; run the other steps first")
    present = [*CHECKOUT.glob("model/packed/*"), *CHECKOUT.glob("plugins/**/*.bin")]
    after = {path.relative_to(CHECKOUT): path for path in present} | made
    total = sum(
        path.stat().st_size
        for place, path in after.items()
        if place.parent.name == "packed" or place.suffix == ".bin"
    )
    if total > MOST_BYTES:
        raise RecipeError(f"with the plugins' data the model has {total:,} bytes; prune it further")
    root = size.choose(CHECKOUT, work / "installed")
    for place, path in made.items():
        if update(path, root / place):
            print(root / place)
